/* The memory that a compactor sees. This header needs no C library, so that the compactors also
 * build for a microcontroller; HEAP_WORD_BITS chooses the word.
 *
 *     0 | roots | 0 | cell | cell | ... | cell | guard
 *         1..roots    start                      stop
 *
 * An address is an index of `m`, and 0 is nil. A cell is laid out as in Figure 1 of Cohen and
 * Nicolau: a first word, its size, its number of pointers, the pointers, and data. Lisp 2 reserves
 * the first word for its link; under the others it holds data. The guard is a false cell that ends
 * scans without a test of the address. */
#ifndef COMPACTORS_STORE_H
#define COMPACTORS_STORE_H

#include <stdint.h>

#ifndef HEAP_WORD_BITS
#define HEAP_WORD_BITS 32
#endif

#if HEAP_WORD_BITS == 32
typedef uint32_t Word;
enum { BLOCK_SHIFT = 5 };
#elif HEAP_WORD_BITS == 16
typedef uint16_t Word;
enum { BLOCK_SHIFT = 4 };
#else
#error "HEAP_WORD_BITS must be 16 or 32"
#endif

enum { NIL = 0, SIZE_FIELD = 1, COUNT_FIELD = 2, HEADER_WORDS = 3, GUARD_WORDS = 4 };

/* The top three bits of a word are a tag, so addresses and data are below WORD_LIMIT. Tags are
 * ordered so that every test is one comparison. */
#define WORD_LIMIT ((Word)((Word)1 << (HEAP_WORD_BITS - 3)))

/* Under MARK_IN_HEADER. A first word below MARKED_HEADER is the head of a thread. */
#define INTERIOR_LINK ((Word)(1 * WORD_LIMIT))
#define MARKED_HEADER ((Word)(2 * WORD_LIMIT))
#define UNMARKED_HEADER ((Word)(3 * WORD_LIMIT))
#define INTERIOR_HEADER ((Word)(4 * WORD_LIMIT)) /* plus its offset in the cell */

/* Under MARK_EVERY_WORD: Morris's two bits. An untagged word is garbage, and nil counts as data. */
#define DATA_TAG ((Word)(2 * WORD_LIMIT))
#define POINTER_TAG ((Word)(4 * WORD_LIMIT))
#define SWAPPED_TAG ((Word)(6 * WORD_LIMIT))

/* The time-variables that the compactors use. */
typedef enum {
    COUNT_ADDITION,
    COUNT_AND,
    COUNT_ASSIGN,
    COUNT_BITAND,
    COUNT_BITOR,
    COUNT_BSFDWORD,
    COUNT_CALLOH,
    COUNT_COND,
    COUNT_DIVIDE,
    COUNT_FOROH,
    COUNT_GOTOOH,
    COUNT_IFOH,
    COUNT_NEGATION,
    COUNT_OR,
    COUNT_POPCNT,
    COUNT_REPEATOH,
    COUNT_SHIFT,
    COUNT_SUB1,
    COUNT_SUBTRACT,
    COUNT_WHILEOH,
    COUNTED_OPERATIONS
} CountedOperation;

/* Steps of rolling, sorting and searching a break table, which no survey of the heap determines. */
typedef enum {
    MEASURED_ROLLS,
    MEASURED_WHOLE_ROLLS,
    MEASURED_LIFTS,
    MEASURED_ROLLED_WORDS,
    MEASURED_LIFTED_WORDS,
    MEASURED_IN_ORDER,
    MEASURED_DESCENTS,
    MEASURED_BEFORE_DESCENT,
    MEASURED_RECORDS,
    MEASURED_SORTED,
    MEASURED_PARENTS,
    MEASURED_SIFTS,
    MEASURED_PAIRS,
    MEASURED_RIGHT_CHILDREN,
    MEASURED_EARLY_STOPS,
    MEASURED_SWAPS,
    MEASURED_PROBES,
    MEASURED_UPPER_HALVES,
    MEASURED_PARTITIONS,
    MEASURED_SCANS_UP,
    MEASURED_SCANS_DOWN,
    MEASURED_EXCHANGES,
    MEASURED_SHORT_LOWER_PARTS,
    MEASURED_STEPS
} MeasuredStep;

typedef struct {
    uint64_t operations[COUNTED_OPERATIONS];
    uint64_t steps[MEASURED_STEPS];
} Tally;

typedef struct {
    Word *m; /* stop + GUARD_WORDS words, and then any second space */
    Word roots, start, stop;
    Word live_words; /* counted by the marker; Morris needs it */

    /* For marking: the cells that stay alive with no pointer to update, and a stack with room for
     * every cell. */
    Word held_cells;
    Word *held, *stack;

    Word to_start;   /* the second space, of stop - start words; NIL if there is none */
    Word *end_sizes; /* under MARK_WITH_END_SIZES, by address: a cell's size, at its last word */

    /* The Compressor's tables, each of (stop >> BLOCK_SHIFT) + 1 words. */
    Word *bits, *offsets;

    /* For compacting by pages of the second space, which are no smaller than a block. `starts` is
     * as long as `bits`, and the tables by page have room for a page per block and one more. */
    Word page_words, workers;
    Word *starts, *page_start, *first_cell, *first_moved;

    /* Two-Finger's regions of equal cells: region r runs from region_start[r] up to
     * region_start[r + 1], and its live cells end up below region_top[r]. */
    Word regions;
    Word *region_start, *region_top;

    Tally *tally; /* only the counting build uses it */
} Store;

#endif
