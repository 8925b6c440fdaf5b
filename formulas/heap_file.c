#include "formulas/heap_file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MAP_OPENING "(* Map of the heap: "
#define REFUSAL_OPENING "(* Cannot take this heap: "

static const char SHADES[HEAP_MAP_ALL_LIVE + 2] = ".123456789#";

void heap_file_add_map(Text *out, const HeapMap *map)
{
    text_printf(out,
                MAP_OPENING "%" PRIu64 " words a character; . is garbage, # is live, and a digit "
                            "tenths live.",
                map->span_words);
    for (size_t i = 0; i < map->count; i++) {
        text_add(out, i % HEAP_MAP_COLUMNS ? "" : "\n   ");
        text_add_char(out, SHADES[map->live[i]]);
    }
    text_add(out, "\n*)\n");
}

void heap_file_add_refusal(Text *out, const char *compactor, const char *reason)
{
    text_printf(out, REFUSAL_OPENING "%s %s *)\n", compactor, reason);
}

/* The last file of assumptions with a map: its definitions win over an earlier one's. */
static const Source *surveyed_file(const Bindings *bindings)
{
    const Source *tried = NULL;
    for (size_t i = bindings->definitions.count; i-- > 0;) {
        const Definition *definition = &bindings->definitions.items[i];
        if (definition->rank != RANK_WITH || definition->span.source == tried)
            continue;
        tried = definition->span.source;
        if (tried && strstr(tried->text, MAP_OPENING))
            return tried;
    }
    return NULL;
}

const HeapMap *heap_file_map(Arena *arena, const Bindings *bindings)
{
    const Source *source = surveyed_file(bindings);
    if (!source)
        return NULL;
    const char *at = strstr(source->text, MAP_OPENING) + strlen(MAP_OPENING);
    HeapMap *map = ARENA_NEW(arena, HeapMap);
    map->file = source->name;
    map->span_words = strtoull(at, NULL, 10);
    for (at += strcspn(at, "\n"); *at && *at != '*'; at++) {
        const char *shade = strchr(SHADES, *at);
        if (shade ? map->count == HEAP_MAP_SPANS : !strchr(" \t\n", *at))
            return NULL;
        if (shade)
            map->live[map->count++] = (uint8_t)(shade - SHADES);
    }
    return map->count && map->span_words ? map : NULL;
}

static const char *refusal_of(Arena *arena, const Source *source, const char *compactor)
{
    const char *opening = arena_printf(arena, REFUSAL_OPENING "%s ", compactor);
    const char *found = strstr(source->text, opening);
    const char *reason = found ? found + strlen(opening) : "", *end = strstr(reason, " *)");
    return end ? arena_printf(arena, "cannot take the heap of %s: it %.*s", source->name,
                              (int)(end - reason), reason)
               : NULL;
}

const char *heap_file_refusal(Arena *arena, const Derivation *derivation)
{
    const Source *source = surveyed_file(&derivation->bindings);
    const Input *input = derivation->subject;
    if (!source || input->source->path)
        return NULL;
    const char *refusal = refusal_of(arena, source, input->name);
    return refusal ? refusal
                   : refusal_of(arena, source,
                                arena_printf(arena, "%s:%s", input->name, derivation->entry));
}

void advise_of_refused_heap(const Workspace *work, DerivationList derivations)
{
    for (size_t i = 0; i < derivations.count; i++) {
        const char *refusal = heap_file_refusal(work->arena, derivations.items[i]);
        if (refusal)
            report_warning(work->diagnostics, NOWHERE, "%s %s", derivations.items[i]->label,
                           refusal);
    }
}
