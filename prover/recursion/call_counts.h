/* Equations for the number of calls that a recursion makes. Those for its tests may not tell it: a
 * factorial meets its base once, however deep it goes. */
#ifndef PROVER_RECURSION_CALL_COUNTS_H
#define PROVER_RECURSION_CALL_COUNTS_H

#include "prover/sums.h"

void prove_call_counts(Summer *summer, EquationList *equations);

#endif
