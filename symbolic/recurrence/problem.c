/* Deciding guards for large sizes, and the formula that is then left. */
#include "symbolic/recurrence/problem.h"

#include "symbolic/roots.h"

enum { LARGEST_START = 1 << 30 };

const Expr *whole_symbol(Algebra *algebra, const char *hint)
{
    const Expr *symbol = expr_fresh_symbol(algebra, hint);
    variable_of(symbol)->is_whole = true;
    return symbol;
}

/* ---- The problem ---- */

static bool call_is_whole(const Application *call)
{
    const ExprList formals = call->function->arguments;
    for (size_t i = 0; i < formals.count; i++)
        if (is_tested(call->function->group, formals.items[i]) &&
            !is_whole_with_symbols(call->arguments[i]))
            return false;
    return true;
}

static bool stays_whole(Algebra *algebra, const Group *group)
{
    for (size_t i = 0; i < group->members.count; i++) {
        const Applications calls = applications_of(group->members.items[i]);
        for (size_t j = 0; j < calls.count; j++)
            if (!calls.items[j].parameters && !call_is_whole(&calls.items[j]))
                return false;
    }
    return !algebra->status;
}

Problem problem_new(Recurrence *function)
{
    Algebra *algebra = function->algebra;
    const Group *group = function->group;
    Problem problem = {.algebra = algebra,
                       .original = {.function = function},
                       .stays_whole = stays_whole(algebra, group),
                       .n = whole_symbol(algebra, "n"),
                       .start = NO_START};
    for (size_t i = 0; i < function->arguments.count; i++)
        problem.original.arguments[i] =
            problem.stays_whole && is_tested(group, function->arguments.items[i])
                ? whole_symbol(algebra, "x")
                : expr_fresh_symbol(algebra, "x");
    const Expr **values = ARENA_ARRAY(algebra->arena, const Expr *, group->parameters.count);
    for (size_t i = 0; i < group->parameters.count; i++)
        values[i] = is_tested(group, group->parameters.items[i]) ? whole_symbol(algebra, "p")
                                                                 : group->parameters.items[i];
    problem.original.parameters = list_pack(algebra, values, group->parameters.count);
    return problem;
}

const Expr *problem_restore(const Problem *problem, const Expr *expr)
{
    const Recurrence *function = problem->original.function;
    const ExprList values =
        parameter_values(problem->algebra, function->group, problem->original.parameters);
    Substitution *back = substitution_new(problem->algebra);
    for (size_t i = 0; i < function->arguments.count; i++)
        substitution_set(back, problem->original.arguments[i], function->arguments.items[i]);
    for (size_t i = 0; i < values.count; i++)
        substitution_set(back, values.items[i], function->group->parameters.items[i]);
    return substitution_apply(back, expr);
}

/* ---- Guards ---- */

/* `condition >= 0` for a whole condition, with no common factor in its variable terms. */
static const Expr *tightened(Algebra *algebra, const Expr *condition)
{
    const Expr *constant = expr_constant_term(condition);
    const Expr *rest = expr_sub(algebra, condition, constant);
    const Expr *content = poly_content(algebra, rest);
    return expr_add(algebra, expr_div(algebra, rest, content),
                    number_floor(algebra, expr_div(algebra, constant, content)));
}

static Truth assumed(Problem *problem, const Expr *condition)
{
    Algebra *algebra = problem->algebra;
    condition = tightened(algebra, condition);
    const Expr *opposite = expr_sub(algebra, SMALL(-1), condition);
    ExprList trial = problem->assumptions;
    if (!conditions_add(algebra, &trial, opposite))
        return TRUTH_YES;
    trial = problem->assumptions;
    if (!conditions_add(algebra, &trial, condition))
        return TRUTH_NO;
    if (!problem->question)
        problem->question =
            number_sign(expr_term_coefficient(condition, 0)) > 0 ? condition : opposite;
    return TRUTH_UNKNOWN;
}

static Truth decide_by_assumptions(Problem *problem, ClauseGuard guard)
{
    Algebra *algebra = problem->algebra;
    const Expr *expr = expr_primitive(algebra, guard.expr);
    if (!expr_is_whole_valued(expr) || expr_is_number(expr))
        return TRUTH_UNKNOWN;
    if (guard.relation == GUARD_NOT_NEGATIVE || guard.relation == GUARD_POSITIVE)
        return assumed(problem, expr_sub(algebra, expr, SMALL(guard.relation == GUARD_POSITIVE)));
    Truth is_zero = assumed(problem, expr_neg(algebra, expr));
    is_zero = is_zero == TRUTH_YES ? assumed(problem, expr) : is_zero;
    if (is_zero == TRUTH_UNKNOWN)
        return is_zero;
    return (is_zero == TRUTH_YES) == (guard.relation == GUARD_ZERO) ? TRUTH_YES : TRUTH_NO;
}

