/* One call, T(n) = a(n)*T(n - d) + f(n), which unrolls into a sum; and sums over all smaller sizes,
 * which the difference of two neighbouring equations removes. Each step is an identity. */
#include "symbolic/recurrence/problem.h"

#include "symbolic/roots.h"
#include "symbolic/summation.h"

enum { WIDEST_ROOTS = 32, LONGEST_STEP = 1 << 20 };

/* In the functions below the size is m. */
static const Expr *at(const Problem *problem, const Expr *expr, const Expr *size)
{
    return expr_substitute(problem->algebra, expr, problem->m, size);
}

static const Expr *plus(const Problem *problem, const Expr *expr, long addend)
{
    return expr_add(problem->algebra, expr, SMALL(addend));
}

static bool need(Problem *problem, const Expr *expr, GuardRelation relation)
{
    return decide(problem, (ClauseGuard){expr, relation}) == TRUTH_YES;
}

/* Whether it has a value other than zero at all large sizes. */
static bool need_regular(Problem *problem, const Expr *expr)
{
    return need(problem, expr_numerator(expr), GUARD_NOT_ZERO) &&
           need(problem, expr_denominator(expr), GUARD_NOT_ZERO);
}

/* A whole ratio that may be 1 is taken to be larger; any other leaves a finite sum. */
static bool meets(Problem *problem, SumConditions conditions)
{
    for (size_t i = 0; i < conditions.count; i++)
        if (!need(problem, conditions.items[i].expr, GUARD_POSITIVE))
            return false;
    return true;
}

static const Expr *added_up(Problem *problem, FiniteSum sum)
{
    SumConditions conditions;
    const Expr *closed =
        expr_summation(problem->algebra, sum.term, sum.index, sum.first, sum.last, &conditions);
    if (closed && meets(problem, conditions))
        return closed;
    return for_large_sizes(problem, expr_finite_sum(problem->algebra, sum));
}

/* ---- A constant coefficient, and any step ---- */

/* The last call lands in the `step` sizes below the start, where one plain formula must hold. */
static const Expr *base_formula(const Problem *problem, long step, const Expr *size)
{
    Algebra *algebra = problem->algebra;
    if (step == 1)
        return target_value(problem, problem->start - 1);
    Problem window = *problem;
    window.m = NULL;
    conditions_add(algebra, &window.assumptions, plus(problem, problem->n, step - problem->start));
    conditions_add(algebra, &window.assumptions,
                   expr_sub(algebra, SMALL(problem->start - 1), problem->n));
    const Expr *formula =
        formula_that_holds(&window, &(Application){problem->target, {problem->n}, NULL});
    return formula && !expr_recurs(formula) ? expr_substitute(algebra, formula, problem->n, size)
                                            : NULL;
}

static const Expr *unroll_steps(Problem *problem, const Expr *factor, const Expr *toll, long step)
{
    Algebra *algebra = problem->algebra;
    const Expr *m = problem->m, *k = whole_symbol(algebra, "i");
    const Expr *last = rounding(algebra, FUNCTION_FLOOR,
                                expr_div(algebra, plus(problem, m, -problem->start), SMALL(step)));
    const Expr *count = plus(problem, last, 1);
    const Expr *base =
        base_formula(problem, step, expr_sub(algebra, m, expr_mul(algebra, SMALL(step), count)));
    if (!base)
        return NULL;
    const Expr *size = expr_sub(algebra, m, expr_mul(algebra, SMALL(step), k));
    const Expr *term = expr_mul(algebra, expr_pow(algebra, factor, k), at(problem, toll, size));
    return expr_add(algebra, expr_mul(algebra, expr_pow(algebra, factor, count), base),
                    added_up(problem, (FiniteSum){term, k, ZERO, last}));
}

/* ---- A summation factor ---- */

static const Expr *factorial_of(const Problem *problem, const Expr *argument)
{
    return expr_call(problem->algebra, FUNCTION_FACTORIAL, argument, NULL);
}

/* factorial(m - root), as a multiple of the factorial for the highest root, so that they cancel. */
static const Expr *factorial_from(const Problem *problem, long root, long highest)
{
    const Expr *product = factorial_of(problem, plus(problem, problem->m, -highest));
    for (long k = root; k < highest; k++)
        product = expr_mul(problem->algebra, product, plus(problem, problem->m, -k));
    return product;
}

