/* The arguments for which a recursion is counted: a region for each member that no step leaves, in
 * which it reaches its base, and in which as few ranges and dividends as possible are negative. For
 * a factorial that stops at n = 0 it is n >= 0, and for a merge sort first >= 0. */
#ifndef PROVER_RECURSION_INVARIANT_H
#define PROVER_RECURSION_INVARIANT_H

#include "prover/recursion/steps.h"

typedef struct Invariant {
    Region domains[MOST_MEMBERS];
    bool is_needed;   /* some domain is less than everything */
    bool always_ends; /* outside them too */
    const char *why;  /* there are none */
} Invariant;

const Invariant *invariant_of(Recursion *recursion);

/* The hazards of a call that lies outside its member's domain. */
const Hazard *hazards_outside(const Recursion *recursion, const Invariant *invariant,
                              size_t member);

#endif