/* A polynomial keeps the sign of its first term beyond its last root. */
static Truth decide_for_large(Problem *problem, ClauseGuard guard)
{
    Algebra *algebra = problem->algebra;
    RootList roots;
    if (!expr_is_polynomial(guard.expr) ||
        !expr_real_roots(algebra, guard.expr, problem->m, NULL, NULL, &roots))
        return TRUTH_UNKNOWN;
    const bool holds =
        guard_accepts(guard.relation, (ExprSign)number_sign(expr_term_coefficient(guard.expr, 0)));
    if (roots.count) {
        Root *last = &roots.items[roots.count - 1];
        long before = 0; /* the last m that may differ */
        root_refine(algebra, last, number_inverse(algebra, SMALL(4)));
        if (!expr_get_long(number_floor(algebra, last->high), &before) || before > LARGEST_START ||
            before < -LARGEST_START)
            return TRUTH_UNKNOWN;
        before -= last->low == SMALL(before) && root_is_exact(last) &&
                  guard_accepts(guard.relation, SIGN_ZERO) == holds;
        const long start = problem->period * before + problem->offset + 1;
        problem->start = start > problem->start ? start : problem->start;
    }
    return holds ? TRUTH_YES : TRUTH_NO;
}

Truth decide(Problem *problem, ClauseGuard guard)
{
    const ExprSign sign = expr_sign(problem->algebra, guard.expr);
    if (sign != SIGN_UNKNOWN)
        return guard_accepts(guard.relation, sign) ? TRUTH_YES : TRUTH_NO;
    if (expr_recurs(guard.expr))
        return TRUTH_UNKNOWN;
    return problem->m && expr_depends_on(guard.expr, problem->m)
               ? decide_for_large(problem, guard)
               : decide_by_assumptions(problem, guard);
}

/* Where one guard fails, nothing that the others needed or asked counts. */
static Truth decide_all(Problem *problem, const Application *call, ClauseGuards guards)
{
    Problem together = *problem;
    Truth truth = TRUTH_YES;
    for (size_t i = 0; i < guards.count; i++) {
        Problem alone = *problem;
        const Expr *expr = for_large_sizes(&alone, instantiate(call, guards.items[i].expr));
        const Truth one = decide(&alone, (ClauseGuard){expr, guards.items[i].relation});
        if (one == TRUTH_NO) {
            *problem = alone;
            return TRUTH_NO;
        }
        truth = one == TRUTH_UNKNOWN ? one : truth;
        together.start = alone.start > together.start ? alone.start : together.start;
        together.question = together.question ? together.question : alone.question;
    }
    *problem = together;
    return truth;
}

const Expr *formula_that_holds(Problem *problem, const Application *call)
{
    const Clauses clauses = call->function->clauses;
    for (size_t i = 0; i < clauses.count; i++) {
        const Truth truth = decide_all(problem, call, clauses.items[i].guards);
        if (truth != TRUTH_NO)
            return truth == TRUTH_YES ? instantiate(call, clauses.items[i].formula) : NULL;
    }
    return NULL;
}

/* ---- Formulas for large sizes ---- */

static const Expr *solved_for_large(Problem *problem, const Expr *atom)
{
    const SolutionRegions regions = expr_regions(problem->algebra, atom, MOST_REGIONS);
    for (size_t i = 0; i < regions.count; i++) {
        const Application nothing = {0};
        const ExprList conditions = regions.items[i].conditions;
        ClauseGuards guards = {ARENA_ARRAY(problem->algebra->arena, ClauseGuard, conditions.count),
                               0};
        for (; guards.count < conditions.count; guards.count++)
            guards.items[guards.count].expr = conditions.items[guards.count];
        const Truth truth = decide_all(problem, &nothing, guards);
        const Expr *formula = regions.items[i].formula;
        if (truth != TRUTH_NO)
            return truth == TRUTH_YES ? formula : atom;
    }
    return atom;
}

static const Expr *call_for_large(Problem *problem, const Expr *atom)
{
    Application call;
    if (!get_application(problem->algebra, atom, &call))
        return atom;
    if (call.parameters)
        return solved_for_large(problem, atom);
    if (!problem->inlines || call.function == problem->target ||
        problem->depth >= (int)call.function->group->members.count)
        return atom;
    problem->depth++;
    const Expr *formula = formula_that_holds(problem, &call);
    formula = formula ? for_large_sizes(problem, formula) : atom;
    problem->depth--;
    return formula;
}

