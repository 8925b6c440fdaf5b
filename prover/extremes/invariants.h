/* The invariants of a loop. Those with the pass in them are its ranking functions: `i + j` has
 * grown by at least k after k passes, and so the loop's tests bound k. */
#ifndef PROVER_EXTREMES_INVARIANTS_H
#define PROVER_EXTREMES_INVARIANTS_H

#include "prover/extremes/situations.h"

/* For Knowledge.find_invariants. */
void find_invariants(Knowledge *knowledge, LoopKnowledge *loop);

#endif
