/* Carrying a hazard out of a recursion: from the arguments of a call that meets it, to those of the
 * call from outside that may lead there. The two are tied by the lines that no step raises, as
 * `last` never rises in a merge sort, nor depth + n where a depth counts up while n counts down. */
#ifndef PROVER_RECURSION_ORIGINS_H
#define PROVER_RECURSION_ORIGINS_H

#include "prover/recursion/invariant.h"

/* Takes a hazard in one member's entry values, and gives hazards in those of another: at least
 * wherever a call of that one leads to it. Unknown if even small arguments may overflow. */
Value hazard_origins(Recursion *recursion, const Invariant *invariant, Hazard hazard, size_t member,
                     size_t start);

#endif
