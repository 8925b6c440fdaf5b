#include "prover/extremes/guards.h"

#include "prover/arithmetic.h"

static void add_to_set(const Knowledge *self, SymbolSet *set, const Expr *const *items,
                       size_t count)
{
    for (size_t i = 0; i < count && set->count < MOST_SYMBOLS; i++) {
        size_t same = 0;
        while (same < set->count && set->items[same] != items[i])
            same++;
        if (same == set->count)
            VECTOR_PUSH(self->solver->arena, *set, items[i]);
    }
}

Guard *guard_of_value(const Knowledge *self, Value value)
{
    Guard *guard = ARENA_NEW(self->solver->arena, Guard);
    guard->value = value;
    for (const Case *at = value.cases; at; at = at->next) {
        for (const Constraint *one = at->where.last; one; one = one->before) {
            const ExprList symbols = expr_symbols(self->solver->algebra, one->expr);
            add_to_set(self, &guard->symbols, symbols.items, symbols.count);
        }
    }
    return guard;
}

static Guard *guard_of_join(Knowledge *self, const Block *join)
{
    const DominatorNode *node = ssa_node(self->ssa, join);
    Guard *guard = guard_of_value(self, (Value){.why = NOT_FOLLOWED});
    if (node->predecessors.count > MOST_ARMS ||
        control_equivalent(self->operands->settler->forms->paths, join, node->dominator) ||
        !budget_enter(&self->solver->budget))
        return guard;
    guard->join = join;
    for (uint32_t i = 0; i < node->predecessors.count; i++) {
        const Block *at = node->predecessors.items[i];
        for (int steps = 0; at != node->dominator && steps < MOST_ARMS; steps++) {
            const Guard *inner = guard_of(self, at);
            add_to_set(self, &guard->symbols, inner->symbols.items, inner->symbols.count);
            at = ssa_node(self->ssa, at)->dominator;
        }
    }
    budget_leave(&self->solver->budget);
    return guard;
}

const Guard *guard_of(Knowledge *self, const Block *block)
{
    const Guard *guard = keymap_get(&self->conditions, block->id);
    if (guard)
        return guard;
    const Blocks before = ssa_node(self->ssa, block)->predecessors;
    const Loop *loop = ssa_loop_of(self->ssa, block);
    if (before.count > 1 && !(loop && loop->header == block))
        guard = guard_of_join(self, block);
    else if (before.count == 1 && before.items[0]->successors.count > 1)
        guard = guard_of_value(self, arm_condition(self->operands, before.items[0], block));
    else
        guard = guard_of_value(self, (Value){.why = NOT_FOLLOWED});
    keymap_put(self->solver->arena, &self->conditions, block->id, guard);
    return guard;
}
