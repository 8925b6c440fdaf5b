/* Appending to the tree's lists. They keep no capacity: an array is full whenever its count is a
 * power of two, so the many lists of one item take no room for more. */
#ifndef PARSER_LIST_H
#define PARSER_LIST_H

#include <string.h>

#include "support/arena.h"

__attribute__((returns_nonnull)) static inline void *list_make_room(Arena *arena, void *items,
                                                                    int count)
{
    if (count == 0)
        return arena_alloc(arena, sizeof(void *));
    if (count & (count - 1))
        return items;
    return memcpy(arena_array(arena, 2 * (size_t)count, sizeof(void *)), items,
                  (size_t)count * sizeof(void *));
}

/* `list` has `items`, an array of pointers, and `count`; it is evaluated more than once. */
#define LIST_APPEND(arena, list, item)                                                             \
    ((list).items = list_make_room((arena), (list).items, (list).count),                           \
     (list).items[(list).count] = (item), (void)(list).count++)

#endif
