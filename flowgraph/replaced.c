/* A `cost` annotation stands for the calls in its statement too.
 *
 * A routine that only such calls reach keeps its flows and loses its charges. One that is costed
 * elsewhere keeps its charges, and the replaced calls are hidden from its flows. */
#include "flowgraph/passes.h"

typedef bool CallFilter(const CallSite *site);

static bool is_costed_call(const CallSite *site)
{
    return !site->is_replaced;
}

static bool is_any_call(const CallSite *site)
{
    return site != NULL;
}

static void mark_callees(Arena *arena, const RoutineGraph *start, CallFilter *follows, bool *marks)
{
    VECTOR(const RoutineGraph *) pending = {0};
    if (!marks[start->id])
        VECTOR_PUSH(arena, pending, start);
    marks[start->id] = true;
    while (pending.count) {
        const RoutineGraph *routine = VECTOR_POP(pending);
        for (size_t i = 0; i < routine->calls.count; i++) {
            const CallSite *site = routine->calls.items[i];
            if (follows(site) && !marks[site->callee->id]) {
                marks[site->callee->id] = true;
                VECTOR_PUSH(arena, pending, site->callee);
            }
        }
    }
}

static void drop_replaced_aborts(Escape *escape)
{
    size_t kept = 0;
    for (size_t i = 0; i < escape->aborts.count; i++)
        if (!escape->aborts.items[i]->is_replaced)
            escape->aborts.items[kept++] = escape->aborts.items[i];
    escape->aborts.count = kept;
}

static void hide_replaced_callers(Builder *builder, RoutineGraph *routine)
{
    size_t kept = 0;
    for (size_t i = 0; i < routine->callers.count; i++) {
        CallSite *site = routine->callers.items[i];
        if (site->is_replaced)
            VECTOR_PUSH(builder->arena, builder->graph->hidden_calls, site);
        else
            routine->callers.items[kept++] = site;
    }
    routine->callers.count = kept;
    for (size_t i = 0; i < routine->escapes.count; i++)
        drop_replaced_aborts(routine->escapes.items[i]);
}

static void replace_whole(const RoutineGraph *routine)
{
    for (size_t i = 0; i < routine->blocks.count; i++)
        routine->blocks.items[i]->is_replaced = true;
    for (size_t i = 0; i < routine->calls.count; i++)
        routine->calls.items[i]->is_replaced = true;
}

static void keep_live_charges(FlowGraph *graph, const bool *costed)
{
    size_t kept = 0;
    for (size_t i = 0; i < graph->charges.count; i++) {
        const Block *block = graph->charges.items[i].block;
        if (block->is_reachable && costed[block->owner->id])
            graph->charges.items[kept++] = graph->charges.items[i];
    }
    graph->charges.count = kept;
}

void settle_replaced_costs(Builder *builder)
{
    FlowGraph *graph = builder->graph;
    const size_t count = graph->routines.count;
    bool *costed = ARENA_ARRAY(builder->arena, bool, count);
    bool *hidden = ARENA_ARRAY(builder->arena, bool, count);
    mark_callees(builder->arena, graph->entry, is_costed_call, costed);
    keep_live_charges(graph, costed);
    for (size_t i = 0; i < count; i++)
        if (!costed[i])
            replace_whole(graph->routines.items[i]);
    for (size_t i = 0; i < count; i++)
        if (costed[i])
            hide_replaced_callers(builder, graph->routines.items[i]);
    for (size_t i = 0; i < graph->hidden_calls.count; i++)
        mark_callees(builder->arena, graph->hidden_calls.items[i]->callee, is_any_call, hidden);
    for (size_t i = 0; i < count; i++)
        graph->routines.items[i]->has_hidden_callers = hidden[i];
}
