/* Rolling, sorting and searching the break table, as in the table compactors' Pascal. */
#include "compactors/breaktable.h"

BreakTable VARIANT(breaktable_begin)(const Store *s)
{
    BreakTable t;
    t.first_hole = ASSIGN(s->start);
    WHILE (is_marked(s, t.first_hole))
        t.first_hole = ASSIGN(next_cell(s, t.first_hole));
    t.free = ASSIGN(t.first_hole);
    t.scan = ASSIGN(skip_garbage(s, t.first_hole));
    t.first = ASSIGN(t.scan);
    t.top = ASSIGN(t.scan);
    return t;
}

static void roll(const Store *s, BreakTable *t, Word entry_words)
{
    Word count = ASSIGN(SUB(t->top, t->first));
    IF (COND(ADD(t->top, count) <= t->scan)) {
        MEASURE(WHOLE_ROLLS, 1);
        move_words(s, t->first, SUB(t->scan, count), count);
        t->first = ASSIGN(SUB(t->scan, count));
        t->top = ASSIGN(t->scan);
    } else {
        count = ASSIGN(SUB(t->scan, t->top));
        count = ASSIGN(SUB(count, MOD(count, entry_words)));
        move_words(s, t->first, t->top, count);
        t->first = ASSIGN(ADD(t->first, count));
        t->top = ASSIGN(ADD(t->top, count));
    }
    MEASURE(ROLLS, 1);
    MEASURE(ROLLED_WORDS, count);
}

Word VARIANT(breaktable_fill_and_roll)(const Store *s, BreakTable *t, Word words, Word entry_words)
{
    Word gap = ASSIGN(SUB(t->first, t->free));
    slide_words(s, t, gap);
    roll(s, t, entry_words);
    return SUB(words, gap);
}

void VARIANT(breaktable_slide_block)(const Store *s, BreakTable *t, Word entry_words)
{
    Word end = ASSIGN(t->scan);
    do {
        end = ASSIGN(next_cell(s, end));
    } while (!UNTIL(NOT(is_marked(s, end))));
    Word words = ASSIGN(SUB(end, t->scan));
    WHILE (COND(ADD(t->free, words) > t->first))
        words = ASSIGN(VARIANT(breaktable_fill_and_roll)(s, t, words, entry_words));
    slide_words(s, t, words);
}

void VARIANT(breaktable_append)(const Store *s, BreakTable *t, Word block, Word entry_words)
{
    Word distance = ASSIGN(SUB(t->scan, t->free));
    t->scan = ASSIGN(skip_garbage(s, t->scan));
    M(t->top) = ASSIGN(block);
    M(ADD(t->top, 1)) = ASSIGN(distance);
    if (entry_words == INDEXED_ENTRY_WORDS)
        M(ADD(t->top, 2)) = ASSIGN(SUB(t->top, t->first));
    t->top = ASSIGN(ADD(t->top, entry_words));
}

/* Sinks the entry (key, distance) from `parent` in the binary heap that ends with the entry `last`.
 * The left child of the entry at p is at p + p - bias. */
static void sift(const Store *s, Word bias, Word parent, Word last, Word key, Word distance)
{
    Word child = ASSIGN(SUB(ADD(parent, parent), bias));
    WHILE (COND(child <= last)) {
        MEASURE(SIFTS, 1);
        IF (AND(COND(child < last),
                (MEASURE(PAIRS, 1), COND(M(child) < M(ADD(child, ENTRY_WORDS)))))) {
            MEASURE(RIGHT_CHILDREN, 1);
            child = ASSIGN(ADD(child, ENTRY_WORDS));
        }
        IF (COND(M(child) < key)) {
            MEASURE(EARLY_STOPS, 1);
            BREAK;
        }
        copy_entry(s, child, parent);
        parent = ASSIGN(child);
        child = ASSIGN(SUB(ADD(parent, parent), bias));
    }
    M(parent) = ASSIGN(key);
    M(ADD(parent, 1)) = ASSIGN(distance);
}

