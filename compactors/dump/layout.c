/* Laying a dump's cells out as a heap. */
#include "compactors/dump/dump.h"

#include "support/map.h"
#include "support/vector.h"

static int compare_keys(const void *left, const void *right)
{
    return ORDER_OF(*(const uint64_t *)left, *(const uint64_t *)right);
}

/* The cells' numbers, from 0, in the order in which they are to lie. */
static const Word *order_of(Arena *arena, const Dump *dump, bool by_size)
{
    Word *order = ARENA_ARRAY(arena, Word, dump->cells);
    uint64_t *keys = ARENA_ARRAY(arena, uint64_t, dump->cells);
    for (size_t i = 0; i < dump->cells; i++)
        keys[i] = key_of_pair(dump->shapes[i].size, (uint32_t)i);
    if (by_size)
        sort_array(keys, dump->cells, sizeof *keys, compare_keys);
    for (size_t i = 0; i < dump->cells; i++)
        order[i] = (Word)keys[i];
    return order;
}

/* A data word that is pointed to becomes an interior header, which Meurer's compactor needs and
 * the others take for data. */
static Word address_of(const Heap *heap, const Word *addresses, DumpPointer pointer)
{
    if (!pointer.cell)
        return NIL;
    const Word cell = addresses[pointer.cell - 1];
    Word *words = heap->store.m + cell;
    if (pointer.offset && heap->marking == MARK_IN_HEADER &&
        pointer.offset >= HEADER_WORDS + words[COUNT_FIELD])
        words[pointer.offset] = INTERIOR_HEADER + pointer.offset;
    return cell + pointer.offset;
}

static void write_pointers(const Heap *heap, const Dump *dump, const Word *addresses)
{
    for (Word root = 0; root < dump->roots; root++)
        heap->store.m[root + 1] = address_of(heap, addresses, dump->pointers[root]);
    for (size_t i = 0; i < dump->cells; i++) {
        Word *fields = heap->store.m + addresses[i] + HEADER_WORDS;
        for (Word k = 0; k < dump->shapes[i].pointers; k++)
            fields[k] = address_of(heap, addresses, dump->pointers[dump->firsts[i] + k]);
    }
}

Heap *dump_heap(Arena *arena, const Dump *dump, Marking marking, bool by_size)
{
    Arena *scratch = arena_new();
    const Word *order = order_of(scratch, dump, by_size);
    CellShape *shapes = ARENA_ARRAY(scratch, CellShape, dump->cells);
    for (size_t i = 0; i < dump->cells; i++)
        shapes[i] = dump->shapes[order[i]];
    Heap *heap = heap_new(arena, marking, dump->roots, shapes, dump->cells);
    Word *addresses = ARENA_ARRAY(scratch, Word, dump->cells), cell = heap->store.start;
    for (size_t i = 0; i < dump->cells; i++, cell += heap->store.m[cell + SIZE_FIELD])
        addresses[order[i]] = cell;
    write_pointers(heap, dump, addresses);
    arena_free(scratch);
    heap_mark(heap);
    return heap;
}
