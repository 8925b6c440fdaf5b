/* The leading term of a recurrence that has no closed form: by the theorem of Akra and Bazzi where
 * the calls divide the size, and by the dominant root where they subtract from it.
 *
 * Either way the calls have a weight g, which is what they give back of a sequence that grows as
 * the toll does. Below 1 the toll leads, and at 1 it gains a factor. Above 1 the calls lead, with
 * a constant that depends on the base cases, and is written as a symbol. */
#include "symbolic/recurrence/problem.h"

#include "symbolic/calculus.h"
#include "symbolic/roots.h"

#include <math.h>

enum { LONGEST_PERIOD = 4, BISECTIONS = 100, POWER_SCALE = 10000, RATIO_SCALE = 1000000 };

/* The coefficient of a call, and the share of the size that it keeps or the number that it takes.
 */
typedef struct {
    const Expr *coefficient, *step;
} Branch;

typedef struct {
    Problem *problem;
    VECTOR(Branch) branches;
    bool divides;
    Order toll; /* in n */
} Recursion;

static bool add_branch(Recursion *recursion, LinearCall call, const Expr *size)
{
    const Problem *problem = recursion->problem;
    Algebra *algebra = problem->algebra;
    if (call.function != problem->target || !expr_is_number(call.coefficient) ||
        number_sign(call.coefficient) <= 0)
        return false;
    const Expr *step = expr_sub(algebra, size, call.argument);
    const bool divides = !expr_is_number(step);
    if (divides) {
        const Expr *leading = expr_leading_term(algebra, call.argument, problem->m);
        step = leading ? expr_div(algebra, leading,
                                  expr_mul(algebra, SMALL(problem->period), problem->m))
                       : ZERO;
    }
    if (!expr_is_number(step) || number_sign(step) <= 0 ||
        (divides && number_sign(expr_sub(algebra, ONE, step)) <= 0) ||
        (recursion->branches.count && divides != recursion->divides))
        return false;
    recursion->divides = divides;
    VECTOR_PUSH(algebra->arena, recursion->branches, (Branch){call.coefficient, step});
    return true;
}

static bool read_recursion(Recursion *recursion, long period, long offset)
{
    Problem *problem = recursion->problem;
    Algebra *algebra = problem->algebra;
    const Expr *size =
        expr_add(algebra, expr_mul(algebra, SMALL(period), problem->m), SMALL(offset));
    LinearForm form;
    if (!linear_form_of(algebra, tail_of(problem, problem->target, period, offset), &form))
        return false;
    for (size_t i = 0; i < form.calls.count; i++)
        if (!add_branch(recursion, form.calls.items[i], size))
            return false;
    const Expr *m = expr_div(algebra, expr_sub(algebra, problem->n, SMALL(offset)), SMALL(period));
    return form.calls.count &&
           expr_order(algebra, expr_substitute(algebra, form.toll, problem->m, m), problem->n,
                      &recursion->toll);
}

/* ---- Where the calls lead ---- */

static double weight_at(const Recursion *recursion, double exponent)
{
    Algebra *algebra = recursion->problem->algebra;
    double weight = 0;
    for (size_t i = 0; i < recursion->branches.count; i++) {
        const Branch branch = recursion->branches.items[i];
        const double step = expr_to_double(algebra, branch.step);
        weight += expr_to_double(algebra, branch.coefficient) *
                  (recursion->divides ? pow(step, exponent) : exp(-step * exponent));
    }
    return weight;
}

static const Expr *rounded(Algebra *algebra, double value, long scale)
{
    return expr_ratio(algebra, lround(value * (double)scale), scale);
}

