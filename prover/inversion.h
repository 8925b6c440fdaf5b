/* Solving a constraint for the pass: at which passes, counted from 0, it holds. */
#ifndef PROVER_INVERSION_H
#define PROVER_INVERSION_H

#include "prover/region.h"

typedef enum {
    BOUND_FROM,
    BOUND_UP_TO,
    BOUND_BETWEEN,
    BOUND_ALWAYS,
    BOUND_NEVER,
    BOUND_UNSOLVED
} BoundKind;

typedef struct Bound {
    Region where;
    BoundKind kind;
    const Expr *pass; /* the first or the last at which it holds; it may be negative */
    const struct Bound *next;
    const Expr *last; /* for BOUND_BETWEEN, whose `pass` is the first */
} Bound;

/* The regions divide `where` among them. It solves lines, geometric terms, and powers of a line. */
const Bound *invert(Solver *solver, Region where, const Expr *constraint, const Expr *pass);

#endif
