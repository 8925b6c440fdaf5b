#include "prover/extremes/call_results.h"

enum { MOST_OUTCOMES = 6 };

/* In `result` and the routine's entry values. */
typedef struct {
    const Expr *result;
    Disjunction outcomes;
} Summary;

const Fact *facts_at_call(Knowledge *knowledge, const Fact *facts, const CallSite *site,
                          Substitution *more)
{
    const Fact *passed = NULL;
    for (const Fact *at = facts; at; at = at->before) {
        const ExprList symbols = expr_symbols(knowledge->solver->algebra, at->expr);
        for (size_t i = 0; i < symbols.count; i++) {
            const Placeholder *entry = placeholder_of(knowledge->placeholders, symbols.items[i]);
            if (entry && !substitution_get(more, entry->symbol))
                substitution_set(
                    more, entry->symbol,
                    value_as_expr(knowledge->operands,
                                  value_of_argument(knowledge->operands, entry->variable, site),
                                  site->block));
        }
        passed = facts_and(knowledge->inequalities, passed, substitution_apply(more, at->expr));
    }
    return passed;
}

static Disjunction anything(const Knowledge *knowledge)
{
    Disjunction outcomes = {0};
    VECTOR_PUSH(knowledge->solver->arena, outcomes, NULL);
    return outcomes;
}

static bool ends_plainly(Ssa *ssa, const RoutineGraph *routine)
{
    for (size_t i = 0; i < routine->escapes.count; i++)
        if (routine->escapes.items[i]->label)
            return false;
    return routine->is_reached && routine->exit->is_reachable && ssa_may_run(ssa, routine->exit) &&
           is_reducible(ssa, routine);
}

/* It is kept with the loops' invariants, on which it rests, but sees no candidates for those. */
static const Summary *summary_of(Knowledge *knowledge, const RoutineGraph *routine,
                                 const Variable *variable)
{
    const uint64_t key = key_of_pair(routine->id + 1, variable->id);
    Summary *summary = keymap_get(&knowledge->loops, key);
    if (summary)
        return summary;
    summary = ARENA_NEW(knowledge->solver->arena, Summary);
    *summary = (Summary){value_as_expr(knowledge->operands, (Value){.why = "any"}, routine->exit),
                         anything(knowledge)};
    keymap_put(knowledge->solver->arena, &knowledge->loops, key, summary);
    if (!budget_enter(&knowledge->solver->budget))
        return summary;
    const Expr *left =
        value_as_expr(knowledge->operands,
                      value_at_start(knowledge->operands, variable, routine->exit), routine->exit);
    const Question question = {
        routine->exit,
        .given = facts_and_equal(knowledge->inequalities, NULL, summary->result, left)};
    const Loop *on_trial = knowledge->on_trial;
    knowledge->on_trial = NULL;
    const Disjunction outcomes =
        steady_situations_at(knowledge, &question, (ExprList){&summary->result, 1}, NULL);
    knowledge->on_trial = on_trial;
    budget_leave(&knowledge->solver->budget);
    summary->outcomes = outcomes.count <= MOST_OUTCOMES ? outcomes : summary->outcomes;
    return summary;
}

Disjunction explain_call(Knowledge *knowledge, const Placeholder *called)
{
    const CallSite *site = called->call->site;
    const Variable *inner =
        called->variable ? name_in_callee(site, called->variable) : site->callee->result;
    for (const Unsequenced *other = called->call->statement->unsequenced; other && called->variable;
         other = other->next)
        inner = other->write == called->call ? inner : NULL;
    if (!inner || !scalar_is_integer(inner->type) || site->is_replaced || site->is_indirect ||
        site->callee->has_hidden_callers || !ends_plainly(knowledge->ssa, site->callee))
        return anything(knowledge);
    const Summary *summary = summary_of(knowledge, site->callee, inner);
    Substitution *names = substitution_new(knowledge->solver->algebra);
    Disjunction outcomes = {0};
    substitution_set(names, summary->result, called->symbol);
    for (size_t i = 0; i < summary->outcomes.count; i++) {
        const Fact *facts = facts_at_call(knowledge, summary->outcomes.items[i], site, names);
        VECTOR_PUSH(knowledge->solver->arena, outcomes, facts);
    }
    return outcomes;
}
