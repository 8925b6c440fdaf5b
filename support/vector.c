#include "support/vector.h"

#include <stdlib.h>
#include <string.h>

/* An arena keeps every outgrown copy, while room that is never touched costs nothing. So a large
 * vector grows in longer strides. */
enum { LARGE_BYTES = 128 << 10 };

void *vector_grow(Arena *arena, const void *items, size_t *capacity, size_t size)
{
    const size_t old_capacity = items ? *capacity : 0;
    *capacity = old_capacity ? (old_capacity * size < LARGE_BYTES ? 2 : 4) * old_capacity : 2;
    void *grown = arena_array(arena, *capacity, size);
    return old_capacity ? memcpy(grown, items, old_capacity * size) : grown;
}

void sort_array(void *items, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    const char *bytes = items;
    size_t in_order = 1; /* often all are, and qsort would not notice */
    while (in_order < count && compare(bytes + (in_order - 1) * size, bytes + in_order * size) <= 0)
        in_order++;
    if (in_order < count)
        qsort(items, count, size, compare);
}

int compare_doubles(const void *left, const void *right)
{
    return ORDER_OF(*(const double *)left, *(const double *)right);
}
