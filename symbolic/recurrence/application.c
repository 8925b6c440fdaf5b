/* Applications as atoms: making them, taking them apart and rewriting them. */
#include "symbolic/recurrence/definition.h"
#include "symbolic/substitute.h"

/* Below this, the clauses are quicker than a search for the solution. */
enum { LARGE_ARGUMENT = 200 };

static const Expr *pair_of(Algebra *algebra, const Expr *first, const Expr *second)
{
    return atom_intern(algebra, (ExprCall){FUNCTION_PAIR, first, second}, 0);
}

const Expr *list_pack(Algebra *algebra, const Expr *const *items, size_t count)
{
    if (count <= 1)
        return count ? items[0] : ZERO;
    return pair_of(algebra, list_pack(algebra, items, count / 2),
                   list_pack(algebra, items + count / 2, count - count / 2));
}

/* After a failure a list may be any value. */
void list_unpack(const Expr *list, const Expr **items, size_t count)
{
    ExprCall pair = {FUNCTION_PAIR, ZERO, ZERO};
    if (count == 1)
        items[0] = list;
    if (count <= 1)
        return;
    expr_get_call(list, &pair);
    list_unpack(pair.first, items, count / 2);
    list_unpack(pair.second, items + count / 2, count - count / 2);
}

ExprList parameter_values(Algebra *algebra, const Group *group, const Expr *list)
{
    const size_t count = group->parameters.count;
    const ExprList values = {count ? ARENA_ARRAY(algebra->arena, const Expr *, count) : NULL,
                             count};
    list_unpack(list, values.items, count);
    return values;
}

static void take_apart(const Algebra *algebra, ExprCall call, Application *application)
{
    ExprCall head = {FUNCTION_PAIR, call.first, NULL};
    expr_get_call(call.first, &head);
    application->function = algebra->functions.items[small_value(head.first)];
    application->parameters = head.second;
    list_unpack(call.second, application->arguments, application->function->arguments.count);
}

bool get_application(const Algebra *algebra, const Expr *expr, Application *application)
{
    ExprCall call;
    if (!expr_get_call(expr, &call) || call.function != FUNCTION_APPLY)
        return false;
    take_apart(algebra, call, application);
    return true;
}

const Expr *application_atom(const Application *application)
{
    const Recurrence *function = application->function;
    Algebra *algebra = function->algebra;
    const Expr *head = SMALL(function->number);
    if (application->parameters)
        head = pair_of(algebra, head, application->parameters);
    const Expr *arguments = list_pack(algebra, application->arguments, function->arguments.count);
    return atom_intern(algebra, (ExprCall){FUNCTION_APPLY, head, arguments}, 0);
}

const Expr *instantiate(const Application *application, const Expr *expr)
{
    const Recurrence *function = application->function;
    if (!function || expr_is_number(expr))
        return expr;
    Algebra *algebra = function->algebra;
    Substitution *values = substitution_new(algebra);
    for (size_t i = 0; i < function->arguments.count; i++)
        substitution_set(values, function->arguments.items[i], application->arguments[i]);
    const ExprList parameters = application->parameters ? parameter_values(algebra, function->group,
                                                                           application->parameters)
                                                        : (ExprList){0};
    for (size_t i = 0; i < parameters.count; i++)
        substitution_set(values, function->group->parameters.items[i], parameters.items[i]);
    return substitution_apply(values, expr);
}

static bool has_large_argument(const Application *application)
{
    for (size_t i = 0; i < application->function->arguments.count; i++) {
        long value = LARGE_ARGUMENT;
        if (expr_is_integer(application->arguments[i]) &&
            (!expr_get_long(application->arguments[i], &value) || value >= LARGE_ARGUMENT ||
             value <= -LARGE_ARGUMENT))
            return true;
    }
    return false;
}

const Expr *application_value(const Application *application)
{
    Recurrence *function = application->function;
    Algebra *algebra = function->algebra;
    if (algebra->status || !application->parameters)
        return application_atom(application);
    if (!function->group->recurs && function->clauses.count == 1 &&
        !function->clauses.items->guards.count)
        return algebra_spend(algebra, 1000)
                   ? instantiate(application, function->clauses.items->formula)
                   : ZERO;
    const Variable *known =
        function->has_overrun ? variable_of(application_atom(application)) : NULL;
    if (known && known->atom->total)
        return known->expr;
    bool is_too_long = false;
    const Expr *value =
        function->group->recurs && !function->is_internal && has_large_argument(application)
            ? value_by_solution(application)
            : NULL;
    value = value ? value : value_by_clauses(application, &is_too_long);
    value = value ? value : application_atom(application);
    if (is_too_long && !algebra->status) {
        function->has_overrun = true;
        variable_of(value)->atom->total = value;
    }
    return algebra->status ? ZERO : value;
}

