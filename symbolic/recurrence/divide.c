/* Divide and conquer.
 *
 * The core is V(x) = a*V(floor(x/b)) + f(x) for x >= x0, where x is the size plus a shift. V is
 * the function itself, or its difference T(n + 1) - T(n), which has that form when the parts are
 * as equal as can be. A particular solution U is found from an identity between polynomials, for
 * each remainder of x. The rest is a^K times what V - U is where the K divisions end, and each step
 * of that, at j, is a multiple of a function of floor(log(x/j, b)). */
#include "symbolic/recurrence/problem.h"

#include "symbolic/summation.h"

enum {
    SMALL_BASES = 16,
    LARGEST_BASE = 256,
    WIDEST_SHIFT = 32,
    HIGHEST_DEGREE = 8,
    WIDEST_BASE_CASE = 4096,
    MOST_LEVELS = 8
};

/* weight * g(floor(log(x/from, b))), where g(k) is a^k, or k if a is 1. */
typedef struct {
    long from;
    const Expr *weight;
} Level;

typedef struct {
    Problem *problem;
    Algebra *algebra;
    long base;
    bool of_differences;
    long shift, start; /* of x */
    const Expr *factor;
    const Expr *tolls[LARGEST_BASE]; /* for x = base * m + r */
    /* The solution, in n for x. */
    const Expr *polynomial, *ones, *per_level; /* `ones` multiplies popcount */
    VECTOR(Level) levels;
} Division;

/* ---- Recognising it ---- */

/* For the size base * m + offset: the factor, the toll, and what the call adds to m. */
static bool read_step(Division *division, long offset, const Expr **toll, long *addend)
{
    Problem *problem = division->problem;
    Algebra *algebra = division->algebra;
    const Expr *formula = tail_of(problem, problem->target, division->base, offset);
    if (formula && division->of_differences) {
        const Expr *next = tail_of(problem, problem->target, division->base, offset + 1);
        formula = next ? expr_sub(algebra, next, formula) : NULL;
    }
    LinearForm form;
    if (!linear_form_of(algebra, formula, &form) ||
        form.calls.count != 1U + division->of_differences)
        return false;
    LinearCall high = form.calls.items[0], low = VECTOR_LAST(form.calls);
    if (expr_sub(algebra, low.argument, high.argument) == ONE) {
        high = low;
        low = form.calls.items[0];
    }
    if (division->of_differences && (expr_sub(algebra, high.argument, low.argument) != ONE ||
                                     expr_add(algebra, high.coefficient, low.coefficient) != ZERO))
        return false;
    division->factor = division->factor ? division->factor : high.coefficient;
    *toll = form.toll;
    return high.function == problem->target && low.function == problem->target &&
           expr_is_number(high.coefficient) && expr_equal(high.coefficient, division->factor) &&
           expr_get_long(expr_sub(algebra, low.argument, problem->m), addend);
}

static bool has_shift(Division *division, long shift)
{
    long addend = 0;
    for (long r = 0; r < division->base; r++)
        if (!read_step(division, r - shift, &division->tolls[r], &addend) || addend != -shift)
            return false;
    division->shift = shift;
    return true;
}

static bool recognise(Division *division)
{
    long addend = 0;
    if (!read_step(division, 0, &division->tolls[0], &addend))
        return false;
    for (long shift = -WIDEST_SHIFT; shift <= WIDEST_SHIFT; shift++) {
        const long remainder = (shift % division->base + division->base) % division->base;
        if ((shift - remainder) / division->base - shift == addend && has_shift(division, shift))
            return division->problem->start != NO_START;
    }
    return false;
}

static const Expr *value_at(const Division *division, long x)
{
    const Expr *value = target_value(division->problem, x - division->shift);
    if (!value || !division->of_differences)
        return value;
    const Expr *next = target_value(division->problem, x - division->shift + 1);
    return next ? expr_sub(division->algebra, next, value) : NULL;
}

static const Expr *toll_at(const Division *division, long x)
{
    return expr_substitute(division->algebra, division->tolls[x % division->base],
                           division->problem->m, SMALL(x / division->base));
}

