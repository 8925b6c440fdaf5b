/* Disjoint sets of the numbers 0 to count - 1 (union-find). */
#ifndef SUPPORT_PARTITION_H
#define SUPPORT_PARTITION_H

#include "support/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t *parents, *sizes;
} Partition;

Partition partition_new(Arena *arena, size_t count);
uint32_t partition_find(const Partition *partition, uint32_t member);

/* False if the two were in one set already. */
bool partition_join(Partition *partition, uint32_t first, uint32_t second);

#endif
