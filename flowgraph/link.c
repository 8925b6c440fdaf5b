/* Follows the run across calls. A call gets an arc for each way in which its callee is found to
 * end: by returning, by halt, or by a goto to a label outside it. Whichever is reached second, the
 * call or that ending, makes the arc, so recursion needs no special case. */
#include "flowgraph/builder.h"

static void reach(Builder *builder, Block *block)
{
    if (!block->is_reachable)
        VECTOR_PUSH(builder->arena, builder->reached, block);
    block->is_reachable = true;
}

static void add_arc(Builder *builder, Block *from, Block *to)
{
    block_connect(builder, from, to);
    reach(builder, to);
}

static void add_abort(Builder *builder, const CallSite *site, Escape *escape, Block *target)
{
    Block *abort = block_new(builder, site->block->owner, BLOCK_ABORT, site->statement, site->call);
    abort->is_replaced = site->is_replaced;
    VECTOR_PUSH(builder->arena, escape->aborts, abort);
    block_connect(builder, abort, target);
    add_arc(builder, site->block, abort);
}

/* A routine that is handed another may be handed one nested in an older call of itself. */
static bool takes_a_routine(const Routine *routine)
{
    for (int i = 0; i < routine->signature.parameters.count; i++)
        if (routine->signature.parameters.items[i]->type->kind == TYPE_ROUTINE)
            return true;
    return false;
}

static void link_escape(Builder *builder, const CallSite *site, Escape *escape)
{
    RoutineGraph *caller = site->block->owner;
    const Declaration *label = escape->label;
    add_abort(builder, site, escape, block_of_label(builder, caller, label));
    if (label && label->owner == caller->routine && takes_a_routine(caller->routine))
        add_abort(builder, site, escape, block_of_escape(builder, caller, label));
}

/* The closing arc is added when an ending is followed, so it tells that the callers were linked. */
static bool was_followed(const Block *ending)
{
    return ending->successors.count > 0;
}

static void follow_call(Builder *builder, CallSite *site)
{
    RoutineGraph *callee = builder->graph->by_routine[site->routine->id];
    site->callee = callee = callee ? callee : build_routine_graph(builder, site->routine);
    VECTOR_PUSH(builder->arena, site->block->owner->calls, site);
    VECTOR_PUSH(builder->arena, callee->callers, site);
    reach(builder, callee->entry);
    if (was_followed(callee->exit))
        add_arc(builder, site->block, site->returned);
    for (size_t i = 0; i < callee->escapes.count; i++)
        link_escape(builder, site, callee->escapes.items[i]);
}

static void follow_ending(Builder *builder, Block *ending)
{
    RoutineGraph *routine = ending->owner;
    block_connect(builder, ending, routine->entry);
    if (ending->escape)
        VECTOR_PUSH(builder->arena, routine->escapes, ending->escape);
    for (size_t i = 0; i < routine->callers.count; i++) {
        const CallSite *site = routine->callers.items[i];
        if (ending->escape)
            link_escape(builder, site, ending->escape);
        else
            add_arc(builder, site->block, site->returned);
    }
}

void link_from(Builder *builder, Block *block)
{
    reach(builder, block);
    while (builder->reached.count) {
        Block *next = VECTOR_POP(builder->reached);
        for (size_t i = next->successors.count; i-- > 0;)
            reach(builder, next->successors.items[i]);
        if (next->site)
            follow_call(builder, next->site);
        else if (block_is_ending(next))
            follow_ending(builder, next);
    }
}
