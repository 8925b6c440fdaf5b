/* Open addressing with linear probing, at most three quarters full. hash_mix is a bijection, so an
 * integer key is known by its hash alone, and only a table of names keeps its keys. */
#include "support/map.h"

#include <stdbool.h>
#include <strings.h>

typedef struct MapSlot {
    uint64_t hash; /* 0 in a free slot */
    const void *value;
} MapSlot;

uint64_t hash_mix(uint64_t key)
{
    key = (key ^ key >> 30) * 0xbf58476d1ce4e5b9U;
    key = (key ^ key >> 27) * 0x94d049bb133111ebU;
    return key ^ key >> 31;
}

static uint64_t hash_name(const char *name)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (; *name; name++)
        hash = (hash ^ ((unsigned char)*name | 0x20U)) * 0x100000001b3U;
    return hash_mix(hash) | 1ULL << 63;
}

/* The one key whose hash would be 0 is no id, pair of ids or address. */
static uint64_t hash_key(uint64_t key)
{
    return hash_mix(key ^ 0x9e3779b97f4a7c15U);
}

static bool holds(const Map *map, size_t at, uint64_t hash, const char *name)
{
    return map->slots[at].hash == hash &&
           (!name || map->names[at] == name || strcasecmp(map->names[at], name) == 0);
}

static size_t find(const Map *map, uint64_t hash, const char *name)
{
    size_t at = hash & (map->capacity - 1);
    while (map->slots[at].hash && !holds(map, at, hash, name))
        at = (at + 1) & (map->capacity - 1);
    return at;
}

static void store(Map *map, MapSlot slot, const char *name)
{
    const size_t at = find(map, slot.hash, name);
    map->count += !map->slots[at].hash;
    map->slots[at] = slot;
    if (name)
        map->names[at] = name;
}

static void reserve(Arena *arena, Map *map, size_t more, bool has_names)
{
    const Map old = *map;
    while (4 * (old.count + more) > 3 * map->capacity)
        map->capacity = map->capacity ? 2 * map->capacity : 4;
    if (map->capacity == old.capacity)
        return;
    map->count = 0;
    map->slots = ARENA_ARRAY(arena, MapSlot, map->capacity);
    map->names = has_names ? ARENA_ARRAY(arena, const char *, map->capacity) : NULL;
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].hash)
            store(map, old.slots[i], has_names ? old.names[i] : NULL);
}

static void *get(const Map *map, uint64_t hash, const char *name)
{
    return (void *)map->slots[find(map, hash, name)].value;
}

void *map_get(const Map *map, const char *name)
{
    return map->count ? get(map, hash_name(name), name) : NULL;
}

void map_reserve(Arena *arena, Map *map, size_t more)
{
    reserve(arena, map, more, true);
}

void map_put(Arena *arena, Map *map, const char *name, const void *value)
{
    map_reserve(arena, map, 1);
    store(map, (MapSlot){hash_name(name), value}, name);
}

void *keymap_get(const KeyMap *map, uint64_t key)
{
    return map->table.count ? get(&map->table, hash_key(key), NULL) : NULL;
}

void keymap_reserve(Arena *arena, KeyMap *map, size_t more)
{
    reserve(arena, &map->table, more, false);
}

void keymap_put(Arena *arena, KeyMap *map, uint64_t key, const void *value)
{
    keymap_reserve(arena, map, 1);
    store(&map->table, (MapSlot){hash_key(key), value}, NULL);
}