void VARIANT(breaktable_sort)(const Store *s, Word first, Word end)
{
    Word bias = ASSIGN(SUB(first, ENTRY_WORDS));
    Word last = ASSIGN(SUB(end, ENTRY_WORDS));
    Word parent = ASSIGN(ADD(first, SHL(SHR(SUB(end, first), 2), 1)));
    WHILE (COND(parent > first)) {
        MEASURE(PARENTS, 1);
        parent = ASSIGN(SUB(parent, ENTRY_WORDS));
        sift(s, bias, parent, last, M(parent), M(ADD(parent, 1)));
    }
    WHILE (COND(last >= first)) {
        MEASURE(SORTED, 1);
        Word key = ASSIGN(M(last));
        Word distance = ASSIGN(M(ADD(last, 1)));
        copy_entry(s, first, last);
        last = ASSIGN(SUB(last, ENTRY_WORDS));
        sift(s, bias, first, last, key, distance);
    }
}

/* The new address of `target`, given that entries before number `low` are at or below it, and
 * those from number `high` on are above it. */
static inline Word relocated(const Store *s, Word table, Word target, Word low, Word high)
{
    WHILE (COND(low < high)) {
        MEASURE(PROBES, 1);
        Word middle = ASSIGN(SHR(ADD(low, high), 1));
        IF (COND(M(ADD(ADD(table, middle), middle)) <= target)) {
            MEASURE(UPPER_HALVES, 1);
            low = ASSIGN(ADD(middle, 1));
        } else {
            high = ASSIGN(middle);
        }
    }
    return SUB(target, M(SUB(ADD(ADD(table, low), low), 1)));
}

/* How pointers are looked up. The choice is no operation: in the Pascal it is two programs. */
typedef struct {
    bool hashed;
    Word first_hole, table, entries, hash, shift;
} Lookup;

static inline void adjust(const Store *s, Lookup by, Word field)
{
    IF (COND(M(field) >= by.first_hole)) {
        if (by.hashed) {
            Word target = ASSIGN(M(field));
            Word slot = ASSIGN(ADD(by.hash, SHR(target, by.shift)));
            M(field) = ASSIGN(relocated(s, by.table, target, M(slot), M(ADD(slot, 1))));
        } else {
            M(field) = ASSIGN(relocated(s, by.table, M(field), 0, by.entries));
        }
    }
}

__attribute__((always_inline)) static inline void adjust_all(const Store *s, Lookup by, Word end)
{
    FOR_ROOTS (i)
        adjust(s, by, i);
    Word p = ASSIGN(s->start);
    WHILE (COND(p != end)) {
        unmark(s, p);
        FOR_POINTERS (i, p)
            adjust(s, by, i);
        p = ASSIGN(next_cell(s, p));
    }
}

void VARIANT(breaktable_adjust)(const Store *s, const BreakTable *t)
{
    Word entries = ASSIGN(SHR(SUB(t->top, t->first), 1));
    adjust_all(s, (Lookup){false, t->first_hole, t->first, entries, 0, 0}, t->free);
}

/* The least shift that leaves at most three slots for each entry, and fits the free space. */
static Word choose_shift(const Store *s, Word top, Word entries)
{
    Word limit = ASSIGN(ADD(ADD(entries, entries), entries));
    Word room = ASSIGN(SUB(ADD(s->stop, 1), top));
    IF (COND(limit > room))
        limit = ASSIGN(room);
    Word shift = ASSIGN(0);
    WHILE (COND(SHR(s->stop, shift) > limit))
        shift = ASSIGN(ADD(shift, 1));
    return shift;
}

static inline void fill_slots(const Store *s, Word *slot, Word last, Word value)
{
    WHILE (COND(*slot <= last)) {
        M(*slot) = ASSIGN(value);
        *slot = ASSIGN(ADD(*slot, 1));
    }
}

void VARIANT(breaktable_adjust_hashed)(const Store *s, const BreakTable *t)
{
    Word entries = ASSIGN(SHR(SUB(t->top, t->first), 1));
    Word shift = choose_shift(s, t->top, entries);
    Word slot = ASSIGN(t->top);
    FOR (i, 0, SUB(entries, 1))
        fill_slots(s, &slot, ADD(t->top, SHR(M(ADD(ADD(t->first, i), i)), shift)), i);
    fill_slots(s, &slot, ADD(ADD(t->top, SHR(s->stop, shift)), 1), entries);
    adjust_all(s, (Lookup){true, t->first_hole, t->first, entries, t->top, shift}, t->free);
}
