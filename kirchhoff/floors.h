/* Rounding down, as div and counters with a step of more than 1 bring it in. Private to this
 * folder. Values of the program are integers, so floors can be taken out of guards and out of sums.
 */
#ifndef KIRCHHOFF_FLOORS_H
#define KIRCHHOFF_FLOORS_H

#include "kirchhoff/analysis.h"
#include "symbolic/summation.h"

/* floor(dividend / divisor), where every symbol stands for an integer. */
const Expr *floor_quotient(Algebra *algebra, const Expr *dividend, const Expr *divisor);

/* An expression that is negative exactly when this integer is, without its varying floors if that
 * can be done. */
const Expr *sign_without_floors(const Analysis *analysis, const Expr *integer);

/* expr_summation, but also of floor(pass / c) and its like: one sum for each remainder. */
const Expr *sum_with_floors(Analysis *analysis, const Expr *amount, const Expr *pass,
                            const Expr *first, const Expr *last, SumConditions *conditions);

#endif