/* The earlier it starts, the plainer its solution. */
static bool find_start(Division *division)
{
    Algebra *algebra = division->algebra;
    long x = division->problem->start + division->shift;
    if (x > WIDEST_BASE_CASE)
        return false;
    for (; x > 1; x--) {
        const Expr *part = value_at(division, (x - 1) / division->base);
        if (!part || !are_same(algebra, value_at(division, x - 1),
                               expr_add(algebra, expr_mul(algebra, division->factor, part),
                                        toll_at(division, x - 1))))
            break;
    }
    division->start = x > 1 ? x : 1;
    return true;
}

/* ---- Solving the core ---- */

/* Polynomials of degree d that agree at d + 1 points are equal. With a = 1, the number of divisions
 * gains 1 in each, and popcount gains the remainder. */
static bool find_particular(Division *division)
{
    Algebra *algebra = division->algebra;
    long degree = 0;
    for (long r = 0; r < division->base; r++) {
        const long own = expr_degree(division->tolls[r], division->problem->m);
        if (own < 0 || own > HIGHEST_DEGREE)
            return false;
        degree = own > degree ? own : degree;
    }
    const size_t powers = (size_t)degree + 1;
    const ExprMatrix matrix = expr_matrix_new(algebra, powers * (size_t)division->base, powers + 3);
    for (long x = 0; x < (long)matrix.rows; x++) {
        const Expr **row = expr_matrix_row(matrix, (size_t)x);
        for (size_t k = 0; k < powers; k++)
            row[k] = expr_sub(algebra, number_power(algebra, SMALL(x), k),
                              expr_mul(algebra, division->factor,
                                       number_power(algebra, SMALL(x / division->base), k)));
        row[powers] = SMALL(division->factor == ONE);
        row[powers + 1] = SMALL(division->factor == ONE && division->base == 2 ? x % 2 : 0);
        row[powers + 2] = toll_at(division, x);
    }
    const Expr **weights = expr_matrix_solve(algebra, matrix);
    if (!weights)
        return false;
    division->polynomial = ZERO;
    for (size_t k = powers; k-- > 0;)
        division->polynomial = expr_add(
            algebra, expr_mul(algebra, division->polynomial, division->problem->n), weights[k]);
    division->per_level = weights[powers];
    division->ones = weights[powers + 1];
    return !division->of_differences || division->ones == ZERO;
}

static const Expr *particular_at(const Division *division, const Expr *x)
{
    Algebra *algebra = division->algebra;
    return expr_add(
        algebra, expr_substitute(algebra, division->polynomial, division->problem->n, x),
        expr_mul(algebra, division->ones, expr_call(algebra, FUNCTION_POPCOUNT, x, NULL)));
}

static const Expr *excess_at(const Division *division, long x)
{
    const Expr *value = value_at(division, x);
    return value ? expr_sub(division->algebra, value, particular_at(division, SMALL(x))) : NULL;
}

/* The divisions end at or above j just if the level from j is one above that from the start. */
static bool find_levels(Division *division)
{
    Algebra *algebra = division->algebra;
    const Expr *a = division->factor;
    const Expr *lowest = excess_at(division, division->start / division->base), *before = lowest;
    if (!lowest)
        return false;
    const Expr *scale = a == ONE ? ONE : expr_div(algebra, a, expr_sub(algebra, a, ONE));
    const Expr *weight = a == ONE ? division->per_level : expr_mul(algebra, a, lowest);
    for (long j = division->start / division->base + 1; j < division->start; j++) {
        const Expr *excess = excess_at(division, j);
        if (!excess || division->levels.count >= MOST_LEVELS)
            return false;
        const Expr *rise = expr_mul(algebra, scale, expr_sub(algebra, excess, before));
        if (rise != ZERO)
            VECTOR_PUSH(algebra->arena, division->levels, (Level){j, rise});
        weight = expr_sub(algebra, weight, rise);
        before = excess;
    }
    VECTOR_PUSH(algebra->arena, division->levels, (Level){division->start, weight});
    if (a == ONE)
        division->polynomial =
            expr_add(algebra, division->polynomial, expr_add(algebra, lowest, division->per_level));
    return true;
}

