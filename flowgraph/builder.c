/* The passes that make a flow graph, in order. */
#include "flowgraph/passes.h"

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
            Block *link = block_new(builder, fork->owner, BLOCK_LINK, join->statement, join->part);
            link->is_reachable = true;
            link->is_replaced = join->is_replaced;
            block_connect(builder, link, join);
            fork->successors.items[j] = link;
        }
    }
}

Builder builder_begin(Arena *arena, const Source *source, Diagnostics *diagnostics,
                      LowerBody *lower_body, void *front_end)
{
    FlowGraph *graph = ARENA_NEW(arena, FlowGraph);
    graph->source = source;
    return (Builder){.arena = arena,
                     .graph = graph,
                     .diagnostics = diagnostics,
                     .lower_body = lower_body,
                     .front_end = front_end};
}

RoutineGraph *builder_add_routine(Builder *builder, RoutineGraph routine)
{
    routine.number = (uint32_t)builder->graph->all_routines.count;
    RoutineGraph *added = arena_copy(builder->arena, &routine, sizeof routine);
    VECTOR_PUSH(builder->arena, builder->graph->all_routines, added);
    return added;
}

Variable *builder_add_variable(Builder *builder, Variable variable)
{
    variable.id = (uint32_t)builder->graph->variables.count;
    Variable *added = arena_copy(builder->arena, &variable, sizeof variable);
    VECTOR_PUSH(builder->arena, builder->graph->variables, added);
    return added;
}

void lower_routine(Builder *builder, RoutineGraph *routine, bool is_reached)
{
    FlowGraph *graph = builder->graph;
    routine->is_reached = is_reached;
    routine->id = (uint32_t)graph->routines.count;
    if (is_reached)
        VECTOR_PUSH(builder->arena, graph->routines, routine);
    builder->routine = routine;
    builder->statement = NULL;
    builder->current = routine->entry =
        block_new(builder, routine, BLOCK_ENTRY, routine->body, NULL);
    routine->exit = block_new(builder, routine, BLOCK_EXIT, routine->body, NULL);
    builder->lower_body(builder->front_end, routine);
    block_enter(builder, routine->exit);
}

static void lower_the_rest(Builder *builder)
{
    Diagnostics *diagnostics = builder->diagnostics, quiet = diagnostics_to(NULL);
    builder->diagnostics = &quiet;
    for (size_t i = 0; i < builder->graph->all_routines.count; i++)
        if (!builder->graph->all_routines.items[i]->entry)
            lower_routine(builder, builder->graph->all_routines.items[i], false);
    builder->diagnostics = diagnostics;
}

FlowGraph *builder_finish(Builder *builder, RoutineGraph *entry)
{
    FlowGraph *graph = builder->graph;
    const size_t earlier_errors = builder->diagnostics->errors;
    graph->entry = entry;
    lower_routine(builder, entry, true);
    link_from(builder, entry->entry);
    if (builder->diagnostics->errors > earlier_errors)
        return NULL;
    stop_endless(builder);
    drop_dead_arcs(graph);
    settle_replaced_costs(builder);
    put_blocks_on_critical_arcs(builder);
    lower_the_rest(builder);
    warn_of_unreachable(graph, builder->diagnostics);
    return graph;
}
