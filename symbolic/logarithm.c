/* Logarithms. Those of numbers are reduced to least bases, so that a rational value shows. */
#include "symbolic/internal.h"

enum { MOST_BITS_COMPARED = 1 << 22, WORK_PER_BIT = 20 };

static const Expr *logarithm_atom(Algebra *algebra, const Expr *argument, const Expr *base)
{
    if (!base || base == SMALL(2))
        return atom_intern(algebra, (ExprCall){base ? FUNCTION_LOG2 : FUNCTION_LN, argument, NULL},
                           0);
    return atom_intern(algebra, (ExprCall){FUNCTION_LOG, argument, base}, 0);
}

bool get_logarithm(const Expr *expr, ExprCall *call)
{
    if (!expr_get_call(expr, call))
        return false;
    if (call->function == FUNCTION_LOG2)
        *call = (ExprCall){FUNCTION_LOG, call->first, SMALL(2)};
    return call->function == FUNCTION_LOG;
}

/* Writes a positive rational other than 1 as result^times, where the result is above 1. */
static const Expr *least_base_above_one(Algebra *algebra, const Expr *number, long *times)
{
    const bool is_below = number_floor(algebra, number) == ZERO;
    const Expr *base =
        number_least_base(algebra, is_below ? number_inverse(algebra, number) : number, times);
    *times = is_below ? -*times : *times;
    return base;
}

/* ln(1000) is 3*ln(10), so that ln(27)/ln(3) is 3. */
static const Expr *number_logarithm(Algebra *algebra, const Expr *number, const Expr *base)
{
    long times = 1, base_times = 1;
    number = least_base_above_one(algebra, number, &times);
    if (base && expr_is_number(base))
        base = least_base_above_one(algebra, base, &base_times);
    return expr_mul(algebra, expr_div(algebra, SMALL(times), SMALL(base_times)),
                    base && expr_equal(number, base) ? ONE : logarithm_atom(algebra, number, base));
}

static bool is_power_of_two(const Variable *variable, const void *unused)
{
    return is_positive_power(variable, unused) && variable->atom->call.first == SMALL(2);
}

/* The e for which 2^e is the whole power of two in a polynomial; *poly is divided by that. */
static const Expr *remove_twos(Algebra *algebra, const Expr **poly)
{
    NumberView view;
    mpq_srcptr content = number_view(poly_content(algebra, *poly), &view);
    const Expr *exponent =
        SMALL((long)mpz_scan1(mpq_numref(content), 0) - (long)mpz_scan1(mpq_denref(content), 0));
    const Term twos = {
        monomial_select(algebra, poly_common_monomial(algebra, *poly), is_power_of_two, NULL),
        expr_pow(algebra, SMALL(2), exponent)};
    for (size_t i = 0; i < twos.monomial->count; i++) {
        const Factor factor = twos.monomial->factors[i];
        exponent =
            expr_add(algebra, exponent,
                     expr_mul(algebra, SMALL(factor.exponent), factor.variable->atom->call.second));
    }
    *poly = poly_divide(algebra, *poly, poly_of_term(algebra, twos));
    return exponent;
}

/* A failure, or while the algebra is lenient, an unknown that stands for an infinite value. */
static const Expr *without_value(Algebra *algebra, const Expr *base, const char *reason)
{
    const ExprSign slope = base ? expr_sign(algebra, expr_sub(algebra, base, ONE)) : SIGN_POSITIVE;
    if (!algebra->leniency)
        return algebra_undefined(algebra, reason);
    const Expr *infinity = expr_fresh_symbol(algebra, reason);
    variable_of(infinity)->is_undefined = algebra->has_undefined = true;
    if (slope == SIGN_UNKNOWN)
        return expr_div(algebra, expr_neg(algebra, infinity), logarithm(algebra, base, NULL));
    return expr_mul(algebra, SMALL(-slope), infinity);
}

static bool is_not_positive(Algebra *algebra, const Expr *expr)
{
    const ExprSign sign = expr_sign(algebra, expr);
    return sign == SIGN_ZERO || sign == SIGN_NEGATIVE;
}

/* The e for which the argument is base^e, if a power of a number in it shows that; else NULL. */
static const Expr *exponent_of(Algebra *algebra, const Expr *argument, const Expr *base)
{
    if (expr_equal(argument, base))
        return ONE;
    if (!expr_is_polynomial(argument) || poly_count(argument) != 1 || !expr_is_number(base))
        return NULL;
    const Term term = poly_term(argument, 0);
    if (!term.monomial->count || !is_positive_power(term.monomial->factors[0].variable, NULL))
        return NULL;
    const Factor factor = term.monomial->factors[0];
    const ExprCall power = factor.variable->atom->call;
    const Expr *exponent = expr_mul(algebra, power.second, SMALL(factor.exponent));
    const Expr *rest = expr_div(algebra, argument, expr_pow(algebra, base, exponent));
    return expr_is_number(rest) && number_sign(rest) > 0
               ? expr_add(algebra, exponent, logarithm(algebra, rest, base))
               : NULL;
}

