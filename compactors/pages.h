/* Compacting by pages of the to-space, for the parallel and the concurrent Compressor: operation
 * for operation as in builtin/page-map.inc and builtin/page-fill.inc, which describe it. */
#ifndef COMPACTORS_PAGES_H
#define COMPACTORS_PAGES_H

#include "compactors/compressor.h"

static inline Word cell_at(const Store *s, Word source)
{
    Word p = ASSIGN(source);
    Word behind =
        ASSIGN(SHR(ELEMENT(s->starts, SHR(p, BLOCK_SHIFT)), SUB(BIT_MASK, BITAND(p, BIT_MASK))));
    WHILE (COND(behind == 0)) {
        p = ASSIGN(SUB(BITOR(p, BIT_MASK), BIT_MASK + 1));
        behind = ASSIGN(ELEMENT(s->starts, SHR(p, BLOCK_SHIFT)));
    }
    return SUB(p, LOWEST_BIT(behind));
}

static inline Word source_of(const Store *s, Word block, Word new_address)
{
    Word rest = ASSIGN(ELEMENT(s->bits, block));
    FOR (i, ADD(ELEMENT(s->offsets, block), 1), new_address)
        rest = ASSIGN(BITAND(rest, SUB(rest, 1)));
    return ADD(SHL(block, BLOCK_SHIFT), LOWEST_BIT(rest));
}

/* Returns the number of pages. */
static inline Word map_pages(const Store *s)
{
    Word new_address = ASSIGN(s->to_start), boundary = ASSIGN(s->to_start);
    Word cell = ASSIGN(NIL), cell_end = ASSIGN(NIL), pages = ASSIGN(0);
    FOR_BLOCKS (block) {
        ELEMENT(s->offsets, block) = ASSIGN(new_address);
        new_address = ASSIGN(ADD(new_address, POPCNT(ELEMENT(s->bits, block))));
        IF (COND(new_address > boundary)) {
            Word source = ASSIGN(source_of(s, block, boundary));
            IF (COND(source >= cell_end)) {
                cell = ASSIGN(cell_at(s, source));
                cell_end = ASSIGN(next_cell(s, cell));
            }
            ELEMENT(s->page_start, pages) = ASSIGN(boundary);
            ELEMENT(s->first_cell, pages) = ASSIGN(cell);
            ELEMENT(s->first_moved, pages) = ASSIGN(SUB(boundary, SUB(source, cell)));
            pages = ASSIGN(ADD(pages, 1));
            boundary = ASSIGN(ADD(boundary, s->page_words));
        }
    }
    ELEMENT(s->page_start, pages) = ASSIGN(new_address);
    return pages;
}

static inline Word prepare_pages(const Store *s)
{
    Word pages = map_pages(s);
    FOR_ROOTS (i)
        update(s, i);
    return pages;
}

/* Moves what lies from `bottom` up to `top` of the cell at `p`, and returns where that ends. */
static inline Word move_piece(const Store *s, Word p, Word new_address, Word distance, Word bottom,
                              Word top)
{
    Word first = ASSIGN(new_address);
    Word past = ASSIGN(ADD(first, size_of(s, p)));
    Word field = ASSIGN(ADD(first, HEADER_WORDS));
    Word last_field = ASSIGN(ADD(ADD(first, COUNT_FIELD), M(ADD(p, COUNT_FIELD))));
    IF (COND(first < bottom)) {
        first = ASSIGN(bottom);
        IF (COND(field < bottom))
            field = ASSIGN(bottom);
    }
    IF (COND(past > top)) {
        past = ASSIGN(top);
        IF (COND(last_field >= top))
            last_field = ASSIGN(SUB(top, 1));
    }
    FOR (i, first, SUB(past, 1))
        M(i) = ASSIGN(M(SUB(i, distance)));
    if (field <= last_field) /* Pascal's `for` tests this itself; FOR does not */
        FOR (i, field, last_field)
            update(s, i);
    return past;
}

static inline void fill_page(const Store *s, Word page, Word p)
{
    Word bottom = ASSIGN(ELEMENT(s->page_start, page));
    Word top = ASSIGN(ELEMENT(s->page_start, ADD(page, 1)));
    Word new_address = ASSIGN(ELEMENT(s->first_moved, page));
    do {
        Word ahead = ASSIGN(SHR(ELEMENT(s->bits, SHR(p, BLOCK_SHIFT)), BITAND(p, BIT_MASK)));
        IF (COND(ahead != 0)) {
            p = ASSIGN(ADD(p, LOWEST_BIT(ahead)));
            Word distance = ASSIGN(SUB(new_address, p));
            new_address = ASSIGN(move_piece(s, p, new_address, distance, bottom, top));
            p = ASSIGN(SUB(new_address, distance));
        } else {
            p = ASSIGN(ADD(BITOR(p, BIT_MASK), 1));
        }
    } while (!UNTIL(COND(new_address >= top)));
}

static inline void clear_marks(const Store *s)
{
    FOR_BLOCKS (block) {
        ELEMENT(s->bits, block) = ASSIGN(0);
        ELEMENT(s->starts, block) = ASSIGN(0);
    }
}

#endif
