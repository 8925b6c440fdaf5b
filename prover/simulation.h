/* A short loop whose test depends on numbers alone is counted by running that test. This serves
 * where its counters have no closed form, as when a bit is shifted out of a mask. */
#ifndef PROVER_SIMULATION_H
#define PROVER_SIMULATION_H

#include "prover/paths.h"

/* How many times it goes back to its header; or `failure`, if it is no such loop. */
Value simulated_trip_count(const Paths *paths, const Loop *loop, Value failure);

#endif
