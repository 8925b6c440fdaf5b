/* The Two-Finger compactor, operation for operation as in two-finger.pas, which describes it. */
#include "compactors/algorithms.h"
#include "compactors/cell.h"

static void fill_holes(const Store *s, Word region)
{
    Word low = ASSIGN(ELEMENT(s->region_start, region));
    Word high = ASSIGN(ELEMENT(s->region_start, ADD(region, 1)));
    Word words = ASSIGN(size_of(s, low));
    WHILE (COND(low != high)) {
        IF (NOT(is_marked(s, low))) {
            do {
                high = ASSIGN(SUB(high, words));
            } while (!UNTIL(OR(COND(high == low), is_marked(s, high))));
            IF (COND(high == low)) {
                BREAK;
            }
            move_words(s, high, low, words);
            M(high) = ASSIGN(low);
        }
        low = ASSIGN(ADD(low, words));
    }
    ELEMENT(s->region_top, region) = ASSIGN(low);
}

static inline void update(const Store *s, Word field, Word first_top)
{
    IF (COND(M(field) >= first_top)) {
        Word forward = ASSIGN(M(M(field)));
        IF (COND(forward < MARKED_HEADER))
            M(field) = ASSIGN(forward);
    }
}

static void update_region(const Store *s, Word region, Word first_top)
{
    Word p = ASSIGN(ELEMENT(s->region_start, region));
    Word top = ASSIGN(ELEMENT(s->region_top, region));
    Word words = ASSIGN(size_of(s, p));
    WHILE (COND(p != top)) {
        unmark(s, p);
        FOR_POINTERS (i, p)
            update(s, i, first_top);
        p = ASSIGN(ADD(p, words));
    }
}

void VARIANT(two_finger)(const Store *s)
{
    FOR (region, 0, SUB(s->regions, 1))
        fill_holes(s, region);
    Word first_top = ASSIGN(ELEMENT(s->region_top, 0));
    FOR_ROOTS (i)
        update(s, i, first_top);
    FOR (region, 0, SUB(s->regions, 1))
        update_region(s, region, first_top);
}
