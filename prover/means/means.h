/* The equations that hold on average, from uniform values and probabilities. */
#ifndef PROVER_MEANS_MEANS_H
#define PROVER_MEANS_MEANS_H

#include "prover/means/chance.h"

typedef struct {
    Chance *chance; /* NULL if the program has none */
    EquationList *equations;
    KeyMap reasons; /* by Block.id: why a flow that follows a uniform value has no mean */
} Means;

/* Each states a mean for the loops, recursions and tests that have one. The early turn is for
 * uniform values, which the other proofs would take for data and name. The late turn is for what
 * probabilities decide and no other proof has counted. */
void prove_means_early(Means *means);
void prove_means_late(Means *means);

#endif
