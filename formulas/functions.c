#include "formulas/functions.h"

_Static_assert((int)FORMULA_MOST_ARGUMENTS <= (int)MOST_ARGUMENTS, "the algebra takes them all");

static Recurrence *function_named(void *scope, const char *name)
{
    const Entry *entry = scope_function(scope, name);
    return entry ? entry->recurrence : NULL;
}

const Expr *functions_translate(const Translator *translator, const FormulaNode *formula)
{
    return translate_with(translator, &(LocalNames){.function_named = function_named}, formula);
}

/* ---- Clauses ---- */

typedef VECTOR(ClauseGuard) GuardList;

typedef struct {
    const Translator *translator;
    LocalNames locals;
    GuardList guards;
    bool may_hold;
} ClauseReading;

static void add_guard(ClauseReading *reading, const Expr *left, FormulaRelation relation,
                      const Expr *right)
{
    static const GuardRelation RELATIONS[] = {
        [FORMULA_EQUAL] = GUARD_ZERO,       [FORMULA_UNEQUAL] = GUARD_NOT_ZERO,
        [FORMULA_LESS] = GUARD_POSITIVE,    [FORMULA_AT_MOST] = GUARD_NOT_NEGATIVE,
        [FORMULA_GREATER] = GUARD_POSITIVE, [FORMULA_AT_LEAST] = GUARD_NOT_NEGATIVE};
    Algebra *algebra = reading->translator->algebra;
    const Scope *scope = reading->translator->context;
    const bool is_below = relation == FORMULA_LESS || relation == FORMULA_AT_MOST;
    const ClauseGuard guard = {expr_sub(algebra, is_below ? right : left, is_below ? left : right),
                               RELATIONS[relation]};
    const ExprSign sign = expr_sign(algebra, guard.expr);
    reading->may_hold &= sign == SIGN_UNKNOWN || guard_accepts(guard.relation, sign);
    VECTOR_PUSH(scope->arena, reading->guards, guard);
}

static const Expr *read_part(const ClauseReading *reading, const FormulaNode *node)
{
    return translate_with(reading->translator, &reading->locals, node);
}

/* What follows a comparison that fails need not have a value. */
static bool add_alternative(ClauseReading reading, Recurrence *function,
                            const FormulaClause *clause, const FormulaConjunction *comparisons)
{
    for (int i = 0; i < clause->arguments.count; i++) {
        const Expr *wanted = read_part(&reading, clause->arguments.items[i]);
        if (!wanted)
            return false;
        add_guard(&reading, reading.locals.values.items[i], FORMULA_EQUAL, wanted);
    }
    for (int i = 0; reading.may_hold && i < comparisons->count; i++) {
        const Expr *left = read_part(&reading, comparisons->items[i]->left);
        const Expr *right = left ? read_part(&reading, comparisons->items[i]->right) : NULL;
        if (!right)
            return false;
        add_guard(&reading, left, comparisons->items[i]->relation, right);
    }
    const Expr *formula = reading.may_hold ? read_part(&reading, clause->formula) : NULL;
    if (formula)
        recurrence_add_guarded_clause(
            function, (ClauseGuards){reading.guards.items, reading.guards.count}, formula);
    return formula || !reading.may_hold;
}

static bool add_clause(const Translator *translator, Recurrence *function,
                       const FormulaClause *clause)
{
    const ClauseReading reading = {
        translator, {function_named, clause->names, recurrence_arguments(function)}, {0}, true};
    for (int i = 0; i < clause->condition.count; i++)
        if (!add_alternative(reading, function, clause, clause->condition.items[i]))
            return false;
    return clause->condition.count ||
           add_alternative(reading, function, clause, &(FormulaConjunction){0});
}

static bool add_clauses(const Translator *translator, const Entry *entry)
{
    const FormulaFunction *function = definition_function(entry->definition);
    for (int i = 0; i < function->clauses.count; i++)
        if (function->clauses.items[i] != function->general &&
            !add_clause(translator, entry->recurrence, function->clauses.items[i]))
            return false;
    return !function->general || add_clause(translator, entry->recurrence, function->general);
}

/* ---- Functions ---- */

static Recurrence *declare(const Scope *scope, const FormulaFunction *function)
{
    const Expr *arguments[FORMULA_MOST_ARGUMENTS];
    const int count = function->clauses.items[0]->arguments.count;
    for (int i = 0; i < count; i++)
        arguments[i] =
            expr_fresh_symbol(scope->algebra, formula_argument_name(scope->arena, function, i));
    return recurrence_new(scope->algebra, function->name, (ExprList){arguments, (size_t)count});
}

bool functions_define(const Translator *translator, const Entry *function)
{
    const Scope *scope = translator->context;
    if (function->reached.count > MOST_FUNCTIONS_REACHED) {
        report_error(translator->diagnostics, function->definition->span,
                     "this function reaches more than %d others", MOST_FUNCTIONS_REACHED - 1);
        return false;
    }
    EntryList fresh = {0};
    for (size_t i = 0; i < function->reached.count; i++) {
        Entry *entry = function->reached.items[i];
        if (entry->recurrence)
            continue;
        entry->recurrence = declare(scope, definition_function(entry->definition));
        VECTOR_PUSH(scope->arena, fresh, entry);
    }
    bool is_read = true;
    for (size_t i = 0; is_read && i < fresh.count; i++)
        is_read = add_clauses(translator, fresh.items[i]);
    for (size_t i = 0; is_read && i < fresh.count; i++)
        recurrence_close(fresh.items[i]->recurrence);
    if (algebra_failed(scope->algebra)) {
        report_error(translator->diagnostics, function->definition->span, "%s",
                     algebra_error(scope->algebra));
        algebra_clear_failure(scope->algebra);
        is_read = false;
    }
    for (size_t i = 0; !is_read && i < fresh.count; i++)
        fresh.items[i]->recurrence = NULL;
    return is_read;
}

const Expr *functions_solve(const Translator *translator, const Expr *value, Span span,
                            ConditionList *conditions)
{
    Scope *scope = translator->context;
    if (!scope->function_count || !expr_has_application(value))
        return value;
    const SolutionRegion solved = expr_closed_form(scope->algebra, value);
    const char *endless = expr_endless_function(scope->algebra, solved.formula);
    if (endless) {
        const Entry *entry = scope_function(scope, endless);
        report_error(translator->diagnostics, entry ? entry->definition->span : span,
                     "%s never reaches a base case", endless);
        return NULL;
    }
    for (size_t i = 0; i < solved.conditions.count; i++)
        VECTOR_PUSH(scope->arena, *conditions,
                    (Condition){.expr = solved.conditions.items[i],
                                .span = span,
                                .reason = "the closed form of a recurrence holds only there"});
    return solved.formula;
}
