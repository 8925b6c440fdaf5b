/* The marker: it traces the graph into the heap's flags, then writes the marks in the form that the
 * compactor reads. It is not counted; marking.c is. */
#include "compactors/heap/heap.h"
#include "support/vector.h"

#include <string.h>

typedef struct {
    Heap *heap;
    Arena *arena;
    VECTOR(Word) waiting;
} Tracer;

static void reach(Tracer *tracer, Word pointer)
{
    if (pointer == NIL)
        return;
    Word cell = heap_cell_at(tracer->heap, pointer);
    if (tracer->heap->flags[cell] & CELL_IS_LIVE)
        return;
    tracer->heap->flags[cell] |= CELL_IS_LIVE;
    VECTOR_PUSH(tracer->arena, tracer->waiting, cell);
}

static void trace(Heap *heap)
{
    Store *store = &heap->store;
    Tracer tracer = {.heap = heap, .arena = arena_new()};
    for (Word root = 1; root <= store->roots; root++)
        reach(&tracer, store->m[root]);
    for (Word cell = store->start; cell < store->stop; cell += store->m[cell + SIZE_FIELD])
        if (heap->flags[cell] & CELL_IS_HELD)
            store->held[store->held_cells++] = cell;
    for (Word i = 0; i < store->held_cells; i++)
        reach(&tracer, store->held[i]);
    /* Breadth first: the next cell is known early, so that its cache miss overlaps this one's. */
    for (size_t done = 0; done < tracer.waiting.count; done++) {
        const Word *cell = store->m + tracer.waiting.items[done];
        store->live_words += cell[SIZE_FIELD];
        for (Word i = 0; i < cell[COUNT_FIELD]; i++)
            reach(&tracer, cell[HEADER_WORDS + i]);
    }
    arena_free(tracer.arena);
}

static void tag_words(Word *cell)
{
    Word size = cell[SIZE_FIELD], pointers_end = HEADER_WORDS + cell[COUNT_FIELD];
    for (Word i = 0; i < size; i++) {
        bool is_pointer = i >= HEADER_WORDS && i < pointers_end && cell[i] != NIL;
        cell[i] += is_pointer ? POINTER_TAG : DATA_TAG;
    }
}

static void set_bits(Word *bits, Word first, Word end)
{
    for (Word address = first; address < end; address++)
        bits[address >> BLOCK_SHIFT] |= (Word)((Word)1 << (address % HEAP_WORD_BITS));
}

static void write_mark(const Store *store, Marking marking, Word cell)
{
    switch (marking) {
    case MARK_IN_LINK:
        store->m[cell] = cell;
        break;
    case MARK_BY_COPYING:
        break;
    case MARK_IN_HEADER:
    case MARK_WITH_END_SIZES:
        store->m[cell] -= UNMARKED_HEADER - MARKED_HEADER;
        break;
    case MARK_EVERY_WORD:
        tag_words(store->m + cell);
        break;
    case MARK_IN_TWO_BITMAPS:
        store->starts[cell >> BLOCK_SHIFT] |=
            (Word)((Word)1 << (HEAP_WORD_BITS - 1 - cell % HEAP_WORD_BITS));
        /* fall through */
    case MARK_IN_BITMAP:
        set_bits(store->bits, cell, cell + store->m[cell + SIZE_FIELD]);
        break;
    }
}

/* Lisp 2 wants a marked cell at `stop`. Those that scan by blocks want a garbage cell there, to end
 * the last live block, and then a marked word, to end that garbage. */
static void write_guard(const Store *store, Marking marking)
{
    static const Word guards[][GUARD_WORDS] = {
        [MARK_IN_LINK] = {1, HEADER_WORDS, 0, 0},
        [MARK_IN_HEADER] = {UNMARKED_HEADER, HEADER_WORDS, 0, MARKED_HEADER},
        [MARK_EVERY_WORD] = {0, HEADER_WORDS, 0, DATA_TAG},
        [MARK_IN_BITMAP] = {0, 0, 0, 0},
        [MARK_WITH_END_SIZES] = {UNMARKED_HEADER, HEADER_WORDS, 0, MARKED_HEADER},
        [MARK_IN_TWO_BITMAPS] = {0, 0, 0, 0},
        [MARK_BY_COPYING] = {0, 0, 0, 0},
    };
    memcpy(store->m + store->stop, guards[marking], sizeof guards[marking]);
}

static void write_marks(const Heap *heap)
{
    const Store *store = &heap->store;
    for (Word cell = store->start; cell < store->stop; cell += heap->unmarked[cell + SIZE_FIELD])
        if (heap->flags[cell] & CELL_IS_LIVE)
            write_mark(store, heap->marking, cell);
}

/* What the allocator would keep beside the cells. */
static void write_surroundings(const Heap *heap)
{
    const Store *store = &heap->store;
    write_guard(store, heap->marking);
    if (!store->end_sizes)
        return;
    for (Word cell = store->start; cell < store->stop; cell += store->m[cell + SIZE_FIELD])
        store->end_sizes[cell + store->m[cell + SIZE_FIELD] - 1] = store->m[cell + SIZE_FIELD];
}

void heap_mark(Heap *heap)
{
    memcpy(heap->unmarked, heap->store.m, heap->store.stop * sizeof(Word));
    trace(heap);
    write_surroundings(heap);
    write_marks(heap);
}

void heap_unmark(const Heap *heap)
{
    const Store *store = &heap->store;
    memcpy(store->m, heap->unmarked, store->stop * sizeof(Word));
    const size_t bitmap_bytes = ((size_t)(store->stop >> BLOCK_SHIFT) + 1) * sizeof(Word);
    memset(store->bits, 0, bitmap_bytes);
    if (store->starts)
        memset(store->starts, 0, bitmap_bytes);
    if (store->to_start != NIL)
        memset(store->m + store->to_start, 0, (store->stop - store->start) * sizeof(Word));
    write_surroundings(heap);
}

void heap_rewind(Heap *heap)
{
    heap_unmark(heap);
    write_marks(heap);
}
