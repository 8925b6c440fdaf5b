#include "support/queue.h"

void queue_push(Arena *arena, Queue *queue, uint64_t key)
{
    size_t at = queue->count;
    VECTOR_PUSH(arena, *queue, key);
    for (; at && queue->items[(at - 1) / 2] > key; at = (at - 1) / 2)
        queue->items[at] = queue->items[(at - 1) / 2];
    queue->items[at] = key;
}

uint64_t queue_pop(Queue *queue)
{
    const uint64_t least = queue->items[0], last = VECTOR_POP(*queue);
    size_t at = 0;
    for (size_t child = 1; child < queue->count; at = child, child = 2 * at + 1) {
        child += child + 1 < queue->count && queue->items[child + 1] < queue->items[child];
        if (queue->items[child] >= last)
            break;
        queue->items[at] = queue->items[child];
    }
    queue->items[at] = last;
    return least;
}
