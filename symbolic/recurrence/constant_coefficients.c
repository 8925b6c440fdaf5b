/* Linear recurrences with constant coefficients, and systems of them.
 *
 * On each class of sizes period * m + r, the values satisfy a homogeneous recurrence whose
 * polynomial is the system's determinant, taken to that stride, times one that annihilates the
 * tolls. Its factors give a basis, which is fitted to as many exact values as its degree. Both
 * sides then satisfy one recurrence and agree on a whole window, which proves them equal.
 *
 * Polynomials in the shift operator are written in the symbol n, which no tail has. */
#include "symbolic/recurrence/problem.h"

#include "symbolic/roots.h"

#include <stdlib.h>

enum { LONGEST_PERIOD = 12, HIGHEST_ORDER = 16, LARGEST_BASIS = 40 };

static const Expr *fib_of(Algebra *algebra, const Expr *argument)
{
    return expr_call(algebra, FUNCTION_FIB, argument, NULL);
}

/* ---- The characteristic polynomial ---- */

static bool fill_row(Problem *problem, const Expr **row, LinearForm form, long *reach)
{
    Algebra *algebra = problem->algebra;
    const Recurrences members = problem->target->group->members;
    const Expr *size = expr_add(algebra, expr_mul(algebra, SMALL(problem->period), problem->m),
                                SMALL(problem->offset));
    long widest = 0;
    for (size_t i = 0; i < form.calls.count; i++) {
        const LinearCall call = form.calls.items[i];
        long shift = 0;
        if (!call.function || !expr_is_number(call.coefficient) ||
            !expr_get_long(expr_sub(algebra, call.argument, size), &shift) ||
            shift > HIGHEST_ORDER || shift < -HIGHEST_ORDER)
            return false;
        for (size_t j = 0; j < members.count; j++)
            if (members.items[j] == call.function)
                row[j] = expr_sub(algebra, row[j],
                                  expr_mul(algebra, call.coefficient,
                                           quotient_power(algebra, problem->n, shift)));
        widest = labs(shift) > widest ? labs(shift) : widest;
    }
    *reach += widest;
    return true;
}

static ExprMatrix system_of(Problem *problem, long period, long offset, ExprVector *tolls,
                            long *reach)
{
    Algebra *algebra = problem->algebra;
    const Recurrences members = problem->target->group->members;
    ExprMatrix matrix = members.count <= HIGHEST_ORDER
                            ? expr_matrix_new(algebra, members.count, members.count)
                            : (ExprMatrix){0};
    *reach = 0;
    for (size_t i = 0; i < matrix.rows; i++) {
        LinearForm form;
        expr_matrix_row(matrix, i)[i] = ONE;
        if (!linear_form_of(algebra, tail_of(problem, members.items[i], period, offset), &form) ||
            (members.items[i] == problem->target && !form.calls.count) ||
            !fill_row(problem, expr_matrix_row(matrix, i), form, reach))
            return (ExprMatrix){0};
        VECTOR_PUSH(algebra->arena, *tolls, form.toll);
    }
    return matrix;
}

const Expr *characteristic_of(Problem *problem, long period, ExprVector *tolls, long *reach)
{
    Algebra *algebra = problem->algebra;
    const ExprMatrix matrix = system_of(problem, period, 0, tolls, reach);
    for (long offset = 1; matrix.cells && offset < period; offset++) {
        const ExprMatrix other = system_of(problem, period, offset, tolls, reach);
        for (size_t i = 0; i < matrix.rows * matrix.columns; i++)
            if (!other.cells || !expr_equal(matrix.cells[i], other.cells[i]))
                return NULL;
    }
    const Expr *top =
        matrix.cells ? expr_numerator(expr_matrix_determinant(algebra, matrix)) : ZERO;
    if (top == ZERO)
        return NULL;
    const Term common = {poly_common_monomial(algebra, top), expr_term_coefficient(top, 0)};
    return expr_div(algebra, top, poly_of_term(algebra, common));
}

