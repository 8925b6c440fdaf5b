/* Meurer's compactor, operation for operation as in meurer.pas, which describes it. */
#include "compactors/algorithms.h"
#include "compactors/threading.h"

static inline void thread_interior(const Store *s, Word field, Word target)
{
    Word link = ASSIGN(SUB(target, SUB(M(target), INTERIOR_HEADER)));
    WHILE (COND(M(link) < INTERIOR_LINK))
        link = ASSIGN(M(link));
    M(field) = ASSIGN(M(link));
    M(target) = ASSIGN(field);
    M(link) = ASSIGN(ADD(target, INTERIOR_LINK));
}

static inline void thread(const Store *s, Word field)
{
    IF (COND(M(field) != NIL)) {
        Word target = ASSIGN(M(field));
        IF (COND(M(target) >= INTERIOR_HEADER)) {
            thread_interior(s, field, target);
        } else {
            M(field) = ASSIGN(M(target));
            M(target) = ASSIGN(field);
        }
    }
}

static inline void update(const Store *s, Word cell, Word new_address)
{
    Word target = new_address; /* an argument in the Pascal */
    Word link = ASSIGN(M(cell));
    WHILE (COND(link < MARKED_HEADER)) {
        IF (COND(link < INTERIOR_LINK)) {
            Word rest = ASSIGN(M(link));
            M(link) = ASSIGN(target);
            link = ASSIGN(rest);
        } else {
            Word inner = ASSIGN(SUB(link, INTERIOR_LINK));
            Word offset = ASSIGN(SUB(inner, cell));
            link = ASSIGN(M(inner));
            M(inner) = ASSIGN(ADD(offset, INTERIOR_HEADER));
            target = ASSIGN(ADD(new_address, offset));
        }
    }
    M(cell) = ASSIGN(link);
}

void VARIANT(meurer)(const Store *s)
{
    update_forward_pointers(s);
    update_backward_pointers_and_move(s);
}
