#include "formulas/conditions.h"

#include "formulas/expansion.h"
#include "formulas/implied.h"
#include "symbolic/print.h"

enum { VALUES_SHOWN = 6 };

typedef VECTOR(const Condition *) ConditionList;

/* " with N = 0, K = 2" */
static const char *values_text(const Workspace *work, Expansion *expansion, const Expr *expr)
{
    const ExprList symbols = expr_symbols(work->algebra, expr);
    NameList values = {0};
    for (size_t i = 0; i < symbols.count; i++) {
        const Expr *value = expansion_value(expansion, symbols.items[i]);
        if (value && value != symbols.items[i])
            VECTOR_PUSH(work->arena, values,
                        arena_printf(work->arena, "%s = %s", expr_symbol_name(symbols.items[i]),
                                     expr_text(work->algebra, value)));
    }
    const char *joined = names_joined(work->arena, values, VALUES_SHOWN);
    return values.count ? arena_printf(work->arena, " with %s", joined) : "";
}

/* An obvious condition that fails beside a listed one only repeats it. */
static void report_false(const Workspace *work, Expansion *expansion, ConditionList failed)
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
            values_text(work, expansion, condition->expr), condition->reason);
        shown++;
    }
}

/* Conditions that are bound, undecided and distinct. */
typedef struct {
    VECTOR(Condition *) list;
    KeyMap by_hash;
} ConditionSet;

static Condition *find_same(const ConditionSet *set, const Expr *expr, Relation relation)
{
    Condition *found = keymap_get(&set->by_hash, expr_hash(expr) + relation);
    return found && found->relation == relation && expr_equal(found->expr, expr) ? found : NULL;
}

static void keep(const Workspace *work, ConditionSet *set, Condition condition)
{
    condition.expr = expr_primitive(work->algebra, condition.expr);
    const Relation relation = condition.relation;
    Condition *same = find_same(set, condition.expr, relation);
    if (!same && (relation == RELATION_ZERO || relation == RELATION_NOT_ZERO))
        same = find_same(set, expr_neg(work->algebra, condition.expr), relation);
    if (same && same->is_obvious && !condition.is_obvious)
        *same = condition;
    if (same)
        return;
    Condition *kept = arena_copy(work->arena, &condition, sizeof condition);
    keymap_put(work->arena, &set->by_hash, expr_hash(condition.expr) + relation, kept);
    VECTOR_PUSH(work->arena, set->list, kept);
}

/* By how much a count may fall below zero: 0 unless the definitions say. NULL after reporting. A
 * program's own name of that spelling has nothing to do with it. */
static const Expr *tolerance_of(const Workspace *work, const Derivation *derivation)
{
    const Entry *entry = map_get(&expansion_scope(derivation->expansion)->by_name, TOLERANCE_NAME);
    if (!entry || !entry_is_defined(entry) ||
        operation_counts_has_parameter(derivation->tally, work->algebra, TOLERANCE_NAME))
        return expr_zero();
    const Expr *value =
        derivation_value(work, derivation, expr_symbol(work->algebra, TOLERANCE_NAME));
    if (!value || (expr_is_number(value) && expr_sign(work->algebra, value) != SIGN_NEGATIVE))
        return value;
    report_error(work->diagnostics, entry->definition->span,
                 TOLERANCE_NAME " must be a number that is not negative");
    return NULL;
}

/* Its `expr` is NULL if it has no value. */
static Condition bound_condition(const Workspace *work, const Derivation *derivation,
                                 Condition condition, const Expr *slack)
{
    condition.expr = expansion_value(derivation->expansion, condition.expr);
    if (condition.expr && condition.relation == RELATION_NOT_NEGATIVE && !expr_is_zero(slack))
        condition.expr = expr_add(work->algebra, condition.expr, slack);
    return condition;
}

bool conditions_bind(const Workspace *work, Derivation *derivation)
{
    const Flows *flows = derivation->flows;
    const Expr *tolerance = flows ? tolerance_of(work, derivation) : NULL;
    if (!tolerance)
        return !flows;
    ConditionList failed = {0};
    ConditionSet undecided = {0};
    keymap_reserve(work->arena, &undecided.by_hash, flows->conditions.count);
    bool all_have_values = true;
    for (size_t i = 0;
         i < flows->conditions.count && !expansion_passed_limit(derivation->expansion); i++) {
        const Condition bound =
            bound_condition(work, derivation, flows->conditions.items[i], tolerance);
        const Verdict verdict = bound.expr
                                    ? condition_verdict(work->algebra, bound.expr, bound.relation)
                                    : VERDICT_HOLDS;
        all_have_values &= bound.expr != NULL;
        if (verdict == VERDICT_FAILS)
            VECTOR_PUSH(work->arena, failed, &flows->conditions.items[i]);
        else if (verdict == VERDICT_UNKNOWN)
            keep(work, &undecided, bound);
    }
    VECTOR_RESERVE(work->arena, derivation->conditions, undecided.list.count);
    for (size_t i = 0; i < undecided.list.count; i++)
        VECTOR_PUSH(work->arena, derivation->conditions, *undecided.list.items[i]);
    if (failed.count)
        report_false(work, derivation->expansion, failed);
    else if (!all_have_values)
        expansion_report(derivation->expansion, work, derivation->subject->name);
    return !failed.count && all_have_values;
}

/* ---- Listing ---- */

/* A listed condition shows only the part of the tolerance that cancels its own constant: alpha >= 0
 * reads better than 100000*alpha + 1 >= 0, and implies it. */
static const Expr *slack_shown(Algebra *algebra, const Expr *expr, const Expr *tolerance)
{
    if (expr_is_zero(tolerance))
        return tolerance;
    const Expr *lack = expr_neg(algebra, expr_constant_term(expr));
    return expr_call(algebra, FUNCTION_MAX, expr_zero(),
                     expr_call(algebra, FUNCTION_MIN, lack, tolerance));
}

static ConditionSet worth_listing(const Workspace *work, const Derivation *derivation)
{
    const Flows *flows = derivation->flows;
    const Expr *tolerance = flows ? tolerance_of(work, derivation) : NULL;
    ConditionSet set = {0};
    for (size_t i = 0; tolerance && i < flows->conditions.count; i++) {
        const Condition condition = flows->conditions.items[i];
        if (condition.is_obvious)
            continue;
        const Condition bound = bound_condition(
            work, derivation, condition, slack_shown(work->algebra, condition.expr, tolerance));
        if (bound.expr &&
            condition_verdict(work->algebra, bound.expr, bound.relation) == VERDICT_UNKNOWN)
            keep(work, &set, bound);
    }
    mark_implied_conditions(work, set.list.items, set.list.count);
    return set;
}

ListedConditions conditions_worth_listing(const Workspace *work, const Derivation *derivation)
{
    const ConditionSet set = worth_listing(work, derivation);
    ListedConditions listed = {0};
    for (size_t i = 0; i < set.list.count; i++)
        if (!set.list.items[i]->is_obvious)
            VECTOR_PUSH(work->arena, listed, set.list.items[i]);
    return listed;
}

NameList conditions_listed_beside(const Workspace *work, const Derivation *derivation,
                                  const Expr *varied)
{
    const ListedConditions listed = conditions_worth_listing(work, derivation);
    NameList texts = {0};
    for (size_t i = 0; i < listed.count; i++) {
        const Condition *condition = listed.items[i];
        const bool is_tested = varied && expr_depends_on(condition->expr, varied) &&
                               expr_symbols(work->algebra, condition->expr).count == 1;
        if (!is_tested)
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
