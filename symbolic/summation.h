/* Sums over an index, in closed form. */
#ifndef SYMBOLIC_SUMMATION_H
#define SYMBOLIC_SUMMATION_H

#include "symbolic/expr.h"

typedef enum { SUM_NEEDS_NONZERO, SUM_NEEDS_POSITIVE } SumRequirement;

/* `expr <> 0` (a ratio is not 1), or `expr > 0` (no pole lies in the range). */
typedef struct {
    SumRequirement requirement;
    const Expr *expr;
} SumCondition;

typedef struct {
    SumCondition *items; /* they belong to the algebra */
    size_t count;
} SumConditions;

/* The sum of `term` for index = low, low + 1, ..., high. It holds when high - low is an integer
 * and high >= low - 1, which is the caller's to ensure, and under `conditions`, which is
 * overwritten and lists only what could not be decided. The bounds must be free of the index.
 *
 * Closed forms exist for sums of: polynomials; polynomials times geometric terms; polynomials over
 * distinct linear factors, as in (i-1)/i, 1/(N-i+1) and 1/(i*(i+1)); polynomials times H(i+k);
 * polynomials times powers of L and of numbers to the L, where L is the floor or ceil of
 * log(c + i, b) or log(c - i, b) for a whole b. There the least argument x must be positive and
 * whole, and the latter is the condition floor(x) - ceil(x) + 1 > 0.
 * Anything else is added term by term if the range is a small number. Otherwise the result is
 * NULL, which does not fail the algebra. With `conditions` NULL, a sum that needs any is NULL. */
const Expr *expr_summation(Algebra *algebra, const Expr *term, const Expr *index, const Expr *low,
                           const Expr *high, SumConditions *conditions);
/* The same, but NULL unless there is a closed form that needs no condition. */
const Expr *summation_closed(Algebra *algebra, const Expr *term, const Expr *index, const Expr *low,
                             const Expr *high);

#endif
