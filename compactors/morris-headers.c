/* The paper's Morris, operation for operation as in morris-headers.pas, which describes it. */
#include "compactors/algorithms.h"
#include "compactors/cell.h"

#define END_SIZE(address) ELEMENT(s->end_sizes, address)

static inline void thread(const Store *s, Word field, Word target)
{
    M(field) = ASSIGN(M(target));
    M(target) = ASSIGN(field);
}

static inline void thread_forward(const Store *s, Word p)
{
    FOR_POINTERS (i, p) {
        IF (COND(M(i) >= p))
            thread(s, i, M(i));
    }
}

static void pass_up(const Store *s)
{
    Word p = ASSIGN(s->start);
    Word new_address = ASSIGN(SUB(s->stop, s->live_words));
    do {
        WHILE (is_marked(s, p)) {
            thread_forward(s, p);
            resolve_thread(s, p, new_address);
            new_address = ASSIGN(ADD(new_address, size_of(s, p)));
            p = ASSIGN(next_cell(s, p));
        }
        Word hole = ASSIGN(p);
        p = ASSIGN(skip_garbage(s, p));
        END_SIZE(SUB(p, 1)) = ASSIGN(SUB(p, hole));
    } while (!UNTIL(COND(p > s->stop)));
}

static inline void thread_backward(const Store *s, Word p, Word old_address)
{
    FOR_POINTERS (i, p) {
        IF (COND(M(i) < old_address)) {
            IF (COND(M(i) != NIL))
                thread(s, i, M(i));
        }
    }
}

static void pass_down(const Store *s)
{
    Word p = ASSIGN(SUB(ADD(s->stop, HEADER_WORDS), END_SIZE(ADD(s->stop, HEADER_WORDS - 1))));
    Word new_address = ASSIGN(s->stop);
    WHILE (COND(p > s->start)) {
        Word words = ASSIGN(END_SIZE(SUB(p, 1)));
        p = ASSIGN(SUB(p, words));
        IF (is_marked(s, p)) {
            END_SIZE(SUB(new_address, 1)) = ASSIGN(words);
            new_address = ASSIGN(SUB(new_address, words));
            resolve_thread(s, p, new_address);
            unmark(s, p);
            FOR_DOWN (i, SUB(words, 1), 0)
                M(ADD(new_address, i)) = ASSIGN(M(ADD(p, i)));
            thread_backward(s, new_address, p);
        }
    }
}

void VARIANT(morris_headers)(const Store *s)
{
    FOR_ROOTS (i) {
        IF (COND(M(i) != NIL))
            thread(s, i, M(i));
    }
    pass_up(s);
    pass_down(s);
}
