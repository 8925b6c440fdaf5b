/* A counter's value in pass k, from its first value and from what one pass does to it. */
#ifndef PROVER_INDUCTION_H
#define PROVER_INDUCTION_H

#include "prover/progressions.h"

/* It solves a counter that is added to, multiplied, divided, reduced or squared, one that goes
 * from one such rule to another, and one that each pass sets afresh. For any other, `why` is
 * NOT_FOLLOWED. */
Value induction_solve(Solver *solver, const Induction *induction);

#endif
