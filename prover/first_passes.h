/* The first pass that meets a constraint which cannot be inverted, found by counting those before.
 */
#ifndef PROVER_FIRST_PASSES_H
#define PROVER_FIRST_PASSES_H

#include "prover/inversion.h"

/* As invert, for a sum of several powers that all rise with the pass. It gives BOUND_FROM,
 * BOUND_ALWAYS or BOUND_UNSOLVED, and NULL for any other constraint. */
const Bound *invert_by_counting(Solver *solver, Region where, const Expr *constraint,
                                const Expr *pass);

/* For "digit k is not 0" and "bit k is 0": the zeros at the end of `*number`, where that is
 * positive. The constraint need not hold in later passes. NULL for any other constraint. */
const Expr *trailing_zeros(Solver *solver, const Expr *constraint, const Expr *pass,
                           const Expr **number);

#endif
