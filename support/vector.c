#include "support/vector.h"

#include <stdlib.h>
#include <string.h>

void *vector_grow(Arena *arena, const void *items, size_t *capacity, size_t size)
{
    const size_t old_capacity = items ? *capacity : 0;
    *capacity = old_capacity ? 2 * old_capacity : 2;
    void *grown = arena_array(arena, *capacity, size);
    return old_capacity ? memcpy(grown, items, old_capacity * size) : grown;
}

void sort_array(void *items, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    if (count > 1)
        qsort(items, count, size, compare);
}
