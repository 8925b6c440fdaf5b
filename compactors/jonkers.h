/* Jonkers's two steps, for the passes of threading.h. */
#ifndef COMPACTORS_JONKERS_H
#define COMPACTORS_JONKERS_H

#include "compactors/threading.h"

static inline void thread(const Store *s, Word field)
{
    IF (COND(M(field) != NIL)) {
        Word target = ASSIGN(M(field));
        M(field) = ASSIGN(M(target));
        M(target) = ASSIGN(field);
    }
}

static inline void update(const Store *s, Word cell, Word new_address)
{
    resolve_thread(s, cell, new_address);
}

#endif
