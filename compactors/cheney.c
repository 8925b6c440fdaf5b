/* Cheney's copying collector, operation for operation as in cheney.pas, which describes it. */
#include "compactors/algorithms.h"
#include "compactors/cell.h"

static inline void evacuate(const Store *s, Word cell, Word *free)
{
    IF (COND(M(cell) >= MARKED_HEADER)) {
        move_words(s, cell, *free, size_of(s, cell));
        M(cell) = ASSIGN(*free);
        *free = ASSIGN(next_cell(s, *free));
    }
}

static inline void update(const Store *s, Word field, Word *free)
{
    IF (COND(M(field) != NIL)) {
        Word target = ASSIGN(M(field));
        evacuate(s, target, free);
        M(field) = ASSIGN(M(target));
    }
}

void VARIANT(cheney)(const Store *s)
{
    Word free = ASSIGN(s->to_start);
    FOR_ROOTS (i)
        update(s, i, &free);
    FOR (i, 0, SUB(s->held_cells, 1))
        evacuate(s, ELEMENT(s->held, i), &free);
    Word scan = ASSIGN(s->to_start);
    WHILE (COND(scan != free)) {
        FOR_POINTERS (i, scan)
            update(s, i, &free);
        scan = ASSIGN(next_cell(s, scan));
    }
}
