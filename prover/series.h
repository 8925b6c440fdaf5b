/* The sum of a formula over a range of passes: in closed form if there is one, and else as a sum.
 */
#ifndef PROVER_SERIES_H
#define PROVER_SERIES_H

#include "prover/region.h"
#include "symbolic/summation.h"

typedef VECTOR(SumCondition) SeriesConditions;

typedef struct {
    const Expr *amount, *pass, *first, *last;
} Series;

/* The range must not be negative, and `where` is a region in which it is not empty. Adds to
 * `conditions` what the region does not settle. Sets `is_advanced` if release 1 had no such sum. */
const Expr *series_sum(Solver *solver, Region where, Series series, SeriesConditions *conditions,
                       bool *is_advanced);

#endif
