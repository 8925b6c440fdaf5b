/* Open addressing with linear probing, at most two thirds full. hash_mix is a bijection, so an
 * integer key is known by its hash alone and both kinds of table share the slots. */
#include "support/map.h"

#include <stdbool.h>
#include <strings.h>

typedef struct MapSlot {
    uint64_t hash;
    const char *name; /* NULL in a free slot, empty for an integer key */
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
    return hash_mix(hash);
}

static bool holds(const MapSlot *slot, uint64_t hash, const char *name)
{
    return slot->hash == hash && (slot->name == name || strcasecmp(slot->name, name) == 0);
}

static MapSlot *find(const Map *map, uint64_t hash, const char *name)
{
    size_t at = hash & (map->capacity - 1);
    while (map->slots[at].name && !holds(&map->slots[at], hash, name))
        at = (at + 1) & (map->capacity - 1);
    return &map->slots[at];
}

static void grow(Arena *arena, Map *map)
{
    const Map old = *map;
    map->capacity = old.capacity ? 2 * old.capacity : 4;
    map->slots = ARENA_ARRAY(arena, MapSlot, map->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].name)
            *find(map, old.slots[i].hash, old.slots[i].name) = old.slots[i];
}

static void *get(const Map *map, uint64_t hash, const char *name)
{
    return map->count ? (void *)find(map, hash, name)->value : NULL;
}

static void put(Arena *arena, Map *map, MapSlot entry)
{
    if (3 * (map->count + 1) > 2 * map->capacity)
        grow(arena, map);
    MapSlot *slot = find(map, entry.hash, entry.name);
    map->count += !slot->name;
    *slot = entry;
}

void *map_get(const Map *map, const char *name)
{
    return get(map, hash_name(name), name);
}

void map_put(Arena *arena, Map *map, const char *name, const void *value)
{
    put(arena, map, (MapSlot){hash_name(name), name, value});
}

void *keymap_get(const KeyMap *map, uint64_t key)
{
    return get(&map->table, hash_mix(key), "");
}

void keymap_put(Arena *arena, KeyMap *map, uint64_t key, const void *value)
{
    put(arena, &map->table, (MapSlot){hash_mix(key), "", value});
}
