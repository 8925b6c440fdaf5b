/* Remainders, which formulas hold as x - m*floor(x/m). */
#ifndef PROVER_REMAINDERS_H
#define PROVER_REMAINDERS_H

#include "prover/region.h"

const Expr *floor_remainder(const Domains *domains, const Expr *dividend, const Expr *modulus);

typedef struct {
    const Expr *value, *dividend, *modulus;
} Remainder;

/* Whether a formula is a number plus or minus one remainder of something that holds the symbol. */
bool find_remainder(const Domains *domains, const Expr *formula, const Expr *symbol,
                    Remainder *found);

/* The passes stride*k + offset, for k from 0. */
typedef struct {
    const Expr *stride, *offset;
    const Expr *proviso; /* if not NULL: what the constraint comes to at these passes */
} Progression;

/* A constraint c +- (k - d*floor((k + e)/d)) >= 0 that cannot be more than 0 leaves one
 * remainder. */
bool find_progression(Solver *solver, Region region, const Expr *constraint, const Expr *pass,
                      Progression *passes);

#endif
