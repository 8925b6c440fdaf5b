/* Closed forms for sums.
 *
 * The term is split by the atoms that hold the index, into kernels with coefficients. For a kernel
 * K(i) that is 1, geometric or harmonic, an antidifference T, with T(i + 1) - T(i) equal to the
 * term, gives T(high + 1) - T(low). A proper fraction is split into simple poles, which give H. */
#include "symbolic/summation.h"

#include "symbolic/internal.h"
#include "symbolic/roots.h"
#include "symbolic/substitute.h"

enum { FEW_TERMS = 16, MOST_TERMS = 4096, WIDEST_SHIFT = 8 };

typedef struct {
    Algebra *algebra;
    const Expr *index, *low, *high;
    VECTOR(SumCondition) conditions;
} Range;

static const Expr *at(const Range *range, const Expr *expr, const Expr *value)
{
    return expr_substitute(range->algebra, expr, range->index, value);
}

static const Expr *shifted(const Range *range, const Expr *expr, long steps)
{
    return at(range, expr, expr_add(range->algebra, range->index, SMALL(steps)));
}

/* Notes a condition, unless it is decided. Returns false if it is known to fail. */
static bool require(Range *range, SumRequirement requirement, const Expr *expr)
{
    const ExprSign sign = expr_sign(range->algebra, expr);
    if (sign != SIGN_UNKNOWN)
        return requirement == SUM_NEEDS_POSITIVE ? sign == SIGN_POSITIVE : sign != SIGN_ZERO;
    expr = requirement == SUM_NEEDS_NONZERO ? expr_gcd(range->algebra, expr, ZERO)
                                            : expr_primitive(range->algebra, expr);
    for (size_t i = 0; i < range->conditions.count; i++)
        if (range->conditions.items[i].requirement == requirement &&
            expr_equal(range->conditions.items[i].expr, expr))
            return true;
    if (!expr_is_number(expr))
        VECTOR_PUSH(range->algebra->arena, range->conditions, (SumCondition){requirement, expr});
    return true;
}

/* The coefficient of the index in an expression that is linear in it; else NULL. */
static const Expr *slope_of(const Range *range, const Expr *expr)
{
    if (expr_degree(expr, range->index) != 1)
        return NULL;
    return expr_sub(range->algebra, at(range, expr, ONE), at(range, expr, ZERO));
}

/* The term of highest degree in the index, with that degree lowered by `drop`. */
static const Expr *head_of(const Range *range, const Expr *poly, long degree, long drop)
{
    const Expr *top = poly_slice(range->algebra, expr_numerator(poly), variable_of(range->index),
                                 (uint32_t)degree, (uint32_t)(degree - drop));
    return expr_div(range->algebra, top, expr_denominator(poly));
}

/* The polynomial q with ratio * q(i + 1) - q(i) = poly, found from the top degree down. */
static const Expr *antidifference(const Range *range, const Expr *poly, const Expr *ratio)
{
    Algebra *algebra = range->algebra;
    const Expr *result = ZERO;
    for (long degree = expr_degree(poly, range->index); degree >= 0 && !algebra->status; degree--) {
        const Expr *divisor = ratio == ONE ? expr_div(algebra, SMALL(degree + 1), range->index)
                                           : expr_sub(algebra, ratio, ONE);
        const Expr *step = expr_div(algebra, head_of(range, poly, degree, 0), divisor);
        poly = expr_sub(algebra, expr_add(algebra, poly, step),
                        expr_mul(algebra, ratio, shifted(range, step, 1)));
        result = expr_add(algebra, result, step);
    }
    return result;
}

static const Expr *between_ends(const Range *range, const Expr *total)
{
    Algebra *algebra = range->algebra;
    return expr_sub(algebra, at(range, total, expr_add(algebra, range->high, ONE)),
                    at(range, total, range->low));
}

static const Expr *sum_polynomial(const Range *range, const Expr *poly)
{
    return between_ends(range, antidifference(range, poly, ONE));
}

