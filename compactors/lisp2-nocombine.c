/* Lisp 2 without combining, operation for operation as in lisp2-nocombine.pas. */
#include "compactors/algorithms.h"
#include "compactors/lisp2.h"

void VARIANT(lisp2_nocombine)(const Store *s)
{
    Word p = ASSIGN(s->start);
    Word new_address = ASSIGN(s->start);
    WHILE (COND(p != s->stop)) {
        IF (has_link(s, p)) {
            M(p) = ASSIGN(new_address);
            new_address = ASSIGN(ADD(new_address, size_of(s, p)));
        }
        p = ASSIGN(next_cell(s, p));
    }
    VARIANT(lisp2_update_and_move)(s);
}
