/* Conjunctions of inequalities over the integers, decided and projected by Fourier and Motzkin's
 * elimination. An invariant takes thousands of such small questions, too many for isl.
 *
 * Each product or function counts as a variable of its own. An inequality that is too large, or not
 * in integers, is left out, so every answer errs towards "there may be a solution". */
#ifndef PROVER_EXTREMES_INEQUALITIES_H
#define PROVER_EXTREMES_INEQUALITIES_H

#include "prover/extremes/linear_forms.h"

/* `expr >= 0`, and those before it. NULL is the empty conjunction. */
typedef struct Fact {
    const Expr *expr;
    const LinearForm *form;
    const struct Fact *before;
    uint64_t hash; /* of them all, in any order */
} Fact;

typedef VECTOR(const Fact *) Disjunction;

const Fact *facts_and(Inequalities *self, const Fact *facts, const Expr *expr);
const Fact *facts_and_equal(Inequalities *self, const Fact *facts, const Expr *left,
                            const Expr *right);
const Fact *facts_and_all(Inequalities *self, const Fact *facts, const Fact *more);
const Fact *facts_and_region(Inequalities *self, const Fact *facts, Region region);

bool facts_are_consistent(Inequalities *self, const Fact *facts);
bool facts_imply(Inequalities *self, const Fact *facts, const Expr *expr);

#define NO_LEAST LONG_MIN
#define NO_SOLUTION LONG_MAX

/* A lower bound on an expression with integer coefficients, or one of those two. */
long facts_least(Inequalities *self, const Fact *facts, const Expr *expr);

typedef bool MonomialFilter(void *context, const Expr *monomial);

/* What follows for the monomials that are kept. False if there is no solution. */
bool facts_project(Inequalities *self, const Fact *facts, MonomialFilter *is_kept, void *context,
                   const Fact **projection);

/* Less those that follow from the others and from `known`. */
const Fact *facts_reduced(Inequalities *self, const Fact *facts, const Fact *known);

/* Drops each alternative that has no solution outside another. */
void disjunction_add(Inequalities *self, Disjunction *disjunction, const Fact *alternative);

#endif