/* ---- Writing the solution ---- */

static const Expr *level_of(const Division *division, ExprFunction round, const Expr *x, long from)
{
    Algebra *algebra = division->algebra;
    long whole = 0;
    for (; from % division->base == 0; from /= division->base)
        whole++;
    const Expr *log = logarithm(algebra, expr_div(algebra, x, SMALL(from)), SMALL(division->base));
    return expr_sub(algebra, rounding(algebra, round, log), SMALL(whole));
}

static const Expr *at_level(const Division *division, const Expr *level)
{
    return division->factor == ONE ? level : expr_pow(division->algebra, division->factor, level);
}

/* The sum of a level's function from its own start up to x - 1: whole runs, and a last one. */
static const Expr *sum_of_level(const Division *division, long from, const Expr *x)
{
    Algebra *algebra = division->algebra;
    const Expr *k = expr_fresh_symbol(algebra, "k"), *base = SMALL(division->base);
    const Expr *last = expr_sub(algebra, level_of(division, FUNCTION_CEIL, x, from), ONE);
    const Expr *begins = expr_mul(algebra, SMALL(from), expr_pow(algebra, base, k));
    const Expr *run = expr_mul(algebra, at_level(division, k),
                               expr_mul(algebra, begins, SMALL(division->base - 1)));
    const Expr *runs = summation_closed(algebra, run, k, ZERO, expr_sub(algebra, last, ONE));
    const Expr *rest = expr_mul(algebra, at_level(division, k), expr_sub(algebra, x, begins));
    return runs ? expr_add(algebra, runs, expr_substitute(algebra, rest, k, last)) : NULL;
}

static const Expr *summed_differences(const Division *division, const Expr *x)
{
    Algebra *algebra = division->algebra;
    const Problem *problem = division->problem;
    const Expr *term = expr_substitute(algebra, division->polynomial, problem->n, problem->m);
    const Expr *total = summation_closed(algebra, term, problem->m, ONE, expr_sub(algebra, x, ONE));
    for (size_t i = 0; total && i < division->levels.count; i++) {
        const Level level = division->levels.items[i];
        const Expr *sum = sum_of_level(division, level.from, x);
        total = sum ? expr_add(algebra, total, expr_mul(algebra, level.weight, sum)) : NULL;
    }
    const Expr *known = total ? target_value(problem, problem->start) : NULL;
    const Expr *found = known ? formula_value(problem, total, problem->start) : NULL;
    return found ? expr_add(algebra, total, expr_sub(algebra, known, found)) : NULL;
}

static const Expr *solve_division(Division *division)
{
    Algebra *algebra = division->algebra;
    if (!recognise(division) || !find_particular(division) || !find_start(division) ||
        !find_levels(division))
        return NULL;
    const Expr *x = expr_add(algebra, division->problem->n, SMALL(division->shift));
    division->problem->start = division->start - division->shift;
    if (division->of_differences)
        return summed_differences(division, x);
    const Expr *total = particular_at(division, x);
    for (size_t i = 0; i < division->levels.count; i++) {
        const Level level = division->levels.items[i];
        const Expr *value = at_level(division, level_of(division, FUNCTION_FLOOR, x, level.from));
        total = expr_add(algebra, total, expr_mul(algebra, level.weight, value));
    }
    return total;
}

const Expr *solve_divide_and_conquer(Problem *problem)
{
    problem->inlines = true;
    for (long base = 2; base <= LARGEST_BASE; base += base < SMALL_BASES ? 1 : base)
        for (int of_differences = 0; of_differences < 2; of_differences++) {
            Division division = {.problem = problem,
                                 .algebra = problem->algebra,
                                 .base = base,
                                 .of_differences = of_differences};
            problem->start = NO_START;
            const Expr *formula = solve_division(&division);
            if (formula || problem->question || problem->algebra->status)
                return formula;
        }
    return NULL;
}

/* ---- Without rounding, as books write it ---- */