/* A sequence that grows by m - root from m - 1 to m, for a whole root or half of an odd one. */
static const Expr *product_of_root(const Problem *problem, const Root *root, long highest)
{
    Algebra *algebra = problem->algebra;
    long twice = 0;
    if (!root_is_exact(root) || !expr_get_long(expr_add(algebra, root->low, root->low), &twice) ||
        twice < 2 * (highest - WIDEST_ROOTS))
        return NULL;
    if (twice % 2 == 0)
        return factorial_from(problem, twice / 2, highest);
    const long below = (twice - 1) / 2;
    const Expr *doubled = expr_mul(algebra, SMALL(2), plus(problem, problem->m, -below));
    return expr_div(algebra, factorial_of(problem, doubled),
                    expr_mul(algebra, expr_pow(algebra, SMALL(4), problem->m),
                             factorial_from(problem, below, highest)));
}

/* A sequence P with P(m)/P(m - 1) equal to the factor; NULL if factorials cannot give one. */
static const Expr *product_of(Problem *problem, const Expr *factor)
{
    Algebra *algebra = problem->algebra;
    RootList roots;
    long highest = 0;
    if (!expr_real_roots(algebra, factor, problem->m, NULL, NULL, &roots) ||
        !need_regular(problem, factor) ||
        (roots.count &&
         !expr_get_long(number_floor(algebra, roots.items[roots.count - 1].high), &highest)))
        return NULL;
    const Expr *product = ONE;
    for (size_t i = 0; i < roots.count; i++) {
        const Root *root = &roots.items[i];
        const Expr *one = product_of_root(problem, root, highest);
        const long times = root->is_pole ? -root->multiplicity : root->multiplicity;
        if (!one)
            return NULL;
        product = expr_mul(algebra, product, quotient_power(algebra, one, times));
        factor = expr_div(algebra, factor,
                          quotient_power(algebra, expr_sub(algebra, problem->m, root->low), times));
    }
    return expr_is_number(factor)
               ? expr_mul(algebra, product, expr_pow(algebra, factor, problem->m))
               : NULL;
}

/* A polynomial that meets as much of the toll as one can; *toll is left with the rest. */
static const Expr *polynomial_part(const Problem *problem, const Expr *factor, const Expr **toll)
{
    Algebra *algebra = problem->algebra;
    const long order = expr_degree(factor, problem->m);
    const Expr *part = ZERO;
    ExprList c;
    while (order > 0 && expr_coefficients(algebra, *toll, problem->m, &c) &&
           (long)c.count > order && !algebra->status) {
        const Expr *term = expr_mul(
            algebra, expr_div(algebra, c.items[c.count - 1], expr_term_coefficient(factor, 0)),
            quotient_power(algebra, problem->m, (long)c.count - 1 - order));
        const Expr *earlier = at(problem, term, plus(problem, problem->m, -1));
        part = expr_sub(algebra, part, term);
        *toll =
            expr_add(algebra, *toll, expr_sub(algebra, term, expr_mul(algebra, factor, earlier)));
    }
    return part;
}

static const Expr *unroll_products(Problem *problem, const Expr *factor, const Expr *toll)
{
    Algebra *algebra = problem->algebra;
    const Expr *product = product_of(problem, factor), *k = whole_symbol(algebra, "i");
    const Expr *base = product ? target_value(problem, problem->start - 1) : NULL;
    if (!base)
        return NULL;
    const Expr *part = polynomial_part(problem, factor, &toll), *before = SMALL(problem->start - 1);
    const Expr *first = expr_div(algebra, expr_sub(algebra, base, at(problem, part, before)),
                                 at(problem, product, before));
    const Expr *term = at(problem, expr_div(algebra, toll, product), k);
    const Expr *sum = added_up(problem, (FiniteSum){term, k, SMALL(problem->start), problem->m});
    return expr_add(algebra, part, expr_mul(algebra, product, expr_add(algebra, first, sum)));
}

/* H(m + k) in terms of H(m), for a small k. */
static const Expr *lowered_harmonic(Factor factor, void *context)
{
    const Problem *problem = context;
    Algebra *algebra = problem->algebra;
    ExprCall call;
    long steps = 0;
    if (!expr_get_call(factor.variable->expr, &call) || call.function != FUNCTION_HARMONIC ||
        !expr_get_long(expr_sub(algebra, call.first, problem->m), &steps) || steps < -2 ||
        steps > 2)
        return NULL;
    const Expr *gap = steps < 0 ? expr_neg(algebra, harmonic_gap(algebra, call.first, -steps))
                                : harmonic_gap(algebra, problem->m, steps);
    const Expr *plain = expr_call(algebra, FUNCTION_HARMONIC, problem->m, NULL);
    return quotient_power(algebra, expr_add(algebra, plain, gap), factor.exponent);
}

