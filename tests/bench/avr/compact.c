/* Has the compactor ROUTINE compact each heap of one size. HEAPS names a file that heaps.c has
 * printed. The size is read from the input, unless SIZE gives it. */
#include "compactors/algorithms.h"

#include <avr/pgmspace.h>
#include <stdio.h>

enum { WORDS = 1200, CELLS = 80, BLOCKS = (WORDS >> BLOCK_SHIFT) + 1, REGIONS = 16 };

static const Word heaps[] PROGMEM = {
#ifdef HEAPS
#include HEAPS
#endif
    0};

static Word m[WORDS], end_sizes[WORDS], bits[BLOCKS], offsets[BLOCKS], held[CELLS];
static Word region_start[REGIONS + 1], region_top[REGIONS];

static const Word *copy(Word *words, const Word *from, Word count)
{
    memcpy_P(words, from, count * sizeof(Word));
    return from + count;
}

static void compact(const Word *heap)
{
    Word fields[9];
    heap = copy(fields, heap, 9);
    const Store store = {.m = m,
                         .roots = fields[0],
                         .start = fields[1],
                         .stop = fields[2],
                         .live_words = fields[3],
                         .to_start = fields[4],
                         .regions = fields[5],
                         .held_cells = fields[8],
                         .held = held,
                         .end_sizes = end_sizes,
                         .bits = bits,
                         .offsets = offsets,
                         .region_start = region_start,
                         .region_top = region_top};
    heap = copy(m, heap, store.stop + GUARD_WORDS);
    heap = copy(bits, heap, fields[6]);
    heap = copy(end_sizes, heap, fields[7]);
    heap = copy(held, heap, store.held_cells);
    copy(region_start, heap, store.regions + 1);
    ROUTINE(&store);
}

int main(void)
{
#ifdef SIZE
    volatile unsigned size = SIZE;
#else
    unsigned size;
    if (scanf("%u", &size) != 1)
        return 1;
#endif
    for (const Word *at = heaps; pgm_read_word(at); at += 2 + pgm_read_word(at + 1))
        if (pgm_read_word(at) == size)
            compact(at + 2);
    return 0;
}
