/* Keeping the cases of a bound few and plain. */
#ifndef PROVER_EXTREMES_MERGING_H
#define PROVER_EXTREMES_MERGING_H

#include "prover/extremes/signs.h"
#include "prover/value.h"

enum { MOST_BEFORE_MERGING = 120 };

#define TOO_MANY_PIECES "its bound has too many pieces"

/* Merges the cases that can be one. Unknown if too many are left. */
Value bound_tidied(Envelopes *self, Value bound);

#endif