/* Makes `argument` the index, in the range and in *poly, if it is c + i or c - i. */
static bool change_index(const Range *range, const Expr *argument, const Expr **poly, Range *moved)
{
    Algebra *algebra = range->algebra;
    const Expr *slope = slope_of(range, argument);
    if (slope != ONE && slope != SMALL(-1))
        return false;
    const Expr *from = at(range, argument, range->low), *to = at(range, argument, range->high);
    *moved =
        (Range){algebra, range->index, slope == ONE ? from : to, slope == ONE ? to : from, {0}};
    const Expr *offset = expr_sub(algebra, range->index, at(range, argument, ZERO));
    *poly = at(range, *poly, expr_mul(algebra, slope, offset));
    return true;
}

static const Expr *harmonic_of(Algebra *algebra, const Expr *argument)
{
    return expr_call(algebra, FUNCTION_HARMONIC, argument, NULL);
}

/* ---- Geometric terms ---- */

/* The factor by which a monomial grows with each step of the index; NULL if that is not fixed. */
static const Expr *ratio_of(Range *range, const Monomial *monomial)
{
    Algebra *algebra = range->algebra;
    const Expr *ratio = ONE;
    for (size_t i = 0; i < monomial->count; i++) {
        const ExprCall call = monomial->factors[i].variable->atom->call;
        if (call.function != FUNCTION_POWER || expr_depends_on(call.first, range->index))
            return NULL;
        const Expr *slope = slope_of(range, call.second);
        if (!slope || (!expr_is_integer(slope) && expr_sign(algebra, call.first) == SIGN_NEGATIVE))
            return NULL;
        /* A zero base is harmless only if the exponent rises. */
        if (expr_sign(algebra, slope) != SIGN_POSITIVE &&
            !require(range, SUM_NEEDS_NONZERO, call.first))
            return NULL;
        slope = expr_mul(algebra, slope, SMALL(monomial->factors[i].exponent));
        ratio = expr_mul(algebra, ratio, expr_pow(algebra, call.first, slope));
    }
    return ratio;
}

static const Expr *sum_geometric(Range *range, const Expr *poly, const Monomial *above,
                                 const Monomial *below)
{
    Algebra *algebra = range->algebra;
    const Expr *growth = ratio_of(range, above), *decay = ratio_of(range, below);
    if (!growth || !decay || !require(range, SUM_NEEDS_NONZERO, decay))
        return NULL;
    const Expr *ratio = expr_div(algebra, growth, decay);
    if (ratio != ONE && !require(range, SUM_NEEDS_NONZERO, expr_sub(algebra, ratio, ONE)))
        return NULL;
    const Expr *kernel =
        expr_div(algebra, poly_of_monomial(algebra, above), poly_of_monomial(algebra, below));
    return between_ends(range, expr_mul(algebra, antidifference(range, poly, ratio), kernel));
}

/* ---- Harmonic terms ---- */

/* The sum of poly(i) * H(i), by parts. With Q an antidifference of poly and Q(0) = 0, the
 * difference of Q(i) * H(i) is poly(i) * H(i) + Q(i + 1)/(i + 1), and that last is a polynomial. */
static const Expr *sum_by_parts(const Range *range, const Expr *poly)
{
    Algebra *algebra = range->algebra;
    const Expr *q = antidifference(range, poly, ONE), *end = expr_add(algebra, range->high, ONE);
    const Expr *excess = shifted(range, expr_div(algebra, q, range->index), 1);
    const Expr *last = harmonic_of(algebra, end);
    if (expr_sign(algebra, range->low) == SIGN_POSITIVE)
        last = expr_add(algebra, harmonic_of(algebra, range->high), expr_div(algebra, ONE, end));
    const Expr *ends =
        expr_sub(algebra, expr_mul(algebra, at(range, q, end), last),
                 expr_mul(algebra, at(range, q, range->low), harmonic_of(algebra, range->low)));
    return expr_sub(algebra, ends, sum_polynomial(range, excess));
}

static const Expr *sum_harmonic(const Range *range, const Expr *poly, const Expr *argument)
{
    Range moved;
    if (!change_index(range, argument, &poly, &moved))
        return NULL;
    const ExprSign start = expr_sign(range->algebra, expr_add(range->algebra, moved.low, ONE));
    return start == SIGN_NEGATIVE || start == SIGN_ZERO ? NULL : sum_by_parts(&moved, poly);
}

