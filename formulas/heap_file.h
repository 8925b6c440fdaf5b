/* What `survey` says of a heap besides its parameters: a map, and the compactors that cannot take
 * it. Both are comments in the formula file, so they define no names. */
#ifndef FORMULAS_HEAP_FILE_H
#define FORMULAS_HEAP_FILE_H

#include "formulas/derivation.h"

enum { HEAP_MAP_COLUMNS = 96, HEAP_MAP_SPANS = 24 * HEAP_MAP_COLUMNS, HEAP_MAP_ALL_LIVE = 10 };

/* The heap in equal spans, from its lowest address. */
typedef struct {
    const char *file; /* that it was read from */
    uint64_t span_words;
    size_t count;
    uint8_t live[HEAP_MAP_SPANS]; /* in tenths; the two ends mean exactly none and all */
} HeapMap;

void heap_file_add_map(Text *out, const HeapMap *map);
/* `compactor` is its name, or NAME:ROUTINE if only that entry cannot take the heap. */
void heap_file_add_refusal(Text *out, const char *compactor, const char *reason);

/* The map in the last file of assumptions that has one; else NULL. */
const HeapMap *heap_file_map(Arena *arena, const Bindings *bindings);

/* If the source is a built-in compactor that cannot take the heap of that file, words to
 * follow its name that say so; else NULL. */
const char *heap_file_refusal(Arena *arena, const Derivation *derivation);

/* Warns of each such source. */
void advise_of_refused_heap(const Workspace *work, DerivationList derivations);

#endif
