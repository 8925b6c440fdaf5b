/* Jonkers with combining, operation for operation as in jonkers-tuned.pas, which describes it. */
#include "compactors/algorithms.h"
#include "compactors/jonkers.h"

void VARIANT(jonkers_tuned)(const Store *s)
{
    FOR_ROOTS (i)
        thread(s, i);
    Word p = ASSIGN(s->start);
    Word new_address = ASSIGN(s->start);
    do {
        IF (is_marked(s, p)) {
            new_address = ASSIGN(update_and_thread(s, p, new_address));
            p = ASSIGN(next_cell(s, p));
        } else {
            p = ASSIGN(combine_garbage(s, p, skip_garbage(s, p)));
        }
    } while (!UNTIL(COND(p >= s->stop)));
    update_backward_pointers_and_move(s);
}
