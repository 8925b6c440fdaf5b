/* A path is taken up the dominator tree. Each step is from a block to the first that is control
 * equivalent to it, which costs nothing, or to its dominator by way of its predecessors. */
#include "prover/paths.h"

#include "prover/arithmetic.h"

enum { MOST_LABELS = 32, MOST_STEPS_PASSED_OVER = 32 };

Paths *paths_new(Interpreter *interpreter, const FlowId *turn_of)
{
    Arena *arena = interpreter->solver->arena;
    Paths *paths = ARENA_NEW(arena, Paths);
    *paths = (Paths){.interpreter = interpreter,
                     .turn_of = turn_of,
                     .has_leaders =
                         ARENA_ARRAY(arena, bool, interpreter->symbols->graph->routines.count)};
    return paths;
}

bool may_run(const Paths *paths, const Block *block)
{
    return block->is_reachable && ssa_may_run(paths->interpreter->ssa, block);
}

bool control_equivalent(const Paths *paths, const Block *first, const Block *second)
{
    return first->is_reachable && paths->turn_of[first->id] == paths->turn_of[second->id];
}

static Value always(const Paths *paths)
{
    return value_known(paths->interpreter->solver, expr_one());
}

/* ---- Arcs ---- */

static Value switch_condition(Interpreter *interpreter, const Block *from, const Block *to,
                              Value key)
{
    Solver *solver = interpreter->solver;
    Value condition = to->labels ? (Value){0} : value_known(solver, expr_one());
    int labels = 0;
    for (size_t i = 0; i < from->successors.count && !condition.why; i++) {
        const Block *arm = from->successors.items[i];
        for (const CaseLabel *label = arm->labels; label && (arm == to || !to->labels);
             label = label->next) {
            if (++labels > MOST_LABELS)
                return (Value){.why = "a case statement has too many labels to follow"};
            const Value one = value_between(solver, key, instruction_value(interpreter, label->low),
                                            instruction_value(interpreter, label->high), arm == to);
            condition = arm == to ? condition_or(solver, condition, one)
                                  : condition_and(solver, condition, one);
        }
    }
    return condition;
}

static bool holds_a_counter(const Interpreter *interpreter, Value value)
{
    const PlaceholderList used = placeholders_in(&interpreter->placeholders, value, false);
    for (size_t i = 0; i < used.count; i++)
        if (used.items[i]->kind == PLACEHOLDER_COUNTER)
            return true;
    return false;
}

Value arc_condition(Paths *paths, const Block *from, const Block *to)
{
    Interpreter *interpreter = paths->interpreter;
    size_t ways = 0;
    bool may_stop = false;
    for (size_t i = 0; i < from->successors.count; i++) {
        ways += may_run(paths, from->successors.items[i]);
        may_stop |= from->successors.items[i]->role == BLOCK_STOP;
    }
    if (ways == 1)
        return always(paths);
    if (from->site || may_stop)
        return (Value){.why = may_stop
                                  ? "it cannot end"
                                  : "a jump, or a call that does not return, may leave it early"};
    if (!from->test || to->role == BLOCK_TARGET || from->test->type.kind == SCALAR_UNTYPED)
        return (Value){.why = "its test is not one of integers that we follow"};
    const Value test = instruction_value(interpreter, from->test);
    if (test.why)
        return test;
    const Value condition =
        from->is_switch ? switch_condition(interpreter, from, to, test)
                        : value_test(interpreter->solver, test, to != from->successors.items[0]);
    const bool is_doubtful = test.marks & MARK_UNTYPED && !holds_a_counter(interpreter, test);
    return value_marked(condition, is_doubtful ? MARK_DOUBTFUL : 0);
}

/* ---- Paths ---- */

uint64_t key_of_turn(const Paths *paths, const Block *block)
{
    const Loop *loop = ssa_loop_of(paths->interpreter->ssa, block);
    return key_of_pair(paths->turn_of[block->id], loop ? loop->header->id : UINT32_MAX);
}

static const Block *leader_of(Paths *paths, const Block *block)
{
    const Blocks order = ssa_dominators(paths->interpreter->ssa, block->owner)->in_preorder;
    for (uint32_t i = 0; !paths->has_leaders[block->owner->id] && i < order.count; i++)
        if (!keymap_get(&paths->leaders, key_of_turn(paths, order.items[i])))
            keymap_put(paths->interpreter->solver->arena, &paths->leaders,
                       key_of_turn(paths, order.items[i]), order.items[i]);
    paths->has_leaders[block->owner->id] = true;
    return keymap_get(&paths->leaders, key_of_turn(paths, block));
}

static Value compute_step(Paths *paths, const Block *block)
{
    Ssa *ssa = paths->interpreter->ssa;
    Solver *solver = paths->interpreter->solver;
    const DominatorNode *node = ssa_node(ssa, block);
    Value condition = {0};
    for (uint32_t i = 0; i < node->predecessors.count && !condition.why; i++) {
        const Block *before = node->predecessors.items[i];
        if (dominates(ssa_dominators(ssa, block->owner), block, before))
            continue;
        const Loop *loop = ssa_loop_of(ssa, before);
        if (ssa_node(ssa, before)->rank >= node->rank || (loop && loop->side_entries.count))
            return (Value){.why = "a goto may enter it"};
        const Value last = arc_condition(paths, before, block);
        condition = condition_or(
            solver, condition,
            last.why ? last
                     : condition_and(solver, path_condition(paths, node->dominator, before), last));
    }
    return condition;
}

/* Given that its dominator runs, that the block does. */
static Value step_to(Paths *paths, const Block *block)
{
    Solver *solver = paths->interpreter->solver;
    const Value *known = keymap_get(&paths->steps, block->id);
    if (known)
        return *known;
    if (!budget_enter(&solver->budget))
        return (Value){.why = TOO_MUCH_WORK};
    const Value step = compute_step(paths, block);
    budget_leave(&solver->budget);
    if (budget_spend(&solver->budget, 0))
        keymap_put(solver->arena, &paths->steps, block->id,
                   arena_copy(solver->arena, &step, sizeof step));
    return step;
}

static Value climb(Paths *paths, const Block *from, const Block *to, bool passes_over)
{
    Solver *solver = paths->interpreter->solver;
    Ssa *ssa = paths->interpreter->ssa;
    const Dominators *dominators = ssa_dominators(ssa, to->owner);
    Value condition = always(paths);
    for (int steps = 0; key_of_turn(paths, to) != key_of_turn(paths, from) && !condition.why;
         steps++) {
        const Block *leader = leader_of(paths, to);
        if (dominates(dominators, from, leader) && dominates(dominators, leader, to))
            to = leader;
        if (passes_over && steps == MOST_STEPS_PASSED_OVER)
            break;
        const Value step = step_to(paths, to);
        if (!passes_over || (!step.why && !step.hazards && !(step.marks & MARK_DOUBTFUL)))
            condition = condition_and(solver, step, condition);
        to = dominator_node(dominators, to)->dominator;
    }
    return condition;
}

Value path_condition(Paths *paths, const Block *from, const Block *to)
{
    return climb(paths, from, to, false);
}

Value path_condition_at_most(Paths *paths, const Block *from, const Block *to)
{
    const Value condition = climb(paths, from, to, true);
    return condition.why ? always(paths) : condition;
}
