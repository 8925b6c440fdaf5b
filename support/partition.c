#include "support/partition.h"

Partition partition_new(Arena *arena, size_t count)
{
    const Partition partition = {ARENA_ARRAY(arena, uint32_t, count),
                                 ARENA_ARRAY(arena, uint32_t, count)};
    for (uint32_t i = 0; i < count; i++) {
        partition.parents[i] = i;
        partition.sizes[i] = 1;
    }
    return partition;
}

uint32_t partition_find(const Partition *partition, uint32_t member)
{
    while (partition->parents[member] != member)
        member = partition->parents[member];
    return member;
}

bool partition_join(Partition *partition, uint32_t first, uint32_t second)
{
    first = partition_find(partition, first);
    second = partition_find(partition, second);
    if (first == second)
        return false;
    const bool first_is_larger = partition->sizes[first] >= partition->sizes[second];
    const uint32_t root = first_is_larger ? first : second, leaf = first_is_larger ? second : first;
    partition->parents[leaf] = root;
    partition->sizes[root] += partition->sizes[leaf];
    return true;
}
