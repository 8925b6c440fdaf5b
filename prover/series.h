/* The sum of a formula over a range of passes: in closed form if there is one, and else as a sum.
 */
#ifndef PROVER_SERIES_H
#define PROVER_SERIES_H

#include "prover/value.h"
#include "symbolic/summation.h"

typedef VECTOR(SumCondition) SeriesConditions;

typedef struct {
    const Expr *amount, *pass, *first, *last;
} Series;

/* Adds cases to `result` that make up the sum within the region; they leave out where it is 0. What
 * a closed form needs of symbols that may not be whole goes to `conditions`. If that is NULL, no
 * closed form is used that needs anything which the region does not settle. */
void series_add(Solver *solver, Value *result, Region where, Series series,
                SeriesConditions *conditions);

#endif
