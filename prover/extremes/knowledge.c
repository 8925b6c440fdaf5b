#include "prover/extremes/knowledge.h"

LoopKnowledge *knowledge_of_loop(Knowledge *self, const Loop *loop)
{
    LoopKnowledge *known = keymap_get(&self->loops, loop->header->id);
    if (!known) {
        known = ARENA_NEW(self->solver->arena, LoopKnowledge);
        known->loop = loop;
        keymap_put(self->solver->arena, &self->loops, loop->header->id, known);
    }
    return known;
}

bool knowledge_is_exhausted(const Knowledge *self)
{
    return self->inequalities->work > MOST_WORK || algebra_failed(self->solver->algebra);
}

bool is_reducible(Ssa *ssa, const RoutineGraph *routine)
{
    const Dominators *dominators = ssa_dominators(ssa, routine);
    for (uint32_t i = 0; i < dominators->in_preorder.count; i++) {
        const Block *block = dominators->in_preorder.items[i];
        const DominatorNode *node = dominator_node(dominators, block);
        const Loop *loop = ssa_loop_of(ssa, block);
        if (loop && (!loop->preheader || loop->side_entries.count || loop->has_unlisted_exits))
            return false;
        for (uint32_t j = 0; j < node->predecessors.count; j++) {
            const Block *before = node->predecessors.items[j];
            if (dominator_node(dominators, before)->rank >= node->rank &&
                !(loop && loop->header == block && ssa_loop_holds(ssa, loop, before)))
                return false;
        }
    }
    return true;
}

static bool is_steady_symbol(const Knowledge *self, const Question *question, const Expr *symbol)
{
    const Placeholder *placeholder = placeholder_of(self->placeholders, symbol);
    return !placeholder || (placeholder->block->owner == question->block->owner &&
                            (placeholder->kind == PLACEHOLDER_ENTRY ||
                             (placeholder->kind == PLACEHOLDER_PASS && question->scope &&
                              loop_is_within(question->scope, placeholder->loop))));
}

bool is_steady(const Knowledge *self, const Question *question, const Expr *expr)
{
    if (expr_is_symbol(expr))
        return is_steady_symbol(self, question, expr);
    const ExprList symbols = expr_symbols(self->solver->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++)
        if (!is_steady_symbol(self, question, symbols.items[i]))
            return false;
    return true;
}

void knowledge_ask_about(Knowledge *self, LoopKnowledge *loop, const Placeholder *counter)
{
    for (size_t i = 0; i < loop->counters.count; i++)
        if (loop->counters.items[i] == counter)
            return;
    if (loop->counters.count < MOST_COUNTERS)
        VECTOR_PUSH(self->solver->arena, loop->counters, counter);
}
