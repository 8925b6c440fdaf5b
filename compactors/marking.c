/* Marking, operation for operation as in builtin/mark*.inc and the compactors that vary it. The
 * choice among markings is no operation: in the Pascal each is its own program. */
#define COUNT_OPERATIONS
#include "compactors/marking.h"

#include "compactors/cell.h"

#define ALL_BITS ((Word) ~(Word)0)
enum { LAST_BIT = HEAP_WORD_BITS - 1 };

typedef struct {
    Marking marking;
    Targets targets;
    Word depth, live_words;
} Marker;

static void push(const Store *s, Marker *marker, Word cell)
{
    ELEMENT(s->stack, marker->depth) = ASSIGN(cell);
    marker->depth = ASSIGN(ADD(marker->depth, 1));
}

static void set_bits(const Store *s, Word first, Word last)
{
    Word block = ASSIGN(SHR(first, BLOCK_SHIFT));
    Word mask = ASSIGN(SHL(ALL_BITS, BITAND(first, LAST_BIT)));
    WHILE (COND(block < SHR(last, BLOCK_SHIFT))) {
        ELEMENT(s->bits, block) = ASSIGN(BITOR(ELEMENT(s->bits, block), mask));
        block = ASSIGN(ADD(block, 1));
        mask = ASSIGN(ALL_BITS);
    }
    const Word through_last = SHR(ALL_BITS, SUB(LAST_BIT, BITAND(last, LAST_BIT)));
    ELEMENT(s->bits, block) = ASSIGN(BITOR(ELEMENT(s->bits, block), BITAND(mask, through_last)));
}

static void set_start(const Store *s, Word cell)
{
    Word block = ASSIGN(SHR(cell, BLOCK_SHIFT));
    const Word bit = SHR((Word)1 << LAST_BIT, BITAND(cell, LAST_BIT));
    ELEMENT(s->starts, block) = ASSIGN(BITOR(ELEMENT(s->starts, block), bit));
}

static bool is_unmarked(const Store *s, Marking marking, Word cell)
{
    switch (marking) {
    case MARK_IN_LINK:
        return COND(M(cell) == NIL);
    case MARK_EVERY_WORD:
        return COND(M(cell) < DATA_TAG);
    case MARK_IN_BITMAP:
    case MARK_IN_TWO_BITMAPS:
        return COND(
            BITAND(SHR(ELEMENT(s->bits, SHR(cell, BLOCK_SHIFT)), BITAND(cell, LAST_BIT)), 1) == 0);
    default:
        return COND(M(cell) >= UNMARKED_HEADER);
    }
}

static void set_mark(const Store *s, Marking marking, Word cell)
{
    switch (marking) {
    case MARK_IN_LINK:
        M(cell) = ASSIGN(cell);
        break;
    case MARK_EVERY_WORD:
        M(cell) = ASSIGN(ADD(M(cell), DATA_TAG));
        break;
    case MARK_IN_BITMAP:
    case MARK_IN_TWO_BITMAPS:
        set_bits(s, cell, SUB(next_cell(s, cell), 1));
        if (marking == MARK_IN_TWO_BITMAPS)
            set_start(s, cell);
        break;
    default:
        M(cell) = ASSIGN(SUB(M(cell), UNMARKED_HEADER - MARKED_HEADER));
    }
}

static void reach(const Store *s, Marker *marker, Word p)
{
    if (marker->targets == TO_INTERIOR_HEADERS) {
        IF (COND(M(p) >= INTERIOR_HEADER))
            p = ASSIGN(SUB(p, SUB(M(p), INTERIOR_HEADER)));
    }
    IF (is_unmarked(s, marker->marking, p)) {
        set_mark(s, marker->marking, p);
        if (marker->marking == MARK_WITH_END_SIZES)
            marker->live_words = ASSIGN(ADD(marker->live_words, size_of(s, p)));
        push(s, marker, p);
    }
}

static void follow(const Store *s, Marker *marker, Word field)
{
    IF (COND(M(field) != NIL))
        reach(s, marker, M(field));
}

static void scan_and_tag(const Store *s, Marker *marker, Word cell)
{
    Word words = ASSIGN(size_of(s, cell));
    marker->live_words = ASSIGN(ADD(marker->live_words, words));
    Word last_pointer = ASSIGN(ADD(ADD(cell, COUNT_FIELD), M(ADD(cell, COUNT_FIELD))));
    M(ADD(cell, SIZE_FIELD)) = ASSIGN(ADD(words, DATA_TAG));
    M(ADD(cell, COUNT_FIELD)) = ASSIGN(ADD(M(ADD(cell, COUNT_FIELD)), DATA_TAG));
    FOR (i, ADD(cell, HEADER_WORDS), last_pointer) {
        IF (COND(M(i) != NIL)) {
            reach(s, marker, M(i));
            M(i) = ASSIGN(ADD(M(i), POINTER_TAG));
        } else {
            M(i) = ASSIGN(DATA_TAG);
        }
    }
    FOR (i, ADD(last_pointer, 1), SUB(ADD(cell, words), 1))
        M(i) = ASSIGN(ADD(M(i), DATA_TAG));
}

static void scan_cell(const Store *s, Marker *marker, Word cell)
{
    if (marker->marking == MARK_EVERY_WORD) {
        scan_and_tag(s, marker, cell);
        return;
    }
    FOR_POINTERS (i, cell)
        follow(s, marker, i);
}

void mark_counting(Store *s, Marking marking, Targets targets)
{
    if (marking == MARK_BY_COPYING)
        return;
    Marker marker = {.marking = marking, .targets = targets, .depth = ASSIGN(0)};
    if (marking == MARK_EVERY_WORD || marking == MARK_WITH_END_SIZES)
        marker.live_words = ASSIGN(0);
    FOR_ROOTS (i)
        follow(s, &marker, i);
    FOR (i, 0, SUB(s->held_cells, 1))
        reach(s, &marker, ELEMENT(s->held, i));
    WHILE (COND(marker.depth > 0)) {
        marker.depth = ASSIGN(SUB(marker.depth, 1));
        scan_cell(s, &marker, ELEMENT(s->stack, marker.depth));
    }
    s->live_words = marker.live_words;
}
