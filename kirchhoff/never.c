/* Places that an annotation of 0 says never run, such as the way to an error stop.
 *
 * Kirchhoff's law alone lets flow circle in a loop that is never entered, and lets the aborts of
 * two calls cancel. So what can be reached only through such a place is stated to be 0 too, and the
 * other proofs may ignore it: a `{@ 0 } halt` leaves no loop early. */
#include "kirchhoff/analysis.h"

#include <string.h>

enum { BARRED = UINT8_MAX };

typedef struct {
    Arena *arena;
    uint8_t *missing; /* by Block.id: the arrivals that it still needs in order to run */
    VECTOR(const Block *) pending;
} Flood;

static bool says_never(const Claim *claim)
{
    const FormulaNode *count = claim->annotation->formula;
    return count->kind == FORMULA_NUMBER && count->text[strspn(count->text, "0.")] == '\0' &&
           !claim->block->owner->has_hidden_callers;
}

static void arrive(Flood *flood, const Block *block)
{
    uint8_t *missing = &flood->missing[block->id];
    if (*missing && *missing != BARRED && --*missing == 0)
        VECTOR_PUSH(flood->arena, flood->pending, block);
}

static void leave(Flood *flood, const Block *block)
{
    for (size_t i = 0; i < block->successors.count; i++)
        arrive(flood, block->successors.items[i]);
    if (block->site && block->site->callee)
        arrive(flood, block->site->callee->entry);
    for (size_t i = 0; block->escape && i < block->escape->aborts.count; i++)
        arrive(flood, block->escape->aborts.items[i]);
}

/* An abort needs both its call and the callee's way out. */
static Flood begin_flood(Arena *arena, const FlowGraph *graph)
{
    const Flood flood = {.arena = arena,
                         .missing = ARENA_ARRAY(arena, uint8_t, graph->blocks.count)};
    memset(flood.missing, 1, graph->blocks.count);
    for (size_t i = 0; i < graph->blocks.count; i++) {
        const Escape *escape = graph->blocks.items[i]->escape;
        for (size_t j = 0; escape && j < escape->aborts.count; j++)
            flood.missing[escape->aborts.items[j]->id] = 2;
    }
    for (size_t i = 0; i < graph->claims.count; i++)
        if (says_never(&graph->claims.items[i]))
            flood.missing[graph->claims.items[i].block->id] = BARRED;
    return flood;
}

void find_places_never_run(Analysis *analysis)
{
    const FlowGraph *graph = analysis->graph;
    bool is_any = false;
    for (size_t i = 0; i < graph->claims.count; i++)
        is_any |= says_never(&graph->claims.items[i]);
    if (!is_any || analysis->options.tolerant)
        return;
    Flood flood = begin_flood(analysis->arena, graph);
    arrive(&flood, graph->entry->entry);
    while (flood.pending.count)
        leave(&flood, VECTOR_POP(flood.pending));
    analysis->is_never_run = ARENA_ARRAY(analysis->arena, bool, graph->blocks.count);
    for (size_t i = 0; i < graph->blocks.count; i++)
        analysis->is_never_run[i] = flood.missing[i] != 0;
    analysis->turn_of = turns_without(analysis->arena, graph, analysis->is_never_run);
}

bool may_run(const Analysis *analysis, const Block *block)
{
    return block->is_reachable && !(analysis->is_never_run && analysis->is_never_run[block->id]);
}
