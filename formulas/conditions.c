#include "formulas/conditions.h"

#include "formulas/expansion.h"
#include "formulas/implied.h"
#include "symbolic/print.h"

enum { VALUES_SHOWN = 6 };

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
static void report_false(const Workspace *work, Expansion *expansion, ListedConditions failed)
{
    bool only_obvious = true;
    for (size_t i = 0; i < failed.count; i++)
        only_obvious &= failed.items[i]->is_obvious;
    for (size_t i = 0, shown = 0; i < failed.count && shown <= DIAGNOSTICS_LIMIT; i++) {
        const Condition *condition = failed.items[i];
        if (condition->is_obvious && !only_obvious)
            continue;
        report_error(work->diagnostics, condition->span, "condition %s fails%s: %s",
                     condition_phrase(work, condition->expr, condition->relation),
                     values_text(work, expansion, condition->expr), condition->reason);
        shown++;
    }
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

static bool is_open_flow(const Flows *flows, const Expr *symbol)
{
    for (size_t i = 0; i < flows->open.count; i++)
        if (flows->open.items[i].symbol == symbol)
            return true;
    return false;
}

/* Whether `E >= 0` could hold only if an open flow were negative. */
static bool needs_a_negative_flow(Algebra *algebra, const Flows *flows, const Expr *expr)
{
    if (!expr_is_polynomial(expr) || expr_sign(algebra, expr_constant_term(expr)) != SIGN_NEGATIVE)
        return false;
    for (size_t term = 0; term < expr_term_count(expr); term++) {
        if (expr_sign(algebra, expr_term_coefficient(expr, term)) != SIGN_NEGATIVE)
            return false;
        for (size_t i = 0; i < expr_factor_count(expr, term); i++)
            if (!is_open_flow(flows, expr_factor(expr, term, i).base))
                return false;
    }
    return true;
}

/* A condition with exceptions rules out the region where all of them fail, so one that is met or
 * has no value excuses it. If it fails itself, the first that is undecided takes its place. */
static const Expr *with_exceptions(const Workspace *work, const Derivation *derivation,
                                   const Condition *condition)
{
    Expansion *expansion = derivation->expansion;
    const Expr *bound = expansion_try(expansion, condition->expr), *undecided = NULL;
    if (!bound && expansion_is_undefined(expansion, condition->expr))
        return expr_zero();
    for (size_t i = 0; i < condition->unless.count; i++) {
        const Expr *exception = expansion_try(expansion, condition->unless.items[i]);
        const Verdict verdict =
            exception ? condition_verdict(work->algebra, exception, RELATION_NOT_NEGATIVE)
                      : VERDICT_FAILS;
        if (verdict == VERDICT_HOLDS ||
            (!exception && expansion_is_undefined(expansion, condition->unless.items[i])))
            return expr_zero();
        undecided = verdict == VERDICT_UNKNOWN && !undecided ? exception : undecided;
    }
    const bool fails =
        !bound || condition_verdict(work->algebra, bound, RELATION_NOT_NEGATIVE) == VERDICT_FAILS ||
        (undecided && needs_a_negative_flow(work->algebra, derivation->flows, bound));
    return fails && undecided ? undecided
           : bound            ? bound
                              : expansion_value(expansion, condition->expr);
}

/* Its `expr` is NULL if it has no value. */
static Condition bound_condition(const Workspace *work, const Derivation *derivation,
                                 Condition condition, const Expr *slack)
{
    condition.expr = condition.unless.count
                         ? with_exceptions(work, derivation, &condition)
                         : expansion_value(derivation->expansion, condition.expr);
    condition.unless = (ExprList){0};
    if (condition.expr && condition.relation == RELATION_NOT_NEGATIVE && !condition.is_boundary &&
        !expr_is_zero(slack))
        condition.expr = expr_add(work->algebra, condition.expr, slack);
    return condition;
}

const ProgramSymbol *conditions_value_out_of_type(const Workspace *work,
                                                  const Derivation *derivation)
{
    const ProgramSymbols symbols = derivation->flows->symbols;
    for (size_t i = 0; i < symbols.count; i++)
        if (symbols.items[i].variable->type.bits &&
            !type_holds(work->algebra, symbols.items[i].variable->type,
                        expansion_try(derivation->expansion, symbols.items[i].symbol)))
            return &symbols.items[i];
    return NULL;
}

/* With a value that its own type cannot hold, the user asks about integers that do not overflow. */
static ConditionList conditions_that_apply(const Workspace *work, const Derivation *derivation)
{
    ConditionList all = flows_conditions(work->arena, derivation->flows, derivation->piece);
    size_t kept = 0;
    if (!derivation->bindings.definitions.count || !conditions_value_out_of_type(work, derivation))
        return all;
    for (size_t i = 0; i < all.count; i++)
        if (!all.items[i].is_about_overflow)
            all.items[kept++] = all.items[i];
    all.count = kept;
    return all;
}

bool conditions_bind(const Workspace *work, Derivation *derivation)
{
    const Expr *tolerance = derivation->flows ? tolerance_of(work, derivation) : NULL;
    if (!tolerance)
        return !derivation->flows;
    const ConditionList stated = derivation->stated = conditions_that_apply(work, derivation);
    if (!workspace_check(work, derivation->subject->name))
        return false;
    ListedConditions failed = {0};
    ConditionSet undecided = condition_set_new(work->arena, work->algebra, stated.count);
    bool all_have_values = true;
    for (size_t i = 0; i < stated.count && !expansion_passed_limit(derivation->expansion); i++) {
        const Condition bound = bound_condition(work, derivation, stated.items[i], tolerance);
        all_have_values &= bound.expr != NULL;
        if (bound.expr &&
            condition_verdict(work->algebra, bound.expr, bound.relation) == VERDICT_FAILS)
            VECTOR_PUSH(work->arena, failed, &stated.items[i]);
        else if (bound.expr)
            condition_set_add(&undecided, bound);
    }
    derivation->conditions = undecided.list;
    if (failed.count)
        report_false(work, derivation->expansion, failed);
    else if (!all_have_values)
        expansion_report(derivation->expansion, work, derivation->subject->name);
    return !failed.count && all_have_values;
}

bool condition_is_remote(const Condition *condition)
{
    return condition->is_about_overflow && condition->is_obvious;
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

ListedConditions conditions_worth_listing(const Workspace *work, const Derivation *derivation)
{
    const Expr *tolerance = derivation->flows ? tolerance_of(work, derivation) : expr_zero();
    ConditionSet set = condition_set_new(work->arena, work->algebra, 0);
    for (size_t i = 0; tolerance && i < derivation->stated.count; i++) {
        const Condition condition = derivation->stated.items[i];
        if (condition.is_obvious)
            continue;
        const Condition bound = bound_condition(
            work, derivation, condition, slack_shown(work->algebra, condition.expr, tolerance));
        if (bound.expr)
            condition_set_add(&set, bound);
    }
    mark_implied_conditions(work, set.list);
    if (derivation->flows)
        mark_implied_boundaries(derivation->flows, set.list);
    ListedConditions listed = {0};
    for (size_t i = 0; i < set.list.count; i++)
        if (!set.list.items[i].is_obvious)
            VECTOR_PUSH(work->arena, listed, &set.list.items[i]);
    return listed;
}

NameList conditions_texts(const Workspace *work, ListedConditions listed)
{
    NameList texts = {0};
    for (size_t i = 0; i < listed.count; i++)
        VECTOR_PUSH(work->arena, texts,
                    condition_text(work->arena, work->algebra, listed.items[i]->expr,
                                   listed.items[i]->relation));
    return texts;
}

NameList conditions_listed(const Workspace *work, const Derivation *derivation)
{
    return conditions_texts(work, conditions_worth_listing(work, derivation));
}

const char *conditions_of_piece(const Workspace *work, const Derivation *derivation)
{
    enum { SHOWN = 20 };
    if (!derivation->piece || !derivation->piece->choices.count)
        return NULL;
    const NameList phrases = conditions_for_people(work, derivation, NULL);
    return phrases.count ? names_joined(work->arena, phrases, SHOWN) : NULL;
}

NameList conditions_for_people(const Workspace *work, const Derivation *derivation,
                               const Expr *varied)
{
    ListedConditions listed = conditions_worth_listing(work, derivation);
    size_t kept = 0;
    for (size_t i = 0; i < listed.count; i++) {
        const Expr *expr = listed.items[i]->expr;
        if (!varied || !expr_depends_on(expr, varied) ||
            expr_symbols(work->algebra, expr).count > 1)
            listed.items[kept++] = listed.items[i];
    }
    listed.count = kept;
    return conditions_phrased(work, listed);
}
