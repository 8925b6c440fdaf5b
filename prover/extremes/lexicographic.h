/* A bound for a loop that restarts one counter as it steps another, as a naive search for a word
 * does. No pass lowers the first of two lines, and one that does not raise it raises the second. So
 * no two passes begin with the same pair of values, and the product of their ranges is a bound. */
#ifndef PROVER_EXTREMES_LEXICOGRAPHIC_H
#define PROVER_EXTREMES_LEXICOGRAPHIC_H

#include "prover/extremes/envelope.h"
#include "prover/extremes/situations.h"

/* The most passes that can be finished for one arrival; unknown if no such pair is found. */
Value most_passes_by_pairs(Envelopes *envelopes, Knowledge *knowledge, const Loop *loop);

#endif