/* The polynomial whose roots are those of a monic one, to the power `period`. */
static const Expr *to_stride(const Problem *problem, const Expr *monic, long period)
{
    Algebra *algebra = problem->algebra;
    const size_t degree = (size_t)expr_degree(monic, problem->n);
    if (period == 1 || !degree)
        return monic;
    const ExprMatrix matrix = expr_matrix_new(algebra, degree, degree);
    for (size_t i = 0; i < degree; i++) {
        const Expr **row = expr_matrix_row(matrix, i);
        const Expr *image =
            poly_pseudo_remainder(algebra, quotient_power(algebra, problem->n, period + (long)i),
                                  monic, variable_of(problem->n));
        ExprList coefficients = {0};
        expr_coefficients(algebra, image, problem->n, &coefficients);
        for (size_t j = 0; j < coefficients.count && j < degree; j++)
            row[j] = expr_neg(algebra, coefficients.items[j]);
        row[i] = expr_add(algebra, row[i], problem->n);
    }
    return expr_matrix_determinant(algebra, matrix);
}

/* ---- Annihilators of tolls ---- */

/* That of fib(stride * m + k), for any k. */
static const Expr *fibonacci_factor(const Problem *problem, long stride)
{
    Algebra *algebra = problem->algebra;
    const Expr *lucas =
        expr_add(algebra, fib_of(algebra, SMALL(stride - 1)), fib_of(algebra, SMALL(stride + 1)));
    return expr_add(algebra, expr_mul(algebra, problem->n, expr_sub(algebra, problem->n, lucas)),
                    SMALL(stride % 2 ? -1 : 1));
}

static const Expr *next_of(const Problem *problem, const Expr *expr)
{
    return expr_substitute(problem->algebra, expr, problem->m,
                           expr_add(problem->algebra, problem->m, ONE));
}

/* For a geometric term or a Fibonacci number; else NULL. */
static const Expr *annihilator_of_kernel(const Problem *problem, const Expr *kernel)
{
    Algebra *algebra = problem->algebra;
    ExprCall call;
    long stride = 0;
    if (expr_get_call(kernel, &call) && call.function == FUNCTION_FIB)
        return expr_get_long(expr_sub(algebra, next_of(problem, call.first), call.first),
                             &stride) &&
                       stride > 0 && stride <= LONGEST_PERIOD
                   ? fibonacci_factor(problem, stride)
                   : NULL;
    const Expr *ratio = expr_div(algebra, next_of(problem, kernel), kernel);
    return expr_is_number(ratio) && ratio != ZERO ? expr_sub(algebra, problem->n, ratio) : NULL;
}

static const Expr *with_annihilator(const Problem *problem, const Expr *known, const Expr *toll)
{
    Algebra *algebra = problem->algebra;
    const ExprParts above =
        poly_split(algebra, expr_numerator(toll), is_atom_with_symbol, problem->m);
    const ExprParts below =
        poly_split(algebra, expr_denominator(toll), involves_symbol, problem->m);
    for (size_t i = 0; i < above.count && known; i++) {
        const long degree = expr_degree(above.items[i].coefficient, problem->m);
        const Expr *factor =
            below.count == 1 && degree < LARGEST_BASIS
                ? annihilator_of_kernel(
                      problem, expr_div(algebra, above.items[i].monomial, below.items->monomial))
                : NULL;
        factor = factor ? quotient_power(algebra, factor, degree + 1) : NULL;
        known = factor ? expr_mul(algebra, known,
                                  expr_div(algebra, factor, expr_gcd(algebra, known, factor)))
                       : NULL;
    }
    return known;
}

/* ---- The basis ---- */

/* With its sign apart, so that it has a value between the integers too. */
static const Expr *geometric(const Problem *problem, const Expr *ratio)
{
    Algebra *algebra = problem->algebra;
    if (expr_sign(algebra, ratio) == SIGN_POSITIVE)
        return expr_pow(algebra, ratio, problem->m);
    const Expr *parity = expr_call(algebra, FUNCTION_MOD, problem->m, SMALL(2));
    return expr_mul(algebra, expr_pow(algebra, expr_neg(algebra, ratio), problem->m),
                    expr_sub(algebra, ONE, expr_add(algebra, parity, parity)));
}

