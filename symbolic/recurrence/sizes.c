/* Finding the size: the one combination of the arguments, such as n, last - first or N - i, on
 * which a recursion depends. Arguments that are passed on as they are become parameters. */
#include "symbolic/recurrence/problem.h"

enum { MOST_SIZES = 8 };

static bool changes(const Problem *problem, size_t place)
{
    const Recurrences members = problem->original.function->group->members;
    for (size_t i = 0; i < members.count; i++) {
        const Applications calls = applications_of(members.items[i]);
        for (size_t j = 0; j < calls.count; j++)
            if (!calls.items[j].parameters &&
                calls.items[j].arguments[place] != members.items[i]->arguments.items[place])
                return true;
    }
    return false;
}

/* An argument that changes, and whose coefficient in the size is 1 or -1; else NULL. */
static const Expr *pivot_of(const Problem *problem, const Expr *size, const Expr **coefficient)
{
    for (size_t i = 0; i < problem->original.function->arguments.count; i++) {
        ExprList line;
        if (expr_coefficients(problem->algebra, size, problem->original.arguments[i], &line) &&
            line.count == 2 && (line.items[1] == ONE || line.items[1] == SMALL(-1)) &&
            changes(problem, i)) {
            *coefficient = line.items[1];
            return problem->original.arguments[i];
        }
    }
    return NULL;
}

static void offer(const Problem *problem, ExprVector *sizes, const Expr *expr)
{
    Algebra *algebra = problem->algebra;
    const Expr *size = expr_primitive(algebra, expr_sub(algebra, expr, expr_constant_term(expr)));
    const Expr *coefficient = NULL;
    if (sizes->count >= MOST_SIZES || expr_has_application(size) ||
        !(problem->stays_whole ? expr_is_whole_valued(size)
                               : expr_term_count(size) == 1 && expr_is_polynomial(size)) ||
        !pivot_of(problem, size, &coefficient))
        return;
    size = expr_mul(algebra, size, coefficient);
    for (size_t i = 0; i < sizes->count; i++)
        if (expr_equal(sizes->items[i], size))
            return;
    VECTOR_PUSH(algebra->arena, *sizes, size);
    VECTOR_PUSH(algebra->arena, *sizes, expr_neg(algebra, size));
}

static Application member_at(const Problem *problem, Recurrence *member)
{
    Application call = problem->original;
    call.function = member;
    return call;
}

ExprVector possible_sizes(const Problem *problem)
{
    const Recurrence *function = problem->original.function;
    const Recurrences members = function->group->members;
    ExprVector sizes = {0};
    for (size_t i = 0; i < members.count; i++)
        if (members.items[i]->arguments.count != function->arguments.count)
            return sizes;
    for (size_t i = 0; i < members.count; i++) {
        const Application call = member_at(problem, members.items[i]);
        for (size_t j = 0; j < call.function->clauses.count; j++) {
            const ClauseGuards guards = call.function->clauses.items[j].guards;
            for (size_t k = 0; k < guards.count; k++)
                offer(problem, &sizes, instantiate(&call, guards.items[k].expr));
        }
    }
    for (size_t i = 0; i < function->arguments.count; i++)
        offer(problem, &sizes, problem->original.arguments[i]);
    return sizes;
}

/* ---- The clauses in the size ---- */

typedef struct {
    Problem *problem;
    Recurrences reduced; /* in the order of the group's members */
    const Expr *formal;  /* the size, as their argument */
    const Expr *pivot, *pivot_value;
    ExprVector changing;
} Reduction;

static const Expr *reduce_call(const Application *call, void *context)
{
    const Reduction *reduction = context;
    const Problem *problem = reduction->problem;
    const Recurrences members = problem->original.function->group->members;
    size_t member = 0;
    while (member < members.count && members.items[member] != call->function)
        member++;
    if (call->parameters || member == members.count)
        return NULL;
    Substitution *values = substitution_new(problem->algebra);
    for (size_t i = 0; i < call->function->arguments.count; i++)
        substitution_set(values, problem->original.arguments[i], call->arguments[i]);
    const Expr *size = substitution_apply(values, problem->size);
    return recurrence_apply(reduction->reduced.items[member], &size);
}

