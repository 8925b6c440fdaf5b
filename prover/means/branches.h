/* Carrying a value backwards over a test, by its condition or by its probability. */
#ifndef PROVER_MEANS_BRANCHES_H
#define PROVER_MEANS_BRANCHES_H

#include "prover/means/transfer.h"

/* Hazards pass a test that is not followed, whichever way it goes. */
Value over_arc(Walk *walk, Value value, const Block *from, const Block *to);
/* A test that can be followed says more than its share, unless that names a uniform value. */
bool find_share(Walk *walk, Amount amount, const Block *stop, Share *share);
Amount over_share(Walk *walk, const Share *share, Amount amount);

#endif
