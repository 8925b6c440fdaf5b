/* The table compactor of Cohen and Nicolau's section 2.2, operation for operation as in table.pas,
 * which describes it. */
#include "compactors/algorithms.h"
#include "compactors/breaktable.h"

/* Copies the table up against `scan`, highest word first, which keeps its order. */
static void lift(const Store *s, BreakTable *t)
{
    Word distance = ASSIGN(SUB(t->scan, t->top));
    FOR_DOWN (i, SUB(t->top, 1), t->first) {
        MEASURE(LIFTED_WORDS, 1);
        M(ADD(i, distance)) = ASSIGN(M(i));
    }
    t->first = ASSIGN(ADD(t->first, distance));
    t->top = ASSIGN(t->scan);
}

static inline void slide_cell(const Store *s, BreakTable *t)
{
    Word words = ASSIGN(size_of(s, t->scan));
    WHILE (COND(ADD(t->free, words) > t->first)) {
        IF (COND(ADD(ADD(t->free, words), SUB(t->top, t->first)) <= t->scan)) {
            MEASURE(LIFTS, 1);
            lift(s, t);
        } else {
            words = ASSIGN(VARIANT(breaktable_fill_and_roll)(s, t, words, ENTRY_WORDS));
        }
    }
    slide_words(s, t, words);
}

/* Moves the table down to the compacted cells, which leaves the free space in one piece. */
static void settle(const Store *s, BreakTable *t)
{
    Word words = ASSIGN(SUB(t->top, t->first));
    move_words(s, t->first, t->free, words);
    t->first = ASSIGN(t->free);
    t->top = ASSIGN(ADD(t->free, words));
}

static Word largest_before(const Store *s, Word first, Word end)
{
    Word largest = ASSIGN(0);
    Word entry = ASSIGN(first);
    WHILE (COND(entry != end)) {
        MEASURE(BEFORE_DESCENT, 1);
        IF (COND(M(entry) > largest)) {
            MEASURE(RECORDS, 1);
            largest = ASSIGN(M(entry));
        }
        entry = ASSIGN(ADD(entry, ENTRY_WORDS));
    }
    return largest;
}

static void sort_prefix(const Store *s, const BreakTable *t)
{
    Word entry = ASSIGN(SUB(t->top, ENTRY_WORDS));
    WHILE (AND(COND(entry > t->first), COND(M(SUB(entry, ENTRY_WORDS)) < M(entry)))) {
        MEASURE(IN_ORDER, 1);
        entry = ASSIGN(SUB(entry, ENTRY_WORDS));
    }
    IF (COND(entry > t->first)) {
        MEASURE(DESCENTS, 1);
        Word largest = largest_before(s, t->first, entry);
        WHILE (COND(M(entry) < largest))
            entry = ASSIGN(ADD(entry, ENTRY_WORDS));
        VARIANT(breaktable_sort)(s, t->first, entry);
    }
}

BreakTable VARIANT(table_slide_cells)(const Store *s)
{
    BreakTable t = VARIANT(breaktable_begin)(s);
    WHILE (COND(t.scan < s->stop)) {
        Word block = ASSIGN(t.scan);
        do {
            slide_cell(s, &t);
        } while (!UNTIL(NOT(is_marked(s, t.scan))));
        VARIANT(breaktable_append)(s, &t, block, ENTRY_WORDS);
    }
    settle(s, &t);
    return t;
}

void VARIANT(table)(const Store *s)
{
    const BreakTable t = VARIANT(table_slide_cells)(s);
    sort_prefix(s, &t);
    VARIANT(breaktable_adjust_hashed)(s, &t);
}
