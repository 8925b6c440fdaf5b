/* A uniform value that its statement counts up to, such as the place of Quicksort's pivot, gives
 * the mean number of the steps that count it. */
#ifndef PROVER_MEANS_TALLIES_H
#define PROVER_MEANS_TALLIES_H

#include "prover/means/chance.h"

void prove_uniform_tallies(Chance *chance, EquationList *equations);

#endif
