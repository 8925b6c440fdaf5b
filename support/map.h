/* Hash tables in an arena, from names or from integers to pointers. A zeroed table is empty, and a
 * missing key gives NULL. There is no iteration: keep a vector beside the table, so that output
 * never depends on hash order. */
#ifndef SUPPORT_MAP_H
#define SUPPORT_MAP_H

#include "support/arena.h"

#include <stdint.h>

typedef struct {
    struct MapSlot *slots;
    const char **names;
    size_t count, capacity;
} Map;

/* Names ignore ASCII case. The table keeps the caller's string, and does not copy it. */
void *map_get(const Map *map, const char *name);
void map_put(Arena *arena, Map *map, const char *name, const void *value);

typedef struct {
    Map table;
} KeyMap;

void *keymap_get(const KeyMap *map, uint64_t key);
void keymap_put(Arena *arena, KeyMap *map, uint64_t key, const void *value);

/* Room for so many more keys: an arena keeps every table that is outgrown. */
void map_reserve(Arena *arena, Map *map, size_t more);
void keymap_reserve(Arena *arena, KeyMap *map, size_t more);

static inline uint64_t key_of_pair(uint32_t first, uint32_t second)
{
    return (uint64_t)first << 32 | second;
}

/* A bijection that scatters its argument's bits: the finaliser of SplitMix64. */
uint64_t hash_mix(uint64_t key);

#endif
