/* The concurrent Compressor, operation for operation as in compressor-concurrent.pas, which
 * describes it. threads/concurrent.c runs it beside a mutator. */
#include "compactors/algorithms.h"
#include "compactors/page_steps.h"
#include "compactors/pages.h"

#include <stddef.h>

#ifdef __AVR__ /* which has no threads, and no atomic exchange */
static inline Word take(Word *entry)
{
    Word cell = *entry;
    *entry = NIL;
    return cell;
}
#else
#define take(entry) __atomic_exchange_n(entry, NIL, __ATOMIC_RELAXED)
#endif

static void sweep(const Store *s, Word pages, const SweepHooks *hooks)
{
    FOR (page, 0, SUB(pages, 1)) {
        if (hooks)
            hooks->before(hooks->context, page);
        Word cell = ASSIGN(take(&ELEMENT(s->first_cell, page)));
        PERFORM(SUB1), PERFORM(ASSIGN); /* the exchange's store */
        IF (COND(cell != NIL)) {
            fill_page(s, page, cell);
            if (hooks)
                hooks->filled(hooks->context, page);
        }
    }
}

/* Taking the page is part of the cost of a trap, which is the system's and is not counted. */
static bool trap(const Store *s, Word page)
{
    Word cell = take(&s->first_cell[page]);
    if (cell != NIL)
        fill_page(s, page, cell);
    return cell != NIL;
}

const ConcurrentSteps VARIANT(concurrent_steps) = {prepare_pages, sweep, trap, clear_marks};

void VARIANT(compressor_concurrent)(const Store *s)
{
    sweep(s, prepare_pages(s), NULL);
    clear_marks(s);
}