/* Divides out the factor as often as it goes, with the sequences that it annihilates. */
static void take_factor(const Problem *problem, const Expr **poly, const Expr *factor,
                        const Expr *first, const Expr *second, ExprVector *basis)
{
    Algebra *algebra = problem->algebra;
    for (const Expr *times = ONE; !algebra->status; times = expr_mul(algebra, times, problem->m)) {
        const Expr *rest = expr_div(algebra, *poly, factor);
        if (!expr_is_polynomial(rest))
            return;
        *poly = rest;
        VECTOR_PUSH(algebra->arena, *basis, expr_mul(algebra, times, first));
        if (second)
            VECTOR_PUSH(algebra->arena, *basis, expr_mul(algebra, times, second));
    }
}

/* The sum of the powers of two conjugates is rational, and so is their difference times the root.
 */
static void take_quadratic(const Problem *problem, const Expr **poly, ExprVector *basis)
{
    Algebra *algebra = problem->algebra;
    ExprList c;
    if (!expr_coefficients(algebra, *poly, problem->n, &c) || c.count != 3)
        return;
    const Expr *middle = expr_div(algebra, c.items[1], expr_mul(algebra, c.items[2], SMALL(-2)));
    const Expr *square = expr_sub(algebra, expr_mul(algebra, middle, middle),
                                  expr_div(algebra, c.items[0], c.items[2]));
    if (expr_sign(algebra, square) != SIGN_POSITIVE)
        return;
    const Expr *root = expr_call(algebra, FUNCTION_SQRT, square, NULL);
    const Expr *high = geometric(problem, expr_add(algebra, middle, root));
    const Expr *low = geometric(problem, expr_sub(algebra, middle, root));
    take_factor(problem, poly, *poly, expr_add(algebra, high, low),
                expr_mul(algebra, root, expr_sub(algebra, high, low)), basis);
}

static bool find_basis(const Problem *problem, const Expr *poly, bool takes_roots,
                       ExprVector *basis)
{
    Algebra *algebra = problem->algebra;
    RootList roots;
    if (!expr_real_roots(algebra, poly, problem->n, NULL, NULL, &roots))
        return false;
    for (size_t i = 0; i < roots.count; i++)
        if (root_is_exact(&roots.items[i]))
            take_factor(problem, &poly, expr_sub(algebra, problem->n, roots.items[i].low),
                        geometric(problem, roots.items[i].low), NULL, basis);
    for (long stride = 1; stride <= LONGEST_PERIOD && !expr_is_number(poly); stride++) {
        const Expr *index = expr_mul(algebra, SMALL(stride), problem->m);
        take_factor(problem, &poly, fibonacci_factor(problem, stride), fib_of(algebra, index),
                    fib_of(algebra, expr_add(algebra, index, ONE)), basis);
    }
    if (takes_roots)
        take_quadratic(problem, &poly, basis);
    return expr_is_number(poly) && !algebra->status;
}

/* ---- Fitting ---- */

static const Expr *fit_class(const Problem *problem, ExprVector basis, long period, long offset,
                             long first)
{
    Algebra *algebra = problem->algebra;
    const ExprMatrix matrix = expr_matrix_new(algebra, basis.count, basis.count + 1);
    for (size_t i = 0; i < basis.count; i++) {
        const Expr **row = expr_matrix_row(matrix, i);
        const long m = first + (long)i;
        for (size_t j = 0; j < basis.count; j++)
            row[j] = expr_substitute(algebra, basis.items[j], problem->m, SMALL(m));
        row[basis.count] = target_value(problem, period * m + offset);
        if (!row[basis.count])
            return NULL;
    }
    const Expr **weights = expr_matrix_solve(algebra, matrix), *total = ZERO;
    for (size_t j = 0; weights && j < basis.count; j++)
        total = expr_add(algebra, total, expr_mul(algebra, weights[j], basis.items[j]));
    return weights ? total : NULL;
}

