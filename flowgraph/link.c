/* Follows the run across calls. A call gets an arc for each way in which its callee is found to
 * end: by returning, by halt, or by a goto to a label outside it. Whichever is reached second, the
 * call or that ending, makes the arc, so recursion needs no special case. */
#include "flowgraph/passes.h"

typedef struct {
    Builder *builder;
    BlockList reached; /* blocks whose successors are still to be followed */
} Linker;

static void reach(Linker *linker, Block *block)
{
    if (!block->is_reachable)
        VECTOR_PUSH(linker->builder->arena, linker->reached, block);
    block->is_reachable = true;
}

static void add_arc(Linker *linker, Block *from, Block *to)
{
    block_connect(linker->builder, from, to);
    reach(linker, to);
}

static void add_abort(Linker *linker, const CallSite *site, Escape *escape, Block *target)
{
    Block *abort = block_new(linker->builder, site->block->owner, BLOCK_ABORT,
                             site->call->statement, site->part);
    abort->is_replaced = site->is_replaced;
    VECTOR_PUSH(linker->builder->arena, escape->aborts, abort);
    block_connect(linker->builder, abort, target);
    add_arc(linker, site->block, abort);
}

static void link_escape(Linker *linker, const CallSite *site, Escape *escape)
{
    RoutineGraph *caller = site->block->owner;
    const Label *label = escape->label;
    add_abort(linker, site, escape, block_of_label(linker->builder, caller, label));
    /* A routine that is handed another may be handed one nested in an older call of itself. */
    if (label && label->owner == caller && caller->takes_a_routine)
        add_abort(linker, site, escape, block_of_escape(linker->builder, caller, label));
}

/* The closing arc is added when an ending is followed, so it tells that the callers were linked. */
static bool was_followed(const Block *ending)
{
    return ending->successors.count > 0;
}

static void follow_call(Linker *linker, CallSite *site)
{
    RoutineGraph *callee = site->callee;
    if (!callee->is_reached)
        lower_routine(linker->builder, callee, true);
    VECTOR_PUSH(linker->builder->arena, site->block->owner->calls, site);
    VECTOR_PUSH(linker->builder->arena, callee->callers, site);
    reach(linker, callee->entry);
    if (was_followed(callee->exit))
        add_arc(linker, site->block, site->returned);
    for (size_t i = 0; i < callee->escapes.count; i++)
        link_escape(linker, site, callee->escapes.items[i]);
}

static void follow_ending(Linker *linker, Block *ending)
{
    RoutineGraph *routine = ending->owner;
    block_connect(linker->builder, ending, routine->entry);
    if (block_escape(ending))
        VECTOR_PUSH(linker->builder->arena, routine->escapes, ending->escape);
    for (size_t i = 0; i < routine->callers.count; i++) {
        const CallSite *site = routine->callers.items[i];
        if (block_escape(ending))
            link_escape(linker, site, ending->escape);
        else
            add_arc(linker, site->block, site->returned);
    }
}

void link_from(Builder *builder, Block *block)
{
    Linker *linker = &(Linker){.builder = builder};
    reach(linker, block);
    while (linker->reached.count) {
        Block *next = VECTOR_POP(linker->reached);
        for (size_t i = next->successors.count; i-- > 0;)
            reach(linker, next->successors.items[i]);
        if (next->site)
            follow_call(linker, next->site);
        else if (block_is_ending(next))
            follow_ending(linker, next);
    }
}
