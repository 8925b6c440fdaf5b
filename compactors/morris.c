/* Morris's compactor, operation for operation as in morris.pas, which describes it. */
#include "compactors/algorithms.h"
#include "compactors/cell.h"

static inline void thread(const Store *s, Word field, Word target)
{
    M(field) = ASSIGN(M(target));
    M(target) = ASSIGN(ADD(field, SWAPPED_TAG));
}

/* Gives `value` to the field at the head of a thread, and returns the rest of the thread. */
static inline Word unthread(const Store *s, Word content, Word value)
{
    Word field = ASSIGN(SUB(content, SWAPPED_TAG));
    content = ASSIGN(M(field));
    M(field) = ASSIGN(value);
    return content;
}

static inline void visit_going_up(const Store *s, Word p, Word content, Word tagged_address)
{
    WHILE (COND(content >= SWAPPED_TAG)) {
        content = unthread(s, content, tagged_address);
        M(p) = ASSIGN(content);
    }
    IF (COND(content >= ADD(p, POINTER_TAG))) {
        Word target = ASSIGN(SUB(content, POINTER_TAG));
        IF (COND(target == p))
            M(p) = ASSIGN(tagged_address);
        else
            thread(s, p, target);
    }
}

static void pass_up(const Store *s)
{
    Word p = ASSIGN(s->start);
    Word tagged_address = ASSIGN(ADD(SUB(s->stop, s->live_words), DATA_TAG));
    do {
        Word content = ASSIGN(M(p));
        WHILE (COND(content >= DATA_TAG)) {
            visit_going_up(s, p, content, tagged_address);
            tagged_address = ASSIGN(ADD(tagged_address, 1));
            p = ASSIGN(ADD(p, 1));
            content = ASSIGN(M(p));
        }
        Word below = ASSIGN(SUB(p, 1));
        do {
            p = ASSIGN(next_cell(s, p));
        } while (!UNTIL(COND(M(p) >= DATA_TAG)));
        M(SUB(p, 1)) = ASSIGN(below);
    } while (!UNTIL(COND(p > s->stop)));
}

static inline void visit_going_down(const Store *s, Word content, Word new_address)
{
    WHILE (COND(content >= SWAPPED_TAG))
        content = unthread(s, content, new_address);
    IF (COND(content >= POINTER_TAG))
        thread(s, new_address, SUB(content, POINTER_TAG));
    else
        M(new_address) = ASSIGN(SUB(content, DATA_TAG));
}

static void pass_down(const Store *s)
{
    Word p = ASSIGN(M(ADD(s->stop, HEADER_WORDS - 1)));
    Word new_address = ASSIGN(s->stop);
    WHILE (COND(p >= s->start)) {
        Word content = ASSIGN(M(p));
        WHILE (COND(content >= DATA_TAG)) {
            new_address = ASSIGN(SUB(new_address, 1));
            visit_going_down(s, content, new_address);
            p = ASSIGN(SUB(p, 1));
            content = ASSIGN(M(p));
        }
        p = ASSIGN(content);
    }
}

void VARIANT(morris)(const Store *s)
{
    FOR_ROOTS (i) {
        IF (COND(M(i) != NIL))
            thread(s, i, M(i));
    }
    pass_up(s);
    FOR_ROOTS (i) {
        IF (COND(M(i) != NIL))
            M(i) = ASSIGN(SUB(M(i), DATA_TAG));
    }
    pass_down(s);
}
