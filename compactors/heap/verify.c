/* The verifier works out where each live cell must be, then compares it there, word by word, with
 * the copy taken before marking. Where order is not kept, a cell is known by its first word. */
#include "compactors/heap/verify.h"

#include <inttypes.h>

typedef struct {
    Arena *arena, *scratch;
    const Heap *heap;
    Word *new_addresses; /* by old address / HEADER_WORDS, which no two cells share */
} Verifier;

static Word *new_address(const Verifier *v, Word cell)
{
    return &v->new_addresses[cell / HEADER_WORDS];
}

static bool is_live(const Heap *heap, Word cell)
{
    return heap->flags[cell] & CELL_IS_LIVE;
}

static Word size_before(const Heap *heap, Word cell)
{
    return heap->unmarked[cell + SIZE_FIELD];
}

static Word live_words(const Heap *heap, Word first, Word end)
{
    Word words = 0;
    for (Word cell = first; cell < end; cell += size_before(heap, cell))
        words += is_live(heap, cell) ? size_before(heap, cell) : 0;
    return words;
}

static void place_in_order(const Verifier *v, Word address)
{
    const Heap *heap = v->heap;
    for (Word cell = heap->store.start; cell < heap->store.stop; cell += size_before(heap, cell)) {
        if (is_live(heap, cell)) {
            *new_address(v, cell) = address;
            address += size_before(heap, cell);
        }
    }
}

/* heap_new numbers the cells, so within a region a first word gives the cell's old address. */
static const char *find_in_region(const Verifier *v, Word region)
{
    const Heap *heap = v->heap;
    Word first = heap->store.region_start[region], end = heap->store.region_start[region + 1];
    Word size = size_before(heap, first), top = first + live_words(heap, first, end);
    if (heap->store.region_top[region] != top)
        return arena_printf(v->arena, "region %" PRIu64 " has the wrong top", (uint64_t)region);
    for (Word address = first; address < top; address += size) {
        uint64_t cell =
            first + (uint64_t)size * (Word)(heap->store.m[address] - heap->unmarked[first]);
        if (cell >= end || !is_live(heap, (Word)cell) || *new_address(v, (Word)cell) != NIL)
            return arena_printf(v->arena,
                                "word %" PRIu64 " does not start a new, unmarked, live cell",
                                (uint64_t)address);
        *new_address(v, (Word)cell) = address;
    }
    return NULL;
}

/* The copies must cover the first words of the second space, each word once. */
static const char *find_copies(const Verifier *v)
{
    const Heap *heap = v->heap;
    const Store *store = &heap->store;
    const Word words = live_words(heap, store->start, store->stop);
    bool *is_taken = ARENA_ARRAY(v->scratch, bool, words);
    for (Word cell = store->start; cell < store->stop; cell += size_before(heap, cell)) {
        if (!is_live(heap, cell))
            continue;
        const uint64_t first = (Word)(store->m[cell] - store->to_start);
        for (uint64_t word = first; word < first + size_before(heap, cell); word++) {
            if (word >= words || is_taken[word])
                return arena_printf(v->arena, "the cell at %" PRIu64 " has no copy of its own",
                                    (uint64_t)cell);
            is_taken[word] = true;
        }
        *new_address(v, cell) = store->m[cell];
    }
    return NULL;
}

static const char *place_cells(const Verifier *v, Placement placement)
{
    const Store *store = &v->heap->store;
    const char *fault = NULL;
    if (placement == SLIDES_DOWN)
        place_in_order(v, store->start);
    else if (placement == SLIDES_UP)
        place_in_order(v, store->stop - live_words(v->heap, store->start, store->stop));
    else if (placement == SLIDES_ACROSS)
        place_in_order(v, store->to_start);
    else if (placement == COPIES_ACROSS)
        fault = find_copies(v);
    else
        for (Word region = 0; region < store->regions && !fault; region++)
            fault = find_in_region(v, region);
    return fault;
}

static const char *compare_word(const Verifier *v, Word before, Word after, bool is_pointer)
{
    Word expected = v->heap->unmarked[before], found = v->heap->store.m[after];
    if (is_pointer && expected != NIL) {
        Word cell = heap_cell_at(v->heap, expected);
        expected = *new_address(v, cell) + (expected - cell);
    }
    if (found == expected)
        return NULL;
    return arena_printf(v->arena, "the %s at %" PRIu64 " is %" PRIu64 " and should be %" PRIu64,
                        is_pointer ? "pointer" : "word", (uint64_t)after, (uint64_t)found,
                        (uint64_t)expected);
}

static const char *compare_cell(const Verifier *v, Word cell)
{
    Word pointers_end = HEADER_WORDS + v->heap->unmarked[cell + COUNT_FIELD];
    Word moved = *new_address(v, cell);
    const char *fault = NULL;
    for (Word i = 0; i < size_before(v->heap, cell) && !fault; i++)
        fault = compare_word(v, cell + i, moved + i, i >= HEADER_WORDS && i < pointers_end);
    const Word size = size_before(v->heap, cell), *end_sizes = v->heap->store.end_sizes;
    if (!fault && end_sizes && end_sizes[moved + size - 1] != size)
        return arena_printf(v->arena, "the cell at %" PRIu64 " does not end with its size",
                            (uint64_t)moved);
    return fault;
}

static const char *compare_all(const Verifier *v)
{
    const Store *store = &v->heap->store;
    const char *fault = NULL;
    for (Word word = 0; word < store->start && !fault; word++)
        fault = compare_word(v, word, word, true);
    for (Word cell = store->start; cell < store->stop && !fault; cell += size_before(v->heap, cell))
        if (is_live(v->heap, cell))
            fault = compare_cell(v, cell);
    for (Word block = 0; block <= store->stop >> BLOCK_SHIFT && !fault; block++)
        if (store->bits[block] != 0 || (store->starts && store->starts[block] != 0))
            fault = "a mark is left in the bitmap";
    return fault;
}

const char *verify_compaction(Arena *arena, const Heap *heap, Placement placement)
{
    Arena *scratch = arena_new();
    Verifier v = {arena, scratch, heap,
                  ARENA_ARRAY(scratch, Word, heap->store.stop / HEADER_WORDS)};
    const char *fault = place_cells(&v, placement);
    if (!fault)
        fault = compare_all(&v);
    arena_free(scratch);
    return fault;
}
