/* A counter's value in pass k, from its first value and from what one pass does to it. */
#ifndef PROVER_INDUCTION_H
#define PROVER_INDUCTION_H

#include "prover/value.h"

typedef struct {
    const Expr *counter; /* its value at the head of a pass */
    const Expr *pass;
    Value start; /* free of both */
    Value next;  /* at the head of the following pass, in terms of both */
} Induction;

/* It solves a counter that is added to, multiplied or divided, and one that each pass sets afresh.
 * For any other, `why` is NOT_FOLLOWED. */
Value induction_solve(Solver *solver, const Induction *induction);

#endif