const Expr *application_call(Algebra *algebra, ExprCall call)
{
    Application application;
    take_apart(algebra, call, &application);
    return application_value(&application);
}

static Application application_of(Recurrence *function, const Expr *const *arguments)
{
    const Group *group = function->group;
    Application application = {function, {0}, NULL};
    for (size_t i = 0; i < function->arguments.count; i++)
        application.arguments[i] = arguments[i];
    if (group)
        application.parameters =
            list_pack(function->algebra, group->parameters.items, group->parameters.count);
    return application;
}

const Expr *recurrence_apply(Recurrence *function, const Expr *const *arguments)
{
    const Application application = application_of(function, arguments);
    return application_value(&application);
}

const Expr *recurrence_evaluate(Recurrence *function, const Expr *const *arguments)
{
    const Application application = application_of(function, arguments);
    bool is_too_long = false;
    return value_by_clauses(&application, &is_too_long);
}

/* ---- Walks ---- */

static bool holds_application(const Variable *variable, const void *unused)
{
    (void)unused;
    return variable->atom && variable->atom->has_application;
}

bool expr_has_application(const Expr *expr)
{
    return poly_has_variable(expr_numerator(expr), holds_application, NULL) ||
           poly_has_variable(expr_denominator(expr), holds_application, NULL);
}

bool is_recursive(const Variable *variable, const void *unused)
{
    (void)unused;
    return variable->atom && variable->atom->has_recursive_call;
}

bool is_recursive_call(const Variable *variable, const void *unused)
{
    return is_recursive(variable, unused) && variable->atom->call.function == FUNCTION_APPLY &&
           expr_is_number(variable->atom->call.first);
}

bool expr_recurs(const Expr *expr)
{
    return poly_has_variable(expr_numerator(expr), is_recursive, NULL) ||
           poly_has_variable(expr_denominator(expr), is_recursive, NULL);
}

Variables atoms_with_applications(Algebra *algebra, const Expr *expr)
{
    Variables found = {0};
    if (!expr_has_application(expr))
        return found;
    size_t kept = 0;
    algebra->pass++;
    variables_gather(algebra, expr, algebra->arena, &found);
    for (size_t i = 0; i < found.count; i++) {
        if (!holds_application(found.items[i], NULL))
            continue;
        const Atom *atom = found.items[i]->atom;
        found.items[kept++] = found.items[i];
        variables_gather(algebra, atom->call.first, algebra->arena, &found);
        variables_gather(algebra, atom->call.second, algebra->arena, &found);
        variables_gather(algebra, atom->term, algebra->arena, &found);
    }
    found.count = kept;
    return found;
}

typedef struct {
    Algebra *algebra;
    ApplicationRule *rule;
    void *context;
} Rewriting;

static FactorRule rewrite_factor;

static const Expr *rewritten(Rewriting *rewriting, const Expr *expr)
{
    return expr ? expr_rewrite(rewriting->algebra, expr, rewrite_factor, rewriting) : NULL;
}

static const Expr *rewrite_atom(Rewriting *rewriting, const Variable *variable)
{
    Algebra *algebra = rewriting->algebra;
    FiniteSum sum;
    if (expr_get_finite_sum(algebra, variable->expr, &sum))
        return expr_finite_sum(algebra, (FiniteSum){rewritten(rewriting, sum.term), sum.index,
                                                    rewritten(rewriting, sum.first),
                                                    rewritten(rewriting, sum.last)});
    const ExprCall old = variable->atom->call;
    const Expr *first = rewritten(rewriting, old.first), *second = rewritten(rewriting, old.second);
    const Expr *value = first == old.first && second == old.second
                            ? variable->expr
                            : expr_call(algebra, old.function, first, second);
    Application application;
    const Expr *replacement =
        old.function == FUNCTION_APPLY && get_application(algebra, value, &application)
            ? rewriting->rule(&application, rewriting->context)
            : NULL;
    return replacement ? replacement : value;
}

static const Expr *rewrite_factor(Factor factor, void *context)
{
    Rewriting *rewriting = context;
    if (!holds_application(factor.variable, NULL) || !algebra_spend(rewriting->algebra, 1000))
        return NULL;
    const Expr *value = rewrite_atom(rewriting, factor.variable);
    return value == factor.variable->expr
               ? NULL
               : quotient_power(rewriting->algebra, value, factor.exponent);
}

const Expr *rewrite_applications(Algebra *algebra, const Expr *expr, ApplicationRule *rule,
                                 void *context)
{
    return rewritten(&(Rewriting){algebra, rule, context}, expr);
}
