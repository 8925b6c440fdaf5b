/* A likely value for each symbol: the one that the user gives, else the one that the source
 * declares, else a large one, as sizes are when formulas matter. */
#ifndef PROVER_SAMPLE_H
#define PROVER_SAMPLE_H

#include "prover/domains.h"
#include "support/map.h"
#include "symbolic/substitute.h"

typedef struct {
    const Domains *domains;
    const Substitution *given; /* may be NULL */
    Substitution *values;
    KeyMap guessed;
} Sample;

Sample sample_new(const Domains *domains, const Substitution *given);

/* The user's number for a symbol, or NULL. */
const Expr *sample_given(const Sample *sample, const Expr *symbol);
void sample_declare(Sample *sample, const Expr *symbol, const Expr *definition);

/* Both set `is_guess` if a value had to be made up. Where there is no value, the first gives NULL
 * and the second SIGN_UNKNOWN. */
const Expr *sample_value(Sample *sample, const Expr *expr, bool *is_guess);
ExprSign sample_sign(Sample *sample, const Expr *expr, bool *is_guess);

#endif