/* ---- Rounded logarithms ---- */

/* A floor or ceil of a logarithm of the index to a whole base, in the monomial or an exponent. */
static const Variable *rounded_logarithm_in(const Range *range, const Monomial *monomial)
{
    for (size_t i = 0; i < monomial->count; i++) {
        const Variable *variable = monomial->factors[i].variable;
        if (is_positive_power(variable, NULL))
            variable = variable_of(variable->atom->call.second);
        ExprCall call, inner;
        if (variable && expr_get_call(variable->expr, &call) &&
            (call.function == FUNCTION_FLOOR || call.function == FUNCTION_CEIL) &&
            get_logarithm(call.first, &inner) && expr_is_integer(inner.second) &&
            slope_of(range, inner.first))
            return variable;
    }
    return NULL;
}

typedef struct {
    Algebra *algebra;
    const Variable *atom;
    const Expr *symbol;
} Naming;

static const Expr *name_atom(Factor factor, void *context)
{
    const Naming *naming = context;
    Algebra *algebra = naming->algebra;
    const Atom *atom = factor.variable->atom;
    if (factor.variable == naming->atom)
        return quotient_power(algebra, naming->symbol, factor.exponent);
    if (!is_positive_power(factor.variable, NULL) || atom->call.second != naming->atom->expr)
        return NULL;
    return quotient_power(algebra, expr_pow(algebra, atom->call.first, naming->symbol),
                          factor.exponent);
}

/* The index from which a rounded logarithm is at least k; for ceil, k is positive. */
static const Expr *first_with_steps(Algebra *algebra, ExprFunction round, const Expr *base,
                                    const Expr *k)
{
    if (round == FUNCTION_FLOOR)
        return expr_pow(algebra, base, k);
    return expr_add(algebra, expr_pow(algebra, base, expr_sub(algebra, k, ONE)), ONE);
}

/* An antidifference of poly(i) * f(k), where k is the rounded logarithm of a whole i >= 1. With Q
 * one of poly, it is f(k) * Q(i) less the jumps of that, (f(j) - f(j - 1)) * Q(i) where k reaches
 * j. */
static const Expr *steps_antidifference(const Range *range, const Expr *poly, const Expr *f,
                                        const Expr *k, ExprCall rounded)
{
    Algebra *algebra = range->algebra;
    const Expr *q = antidifference(range, poly, ONE), *base = rounded.second;
    const Expr *steps =
        expr_call(algebra, rounded.function, logarithm(algebra, range->index, base), NULL);
    const Expr *rise =
        expr_sub(algebra, f, expr_substitute(algebra, f, k, expr_sub(algebra, k, ONE)));
    const Expr *jump =
        expr_mul(algebra, rise, at(range, q, first_with_steps(algebra, rounded.function, base, k)));
    const Expr *jumps = summation_closed(algebra, jump, k, ONE, steps);
    return jumps ? expr_sub(algebra, expr_mul(algebra, expr_substitute(algebra, f, k, steps), q),
                            jumps)
                 : NULL;
}

static const Expr *sum_logarithmic(Range *range, const Expr *poly, const Expr *kernel,
                                   const Variable *atom)
{
    Algebra *algebra = range->algebra;
    ExprCall inner;
    get_logarithm(atom->atom->call.first, &inner);
    Naming naming = {algebra, atom, expr_fresh_symbol(algebra, "k")};
    const Expr *f = expr_rewrite(algebra, kernel, name_atom, &naming);
    Range moved;
    if (expr_depends_on(f, range->index) || !change_index(range, inner.first, &poly, &moved))
        return NULL;
    const Expr *is_whole =
        expr_sub(algebra, expr_add(algebra, rounding(algebra, FUNCTION_FLOOR, moved.low), ONE),
                 rounding(algebra, FUNCTION_CEIL, moved.low));
    if (!require(range, SUM_NEEDS_POSITIVE, moved.low) ||
        !require(range, SUM_NEEDS_POSITIVE, is_whole))
        return NULL;
    const Expr *total = steps_antidifference(
        &moved, poly, f, naming.symbol, (ExprCall){atom->atom->call.function, NULL, inner.second});
    return total ? between_ends(&moved, total) : NULL;
}

