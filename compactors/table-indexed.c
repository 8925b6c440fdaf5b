/* The table compactor with numbered entries, operation for operation as in table-indexed.pas, which
 * describes it. */
#include "compactors/algorithms.h"
#include "compactors/breaktable.h"

/* Every swap puts one entry in its final place. An entry that is there is copied, less its third
 * word, down to the compacted cells. */
static void restore_order(const Store *s, BreakTable *t)
{
    Word entry = ASSIGN(t->first);
    Word settled = ASSIGN(t->free);
    WHILE (COND(entry != t->top)) {
        Word home = ASSIGN(ADD(t->first, M(ADD(entry, 2))));
        IF (COND(home != entry)) {
            MEASURE(SWAPS, 1);
            swap_words(s, entry, home);
            swap_words(s, ADD(entry, 1), ADD(home, 1));
            swap_words(s, ADD(entry, 2), ADD(home, 2));
        } else {
            copy_entry(s, entry, settled);
            settled = ASSIGN(ADD(settled, ENTRY_WORDS));
            entry = ASSIGN(ADD(entry, INDEXED_ENTRY_WORDS));
        }
    }
    t->first = ASSIGN(t->free);
    t->top = ASSIGN(settled);
}

void VARIANT(table_indexed)(const Store *s)
{
    BreakTable t = VARIANT(breaktable_begin)(s);
    WHILE (COND(t.scan < s->stop)) {
        Word block = ASSIGN(t.scan);
        VARIANT(breaktable_slide_block)(s, &t, INDEXED_ENTRY_WORDS);
        VARIANT(breaktable_append)(s, &t, block, INDEXED_ENTRY_WORDS);
    }
    restore_order(s, &t);
    VARIANT(breaktable_adjust_hashed)(s, &t);
}
