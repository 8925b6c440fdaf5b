/* Heaps to compact: a Store, with what the marker found out about it.
 *
 *     Heap *heap = heap_generate(arena, &spec, compactor->marking);
 *     heap_mark(heap);
 *     Survey survey = survey_heap(heap);
 *     Tally tally = compactor_count(compactor, heap);
 *     const char *fault = verify_compaction(arena, heap, compactor->placement);
 *
 * Marking keeps a copy of the unmarked words. The survey and the verifier read that copy, so they
 * know nothing of how a compactor wants its marks. */
#ifndef COMPACTORS_HEAP_HEAP_H
#define COMPACTORS_HEAP_HEAP_H

#include "compactors/store.h"
#include "support/arena.h"

#include <stdbool.h>

typedef enum {
    MARK_IN_LINK,        /* the first word is nil until the cell is marked */
    MARK_IN_HEADER,      /* the first word is data, tagged MARKED_HEADER or UNMARKED_HEADER */
    MARK_EVERY_WORD,     /* each word of a live cell gets DATA_TAG or POINTER_TAG */
    MARK_IN_BITMAP,      /* each word of a live cell gets its bit in `bits` */
    MARK_WITH_END_SIZES, /* as MARK_IN_HEADER, and each cell has its size in `end_sizes` too */
    MARK_IN_TWO_BITMAPS, /* as MARK_IN_BITMAP, and its first word one in `starts`, top bit first */
    MARK_BY_COPYING /* no marks: every first word is tagged UNMARKED_HEADER until it is copied */
} Marking;

/* Where pointers may point. Each kind includes those before it. */
typedef enum { TO_CELLS, TO_INTERIOR_HEADERS, TO_ANY_WORD } Targets;

/* Bits of Heap.flags, on a cell's first word. The higher bits are heap_cell_at's. */
enum {
    CELL_STARTS = 1,
    CELL_IS_HELD = 2, /* live though no root leads to it */
    CELL_IS_LIVE = 4  /* set by the marker */
};

typedef struct {
    Store store;
    Marking marking;
    uint8_t *flags; /* one for each address below `stop` */
    Word *unmarked; /* the words as they were when heap_mark was called */
} Heap;

typedef struct {
    Word size, pointers; /* size is at least HEADER_WORDS + pointers */
} CellShape;

enum { DEFAULT_WORKERS = 4 };

/* Whether a store with that many roots and words of cells can be addressed. */
bool heap_fits(uint64_t roots, uint64_t words);

/* Lays out `count` >= 1 cells, which must fit. Roots and pointers are nil, data words differ, and
 * first words, unless they are links, number the cells. Each run of equal sizes is a region. */
Heap *heap_new(Arena *arena, Marking marking, Word roots, const CellShape *shapes, size_t count);

/* The cell that holds an address. */
Word heap_cell_at(const Heap *heap, Word address);

/* Marks what can be reached from the roots and the held cells, and writes the guard. Call it once.
 */
void heap_mark(Heap *heap);

/* Puts a compacted heap back as heap_mark left it, for another run. */
void heap_rewind(Heap *heap);

/* The same without the marks, for a collector that marks for itself. */
void heap_unmark(const Heap *heap);

#endif
