/* Jonkers's compactor, operation for operation as in jonkers.pas, which describes it. */
#include "compactors/algorithms.h"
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
    Word link = ASSIGN(M(cell));
    WHILE (COND(link < MARKED_HEADER)) {
        Word rest = ASSIGN(M(link));
        M(link) = ASSIGN(new_address);
        link = ASSIGN(rest);
    }
    M(cell) = ASSIGN(link);
}

void VARIANT(jonkers)(const Store *s)
{
    update_forward_pointers(s);
    update_backward_pointers_and_move(s);
}
