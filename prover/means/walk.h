/* One step of the way backwards that expectation.h describes, within a routine. */
#ifndef PROVER_MEANS_WALK_H
#define PROVER_MEANS_WALK_H

#include "prover/means/transfer.h"

/* The same amount as the block begins: free of all that is computed or drawn in it. */
Value walk_through(Walk *walk, Amount amount);
/* From there to a block that dominates it, but not past `stop`. */
Amount walk_back(Walk *walk, Amount amount, const Block *stop);
/* The amount for each execution of a dominator, as that begins. */
Value walk_to(Walk *walk, Amount amount, const Block *stop);

#endif
