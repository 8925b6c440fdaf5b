/* Powers with any exponent.
 *
 * A positive number is split into primes and the exponent into terms, so that each atom is a prime
 * to the power of one monomial over a root: 12^(N + 1/2) is 2 * (2^N)^2 * 3^N * 3^(1/2). Any other
 * base may be zero or negative, so it is split only where that creates no division and no root. */
#include "symbolic/internal.h"

enum { LARGEST_TRIAL_DIVISOR = 1000, LARGEST_ROOT = 1000 };

static const Expr *power_atom(Algebra *algebra, const Expr *base, const Expr *exponent, long root)
{
    return atom_intern(algebra, (ExprCall){FUNCTION_POWER, base, exponent}, root);
}

static const Expr *integer_power(Algebra *algebra, const Expr *base, const Expr *exponent)
{
    long times = 0;
    if (expr_get_long(exponent, &times))
        return times == 1 ? base : quotient_power(algebra, base, times);
    /* Only 0 and +-1 survive such an exponent, so a smaller one of its sign and parity will do. */
    NumberView view;
    times = (1L << 40) + mpz_odd_p(mpq_numref(number_view(exponent, &view)));
    return quotient_power(algebra, base, number_sign(exponent) * times);
}

/* base^(fraction * unit), for a fraction between 0 and 1. */
static const Expr *root_power(Algebra *algebra, const Expr *base, const Expr *fraction,
                              const Expr *unit)
{
    long root = 0;
    if (fraction == ZERO)
        return ONE;
    if (!expr_get_long(number_bottom(algebra, fraction), &root) || root > LARGEST_ROOT)
        return power_atom(algebra, base, expr_mul(algebra, fraction, unit), 0);
    const Expr *atom = power_atom(algebra, base, expr_div(algebra, unit, SMALL(root)), root);
    return integer_power(algebra, atom, number_top(algebra, fraction));
}

/* base^(times * unit), for a number `times`. */
static const Expr *scaled_power(Algebra *algebra, const Expr *base, const Expr *times,
                                const Expr *unit)
{
    ExprCall call;
    if (get_logarithm(unit, &call) && expr_equal(base, call.second))
        return expr_pow(algebra, call.first, times);
    /* 2^(-1/2) is better as sqrt(2)/2, which is a polynomial. */
    if (number_sign(times) < 0 && !(unit == ONE && expr_is_number(base)))
        return expr_div(algebra, ONE, scaled_power(algebra, base, expr_neg(algebra, times), unit));
    const Expr *whole = number_floor(algebra, times);
    const Expr *result = root_power(algebra, base, expr_sub(algebra, times, whole), unit);
    if (whole == ZERO)
        return result;
    const Expr *step = unit == ONE ? base : power_atom(algebra, base, unit, 1);
    return expr_mul(algebra, result, integer_power(algebra, step, whole));
}

/* base^(times * exponent), term by term. */
static const Expr *split_exponent(Algebra *algebra, const Expr *base, long times,
                                  const Expr *exponent)
{
    if (!expr_is_polynomial(exponent)) {
        const Expr *content = poly_content(algebra, expr_numerator(exponent));
        if (number_sign(expr_term_coefficient(exponent, 0)) < 0)
            content = expr_neg(algebra, content);
        return scaled_power(algebra, base, expr_mul(algebra, content, SMALL(times)),
                            expr_div(algebra, exponent, content));
    }
    const Expr *result = ONE;
    for (size_t i = 0; i < poly_count(exponent) && !algebra->status; i++) {
        const Term term = poly_term(exponent, i);
        const Expr *scale = expr_mul(algebra, term.coefficient, SMALL(times));
        const Expr *unit = poly_of_monomial(algebra, term.monomial);
        result = expr_mul(algebra, result, scaled_power(algebra, base, scale, unit));
    }
    return result;
}