const Expr *logarithm(Algebra *algebra, const Expr *argument, const Expr *base)
{
    if (base && (base == ONE || is_not_positive(algebra, base)))
        return algebra_undefined(algebra, "logarithm to a base that is 1 or not positive");
    if (is_not_positive(algebra, argument))
        return without_value(algebra, base,
                             argument == ZERO ? "logarithm of zero"
                                              : "logarithm of a negative number");
    const Expr *outside = ZERO;
    if (base == SMALL(2)) {
        const Expr *top = expr_numerator(argument), *bottom = expr_denominator(argument);
        outside = remove_twos(algebra, &top);
        outside = expr_sub(algebra, outside, remove_twos(algebra, &bottom));
        argument = expr_div(algebra, top, bottom);
    }
    if (argument == ONE || algebra->status)
        return outside;
    if (is_not_positive(algebra, argument)) /* as -9*2^n is without its power */
        return without_value(algebra, base, "logarithm of a negative number");
    const Expr *rest = base ? exponent_of(algebra, argument, base) : NULL;
    if (!rest)
        rest = expr_is_number(argument) ? number_logarithm(algebra, argument, base)
                                        : logarithm_atom(algebra, argument, base);
    return expr_add(algebra, outside, rest);
}

/* ---- Exact signs ---- */

/* Multiplies the fraction sides[0]/sides[1] by number^exponent, unless that is too large. */
static bool multiply_sides(Algebra *algebra, mpz_t sides[2], const Expr *number,
                           const Expr *exponent)
{
    NumberView view;
    long times = 0;
    if (!number || !expr_is_number(number) || !expr_get_long(exponent, &times) ||
        times > MOST_BITS_COMPARED || times < -MOST_BITS_COMPARED)
        return false;
    mpq_srcptr value = number_view(number, &view);
    const unsigned long size = (unsigned long)(times < 0 ? -times : times);
    const size_t bits =
        size * (mpz_sizeinbase(mpq_numref(value), 2) + mpz_sizeinbase(mpq_denref(value), 2) - 1);
    if (bits > MOST_BITS_COMPARED || !algebra_spend(algebra, WORK_PER_BIT * bits))
        return false;
    mpz_ptr power = mpq_numref(algebra->scratch);
    mpz_pow_ui(power, mpq_numref(value), size);
    mpz_mul(sides[times < 0], sides[times < 0], power);
    mpz_pow_ui(power, mpq_denref(value), size);
    mpz_mul(sides[times >= 0], sides[times >= 0], power);
    return true;
}

/* Whether the monomial is one logarithm; `second` is its base, or NULL for ln. */
static bool is_one_logarithm(const Monomial *monomial, ExprCall *call)
{
    if (monomial->count != 1 || monomial->factors[0].exponent != 1)
        return false;
    const Variable *variable = monomial->factors[0].variable;
    return get_logarithm(variable->expr, call) || (variable->atom && call->function == FUNCTION_LN);
}

/* With integer coefficients and one base, the sum is the logarithm of a rational. */
ExprSign sign_of_logarithms(Algebra *algebra, const Expr *poly)
{
    ExprCall first, call;
    if (!expr_is_polynomial(poly) || !is_one_logarithm(poly_term(poly, 0).monomial, &first) ||
        (first.second && !expr_is_number(first.second)))
        return SIGN_UNKNOWN;
    poly = expr_primitive(algebra, poly);
    mpz_t sides[2];
    mpz_init_set_ui(sides[0], 1);
    mpz_init_set_ui(sides[1], 1);
    bool known = !algebra->status;
    for (size_t i = 0; known && i < poly_count(poly); i++) {
        const Term term = poly_term(poly, i);
        if (!term.monomial->count)
            known = multiply_sides(algebra, sides, first.second, term.coefficient);
        else
            known = is_one_logarithm(term.monomial, &call) && call.function == first.function &&
                    (!call.second || expr_equal(call.second, first.second)) &&
                    multiply_sides(algebra, sides, call.first, term.coefficient);
    }
    const int order = mpz_cmp(sides[0], sides[1]);
    mpz_clears(sides[0], sides[1], NULL);
    return known ? (ExprSign)ORDER_OF(order, 0) : SIGN_UNKNOWN;
}
