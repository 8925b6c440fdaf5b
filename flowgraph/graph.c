/* The passes that make a flow graph, in order. */
#include "flowgraph/builder.h"

static void drop_dead_arcs(const FlowGraph *graph)
{
    for (size_t i = 0; i < graph->blocks.count; i++)
        if (!graph->blocks.items[i]->is_reachable)
            graph->blocks.items[i]->successors.count = 0;
}

/* An arc from a fork to a join is the only kind whose count is not that of one of its ends. */
static void put_blocks_on_critical_arcs(Builder *builder)
{
    const BlockList *blocks = &builder->graph->blocks;
    const size_t count = blocks->count;
    uint32_t *arrivals = ARENA_ARRAY(builder->arena, uint32_t, count);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < blocks->items[i]->successors.count; j++)
            arrivals[blocks->items[i]->successors.items[j]->id]++;
    for (size_t i = 0; i < count; i++) {
        const Block *fork = blocks->items[i];
        for (size_t j = 0; fork->successors.count > 1 && j < fork->successors.count; j++) {
            Block *join = fork->successors.items[j];
            if (arrivals[join->id] < 2)
                continue;
            Block *link =
                block_new(builder, fork->owner, BLOCK_LINK, join->statement, join->expression);
            link->is_reachable = true;
            link->is_replaced = join->is_replaced;
            block_connect(builder, link, join);
            fork->successors.items[j] = link;
        }
    }
}

FlowGraph *flowgraph_build(Arena *arena, const Program *program, const Routine *entry,
                           GraphOptions options, Diagnostics *diagnostics)
{
    FlowGraph *graph = ARENA_NEW(arena, FlowGraph);
    graph->program = program;
    graph->by_routine = ARENA_ARRAY(arena, RoutineGraph *, (size_t)program->routines.count);
    graph->statements = ARENA_ARRAY(arena, StatementBlocks, (size_t)program->statement_count);
    VECTOR_RESERVE(arena, graph->charges,
                   (size_t)program->expression_count / 2 + (size_t)program->statement_count);
    VECTOR_RESERVE(arena, graph->blocks, (size_t)program->statement_count * 2);
    Builder builder = {
        .arena = arena, .graph = graph, .options = options, .diagnostics = diagnostics};
    const size_t earlier_errors = diagnostics->errors;

    link_from(&builder, build_routine_graph(&builder, entry)->entry);
    if (diagnostics->errors > earlier_errors)
        return NULL;
    stop_endless(&builder);
    drop_dead_arcs(graph);
    settle_replaced_costs(&builder);
    put_blocks_on_critical_arcs(&builder);
    warn_of_unreachable(graph, diagnostics);
    return graph;
}
