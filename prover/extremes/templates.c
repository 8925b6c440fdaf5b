#include "prover/extremes/templates.h"

#include "prover/floors.h"

enum { MOST_TESTS = 8, MOST_FORMULAS = 12, MOST_VISITS = 64 };

void templates_add(Solver *solver, Templates *templates, const Expr *expr)
{
    for (size_t i = 0; i < templates->count; i++)
        if (expr_equal(templates->items[i], expr) ||
            expr_is_zero(expr_add(solver->algebra, templates->items[i], expr)))
            return;
    VECTOR_PUSH(solver->arena, *templates, expr);
}

/* ---- Tests ---- */

/* The variable's phi at the header, if it has one without a closed form; else NULL. */
static Placeholder *counter_of(Knowledge *knowledge, const Loop *loop, const Variable *variable)
{
    const Version *phi =
        variable ? ssa_version_at(knowledge->ssa, variable, loop->header, 0) : NULL;
    if (!phi || phi->block != loop->header || phi->kind != VERSION_PHI)
        return NULL;
    const Expr *symbol = value_formula(version_value(knowledge->operands->interpreter, phi));
    return symbol ? placeholder_of(knowledge->placeholders, symbol) : NULL;
}

/* Whether a value belongs to an inner loop that does not go on from the outer loop's counter. */
static bool is_set_afresh(Knowledge *knowledge, const Loop *outer, const Placeholder *value)
{
    for (const Loop *loop = value->loop; loop != outer; loop = loop->parent) {
        const PlaceholderList used = placeholders_in(
            knowledge->placeholders,
            value_at_end(knowledge->operands, value->variable, loop->preheader), false);
        bool goes_on = false;
        for (size_t i = 0; i < used.count; i++)
            goes_on |= used.items[i]->variable == value->variable;
        if (!goes_on)
            return true;
    }
    return false;
}

/* NULL if it has other things in it that change within the loop, or nothing that does. */
static const Expr *in_counters(Knowledge *knowledge, LoopKnowledge *loop, const Expr *test)
{
    Algebra *algebra = knowledge->solver->algebra;
    const ExprList symbols = expr_symbols(algebra, test);
    const Placeholder *counters[MOST_COUNTERS];
    size_t count = 0;
    for (size_t i = 0; i < symbols.count; i++) {
        const Placeholder *own = placeholder_of(knowledge->placeholders, symbols.items[i]);
        if (!own || !own->loop || !loop_is_within(own->loop, loop->loop) ||
            own->block->owner != loop->loop->header->owner ||
            (own->kind == PLACEHOLDER_PASS && own->loop == loop->loop))
            continue;
        if (own->kind == PLACEHOLDER_PASS) {
            test = expr_substitute(algebra, test, own->symbol, expr_zero());
            continue;
        }
        const Placeholder *counter = counter_of(knowledge, loop->loop, own->variable);
        if (!counter || count == MOST_COUNTERS || own->kind == PLACEHOLDER_DATA ||
            is_set_afresh(knowledge, loop->loop, own))
            return NULL;
        counters[count++] = counter;
        test = expr_substitute(algebra, test, own->symbol, counter->symbol);
    }
    for (size_t i = 0; i < count; i++)
        knowledge_ask_about(knowledge, loop, counters[i]);
    const bool moves =
        count || expr_depends_on(test, pass_symbol(knowledge->placeholders, loop->loop));
    return moves && has_no_atoms(test) ? test : NULL;
}

static void add_test(Knowledge *knowledge, LoopKnowledge *loop, const Block *fork, const Block *arm,
                     Templates *tests)
{
    const Value condition = arm_condition(knowledge->operands, fork, arm);
    for (const Case *at = condition.cases; at; at = at->next) {
        const Expr *test = at->where.last && tests->count < MOST_TESTS
                               ? in_counters(knowledge, loop, at->where.last->expr)
                               : NULL;
        if (test)
            templates_add(knowledge->solver, tests, test);
    }
}

Templates tests_in_counters(Knowledge *knowledge, LoopKnowledge *loop)
{
    Templates tests = {0};
    const Block *header = loop->loop->header;
    const Blocks all = ssa_dominators(knowledge->ssa, header->owner)->in_preorder;
    const DominatorNode *node = ssa_node(knowledge->ssa, header);
    for (uint32_t i = node->preorder; i <= node->last_descendant && i <= all.count; i++) {
        const Block *fork = all.items[i - 1];
        const bool is_inside = ssa_loop_holds(knowledge->ssa, loop->loop, fork);
        if (!is_inside) /* nor is any block that the search found from it */
            i = ssa_node(knowledge->ssa, fork)->last_descendant;
        if (!is_inside || fork->successors.count != 2)
            continue;
        const Loop *own = ssa_loop_of(knowledge->ssa, fork);
        const Block *first = fork->successors.items[0], *second = fork->successors.items[1];
        if (ssa_may_run(knowledge->ssa, first) && ssa_may_run(knowledge->ssa, second))
            add_test(knowledge, loop, fork,
                     ssa_loop_holds(knowledge->ssa, own, first) ? first : second, &tests);
    }
    return tests;
}

/* ---- Formulas ---- */

typedef struct {
    Knowledge *knowledge;
    const Loop *loop;
    Templates found;
    int visits;
} Unfolding;

static void unfold(Unfolding *self, const Expr *expr);

static void unfold_value(Unfolding *self, const Expr *expr, const Expr *symbol, Value value)
{
    for (const Case *at = value.cases; at; at = at->next)
        unfold(self, expr_substitute(self->knowledge->solver->algebra, expr, symbol, at->expr));
}

static void unfold(Unfolding *self, const Expr *expr)
{
    Knowledge *knowledge = self->knowledge;
    const ExprList symbols = expr_symbols(knowledge->solver->algebra, expr);
    if (++self->visits > MOST_VISITS || self->found.count == MOST_FORMULAS)
        return;
    for (size_t i = 0; i < symbols.count; i++) {
        const Placeholder *phi = placeholder_of(knowledge->placeholders, symbols.items[i]);
        if (!phi || phi->kind != PLACEHOLDER_JOIN || phi->loop != self->loop)
            continue;
        const Blocks arms = ssa_node(knowledge->ssa, phi->block)->predecessors;
        for (uint32_t j = 0; j < arms.count; j++)
            unfold_value(self, expr, phi->symbol,
                         value_at_end(knowledge->operands, phi->variable, arms.items[j]));
        return;
    }
    templates_add(knowledge->solver, &self->found, expr);
}

Templates next_formulas(Knowledge *knowledge, const Placeholder *counter)
{
    Unfolding self = {knowledge, counter->loop, .visits = 0};
    for (size_t i = 0; i < counter->loop->latches.count; i++)
        unfold_value(
            &self, counter->symbol, counter->symbol,
            value_at_end(knowledge->operands, counter->variable, counter->loop->latches.items[i]));
    return self.found;
}