const Expr *solve_first_order(Problem *problem)
{
    Algebra *algebra = problem->algebra;
    LinearForm form;
    long step = 0;
    problem->inlines = true;
    if (!linear_form_of(algebra, tail_of(problem, problem->target, 1, 0), &form) ||
        form.calls.count != 1 || form.calls.items->function != problem->target ||
        !expr_get_long(expr_sub(algebra, problem->m, form.calls.items->argument), &step) ||
        step < 1 || step > LONGEST_STEP || problem->start == NO_START)
        return NULL;
    const Expr *factor = form.calls.items->coefficient, *formula = NULL;
    if (step == 1 && (expr_is_number(factor) || expr_depends_on(factor, problem->m)))
        formula = unroll_products(problem, factor, form.toll);
    else if (!expr_depends_on(factor, problem->m))
        formula = unroll_steps(problem, factor, form.toll, step);
    if (!formula)
        return NULL;
    const Expr *lowered = expr_rewrite(algebra, formula, lowered_harmonic, problem);
    if (problem->start > 0 && expr_is_polynomial(lowered))
        formula = lowered;
    return at(problem, formula, problem->n);
}

/* ---- Sums over all smaller sizes ---- */

/* What a sum gains from m - 1 to m, if its term does not change with m, read in one direction or
 * the other, and only the top of its range moves. */
static const Expr *gain_of(Problem *problem, const Expr *atom)
{
    Algebra *algebra = problem->algebra;
    FiniteSum sum;
    if (!expr_get_finite_sum(algebra, atom, &sum) || expr_depends_on(sum.first, problem->m) ||
        !expr_is_integer(expr_sub(algebra, expr_sub(algebra, sum.last, sum.first), problem->m)) ||
        !need(problem, expr_sub(algebra, sum.last, sum.first), GUARD_NOT_NEGATIVE))
        return NULL;
    if (!expr_depends_on(sum.term, problem->m))
        return expr_substitute(algebra, sum.term, sum.index, sum.last);
    const Expr *mirrored =
        expr_substitute(algebra, sum.term, sum.index, expr_sub(algebra, sum.last, sum.index));
    return expr_depends_on(mirrored, problem->m)
               ? NULL
               : expr_substitute(algebra, sum.term, sum.index, sum.first);
}

/* Reads backwards each sum whose term changes with m, as that of i*T(m - i) does. */
static const Expr *with_sums_mirrored(const Problem *problem, const Expr *formula)
{
    Algebra *algebra = problem->algebra;
    LinearForm form;
    if (!linear_form_of(algebra, formula, &form))
        return NULL;
    for (size_t i = 0; i < form.calls.count; i++) {
        const LinearCall call = form.calls.items[i];
        FiniteSum sum;
        if (call.function || !expr_get_finite_sum(algebra, call.argument, &sum) ||
            !expr_depends_on(sum.term, problem->m) ||
            !expr_is_integer(expr_sub(algebra, expr_sub(algebra, sum.last, sum.first), problem->m)))
            continue;
        sum.term =
            expr_substitute(algebra, sum.term, sum.index,
                            expr_sub(algebra, expr_add(algebra, sum.first, sum.last), sum.index));
        formula =
            expr_add(algebra, formula,
                     expr_mul(algebra, call.coefficient,
                              expr_sub(algebra, expr_finite_sum(algebra, sum), call.argument)));
    }
    return formula;
}

/* With T(m) = G(m) + c(m)*S(m), S(m) is (T(m - 1) - G(m - 1))/c(m - 1) and its gain. */
static bool restate(Problem *problem, const Expr *rest)
{
    Algebra *algebra = problem->algebra;
    const Expr *scale = NULL, *gain = ZERO;
    LinearForm form;
    if (!linear_form_of(algebra, rest, &form))
        return false;
    for (size_t i = 0; i < form.calls.count; i++) {
        const LinearCall sum = form.calls.items[i];
        if (sum.function)
            continue;
        scale = scale ? scale : sum.coefficient;
        const Expr *weight = expr_div(algebra, sum.coefficient, scale);
        const Expr *one = gain_of(problem, sum.argument);
        if (!one || expr_depends_on(weight, problem->m))
            return false;
        gain = expr_add(algebra, gain, expr_mul(algebra, weight, one));
        rest = expr_sub(algebra, rest, expr_mul(algebra, sum.coefficient, sum.argument));
    }
    if (!scale || !need_regular(problem, scale))
        return false;
    const Expr *own = application_atom(&(Application){problem->target, {problem->m}, NULL});
    const Expr *earlier = at(problem, expr_div(algebra, expr_sub(algebra, own, rest), scale),
                             plus(problem, problem->m, -1));
    const Expr *formula =
        expr_add(algebra, rest, expr_mul(algebra, scale, expr_add(algebra, earlier, gain)));
    problem->restated = at(problem, formula, problem->n);
    problem->start++;
    return !algebra->status;
}

bool restate_full_history(Problem *problem)
{
    const Expr *tail = tail_of(problem, problem->target, 1, 0);
    return restate(problem, tail) || restate(problem, with_sums_mirrored(problem, tail));
}
