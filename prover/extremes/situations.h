/* What is known at the start of a block, as a disjunction of conjunctions of inequalities: the
 * tests above it, the arms that its phis may have come from, and the invariants of loops. Only what
 * bears on some given expressions is gathered. */
#ifndef PROVER_EXTREMES_SITUATIONS_H
#define PROVER_EXTREMES_SITUATIONS_H

#include "prover/extremes/knowledge.h"

Disjunction situations_at(Knowledge *self, const Question *question);

/* The same in the steady symbols and those that `extra` accepts, which may be NULL. It is not exact
 * where steady tests above `context` fail, if that is not NULL. */
Disjunction steady_situations_at(Knowledge *self, const Question *question, ExprList extra,
                                 const Block *context);

/* The lowest of facts_least. */
long least_in(Knowledge *self, Disjunction situations, const Expr *expr);
bool holds_in(Knowledge *self, Disjunction situations, const Expr *expr);

#endif
