/* Haddon and Waite's compactor, operation for operation as in haddon-waite.pas, which describes
 * it. */
#include "compactors/algorithms.h"
#include "compactors/breaktable.h"

void VARIANT(haddon_waite)(const Store *s)
{
    BreakTable t = VARIANT(breaktable_begin)(s);
    WHILE (COND(t.scan < s->stop)) {
        Word block = ASSIGN(t.scan);
        VARIANT(breaktable_slide_block)(s, &t, ENTRY_WORDS);
        VARIANT(breaktable_append)(s, &t, block, ENTRY_WORDS);
    }
    VARIANT(breaktable_sort)(s, t.first, t.top);
    VARIANT(breaktable_adjust)(s, &t);
}
