/* Laying out heaps. */
#include "compactors/heap/heap.h"

#include "support/map.h"

#include <unistd.h>

bool heap_fits(uint64_t roots, uint64_t words)
{
    return roots < WORD_LIMIT && words < WORD_LIMIT &&
           roots + 2 + words + GUARD_WORDS <= WORD_LIMIT;
}

static Word first_word(Marking marking, size_t number)
{
    if (marking == MARK_IN_LINK)
        return NIL;
    const bool is_tagged =
        marking == MARK_IN_HEADER || marking == MARK_WITH_END_SIZES || marking == MARK_BY_COPYING;
    return (Word)(number + (is_tagged ? UNMARKED_HEADER : 0));
}

static bool has_to_space(Marking marking)
{
    return marking == MARK_BY_COPYING || marking == MARK_IN_TWO_BITMAPS;
}

/* The flags of a cell's later words hold the logarithm of their offset, so that finding the start
 * of even a huge cell takes a few leaps. */
enum { LEAP_SHIFT = 3 };

static void write_flags(uint8_t *flags, Word size)
{
    flags[0] = CELL_STARTS;
    for (Word i = 1, logarithm = 0; i < size; i++) {
        logarithm += i >> (logarithm + 1);
        flags[i] = (uint8_t)(logarithm << LEAP_SHIFT);
    }
}

static void write_cell(Heap *heap, Word cell, size_t number, CellShape shape)
{
    Word *words = heap->store.m + cell;
    write_flags(heap->flags + cell, shape.size);
    words[0] = first_word(heap->marking, number);
    words[SIZE_FIELD] = shape.size;
    words[COUNT_FIELD] = shape.pointers;
    for (Word i = HEADER_WORDS + shape.pointers; i < shape.size; i++)
        words[i] = (Word)(hash_mix((uint64_t)cell + i) % WORD_LIMIT);
}

static bool starts_region(const CellShape *shapes, size_t i)
{
    return i == 0 || shapes[i].size != shapes[i - 1].size;
}

/* A page of the second space is one of the system's, or the concurrent Compressor could not protect
 * it. */
static void allocate_pages(Arena *arena, Marking marking, size_t blocks, Store *store)
{
    store->page_words = (Word)((size_t)sysconf(_SC_PAGESIZE) / sizeof(Word));
    store->workers = DEFAULT_WORKERS;
    if (marking != MARK_IN_TWO_BITMAPS)
        return;
    store->starts = ARENA_ARRAY(arena, Word, blocks);
    store->page_start = ARENA_ARRAY(arena, Word, blocks + 1);
    store->first_cell = ARENA_ARRAY(arena, Word, blocks + 1);
    store->first_moved = ARENA_ARRAY(arena, Word, blocks + 1);
}

static Store allocate_store(Arena *arena, Marking marking, Word roots, const CellShape *shapes,
                            size_t count)
{
    Store store = {.roots = roots, .start = roots + 2, .stop = roots + 2};
    for (size_t i = 0; i < count; i++) {
        store.stop += shapes[i].size;
        store.regions += starts_region(shapes, i);
    }
    size_t blocks = (size_t)(store.stop >> BLOCK_SHIFT) + 1;
    size_t words = (size_t)store.stop + GUARD_WORDS;
    if (marking == MARK_WITH_END_SIZES)
        store.end_sizes = ARENA_ARRAY(arena, Word, words);
    if (has_to_space(marking)) {
        store.to_start = (Word)words;
        words += store.stop - store.start;
    }
    store.m = ARENA_ARRAY(arena, Word, words);
    store.held = ARENA_ARRAY(arena, Word, count);
    store.stack = ARENA_ARRAY(arena, Word, count);
    store.bits = ARENA_ARRAY(arena, Word, blocks);
    store.offsets = ARENA_ARRAY(arena, Word, blocks);
    allocate_pages(arena, marking, blocks, &store);
    store.region_start = ARENA_ARRAY(arena, Word, (size_t)store.regions + 1);
    store.region_top = ARENA_ARRAY(arena, Word, store.regions);
    return store;
}

Heap *heap_new(Arena *arena, Marking marking, Word roots, const CellShape *shapes, size_t count)
{
    Heap *heap = ARENA_NEW(arena, Heap);
    heap->marking = marking;
    heap->store = allocate_store(arena, marking, roots, shapes, count);
    heap->flags = ARENA_ARRAY(arena, uint8_t, heap->store.stop);
    heap->unmarked = ARENA_ARRAY(arena, Word, heap->store.stop);
    Word cell = heap->store.start, *region = heap->store.region_start;
    for (size_t i = 0; i < count; cell += shapes[i++].size) {
        write_cell(heap, cell, i, shapes[i]);
        if (starts_region(shapes, i))
            *region++ = cell;
    }
    *region = cell;
    return heap;
}

Word heap_cell_at(const Heap *heap, Word address)
{
    while (!(heap->flags[address] & CELL_STARTS))
        address -= (Word)1 << (heap->flags[address] >> LEAP_SHIFT);
    return address;
}
