/* "Did you mean ...?": offer each candidate, then read `best`.
 *
 *     Nearest nearest = nearest_to("derve");
 *     nearest_offer(&nearest, "derive");
 */
#ifndef SUPPORT_NEAREST_H
#define SUPPORT_NEAREST_H

#include "support/arena.h"

typedef struct {
    const char *word;
    const char *best; /* NULL until a candidate is close enough to be a slip of the hand */
    size_t distance;  /* of `best`, in insertions, deletions, changes and swaps; case is free */
} Nearest;

Nearest nearest_to(const char *word);
void nearest_offer(Nearest *nearest, const char *candidate);

/* "; did you mean 'derive'?", or "" if nothing was close. */
const char *nearest_hint(Arena *arena, const Nearest *nearest);

#endif
