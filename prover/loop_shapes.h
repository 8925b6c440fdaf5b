/* How a loop and its counters are written, apart from their values. */
#ifndef PROVER_LOOP_SHAPES_H
#define PROVER_LOOP_SHAPES_H

#include "prover/paths.h"

/* The last write in the text among those that can make a version; NULL if there is none. */
const Instruction *last_write(Ssa *ssa, const Version *version);

/* A for loop counts with its index, so nothing else may write that. NULL if nothing does. */
const Instruction *write_to_index(Ssa *ssa, const Placeholder *phi);

/* Whether each write in the loop is spelt as a step: i := i + d. */
bool has_plain_steps(Ssa *ssa, const Placeholder *phi);
/* Whether its one way out is a comparison that its heading makes in every pass. */
bool is_plain_loop(const Paths *paths, const Loop *loop);

#endif
