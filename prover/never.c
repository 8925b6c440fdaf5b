#include "prover/never.h"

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
    if (block->site)
        arrive(flood, block->site->callee->entry);
    for (size_t i = 0; block_escape(block) && i < block->escape->aborts.count; i++)
        arrive(flood, block->escape->aborts.items[i]);
}

/* An abort needs both its call and the callee's way out. */
static Flood begin_flood(Arena *arena, const FlowGraph *graph)
{
    const Flood flood = {.arena = arena,
                         .missing = ARENA_ARRAY(arena, uint8_t, graph->blocks.count)};
    memset(flood.missing, 1, graph->blocks.count);
    for (size_t i = 0; i < graph->blocks.count; i++) {
        const Escape *escape = block_escape(graph->blocks.items[i]);
        for (size_t j = 0; escape && j < escape->aborts.count; j++)
            flood.missing[escape->aborts.items[j]->id] = 2;
    }
    for (size_t i = 0; i < graph->claims.count; i++)
        if (says_never(&graph->claims.items[i]))
            flood.missing[graph->claims.items[i].block->id] = BARRED;
    return flood;
}

const bool *places_never_run(Arena *arena, const FlowGraph *graph)
{
    bool is_any = false;
    for (size_t i = 0; i < graph->claims.count; i++)
        is_any |= says_never(&graph->claims.items[i]);
    if (!is_any)
        return NULL;
    Flood flood = begin_flood(arena, graph);
    arrive(&flood, graph->entry->entry);
    while (flood.pending.count)
        leave(&flood, VECTOR_POP(flood.pending));
    bool *is_never_run = ARENA_ARRAY(arena, bool, graph->blocks.count);
    for (size_t i = 0; i < graph->blocks.count; i++)
        is_never_run[i] = flood.missing[i] != 0;
    return is_never_run;
}

/* A 0 that merely says that its own statement is never reached is no contradiction. */
bool zeros_are_possible(const FlowGraph *graph, const bool *is_never_run, Diagnostics *diagnostics)
{
    bool can_end = !is_never_run[graph->entry->exit->id];
    for (size_t i = 0; i < graph->entry->escapes.count; i++)
        can_end |= !is_never_run[graph->entry->escapes.items[i]->block->id];
    const Claim *blamed = NULL;
    for (size_t i = 0; !can_end && i < graph->claims.count; i++) {
        const Claim *claim = &graph->claims.items[i];
        const Construct *statement = claim->block->statement;
        if (!says_never(claim))
            continue;
        if (claim->block->role == BLOCK_LOOP_BODY && statement->kind == CONSTRUCT_REPEAT &&
            !is_never_run[statement->start->id]) {
            report_error(diagnostics, claim->annotation->span,
                         "this count cannot be 0: a repeat's body runs at least once");
            return false;
        }
        blamed = claim;
    }
    if (blamed)
        report_error(diagnostics, blamed->annotation->span,
                     "this annotation contradicts the program's own flow: with the places of count "
                     "0 left out, the run cannot end");
    return !blamed;
}
