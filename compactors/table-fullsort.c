/* The table compactor with Quicksort, operation for operation as in table-fullsort.pas, which
 * describes it. */
#include "compactors/algorithms.h"
#include "compactors/breaktable.h"

#define STRIDE ((Word)(WORD_LIMIT / 89 * 55 | 1))
#define PENDING(index) ELEMENT(pending->bounds, index)

static inline void swap_entries(const Store *s, Word a, Word b)
{
    swap_words(s, a, b);
    swap_words(s, ADD(a, 1), ADD(b, 1));
}

static inline Word partition(const Store *s, Word low, Word high, Word pivot)
{
    swap_entries(s, low, pivot);
    Word key = ASSIGN(M(low));
    Word left = ASSIGN(low);
    Word right = ASSIGN(ADD(high, ENTRY_WORDS));
    do {
        do {
            MEASURE(SCANS_UP, 1);
            left = ASSIGN(ADD(left, ENTRY_WORDS));
        } while (!UNTIL(COND(M(left) >= key)));
        do {
            MEASURE(SCANS_DOWN, 1);
            right = ASSIGN(SUB(right, ENTRY_WORDS));
        } while (!UNTIL(COND(M(right) <= key)));
        IF (COND(left < right)) {
            MEASURE(EXCHANGES, 1);
            swap_entries(s, left, right);
        }
    } while (!UNTIL(COND(left > right)));
    swap_entries(s, low, right);
    return right;
}

typedef struct {
    Word low, high;
} Part;

typedef struct {
    Word bounds[2 * HEAP_WORD_BITS];
} Pending;

/* Saves the longer side of `middle` at PENDING(count), and returns the shorter. */
static inline Part split(const Store *s, Part part, Word middle, Pending *pending, Word count)
{
    IF (COND(SUB(middle, part.low) < SUB(part.high, middle))) {
        MEASURE(SHORT_LOWER_PARTS, 1);
        PENDING(count) = ASSIGN(ADD(middle, ENTRY_WORDS));
        PENDING(ADD(count, 1)) = ASSIGN(part.high);
        part.high = ASSIGN(SUB(middle, ENTRY_WORDS));
    } else {
        PENDING(count) = ASSIGN(part.low);
        PENDING(ADD(count, 1)) = ASSIGN(SUB(middle, ENTRY_WORDS));
        part.low = ASSIGN(ADD(middle, ENTRY_WORDS));
    }
    return part;
}

static void quicksort(const Store *s, const BreakTable *t)
{
    Pending storage, *pending = &storage;
    M(t->top) = ASSIGN(s->stop);
    Word seed = ASSIGN(0);
    PENDING(0) = ASSIGN(t->first);
    PENDING(1) = ASSIGN(SUB(t->top, ENTRY_WORDS));
    Word count = ASSIGN(2);
    do {
        count = ASSIGN(SUB(count, 2));
        Part part;
        part.low = ASSIGN(PENDING(count));
        part.high = ASSIGN(PENDING(ADD(count, 1)));
        WHILE (COND(part.low < part.high)) {
            MEASURE(PARTITIONS, 1);
            seed = ASSIGN(BITAND(ADD(seed, STRIDE), WORD_LIMIT - 1));
            const Word offset = MOD(seed, ADD(SUB(part.high, part.low), ENTRY_WORDS));
            const Word pivot = ADD(part.low, SHL(SHR(offset, 1), 1));
            Word middle = ASSIGN(partition(s, part.low, part.high, pivot));
            part = split(s, part, middle, pending, count);
            count = ASSIGN(ADD(count, 2));
        }
    } while (!UNTIL(COND(count == 0)));
}

void VARIANT(table_fullsort)(const Store *s)
{
    const BreakTable t = VARIANT(table_slide_cells)(s);
    quicksort(s, &t);
    VARIANT(breaktable_adjust_hashed)(s, &t);
}
