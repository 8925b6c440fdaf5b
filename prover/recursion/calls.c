#include "prover/recursion/calls.h"

enum { NOT_COUNTED = -1, BEING_COUNTED = -2, UNEQUAL = -3, NO_WAY_ON = -4 };

/* The calls that are made from a block on, until control leaves the blocks that `top` dominates. */
typedef struct {
    Paths *paths;
    const Dominators *dominators;
    const Block *top;
    const bool *makes_one; /* by Block.index */
    long *counts;          /* likewise */
} Ways;

static long calls_from(const Ways *ways, const Block *block);

static long calls_after(const Ways *ways, const Block *block)
{
    long common = NO_WAY_ON;
    for (size_t i = 0; i < block->successors.count && common != UNEQUAL; i++) {
        const Block *next = block->successors.items[i];
        if (!may_run(ways->paths, next))
            continue;
        const bool leaves = block_is_ending(block) || next == ways->top ||
                            !dominates(ways->dominators, ways->top, next);
        const long own = leaves                                     ? 0
                         : dominates(ways->dominators, next, block) ? NO_WAY_ON
                                                                    : calls_from(ways, next);
        if (own != NO_WAY_ON)
            common = common == NO_WAY_ON || common == own ? own : UNEQUAL;
    }
    return common;
}

/* The same number on each way, or else UNEQUAL. A way back to an inner loop's header is none. */
static long calls_from(const Ways *ways, const Block *block)
{
    Budget *budget = &ways->paths->interpreter->solver->budget;
    long *count = &ways->counts[block->index];
    if (*count != NOT_COUNTED)
        return *count == BEING_COUNTED ? UNEQUAL : *count;
    if (!budget_enter(budget))
        return UNEQUAL;
    *count = BEING_COUNTED;
    const long after = calls_after(ways, block);
    budget_leave(budget);
    return *count = after < 0 ? after : after + ways->makes_one[block->index];
}

/* Replaces the calls that are like one of them by a single amount, if it can. Their hazards stay.
 */
static void merge_calls_like(Paths *paths, BlockAmounts *calls, size_t first, size_t count)
{
    Solver *solver = paths->interpreter->solver;
    Ssa *ssa = paths->interpreter->ssa;
    const BlockAmount own = calls->items[first];
    const size_t blocks = own.block->owner->blocks.count;
    const Loop *loop = ssa_loop_of(ssa, own.block);
    bool *makes_one = ARENA_ARRAY(solver->arena, bool, blocks);
    Ways ways = {paths, ssa_dominators(ssa, own.block->owner), own.block, makes_one,
                 ARENA_ARRAY(solver->arena, long, blocks)};
    for (size_t i = first; i < count; i++) {
        const BlockAmount *other = &calls->items[i];
        makes_one[other->block->index] =
            value_equal(own.amount, other->amount) && ssa_loop_of(ssa, other->block) == loop;
        while (makes_one[other->block->index] &&
               !dominates(ways.dominators, ways.top, other->block))
            ways.top = ssa_node(ssa, ways.top)->dominator;
    }
    for (size_t i = 0; i < blocks; i++)
        ways.counts[i] = NOT_COUNTED;
    const long each = ways.top != own.block && ssa_loop_of(ssa, ways.top) == loop
                          ? calls_from(&ways, ways.top)
                          : UNEQUAL;
    if (each <= 0)
        return;
    for (size_t i = first; i < count; i++)
        if (makes_one[calls->items[i].block->index])
            calls->items[i].amount.cases = NULL;
    const Value merged =
        value_multiply(solver, (Value){own.amount.cases, .marks = own.amount.marks},
                       value_known(solver, expr_integer(solver->algebra, each)));
    VECTOR_PUSH(solver->arena, *calls, (BlockAmount){ways.top, merged});
}

BlockAmounts calls_of_member(const Recursion *recursion, size_t member, const Expr *const *unknowns)
{
    const ClosedForms *forms = recursion->settler->forms;
    BlockAmounts calls = {0};
    for (size_t i = 0; i < recursion->inner_calls.count; i++) {
        const CallSite *site = recursion->inner_calls.items[i];
        if (site->block->owner != recursion->members.items[member])
            continue;
        const Value total =
            value_known(forms->solver, unknowns[member_index(recursion, site->callee)]);
        const Value passed = value_at_call(forms->interpreter, total, site);
        VECTOR_PUSH(forms->solver->arena, calls,
                    (BlockAmount){site->block, settle(recursion->settler, passed, site->block)});
    }
    const size_t count = calls.count;
    for (size_t i = 0; i + 1 < count; i++)
        if (calls.items[i].amount.cases && !calls.items[i].amount.why)
            merge_calls_like(forms->paths, &calls, i, count);
    return calls;
}
