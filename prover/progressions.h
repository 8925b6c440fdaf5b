/* Counters that follow one rule in all passes. The results have `counter` for the first value. */
#ifndef PROVER_PROGRESSIONS_H
#define PROVER_PROGRESSIONS_H

#include "prover/value.h"

typedef struct {
    const Expr *counter; /* its value at the head of a pass */
    const Expr *pass;
    Value start; /* free of both */
    Value next;  /* at the head of the following pass, in terms of both */
    bool wraps;  /* its rules differ only in that one passes the end of its type */
} Induction;

/* `next` is the rule, and `where` a region of first values. */
Value by_one_rule(Solver *solver, const Induction *induction, Region where, const Expr *next);
/* The steps of the passes before this one, added up. They may differ from pass to pass. */
Value accumulated(Solver *solver, const Induction *induction, const Case *steps);

#endif