static const Expr *quotient_of_size(const Problem *problem, long addend, long period)
{
    Algebra *algebra = problem->algebra;
    return rounding(algebra, FUNCTION_FLOOR,
                    expr_div(algebra, expr_add(algebra, problem->n, SMALL(addend)), SMALL(period)));
}

/* Each class adds its excess over the one before, where the remainder is at least its own. The
 * classes are written in floor(n/period), or each in n itself. */
static const Expr *joined_by_steps(const Problem *problem, const Expr **classes, long period,
                                   bool uses_mod, bool in_size)
{
    Algebra *algebra = problem->algebra;
    const Expr *whole = quotient_of_size(problem, 0, period), *total = ZERO, *before = ZERO;
    for (long r = 0; r < period; r++) {
        const Expr *exact =
            expr_div(algebra, expr_sub(algebra, problem->n, SMALL(r)), SMALL(period));
        const Expr *own = expr_substitute(algebra, classes[r], problem->m, in_size ? exact : whole);
        const Expr *is_reached =
            uses_mod && r ? expr_call(algebra, FUNCTION_MOD, problem->n, SMALL(2))
                          : expr_sub(algebra, quotient_of_size(problem, period - r, period), whole);
        total =
            expr_add(algebra, total, expr_mul(algebra, is_reached, expr_sub(algebra, own, before)));
        before = own;
    }
    return total;
}

/* A power, Fibonacci number or parity that would be taken between its whole arguments. */
static bool has_fraction(const Variable *variable, const void *unused)
{
    (void)unused;
    const Atom *atom = variable->atom;
    if (!atom || atom->call.function == FUNCTION_FLOOR)
        return false;
    return !is_whole_with_symbols(atom->call.function == FUNCTION_POWER ? atom->call.second
                                                                        : atom->call.first);
}

static const Expr *joined(const Problem *problem, const Expr **classes, long period)
{
    const Expr *best = NULL;
    for (int in_size = 0; in_size < 2; in_size++)
        for (int uses_mod = 0; uses_mod <= (period == 2); uses_mod++) {
            const Expr *form = joined_by_steps(problem, classes, period, uses_mod, in_size);
            if (!best ||
                (weight_of(form) < weight_of(best) &&
                 !(in_size && poly_has_variable(expr_numerator(form), has_fraction, NULL))))
                best = form;
        }
    return best;
}

static const Expr *solve_with_period(Problem *problem, long period, bool takes_roots)
{
    Algebra *algebra = problem->algebra;
    ExprVector tolls = {0}, basis = {0};
    long reach = 0;
    const Expr *own = characteristic_of(problem, period, &tolls, &reach);
    const Expr *forcing = own && expr_degree(own, problem->n) <= HIGHEST_ORDER ? ONE : NULL;
    for (size_t i = 0; i < tolls.count && forcing; i++)
        forcing = with_annihilator(problem, forcing, tolls.items[i]);
    if (!forcing || problem->start == NO_START ||
        expr_degree(forcing, problem->n) > LARGEST_BASIS ||
        !find_basis(problem, expr_mul(algebra, to_stride(problem, own, period), forcing),
                    takes_roots, &basis))
        return NULL;
    /* Eliminating the other members reaches this far back. */
    const long safe = problem->start + 2 * reach;
    const long first = safe > 0 ? (safe + period - 1) / period : 0;
    const Expr *classes[LONGEST_PERIOD];
    for (long offset = 0; offset < period; offset++) {
        classes[offset] = fit_class(problem, basis, period, offset, first);
        if (!classes[offset])
            return NULL;
    }
    problem->start = first * period;
    return joined(problem, classes, period);
}

/* Square roots are the last resort: 2^floor(n/2) is plainer than sqrt(2)^n. */
const Expr *solve_constant_coefficients(Problem *problem)
{
    const long start = problem->start;
    for (int takes_roots = 0; takes_roots < 2; takes_roots++)
        for (long period = 1; period <= LONGEST_PERIOD; period++) {
            problem->start = start;
            const Expr *formula = solve_with_period(problem, period, takes_roots);
            if (formula || problem->question || problem->algebra->status)
                return formula;
        }
    return NULL;
}
