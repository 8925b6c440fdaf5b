/* Telling sizes from data. In C a wide unsigned value may be meant to wrap round, as a hash or a
 * time stamp does. Only a size, which is huge only if a parameter or a pass is, is taken not to. */
#ifndef PROVER_EXTREMES_WRAPPING_H
#define PROVER_EXTREMES_WRAPPING_H

#include "prover/extremes/situations.h"

bool needs_huge_value(Algebra *algebra, const Fact *facts);

/* Whether the facts can hold at a block only if the run's parameters or passes are huge. */
bool needs_huge_size(Knowledge *knowledge, const Fact *facts, const Block *block);

#endif