/* ---- Fractions ---- */

static const Expr *rational_root(const Range *range, const Expr *poly)
{
    RootList roots;
    if (expr_real_roots(range->algebra, poly, range->index, NULL, NULL, &roots))
        for (size_t i = 0; i < roots.count; i++)
            if (root_is_exact(&roots.items[i]))
                return roots.items[i].low;
    return NULL;
}

/* Some root in the index, or NULL. Factors with symbols show up when they are shifts of each other,
 * as in (N - i)*(N - i + 1), or when they differ in their symbols. */
static const Expr *some_root(const Range *range, const Expr *poly)
{
    Algebra *algebra = range->algebra;
    const Expr *constant = at(range, poly, ZERO), *slope = slope_of(range, poly);
    if (constant == ZERO || slope)
        return slope ? expr_neg(algebra, expr_div(algebra, constant, slope)) : ZERO;
    const long degree = expr_degree(poly, range->index);
    const ExprList symbols = expr_symbols(algebra, poly);
    for (size_t i = 0; i < symbols.count + WIDEST_SHIFT && !algebra->status; i++) {
        const Expr *moved = i < symbols.count ? symbols.items[i] : range->index;
        const long steps = i < symbols.count ? 1 : (long)(i - symbols.count) + 1;
        const Expr *other =
            expr_substitute(algebra, poly, moved, expr_add(algebra, moved, SMALL(steps)));
        const Expr *factor = expr_gcd(algebra, poly, other);
        const long part = expr_degree(factor, range->index);
        if (part > 0 && part < degree)
            return some_root(range, factor);
    }
    return rational_root(range, expr_div(algebra, poly, head_of(range, poly, degree, degree)));
}

/* Whether the range lies above the pole. Where neither side is proved, symbols are guessed to be
 * positive; a wrong guess only yields a condition that fails. */
static bool lies_above(const Range *range, const Expr *pole)
{
    const ExprSign gap = expr_sign(range->algebra, expr_sub(range->algebra, range->low, pole));
    const ExprSign other = expr_sign(range->algebra, expr_sub(range->algebra, pole, range->high));
    if (gap != SIGN_UNKNOWN || other != SIGN_UNKNOWN)
        return gap == SIGN_UNKNOWN ? other != SIGN_POSITIVE : gap == SIGN_POSITIVE;
    return expr_is_number(pole) || number_sign(expr_term_coefficient(pole, 0)) < 0;
}

/* The sum of 1/(i - pole). */
static const Expr *sum_pole(Range *range, const Expr *pole)
{
    Algebra *algebra = range->algebra;
    const bool above = lies_above(range, pole);
    const Expr *sign = above ? ONE : SMALL(-1);
    const Expr *near =
        expr_mul(algebra, sign, expr_sub(algebra, above ? range->low : range->high, pole));
    const Expr *far =
        expr_mul(algebra, sign, expr_sub(algebra, above ? range->high : range->low, pole));
    const ExprSign reach = expr_sign(algebra, expr_add(algebra, far, ONE));
    if (reach == SIGN_NEGATIVE || reach == SIGN_ZERO || !require(range, SUM_NEEDS_POSITIVE, near))
        return NULL;
    return expr_mul(algebra, sign,
                    expr_sub(algebra, harmonic_of(algebra, far),
                             harmonic_of(algebra, expr_sub(algebra, near, ONE))));
}

/* Takes out one simple pole after another, until a polynomial is left. */
static const Expr *sum_fraction(Range *range, const Expr *term)
{
    Algebra *algebra = range->algebra;
    ExprSum *poles = expr_sum_begin(algebra);
    for (long left = expr_degree(expr_denominator(term), range->index); left > 0; left--) {
        const Expr *pole = some_root(range, expr_denominator(term));
        if (!pole || algebra->status)
            break;
        const Expr *distance = expr_sub(algebra, range->index, pole);
        const Expr *regular = expr_mul(algebra, term, distance);
        if (!require(range, SUM_NEEDS_NONZERO, at(range, expr_denominator(regular), pole)) ||
            !require(range, SUM_NEEDS_NONZERO, expr_denominator(pole)))
            break;
        const Expr *residue = at(range, regular, pole), *sum = sum_pole(range, pole);
        if (!sum)
            break;
        expr_sum_add_product(poles, residue, sum);
        term = expr_sub(algebra, term, expr_div(algebra, residue, distance));
    }
    const Expr *total = expr_sum_end(poles);
    if (expr_degree(term, range->index) < 0)
        return NULL;
    return expr_add(algebra, total, sum_polynomial(range, term));
}

