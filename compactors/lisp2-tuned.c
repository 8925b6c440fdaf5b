/* Lisp 2 with the tuned garbage loop, operation for operation as in lisp2-tuned.pas. */
#include "compactors/algorithms.h"
#include "compactors/lisp2.h"

static inline Word skip_unlinked(const Store *s, Word p)
{
    do {
        p = ASSIGN(next_cell(s, p));
    } while (!UNTIL(has_link(s, p)));
    return p;
}

void VARIANT(lisp2_tuned)(const Store *s)
{
    Word p = ASSIGN(s->start);
    Word new_address = ASSIGN(s->start);
    WHILE (COND(p != s->stop)) {
        IF (has_link(s, p)) {
            M(p) = ASSIGN(new_address);
            new_address = ASSIGN(ADD(new_address, size_of(s, p)));
            p = ASSIGN(next_cell(s, p));
        } else {
            p = ASSIGN(combine_garbage(s, p, skip_unlinked(s, p)));
        }
    }
    VARIANT(lisp2_update_and_move)(s);
}
