/* The expressions in a loop's counters that may rank its passes or be invariant: the counters,
 * their sums and differences, and what the loop's tests compare. They are guesses, to be proved. */
#ifndef PROVER_EXTREMES_TEMPLATES_H
#define PROVER_EXTREMES_TEMPLATES_H

#include "prover/extremes/situations.h"

typedef VECTOR(const Expr *) Templates;

/* Unless it, or its negation, is there. */
void templates_add(Solver *solver, Templates *templates, const Expr *expr);

/* The loop's tests, each variable written as its counter. New counters are asked about. */
Templates tests_in_counters(Knowledge *knowledge, LoopKnowledge *loop);

/* The formulas that a counter may be given for the next pass, through any arm. */
Templates next_formulas(Knowledge *knowledge, const Placeholder *counter);

#endif