/* NULL unless it grows. The root is exact where all calls are of one share. */
static const Expr *homogeneous_order(const Recursion *recursion)
{
    Algebra *algebra = recursion->problem->algebra;
    const Expr *n = recursion->problem->n, *share = recursion->branches.items->step, *calls = ZERO;
    for (size_t i = 0; i < recursion->branches.count; i++) {
        calls = expr_add(algebra, calls, recursion->branches.items[i].coefficient);
        share = share && expr_equal(share, recursion->branches.items[i].step) ? share : NULL;
    }
    double low = 0, high = 25;
    if (number_sign(expr_sub(algebra, calls, ONE)) < 0 || weight_at(recursion, high) > 1)
        return NULL;
    if (recursion->divides && share)
        return expr_pow(algebra, n, logarithm(algebra, calls, number_inverse(algebra, share)));
    for (int i = 0; i < BISECTIONS; i++)
        *(weight_at(recursion, (low + high) / 2) > 1 ? &low : &high) = (low + high) / 2;
    return recursion->divides ? expr_pow(algebra, n, rounded(algebra, low, POWER_SCALE))
                              : expr_pow(algebra, rounded(algebra, exp(low), RATIO_SCALE), n);
}

/* With a negative toll or base case, the constant might be zero. */
static const Expr *with_constant(const Problem *problem, const Expr *order, const Expr *toll)
{
    enum { SIZES_TRIED = 24 };
    Recurrence *function = problem->original.function;
    if (!order || (toll != ZERO && !is_positive_form(toll)) || problem->start == NO_START)
        return NULL;
    for (long size = SIZES_TRIED / 2; problem->stays_whole && size < SIZES_TRIED; size++)
        if (!is_positive_form(target_value(problem, problem->start + size)))
            return NULL;
    if (!function->constant)
        function->constant = expr_fresh_symbol(
            problem->algebra, arena_printf(problem->algebra->arena, "Theta_%s", function->name));
    return expr_mul(problem->algebra, function->constant, order);
}

/* ---- The three cases ---- */

static const Expr *leading_of(const Recursion *recursion)
{
    const Problem *problem = recursion->problem;
    Algebra *algebra = problem->algebra;
    const Order toll = recursion->toll;
    if (toll.leading == ZERO)
        return with_constant(problem, homogeneous_order(recursion), ZERO);
    if (!toll.ratio || (recursion->divides && toll.ratio != ONE))
        return !toll.ratio ||
                       expr_sign(algebra, expr_sub(algebra, toll.ratio, ONE)) == SIGN_POSITIVE
                   ? toll.leading
                   : NULL;
    const Expr *weight = ZERO, *pace = ZERO;
    for (size_t i = 0; i < recursion->branches.count; i++) {
        const Branch branch = recursion->branches.items[i];
        const Expr *part = expr_mul(
            algebra, branch.coefficient,
            recursion->divides ? expr_pow(algebra, branch.step, toll.power)
                               : expr_pow(algebra, toll.ratio, expr_neg(algebra, branch.step)));
        const Expr *stride = recursion->divides
                                 ? logarithm(algebra, number_inverse(algebra, branch.step), NULL)
                                 : branch.step;
        weight = expr_add(algebra, weight, part);
        pace = expr_add(algebra, pace, expr_mul(algebra, part, stride));
    }
    const Expr *slack = expr_sub(algebra, ONE, weight);
    const Expr *degree = expr_add(algebra, recursion->divides ? toll.logs : toll.power, ONE);
    const ExprSign sign = expr_sign(algebra, slack);
    if (sign == SIGN_NEGATIVE)
        return with_constant(problem, homogeneous_order(recursion),
                             toll.leading ? toll.leading : ZERO);
    if (!toll.leading || sign == SIGN_UNKNOWN)
        return NULL;
    if (sign == SIGN_POSITIVE)
        return expr_div(algebra, toll.leading, slack);
    const Expr *gain = recursion->divides ? logarithm(algebra, problem->n, NULL) : problem->n;
    return expr_sign(algebra, degree) == SIGN_POSITIVE
               ? expr_div(algebra, expr_mul(algebra, toll.leading, gain),
                          expr_mul(algebra, degree, pace))
               : NULL;
}

