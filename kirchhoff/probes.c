/* The probes are the variables that Kirchhoff's law leaves free: in one routine, the arcs outside a
 * spanning tree of the reduced graph. */
#include "kirchhoff/probes.h"

#include "kirchhoff/conservation.h"
#include "kirchhoff/evaluate.h"

typedef struct Recovery {
    const FlowGraph *graph;
    Conservation law;
} Recovery;

static uint8_t ease_of_counting(const Block *block)
{
    if (block_is_outcome(block) || block->role == BLOCK_ENTRY || block->role == BLOCK_LABEL)
        return 2;
    return block->role == BLOCK_AFTER || block->role == BLOCK_ELSE;
}

static int compare_blocks(const void *left, const void *right)
{
    return block_order(*(const Block *const *)left, *(const Block *const *)right);
}

Probes *probes_place(Arena *arena, Algebra *algebra, const FlowGraph *graph)
{
    Probes *probes = ARENA_NEW(arena, Probes);
    probes->recovery = ARENA_NEW(arena, Recovery);
    *probes->recovery = (Recovery){graph, conservation_of(arena, algebra, graph, ease_of_counting)};
    const Conservation *law = &probes->recovery->law;
    system_eliminate(law->system);
    for (FlowId variable = 0; variable < law->runs; variable++)
        if (!law->system->solved_by[variable])
            VECTOR_PUSH(arena, probes->blocks, law->typical[variable]);
    VECTOR_SORT(probes->blocks, compare_blocks);
    return probes;
}

Counts probes_recover(Arena *arena, const Probes *probes, const Expr *const *probe_counts)
{
    const Conservation *law = &probes->recovery->law;
    const BlockList *blocks = &probes->recovery->graph->blocks;
    const Expr **values = ARENA_ARRAY(arena, const Expr *, (size_t)law->system->constant + 1);
    for (size_t i = 0; i < probes->blocks.count; i++)
        values[law->variable_of[probes->blocks.items[i]->id]] = probe_counts[i];
    Evaluator *evaluator = evaluator_new(law->system, values);
    for (size_t rank = law->system->pivots.count; rank-- > 0;) {
        const FlowId variable = law->system->pivots.items[rank]->solved;
        values[variable] = evaluator_value(evaluator, variable);
    }
    const Counts counts = {ARENA_ARRAY(arena, const Expr *, blocks->count), values[law->runs]};
    for (size_t id = 0; id < blocks->count; id++)
        counts.blocks[id] = evaluator_value(evaluator, law->variable_of[id]);
    return counts;
}
