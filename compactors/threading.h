/* Jonkers's two passes, which Meurer's algorithm keeps while it changes how a pointer is threaded
 * and updated. The file that includes this defines those two steps, so that they are inlined. */
#ifndef COMPACTORS_THREADING_H
#define COMPACTORS_THREADING_H

#include "compactors/cell.h"

static inline void thread(const Store *s, Word field);
static inline void update(const Store *s, Word cell, Word new_address);

/* What the first pass does with a marked cell. Returns the next one's new address. */
static inline Word update_and_thread(const Store *s, Word cell, Word new_address)
{
    update(s, cell, new_address);
    FOR_POINTERS (i, cell)
        thread(s, i);
    return ADD(new_address, size_of(s, cell));
}

static inline void update_forward_pointers(const Store *s)
{
    FOR_ROOTS (i)
        thread(s, i);
    Word p = ASSIGN(s->start);
    Word new_address = ASSIGN(s->start);
    do {
        IF (is_marked(s, p))
            new_address = ASSIGN(update_and_thread(s, p, new_address));
        p = ASSIGN(next_cell(s, p));
    } while (!UNTIL(COND(p == s->stop)));
}

static inline void update_backward_pointers_and_move(const Store *s)
{
    Word p = ASSIGN(s->start);
    Word new_address = ASSIGN(s->start);
    do {
        Word following = ASSIGN(next_cell(s, p));
        IF (is_marked(s, p)) {
            update(s, p, new_address);
            unmark(s, p);
            move_words(s, p, new_address, size_of(s, p));
            new_address = ASSIGN(next_cell(s, new_address));
        }
        p = ASSIGN(following);
    } while (!UNTIL(COND(p >= s->stop)));
}

#endif
