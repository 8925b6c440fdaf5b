/* Removing a pass from a region: by summing over it, by finding its first value, or by asking only
 * whether it has one. Each cuts the range of passes down by one constraint after another. */
#ifndef PROVER_RANGES_H
#define PROVER_RANGES_H

#include "prover/series.h"
#include "prover/value.h"

/* The sum of a case over the passes from 0 to `last`, which is at least -1. The cases of the result
 * may overlap, and are to be added up. `conditions` is as for series_sum. */
Value range_sum(Solver *solver, Case term, const Expr *pass, const Expr *last,
                SeriesConditions *conditions);

/* The earlier of `so_far` and the first pass that lies in the region. Where there is none, both
 * have the symbol `never`. */
Value range_first(Solver *solver, Value so_far, Region region, const Expr *pass, const Expr *never);

/* Adds a hazard at least wherever some pass from 0 to `last` lies in this one. NULL is no end. */
void range_project(Solver *solver, Value *result, const Hazard *hazard, const Expr *pass,
                   const Expr *last);

#endif
