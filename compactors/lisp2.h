/* What Lisp 2 shares with the variants that change its first pass. */
#ifndef COMPACTORS_LISP2_H
#define COMPACTORS_LISP2_H

#include "compactors/cell.h"

static inline bool has_link(const Store *s, Word cell)
{
    return COND(M(cell) != NIL);
}

/* The second and third passes. Each live cell's link must hold its new address. */
void VARIANT(lisp2_update_and_move)(const Store *s);

#endif
