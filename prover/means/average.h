/* Removing one symbol from a value, by summing or averaging over a range. The cases of a value may
 * overlap here, and are added up. A hazard stays wherever some value of the symbol meets it. */
#ifndef PROVER_MEANS_AVERAGE_H
#define PROVER_MEANS_AVERAGE_H

#include "prover/value.h"

/* The same value in cases that do not overlap, and that cover everything. */
Value added_up(Solver *solver, Value terms);

/* Over `pass` from 0 to `last`, which is never negative. */
Value sum_up_to(Solver *solver, Value value, const Expr *pass, Value last);

/* The mean over a symbol that is uniform from `low` to `high`. */
Value average_over(Solver *solver, Value value, const Expr *symbol, Value low, Value high);

/* Adds a hazard wherever some value of the symbol's type lies in this one. */
void project_out(Solver *solver, Value *result, Hazard hazard, const Expr *symbol);

/* The value where a condition holds, times that: cases, and hazards too. */
Value value_given(Solver *solver, Value condition, Value value);

#endif
