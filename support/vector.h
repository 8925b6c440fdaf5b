/* Typed arrays that grow in an arena. A zeroed vector is empty:
 *
 *     VECTOR(int) numbers = {0};
 *     VECTOR_PUSH(arena, numbers, 7);
 *
 * The macros evaluate `vector` more than once. A push may move the items. */
#ifndef SUPPORT_VECTOR_H
#define SUPPORT_VECTOR_H

#include "support/arena.h"

#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* The item is variadic so that it can be a compound literal. It must not use the vector's count. */
#define VECTOR_PUSH(arena, vector, ...)                                                            \
    ((vector).items = vector_make_room((arena), (vector).items, (vector).count,                    \
                                       &(vector).capacity, sizeof(__typeof__(*(vector).items))),   \
     (vector).items[(vector).count] = (__VA_ARGS__), (void)(vector).count++)

/* Gives an empty vector room for so many items: an arena keeps every copy that is outgrown. */
#define VECTOR_RESERVE(arena, vector, room)                                                        \
    ((vector).capacity = (room) + 1,                                                               \
     (void)((vector).items =                                                                       \
                arena_array((arena), (vector).capacity, sizeof(__typeof__(*(vector).items)))))

#define VECTOR_POP(vector) ((vector).items[--(vector).count])
#define VECTOR_LAST(vector) ((vector).items[(vector).count - 1])

void *vector_grow(Arena *arena, const void *items, size_t *capacity, size_t size)
    __attribute__((returns_nonnull));

__attribute__((returns_nonnull)) static inline void *
vector_make_room(Arena *arena, void *items, size_t count, size_t *capacity, size_t size)
{
    return items && count < *capacity ? items : vector_grow(arena, items, capacity, size);
}

/* qsort, but defined on an empty array whose pointer is NULL. */
void sort_array(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));

#define VECTOR_SORT(vector, compare)                                                               \
    sort_array((void *)(vector).items, (vector).count, sizeof(__typeof__(*(vector).items)),        \
               (compare))

/* For sorting doubles, least first. */
int compare_doubles(const void *left, const void *right);

/* -1, 0 or 1, for comparison functions. */
#define ORDER_OF(left, right) (((left) > (right)) - ((left) < (right)))

#endif