/* A sum from `first` to `last` depends on their difference alone once it starts at 0. */
static const Expr *sum_from_zero(Factor factor, void *algebra)
{
    FiniteSum sum;
    if (!expr_get_finite_sum(algebra, factor.variable->expr, &sum) || expr_is_constant(sum.first))
        return NULL;
    const Expr *term =
        expr_substitute(algebra, sum.term, sum.index, expr_add(algebra, sum.index, sum.first));
    const FiniteSum moved = {term, sum.index, ZERO, expr_sub(algebra, sum.last, sum.first)};
    return quotient_power(algebra, expr_finite_sum(algebra, moved), factor.exponent);
}

/* NULL if an argument that changes is left in it. */
static const Expr *in_size(Reduction *reduction, const Application *member, const Expr *expr)
{
    Algebra *algebra = reduction->problem->algebra;
    expr = expr_rewrite(algebra, instantiate(member, expr), sum_from_zero, algebra);
    expr = rewrite_applications(algebra, expr, reduce_call, reduction);
    expr = expr_substitute(algebra, expr, reduction->pivot, reduction->pivot_value);
    for (size_t i = 0; i < reduction->changing.count; i++)
        if (expr_depends_on(expr, reduction->changing.items[i]))
            return NULL;
    return expr;
}

static bool reduce_clause(Reduction *reduction, const Application *member, Clause clause,
                          Recurrence *reduced)
{
    Problem *problem = reduction->problem;
    ClauseGuards kept = {ARENA_ARRAY(problem->algebra->arena, ClauseGuard, clause.guards.count), 0};
    for (size_t i = 0; i < clause.guards.count; i++) {
        ClauseGuard guard = clause.guards.items[i];
        guard.expr = in_size(reduction, member, guard.expr);
        if (!guard.expr)
            return false;
        if (expr_depends_on(guard.expr, reduction->formal)) {
            kept.items[kept.count++] = guard;
            continue;
        }
        const Truth truth = decide(problem, guard);
        if (truth != TRUTH_YES)
            return truth == TRUTH_NO;
    }
    const Expr *formula = in_size(reduction, member, clause.formula);
    if (formula)
        recurrence_add_guarded_clause(reduced, kept, under_assumptions(problem, formula));
    return formula != NULL;
}

bool reduce_to_size(Problem *problem, const Expr *size)
{
    Algebra *algebra = problem->algebra;
    const Recurrence *function = problem->original.function;
    const Recurrences members = function->group->members;
    const Expr *sign = ONE;
    Reduction reduction = {.problem = problem,
                           .formal =
                               problem->stays_whole ? problem->n : expr_fresh_symbol(algebra, "n"),
                           .pivot = pivot_of(problem, size, &sign)};
    problem->size = size;
    reduction.pivot_value =
        expr_add(algebra, reduction.pivot,
                 expr_mul(algebra, sign, expr_sub(algebra, reduction.formal, size)));
    for (size_t i = 0; i < function->arguments.count; i++)
        if (changes(problem, i))
            VECTOR_PUSH(algebra->arena, reduction.changing, problem->original.arguments[i]);
    for (size_t i = 0; i < members.count; i++) {
        Recurrence *reduced = recurrence_new(algebra, "", (ExprList){&reduction.formal, 1});
        reduced->is_internal = true;
        problem->target = members.items[i] == function ? reduced : problem->target;
        VECTOR_PUSH(algebra->arena, reduction.reduced, reduced);
    }
    for (size_t i = 0; i < members.count; i++) {
        const Application member = member_at(problem, members.items[i]);
        for (size_t j = 0; j < member.function->clauses.count; j++)
            if (!reduce_clause(&reduction, &member, member.function->clauses.items[j],
                               reduction.reduced.items[i]))
                return false;
    }
    recurrence_close(problem->target);
    problem->m = whole_symbol(algebra, "m");
    return !algebra->status;
}
