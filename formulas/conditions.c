#include "formulas/conditions.h"

#include "formulas/implied.h"
#include "formulas/resolver.h"
#include "symbolic/print.h"

enum { VALUES_SHOWN = 6 };

typedef VECTOR(const Condition *) ConditionList;

/* " with N = 0, K = 2" */
static const char *values_text(const Workspace *work, Resolver *resolver, const Expr *expr)
{
    const ExprList symbols = expr_symbols(work->algebra, expr);
    NameList values = {0};
    for (size_t i = 0; i < symbols.count; i++) {
        const Expr *value = resolver_value(resolver, symbols.items[i]);
        if (value && value != symbols.items[i])
            VECTOR_PUSH(work->arena, values,
                        arena_printf(work->arena, "%s = %s", expr_symbol_name(symbols.items[i]),
                                     expr_text(work->algebra, value)));
    }
    const char *joined = names_joined(work->arena, values, VALUES_SHOWN);
    return values.count ? arena_printf(work->arena, " with %s", joined) : "";
}

/* An obvious condition that fails beside a listed one only repeats it. */
static void report_false(const Workspace *work, Resolver *resolver, ConditionList failed)
{
    bool only_obvious = true;
    for (size_t i = 0; i < failed.count; i++)
        only_obvious &= failed.items[i]->is_obvious;
    for (size_t i = 0, shown = 0; i < failed.count && shown <= DIAGNOSTICS_LIMIT; i++) {
        const Condition *condition = failed.items[i];
        if (condition->is_obvious && !only_obvious)
            continue;
        report_error(
            work->diagnostics, condition->span, "condition %s fails%s: %s",
            condition_text(work->arena, work->algebra, condition->expr, condition->relation),
            values_text(work, resolver, condition->expr), condition->reason);
        shown++;
    }
}

/* `places` holds indices into the list, under a hash of the condition. */
static Condition *find_same(const Derivation *derivation, const KeyMap *places, const Expr *expr,
                            Relation relation)
{
    const size_t *place = keymap_get(places, expr_hash(expr) + relation);
    Condition *found = place ? &derivation->conditions.items[*place] : NULL;
    return found && found->relation == relation && expr_equal(found->expr, expr) ? found : NULL;
}

static void keep(const Workspace *work, Derivation *derivation, KeyMap *places, Condition condition)
{
    condition.expr = expr_primitive(work->algebra, condition.expr);
    const Relation relation = condition.relation;
    Condition *same = find_same(derivation, places, condition.expr, relation);
    if (!same && (relation == RELATION_ZERO || relation == RELATION_NOT_ZERO))
        same = find_same(derivation, places, expr_neg(work->algebra, condition.expr), relation);
    if (same && same->is_obvious && !condition.is_obvious)
        *same = condition;
    if (same)
        return;
    keymap_put(work->arena, places, expr_hash(condition.expr) + relation,
               arena_copy(work->arena, &derivation->conditions.count, sizeof(size_t)));
    VECTOR_PUSH(work->arena, derivation->conditions, condition);
}

bool conditions_bind(const Workspace *work, Derivation *derivation)
{
    const Flows *flows = derivation->flows;
    Resolver *resolver = derivation->resolver;
    ConditionList failed = {0};
    KeyMap places = {0};
    bool all_have_values = true;
    for (size_t i = 0; flows && i < flows->conditions.count; i++) {
        Condition bound = flows->conditions.items[i];
        bound.expr = resolver_value(resolver, bound.expr);
        all_have_values &= bound.expr != NULL;
        if (resolver_passed_limit(resolver))
            break;
        if (!bound.expr)
            continue;
        const Verdict verdict = condition_verdict(work->algebra, bound.expr, bound.relation);
        if (verdict == VERDICT_FAILS)
            VECTOR_PUSH(work->arena, failed, &flows->conditions.items[i]);
        else if (verdict == VERDICT_UNKNOWN)
            keep(work, derivation, &places, bound);
    }
    if (failed.count)
        report_false(work, resolver, failed);
    else if (!all_have_values)
        resolver_report(resolver, work, derivation->subject->name);
    else
        mark_implied_conditions(work, derivation->conditions.items, derivation->conditions.count);
    return !failed.count && all_have_values;
}

NameList conditions_listed_beside(const Workspace *work, const Derivation *derivation,
                                  const Expr *varied)
{
    NameList texts = {0};
    for (size_t i = 0; i < derivation->conditions.count; i++) {
        const Condition *condition = &derivation->conditions.items[i];
        const bool is_tested = varied && expr_depends_on(condition->expr, varied) &&
                               expr_symbols(work->algebra, condition->expr).count == 1;
        if (!condition->is_obvious && !is_tested)
            VECTOR_PUSH(
                work->arena, texts,
                condition_text(work->arena, work->algebra, condition->expr, condition->relation));
    }
    return texts;
}

NameList conditions_listed(const Workspace *work, const Derivation *derivation)
{
    return conditions_listed_beside(work, derivation, NULL);
}
