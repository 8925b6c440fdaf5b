/* Invariants with a power of the pass in them: for an interval that each pass at least halves, and
 * an index that it at least doubles. */
#ifndef PROVER_EXTREMES_GEOMETRIC_H
#define PROVER_EXTREMES_GEOMETRIC_H

#include "prover/extremes/transition.h"

typedef struct {
    const Fact *ranking; /* they bound the passes by a logarithm */
    const Fact *slowest; /* they say that a size falls no faster than that */
} GeometricInvariants;

/* The transition's situations must rest on proved invariants. `is_flagged` is as it has it. */
GeometricInvariants geometric_invariants(const Transition *transition, bool is_flagged);

#endif
