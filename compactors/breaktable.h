/* What the three table compactors share: a break table that travels in the space being freed.
 *
 *     ... compacted | free | table | free | not yet scanned ...
 *                   free   first   top    scan
 *
 * An entry is a block's old address and the free words below it. It is added only when the block
 * has moved and the hole after it is found, so the free space always has room for one more entry,
 * which is what rolling needs. The guard cell is the hole after the last block. */
#ifndef COMPACTORS_BREAKTABLE_H
#define COMPACTORS_BREAKTABLE_H

#include "compactors/cell.h"

enum { ENTRY_WORDS = 2, INDEXED_ENTRY_WORDS = 3 };

typedef struct {
    Word first_hole; /* nothing below it moves */
    Word free, first, top, scan;
} BreakTable;

static inline void slide_words(const Store *s, BreakTable *t, Word count)
{
    move_words(s, t->scan, t->free, count);
    t->free = ASSIGN(ADD(t->free, count));
    t->scan = ASSIGN(ADD(t->scan, count));
}

static inline void copy_entry(const Store *s, Word from, Word to)
{
    M(to) = ASSIGN(M(from));
    M(ADD(to, 1)) = ASSIGN(M(ADD(from, 1)));
}

static inline void swap_words(const Store *s, Word a, Word b)
{
    Word held = ASSIGN(M(a));
    M(a) = ASSIGN(M(b));
    M(b) = ASSIGN(held);
}

/* The first phase of `table`: slides every cell, rolling the table only when it must, and leaves
 * the table just above them. */
BreakTable VARIANT(table_slide_cells)(const Store *s);

/* An empty table in the first hole, with `scan` after that hole. */
BreakTable VARIANT(breaktable_begin)(const Store *s);

/* Fills the space under the table from `scan`, and rolls the table up. Returns how many of the
 * `words` to be moved are left. */
Word VARIANT(breaktable_fill_and_roll)(const Store *s, BreakTable *t, Word words, Word entry_words);

/* Slides the whole block at `scan` down, rolling the table whenever it is in the way. */
void VARIANT(breaktable_slide_block)(const Store *s, BreakTable *t, Word entry_words);

/* Skips the hole at `scan`, and adds the entry of the block, once at `block`, that ended there. */
void VARIANT(breaktable_append)(const Store *s, BreakTable *t, Word block, Word entry_words);

/* Heapsort of the two-word entries from `first` up to `end`. */
void VARIANT(breaktable_sort)(const Store *s, Word first, Word end);

/* Both unmark the compacted cells and adjust every pointer by a sorted table of two-word entries:
 * the first by binary search, and the second through a hash table that it builds above `top`. */
void VARIANT(breaktable_adjust)(const Store *s, const BreakTable *t);
void VARIANT(breaktable_adjust_hashed)(const Store *s, const BreakTable *t);

#endif
