/* Linear consequences of what the products, floors, logarithms and powers in inequalities mean. */
#ifndef PROVER_EXTREMES_LEMMAS_H
#define PROVER_EXTREMES_LEMMAS_H

#include "prover/extremes/inequalities.h"

/* Adds them for the facts' own terms, and for those of `also`, which may be NULL. */
const Fact *facts_with_lemmas(Inequalities *inequalities, const Fact *facts, const Expr *also);

/* The same for facts that have their own lemmas already. */
const Fact *facts_with_lemmas_of(Inequalities *inequalities, const Fact *facts, const Expr *also);

/* Those that have no function in them. */
const Fact *plain_facts(Inequalities *inequalities, const Fact *facts);

#endif