/* ---- The whole term ---- */

static const Expr *sum_kernel(Range *range, const Expr *coefficient, const Expr *kernel)
{
    ExprCall call;
    if (kernel == ONE)
        return sum_fraction(range, coefficient);
    if (expr_degree(coefficient, range->index) < 0)
        return NULL;
    if (expr_get_call(kernel, &call) && call.function == FUNCTION_HARMONIC)
        return sum_harmonic(range, coefficient, call.first);
    const Monomial *above = poly_term(expr_numerator(kernel), 0).monomial;
    const Monomial *below = poly_term(expr_denominator(kernel), 0).monomial;
    const Variable *steps = rounded_logarithm_in(range, above);
    steps = steps ? steps : rounded_logarithm_in(range, below);
    return steps ? sum_logarithmic(range, coefficient, kernel, steps)
                 : sum_geometric(range, coefficient, above, below);
}

static const Expr *closed_form(Range *range, const Expr *term)
{
    Algebra *algebra = range->algebra;
    const ExprParts below =
        poly_split(algebra, expr_denominator(term), is_atom_with_symbol, range->index);
    const ExprParts above =
        poly_split(algebra, expr_numerator(term), is_atom_with_symbol, range->index);
    if (below.count != 1)
        return NULL;
    const Expr *total = ZERO;
    for (size_t i = 0; i < above.count && total && !algebra->status; i++) {
        const Expr *part = sum_kernel(
            range, expr_div(algebra, above.items[i].coefficient, below.items->coefficient),
            expr_div(algebra, above.items[i].monomial, below.items->monomial));
        total = part ? expr_add(algebra, total, part) : NULL;
    }
    return total;
}

static const Expr *term_by_term(const Range *range, const Expr *term, long count)
{
    Algebra *algebra = range->algebra;
    ExprSum *sum = expr_sum_begin(algebra);
    for (long i = 0; i < count && algebra_spend(algebra, 200 * expr_term_count(term)); i++)
        expr_sum_add(sum, at(range, term, expr_add(algebra, range->low, SMALL(i))));
    return expr_sum_end(sum);
}

const Expr *summation_closed(Algebra *algebra, const Expr *term, const Expr *index, const Expr *low,
                             const Expr *high)
{
    if (algebra->status)
        return ZERO;
    Range range = {algebra, index, low, high, {0}};
    const Expr *total = closed_form(&range, term);
    return algebra_take_undefined(algebra) || range.conditions.count ? NULL : total;
}

const Expr *expr_summation(Algebra *algebra, const Expr *term, const Expr *index, const Expr *low,
                           const Expr *high, SumConditions *conditions)
{
    if (conditions)
        *conditions = (SumConditions){0};
    const Expr *length = expr_add(algebra, expr_sub(algebra, high, low), ONE);
    if (length == ZERO || !expr_depends_on(term, index))
        return expr_mul(algebra, term, length);
    Range range = {algebra, index, low, high, {0}};
    const Expr *total = closed_form(&range, term);
    /* A closed form can be undefined, as with 0^-1, where the sum is not. */
    if (algebra_take_undefined(algebra) || (!conditions && range.conditions.count))
        total = NULL;
    const long count = is_small_integer(length) ? small_value(length) : -1;
    if (count > 0 && count <= (!total ? MOST_TERMS : range.conditions.count ? FEW_TERMS : 0))
        return term_by_term(&range, term, count);
    if (total && conditions)
        *conditions = (SumConditions){range.conditions.items, range.conditions.count};
    return algebra->status ? ZERO : total;
}
