/* Lisp 2, operation for operation as in lisp2.pas, which describes it. */
#include "compactors/lisp2.h"

#include "compactors/algorithms.h"

static inline void combine(const Store *s, Word p)
{
    M(ADD(p, SIZE_FIELD)) = ASSIGN(ADD(size_of(s, p), size_of(s, next_cell(s, p))));
}

static void assign_addresses(const Store *s)
{
    Word p = ASSIGN(s->start);
    Word new_address = ASSIGN(s->start);
    WHILE (COND(p != s->stop)) {
        IF (has_link(s, p)) {
            M(p) = ASSIGN(new_address);
            new_address = ASSIGN(ADD(new_address, size_of(s, p)));
        } else {
            WHILE (NOT(has_link(s, next_cell(s, p))))
                combine(s, p);
        }
        p = ASSIGN(next_cell(s, p));
    }
}

static inline void update(const Store *s, Word field)
{
    IF (COND(M(field) != NIL))
        M(field) = ASSIGN(M(M(field)));
}

static void update_pointers(const Store *s)
{
    FOR_ROOTS (i)
        update(s, i);
    Word p = ASSIGN(s->start);
    do {
        IF (has_link(s, p)) {
            FOR_POINTERS (i, p)
                update(s, i);
        }
        p = ASSIGN(next_cell(s, p));
    } while (!UNTIL(COND(p == s->stop)));
}

static void move_cells(const Store *s)
{
    Word p = ASSIGN(s->start);
    do {
        Word following = ASSIGN(next_cell(s, p));
        IF (has_link(s, p)) {
            Word new_address = ASSIGN(M(p));
            M(p) = ASSIGN(NIL);
            move_words(s, p, new_address, size_of(s, p));
        }
        p = ASSIGN(following);
    } while (!UNTIL(COND(p == s->stop)));
}

void VARIANT(lisp2_update_and_move)(const Store *s)
{
    update_pointers(s);
    move_cells(s);
}

void VARIANT(lisp2)(const Store *s)
{
    assign_addresses(s);
    VARIANT(lisp2_update_and_move)(s);
}
