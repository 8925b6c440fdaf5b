#include "tests/compactors/heaps.h"

#include "support/random.h"

#define PICK(random, ...)                                                                          \
    ((const double[]){__VA_ARGS__})[random_below(random, COUNT_OF(((const double[]){__VA_ARGS__})))]

static HeapSpec awkward_spec(Random *random)
{
    HeapSpec spec = {.seed = random_next(random)};
    spec.cells = (uint64_t)PICK(random, 1, 2, 3, 5, 9, 30, 30, 200);
    spec.alpha = PICK(random, 0, 0.1, 0.5, 0.5, 0.8, 0.9, 1);
    spec.beta = PICK(random, 0, 0.3, 0.9, 1);
    spec.min_size = (Word)PICK(random, 3, 3, 4, 5, 8);
    spec.max_size = spec.min_size + (Word)PICK(random, 0, 0, 1, 4, 25);
    spec.max_pointers = (Word)PICK(random, 0, 2, 3, 40);
    spec.roots = (Word)PICK(random, 0, 1, 1, 3, 70);
    spec.nil_roots = PICK(random, 0, 0, 0.5, 1);
    spec.interior = PICK(random, 0, 0.3, 1);
    return spec;
}

/* Tiny cells around one of 900 words, which a break table has to be rolled through. */
static Heap *heap_with_huge_cell(Arena *arena, const Compactor *compactor, Random *random)
{
    enum { CELLS = 120, HUGE_SIZE = 900 };
    const bool in_regions = compactor->placement == FILLS_REGIONS;
    const size_t huge = in_regions ? CELLS - 1 : random_below(random, CELLS);
    CellShape shapes[CELLS];
    for (size_t i = 0; i < CELLS; i++)
        shapes[i] = i == huge ? (CellShape){HUGE_SIZE, CELLS} : (CellShape){HEADER_WORDS, 0};
    Heap *heap = heap_new(arena, compactor->marking, 1, shapes, CELLS);
    Word *m = heap->store.m, cell = heap->store.start;
    m[1] = (Word)(cell + huge * HEADER_WORDS);
    for (size_t i = 0; i < CELLS; cell += shapes[i++].size)
        if (random_below(random, 3) > 0)
            m[m[1] + HEADER_WORDS + i] = cell;
    heap_mark(heap);
    return heap;
}

Heap *awkward_heap(Arena *arena, const Compactor *compactor, uint64_t seed)
{
    Random random = {seed};
    Heap *heap = NULL;
    if (seed % 10 == 0) {
        heap = heap_with_huge_cell(arena, compactor, &random);
    } else {
        const HeapSpec spec = awkward_spec(&random);
        heap = compactor_heap(arena, compactor, &spec);
    }
    heap->store.page_words = (Word)PICK(&random, 32, 32, 33, 100, 1024);
    heap->store.workers = (Word)PICK(&random, 1, 2, 3, 8);
    return heap;
}
