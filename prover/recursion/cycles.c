/* Kosaraju's search for strong components, without recursion, since chains of calls may be long. */
#include "prover/recursion/cycles.h"

#include <strings.h>

typedef VECTOR(const RoutineGraph *) Routines;

/* Callees before their callers, but for those in a circle. */
static Routines in_postorder(Arena *arena, const FlowGraph *graph)
{
    size_t *calls_seen = ARENA_ARRAY(arena, size_t, graph->routines.count);
    bool *is_seen = ARENA_ARRAY(arena, bool, graph->routines.count);
    Routines order = {0}, stack = {0};
    VECTOR_PUSH(arena, stack, graph->entry);
    is_seen[graph->entry->id] = true;
    while (stack.count) {
        const RoutineGraph *top = VECTOR_LAST(stack);
        if (calls_seen[top->id] == top->calls.count) {
            VECTOR_PUSH(arena, order, VECTOR_POP(stack));
            continue;
        }
        const RoutineGraph *callee = top->calls.items[calls_seen[top->id]++]->callee;
        if (callee->is_reached && !is_seen[callee->id]) {
            is_seen[callee->id] = true;
            VECTOR_PUSH(arena, stack, callee);
        }
    }
    return order;
}

/* The routines that can call `root` and belong to no earlier component. */
static void gather_component(Recursions *recursions, Recursion *component, const RoutineGraph *root)
{
    const Paths *paths = recursions->settler->forms->paths;
    Arena *arena = paths->interpreter->solver->arena;
    recursions->by_routine[root->id] = component;
    VECTOR_PUSH(arena, component->members, root);
    for (size_t i = 0; i < component->members.count; i++) {
        const RoutineGraph *member = component->members.items[i];
        for (size_t j = 0; j < member->callers.count; j++) {
            const CallSite *site = member->callers.items[j];
            const RoutineGraph *caller = site->block->owner;
            if (!recursions->by_routine[caller->id]) {
                recursions->by_routine[caller->id] = component;
                VECTOR_PUSH(arena, component->members, caller);
            }
            CallSites *sites = recursions->by_routine[caller->id] == component
                                   ? &component->inner_calls
                                   : &component->starts;
            if (may_run(paths, site->block))
                VECTOR_PUSH(arena, *sites, site);
        }
    }
}

static void find_components(Recursions *recursions)
{
    const Symbols *symbols = recursions->settler->forms->interpreter->symbols;
    Arena *arena = symbols->solver->arena;
    Routines order = in_postorder(arena, symbols->graph);
    recursions->by_routine = ARENA_ARRAY(arena, Recursion *, symbols->graph->routines.count);
    while (order.count) {
        const RoutineGraph *root = VECTOR_POP(order);
        if (recursions->by_routine[root->id])
            continue;
        Recursion *component = ARENA_NEW(arena, Recursion);
        component->settler = recursions->settler;
        gather_component(recursions, component, root);
    }
}

Recursion *recursion_of(Recursions *recursions, const RoutineGraph *routine)
{
    if (!recursions->by_routine)
        find_components(recursions);
    Recursion *component = recursions->by_routine[routine->id];
    return component && component->inner_calls.count ? component : NULL;
}

size_t member_index(const Recursion *recursion, const RoutineGraph *routine)
{
    size_t index = 0;
    while (index < recursion->members.count && recursion->members.items[index] != routine)
        index++;
    return index;
}

bool is_started_at(const Recursion *recursion, size_t member)
{
    const RoutineGraph *routine = recursion->members.items[member];
    for (size_t i = 0; i < recursion->starts.count; i++)
        if (recursion->starts.items[i]->callee == routine)
            return true;
    return routine == recursion->settler->forms->interpreter->symbols->graph->entry;
}

/* ---- Variables of two members ---- */

static const Variable *variable_like(const Variable *variable, const RoutineGraph *own,
                                     const RoutineGraph *other)
{
    if (own == other || variable->kind != VARIABLE_PARAMETER || variable->owner != own)
        return variable;
    const ArgumentList *ours = &own->callers.items[0]->arguments,
                       *theirs = &other->callers.items[0]->arguments;
    for (size_t i = 0; i < theirs->count; i++)
        if (strcasecmp(theirs->items[i].parameter->name, variable->name) == 0)
            return theirs->items[i].parameter;
    for (size_t i = 0; i < ours->count && i < theirs->count; i++)
        if (ours->items[i].parameter == variable)
            return theirs->items[i].parameter;
    return NULL;
}

const Expr *counterpart(const Recursion *recursion, const Expr *expr, size_t member)
{
    Placeholders *table = &recursion->settler->forms->interpreter->placeholders;
    const RoutineGraph *routine = recursion->members.items[member];
    const ExprList symbols = expr_symbols(table->solver->algebra, expr);
    Substitution *renaming = substitution_new(table->solver->algebra);
    for (size_t i = 0; i < symbols.count; i++) {
        const Placeholder *entry = placeholder_of(table, symbols.items[i]);
        if (!entry)
            continue;
        const Variable *like = variable_like(entry->variable, entry->block->owner, routine);
        if (!like || !scalar_is_integer(like->type))
            return NULL;
        substitution_set(renaming, entry->symbol, entry_symbol(table, routine, like));
    }
    return substitution_apply(renaming, expr);
}