/* Where the clauses take turns, all must give the same. */
static const Expr *leading_with_period(Problem *problem, long period)
{
    const Expr *leading = NULL;
    for (long offset = 0; offset < period; offset++) {
        Recursion recursion = {.problem = problem};
        const Expr *own =
            read_recursion(&recursion, period, offset) ? leading_of(&recursion) : NULL;
        if (!own || (leading && !expr_equal(leading, own)))
            return NULL;
        leading = own;
    }
    return leading;
}

/* Functions that each call themselves too: the largest root, where it outgrows every toll. */
static const Expr *leading_of_system(Problem *problem)
{
    Algebra *algebra = problem->algebra;
    ExprVector tolls = {0};
    long reach = 0;
    RootList roots;
    problem->inlines = false;
    const Expr *polynomial = characteristic_of(problem, 1, &tolls, &reach);
    if (!polynomial || !expr_real_roots(algebra, polynomial, problem->n, ONE, NULL, &roots) ||
        !roots.count || roots.items[roots.count - 1].low == ONE)
        return NULL;
    for (size_t i = 0; i < tolls.count; i++)
        if (expr_degree(tolls.items[i], problem->m) < 0 ||
            !is_positive_form(tail_of(problem, problem->target->group->members.items[i], 1, 0)))
            return NULL;
    const double root = root_value(algebra, &roots.items[roots.count - 1]);
    return root < RATIO_SCALE
               ? with_constant(problem,
                               expr_pow(algebra, rounded(algebra, root, RATIO_SCALE), problem->n),
                               ZERO)
               : NULL;
}

static const Expr *leading_in_size(Problem *problem)
{
    const Expr *leading = NULL;
    problem->inlines = true;
    for (long period = 1; !leading && period <= LONGEST_PERIOD; period++)
        leading = leading_with_period(problem, period);
    return leading ? leading : leading_of_system(problem);
}

/* Whether the size grows with the symbol, and nothing else that the function takes has it. */
static bool grows_by_size(const Problem *problem, const Application *call, const Expr *symbol)
{
    Algebra *algebra = problem->algebra;
    const ExprList others = problem->target->group->parameters;
    Order order;
    for (size_t i = 0; i < others.count; i++)
        if (expr_depends_on(instantiate(call, problem_restore(problem, others.items[i])), symbol))
            return false;
    const Expr *size = instantiate(call, problem_restore(problem, problem->size));
    return expr_order(algebra, size, symbol, &order) && is_positive_form(order.leading) &&
           expr_eventual_sign(algebra, expr_sub(algebra, size, SMALL(INT_MAX)), symbol) !=
               SIGN_NEGATIVE &&
           expr_depends_on(order.leading, symbol);
}

const Expr *application_order(Algebra *algebra, const Expr *atom, const Expr *symbol)
{
    Application call;
    if (!get_application(algebra, atom, &call) || !call.parameters)
        return NULL;
    const SolutionRegions solved = expr_regions(algebra, atom, 1);
    bool is_for_large = solved.items->formula != atom;
    for (size_t i = 0; i < solved.items->conditions.count; i++)
        is_for_large &=
            expr_eventual_sign(algebra, solved.items->conditions.items[i], symbol) == SIGN_POSITIVE;
    if (is_for_large)
        return solved.items->formula;
    const Problem problem = problem_new(call.function);
    const ExprVector sizes = possible_sizes(&problem);
    for (size_t i = 0; i < sizes.count; i++) {
        Problem reduced = problem;
        const Expr *leading =
            reduce_to_size(&reduced, sizes.items[i]) && grows_by_size(&reduced, &call, symbol)
                ? leading_in_size(&reduced)
                : NULL;
        if (!algebra_take_undefined(algebra) && leading)
            return instantiate(
                &call, problem_restore(&reduced,
                                       expr_substitute(algebra, leading, reduced.n, reduced.size)));
    }
    return NULL;
}