/* The number of divisions by `base` from n until the base case's guard, c - n, holds. */
static const Expr *count_divisions(Problem *problem, ClauseGuard guard, const Expr *base)
{
    Algebra *algebra = problem->algebra;
    ExprList line;
    long below = 0;
    if (!expr_coefficients(algebra, guard.expr, problem->target->arguments.items[0], &line) ||
        line.count != 2 || !expr_is_number(line.items[0]) || !expr_is_number(line.items[1]))
        return NULL;
    const Expr *edge = expr_neg(algebra, expr_div(algebra, line.items[0], line.items[1]));
    if (number_sign(edge) <= 0 || !expr_get_long(number_floor(algebra, edge), &below) ||
        below > WIDEST_BASE_CASE)
        return NULL;
    const Expr *log = logarithm(algebra, expr_div(algebra, problem->n, edge), base);
    problem->start = below + 1;
    if (guard.relation == GUARD_ZERO) {
        problem->proviso = expr_sub(algebra, rounding(algebra, FUNCTION_FLOOR, log), log);
        return log;
    }
    if (number_sign(line.items[1]) > 0 || guard.relation == GUARD_NOT_ZERO)
        return NULL;
    return guard.relation == GUARD_POSITIVE
               ? expr_add(algebra, rounding(algebra, FUNCTION_FLOOR, log), ONE)
               : rounding(algebra, FUNCTION_CEIL, log);
}

/* Whether there are two clauses, of which the first has one guard and the second takes the rest. */
static bool has_one_base_case(const Problem *problem)
{
    const Clauses clauses = problem->target->clauses;
    if (clauses.count != 2 || clauses.items[0].guards.count != 1 ||
        expr_recurs(clauses.items[0].formula))
        return false;
    const ClauseGuard base = clauses.items[0].guards.items[0];
    const ClauseGuards rest = clauses.items[1].guards;
    if (rest.count != 1)
        return !rest.count;
    const bool is_opposite = expr_add(problem->algebra, rest.items->expr, base.expr) == ZERO;
    if (base.relation == GUARD_ZERO)
        return rest.items->relation == GUARD_POSITIVE &&
               (is_opposite || expr_equal(rest.items->expr, base.expr)) &&
               number_sign(expr_term_coefficient(rest.items->expr, 0)) > 0;
    return is_opposite &&
           (rest.items->relation == GUARD_NOT_NEGATIVE ||
            (rest.items->relation == GUARD_POSITIVE && base.relation == GUARD_NOT_NEGATIVE));
}

const Expr *solve_unrounded_division(Problem *problem)
{
    Algebra *algebra = problem->algebra;
    const Clause *clauses = problem->target->clauses.items;
    const Expr *formal = problem->target->arguments.items[0], *k = expr_fresh_symbol(algebra, "k");
    LinearForm form;
    if (!has_one_base_case(problem) || !linear_form_of(algebra, clauses[1].formula, &form) ||
        form.calls.count != 1 || form.calls.items->function != problem->target ||
        form.calls.items->argument == ZERO)
        return NULL;
    const Expr *base = expr_div(algebra, formal, form.calls.items->argument);
    const Expr *factor = form.calls.items->coefficient;
    if (!expr_is_number(base) || number_sign(expr_sub(algebra, base, ONE)) <= 0 ||
        !expr_is_number(factor))
        return NULL;
    const Expr *count = count_divisions(problem, clauses[0].guards.items[0], base);
    const Expr *size = expr_div(algebra, problem->n, expr_pow(algebra, base, k));
    const Expr *calls = expr_pow(algebra, factor, k);
    const Expr *term = expr_mul(algebra, calls, expr_substitute(algebra, form.toll, formal, size));
    const Expr *inner =
        count ? summation_closed(algebra, term, k, ZERO, expr_sub(algebra, count, ONE)) : NULL;
    const Expr *leaves =
        expr_mul(algebra, calls, expr_substitute(algebra, clauses[0].formula, formal, size));
    return inner ? expr_add(algebra, inner, expr_substitute(algebra, leaves, k, count)) : NULL;
}