static const Expr *atom_for_large(Problem *problem, const Variable *variable)
{
    Algebra *algebra = problem->algebra;
    const ExprCall call = variable->atom->call;
    const Expr *first = for_large_sizes(problem, call.first);
    const Expr *second = call.second ? for_large_sizes(problem, call.second) : NULL;
    const bool is_same = first == call.first && second == call.second;
    FiniteSum sum;
    if (call.function == FUNCTION_SUM)
        return !is_same && expr_get_finite_sum(algebra, variable->expr, &sum)
                   ? expr_finite_sum(algebra, (FiniteSum){sum.term, sum.index, first, second})
                   : variable->expr;
    if (call.function == FUNCTION_MIN || call.function == FUNCTION_MAX) {
        const Expr *gap = expr_sub(algebra, first, second), *question = problem->question;
        Truth truth = decide(problem, (ClauseGuard){gap, GUARD_NOT_NEGATIVE});
        problem->question = question;
        if (truth != TRUTH_UNKNOWN)
            return (truth == TRUTH_YES) == (call.function == FUNCTION_MAX) ? first : second;
    }
    const Expr *value = is_same ? variable->expr : expr_call(algebra, call.function, first, second);
    return call.function == FUNCTION_APPLY ? call_for_large(problem, value) : value;
}

static const Expr *factor_for_large(Factor factor, void *context)
{
    Problem *problem = context;
    if (!factor.variable->atom || !algebra_spend(problem->algebra, 1000))
        return NULL;
    const Expr *value = atom_for_large(problem, factor.variable);
    return value == factor.variable->expr
               ? NULL
               : quotient_power(problem->algebra, value, factor.exponent);
}

const Expr *for_large_sizes(Problem *problem, const Expr *expr)
{
    return expr_rewrite(problem->algebra, expr, factor_for_large, problem);
}

const Expr *under_assumptions(const Problem *problem, const Expr *expr)
{
    Problem silent = *problem;
    silent.m = NULL;
    return for_large_sizes(&silent, expr);
}

const Expr *tail_of(Problem *problem, Recurrence *member, long period, long offset)
{
    Algebra *algebra = problem->algebra;
    const Expr *size =
        expr_add(algebra, expr_mul(algebra, SMALL(period), problem->m), SMALL(offset));
    problem->period = period;
    problem->offset = offset;
    const Expr *formula = problem->restated && member == problem->target
                              ? expr_substitute(algebra, problem->restated, problem->n, size)
                              : formula_that_holds(problem, &(Application){member, {size}, NULL});
    formula = formula ? for_large_sizes(problem, formula) : NULL;
    return algebra_take_undefined(algebra) || algebra->status ? NULL : formula;
}

bool linear_form_of(Algebra *algebra, const Expr *formula, LinearForm *form)
{
    *form = (LinearForm){.toll = ZERO};
    if (!formula || expr_recurs(expr_denominator(formula)))
        return false;
    const ExprParts parts = poly_split(algebra, expr_numerator(formula), is_recursive, NULL);
    for (size_t i = 0; i < parts.count; i++) {
        const Expr *atom = parts.items[i].monomial;
        LinearCall call = {
            NULL, atom, expr_div(algebra, parts.items[i].coefficient, expr_denominator(formula))};
        Application application;
        if (atom == ONE) {
            form->toll = call.coefficient;
            continue;
        }
        if (get_application(algebra, atom, &application) && !application.parameters &&
            !expr_recurs(application.arguments[0]))
            call = (LinearCall){application.function, application.arguments[0], call.coefficient};
        else if (!variable_of(atom) || !variable_of(atom)->atom->term)
            return false;
        VECTOR_PUSH(algebra->arena, form->calls, call);
    }
    return !algebra->status;
}

/* ---- Values ---- */

const Expr *target_value(const Problem *problem, long size)
{
    const Expr *value = recurrence_evaluate(problem->target, (const Expr *[]){SMALL(size)});
    value = value ? under_assumptions(problem, value) : NULL;
    return algebra_take_undefined(problem->algebra) || problem->algebra->status ? NULL : value;
}

const Expr *formula_value(const Problem *problem, const Expr *formula, long size)
{
    const Expr *value = expr_substitute(problem->algebra, formula, problem->n, SMALL(size));
    value = under_assumptions(problem, value);
    return algebra_take_undefined(problem->algebra) || problem->algebra->status ? NULL : value;
}

bool are_same(Algebra *algebra, const Expr *left, const Expr *right)
{
    return left && right && expr_sub(algebra, left, right) == ZERO && !algebra->status;
}
