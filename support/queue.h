/* A priority queue of integers, least first. A zeroed queue is empty. */
#ifndef SUPPORT_QUEUE_H
#define SUPPORT_QUEUE_H

#include "support/vector.h"

#include <stdint.h>

typedef VECTOR(uint64_t) Queue;

void queue_push(Arena *arena, Queue *queue, uint64_t key);
uint64_t queue_pop(Queue *queue);

#endif
