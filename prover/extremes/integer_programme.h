/* The greatest value of a line in some integer unknowns, under inequalities whose constant parts
 * are formulas. isl solves it for all values of those. */
#ifndef PROVER_EXTREMES_INTEGER_PROGRAMME_H
#define PROVER_EXTREMES_INTEGER_PROGRAMME_H

#include "prover/extremes/envelope.h"

typedef VECTOR(const Expr *) Lines;

/* If `gate` is less than 1, `gated` is not above 0. */
typedef struct {
    const Expr *gate, *gated;
} Gate;

/* Each line has numbers as the coefficients of the unknowns, and a whole value. */
typedef struct {
    Lines unknowns;
    Lines rows; /* not negative */
    VECTOR(Gate) gates;
    Region where;
} IntegerProgramme;

/* It has no case where there is no solution, and is unknown if there is no greatest. */
Value programme_maximum(Envelopes *envelopes, const IntegerProgramme *programme,
                        const Expr *objective);

#endif