/* base^(sign * exponent), for a positive integer. What trial division leaves counts as a prime. */
static const Expr *natural_power(Algebra *algebra, const Expr *base, long sign,
                                 const Expr *exponent)
{
    const Expr *result = ONE;
    NumberView views[2];
    for (long prime = 2; prime < LARGEST_TRIAL_DIVISOR && base != ONE && !algebra->status;
         prime++) {
        mpz_srcptr rest = mpq_numref(number_view(base, &views[0]));
        if (!algebra_spend(algebra, 10 + mpz_size(rest)) ||
            !mpz_divisible_ui_p(rest, (unsigned long)prime))
            continue;
        mpz_ptr left = mpq_numref(algebra->scratch);
        const long times =
            (long)mpz_remove(left, rest, mpq_numref(number_view(SMALL(prime), &views[1])));
        base = number_from_mpz(algebra, left);
        result = expr_mul(algebra, result,
                          split_exponent(algebra, SMALL(prime), sign * times, exponent));
    }
    if (base == ONE || algebra->status)
        return result;
    long times = 1;
    base = number_least_base(algebra, base, &times);
    return expr_mul(algebra, result, split_exponent(algebra, base, sign * times, exponent));
}

bool is_positive_power(const Variable *variable, const void *unused)
{
    (void)unused;
    const Atom *atom = variable->atom;
    return atom && atom->call.function == FUNCTION_POWER && expr_is_number(atom->call.first) &&
           number_sign(atom->call.first) > 0;
}

/* Raises the part of a lone term that is surely positive, and divides *poly by that part. */
static const Expr *raise_positive_part(Algebra *algebra, const Expr **poly, const Expr *exponent)
{
    if (poly_count(*poly) != 1)
        return ONE;
    const Term part = {
        monomial_select(algebra, poly_term(*poly, 0).monomial, is_positive_power, NULL),
        poly_content(algebra, *poly)};
    const Expr *result = expr_mul(
        algebra, natural_power(algebra, number_top(algebra, part.coefficient), 1, exponent),
        natural_power(algebra, number_bottom(algebra, part.coefficient), -1, exponent));
    for (size_t i = 0; i < part.monomial->count; i++) {
        const Factor factor = part.monomial->factors[i];
        const ExprCall call = factor.variable->atom->call;
        result = expr_mul(algebra, result,
                          split_exponent(algebra, call.first, factor.exponent,
                                         expr_mul(algebra, call.second, exponent)));
    }
    *poly = poly_divide(algebra, *poly, poly_of_term(algebra, part));
    return result;
}

static bool has_natural_coefficients(const Expr *expr)
{
    bool natural = expr_is_polynomial(expr);
    for (size_t i = 0; natural && i < poly_count(expr); i++) {
        const Expr *coefficient = poly_term(expr, i).coefficient;
        natural = expr_is_integer(coefficient) && number_sign(coefficient) > 0;
    }
    return natural;
}

/* The exponent is not an integer, and the base has no part that is surely positive. */
static const Expr *general_power(Algebra *algebra, const Expr *base, const Expr *exponent)
{
    if (base == ONE)
        return ONE;
    if (base == ZERO) {
        const ExprSign sign = expr_sign(algebra, exponent);
        if (sign == SIGN_UNKNOWN)
            return power_atom(algebra, base, exponent, 0);
        return sign == SIGN_POSITIVE ? ZERO : algebra_undefined(algebra, "division by zero");
    }
    if (expr_is_number(exponent) && expr_sign(algebra, base) == SIGN_NEGATIVE)
        return algebra_undefined(algebra, "root of a negative number");
    if (expr_is_number(exponent) || has_natural_coefficients(exponent))
        return split_exponent(algebra, base, 1, exponent);
    return power_atom(algebra, base, exponent, 0);
}

const Expr *expr_pow(Algebra *algebra, const Expr *base, const Expr *exponent)
{
    if (algebra->status)
        return ZERO;
    if (expr_is_integer(exponent))
        return integer_power(algebra, base, exponent);
    ExprCall call;
    if (get_logarithm(exponent, &call) && expr_equal(base, call.second))
        return call.first;
    const Expr *top = expr_numerator(base), *bottom = expr_denominator(base);
    const Expr *above = raise_positive_part(algebra, &top, exponent);
    const Expr *below = raise_positive_part(algebra, &bottom, exponent);
    if (algebra->status)
        return ZERO;
    return expr_mul(algebra, expr_div(algebra, above, below),
                    general_power(algebra, expr_div(algebra, top, bottom), exponent));
}
