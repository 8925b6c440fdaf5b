/* Logarithms to as many digits as it takes to round a constant such as 10^40*log2(3).
 *
 * A value is an integer that counts units of 2^-bits. Each logarithm is within one unit, and is
 * turned into a pair of rationals around it, so that the rest is exact arithmetic on intervals. */
#include "symbolic/internal.h"

enum { FEWEST_BITS = 256, MOST_BITS = 8192, GUARD_BITS = 64 };

typedef struct {
    const Expr *low, *high; /* NULL if the value is not known */
} Interval;

/* Adds times * ln(top/bottom) for a ratio from 1/2 to 2, as 2*atanh(z) with |z| at most 1/3. */
static void add_series(mpz_ptr total, long times, mpz_srcptr top, mpz_srcptr bottom, size_t bits)
{
    mpz_t power, square, term;
    mpz_inits(power, square, term, NULL);
    mpz_sub(power, top, bottom);
    mpz_mul_2exp(power, power, bits);
    mpz_add(term, top, bottom);
    mpz_tdiv_q(power, power, term);
    mpz_mul(square, power, power);
    mpz_tdiv_q_2exp(square, square, bits);
    for (unsigned long k = 1; mpz_sgn(power); k += 2) {
        mpz_tdiv_q_ui(term, power, k);
        mpz_mul_si(term, term, 2 * times);
        mpz_add(total, total, term);
        mpz_mul(power, power, square);
        mpz_tdiv_q_2exp(power, power, bits);
    }
    mpz_clears(power, square, term, NULL);
}

/* The guard bits cover a few units of error in each of thousands of terms, times `twos`. */
static Interval ln_of_number(Algebra *algebra, const Expr *number, size_t bits)
{
    NumberView view;
    if (!expr_is_number(number) || !algebra_spend(algebra, bits * bits / 8))
        return (Interval){0};
    mpq_srcptr value = number_view(number, &view);
    const long twos =
        (long)mpz_sizeinbase(mpq_numref(value), 2) - (long)mpz_sizeinbase(mpq_denref(value), 2);
    mpz_t total, top, bottom;
    mpz_inits(total, top, bottom, NULL);
    mpz_mul_2exp(top, mpq_numref(value), (mp_bitcnt_t)(twos < 0 ? -twos : 0));
    mpz_mul_2exp(bottom, mpq_denref(value), (mp_bitcnt_t)(twos > 0 ? twos : 0));
    add_series(total, 1, top, bottom, bits + GUARD_BITS);
    mpz_set_ui(top, 2);
    mpz_set_ui(bottom, 1);
    add_series(total, twos, top, bottom, bits + GUARD_BITS);
    mpz_fdiv_q_2exp(total, total, GUARD_BITS);
    const Expr *units = number_from_mpz(algebra, total),
               *scale = number_power(algebra, SMALL(2), bits);
    mpz_clears(total, top, bottom, NULL);
    return (Interval){expr_div(algebra, expr_sub(algebra, units, ONE), scale),
                      expr_div(algebra, expr_add(algebra, units, SMALL(2)), scale)};
}

static Interval interval_mul(Algebra *algebra, Interval x, Interval y)
{
    if (!x.low || !y.low)
        return (Interval){0};
    Interval product = {0};
    for (int i = 0; i < 4; i++) {
        const Expr *corner = expr_mul(algebra, i % 2 ? x.low : x.high, i / 2 ? y.low : y.high);
        product.low = i ? expr_call(algebra, FUNCTION_MIN, product.low, corner) : corner;
        product.high = i ? expr_call(algebra, FUNCTION_MAX, product.high, corner) : corner;
    }
    return product;
}

static Interval interval_div(Algebra *algebra, Interval x, Interval y)
{
    if (!y.low || number_sign(y.low) * number_sign(y.high) <= 0)
        return (Interval){0};
    return interval_mul(
        algebra, x, (Interval){number_inverse(algebra, y.high), number_inverse(algebra, y.low)});
}

static Interval enclose_atom(Algebra *algebra, const Variable *variable, size_t bits)
{
    ExprCall call;
    if (get_logarithm(variable->expr, &call))
        return interval_div(algebra, ln_of_number(algebra, call.first, bits),
                            ln_of_number(algebra, call.second, bits));
    call = variable->atom->call;
    return call.function == FUNCTION_LN ? ln_of_number(algebra, call.first, bits) : (Interval){0};
}

static Interval enclose_polynomial(Algebra *algebra, const Expr *poly, size_t bits)
{
    Interval total = {ZERO, ZERO};
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Term term = poly_term(poly, i);
        Interval product = {term.coefficient, term.coefficient};
        for (size_t j = 0; j < term.monomial->count; j++) {
            const Factor factor = term.monomial->factors[j];
            if (factor.exponent > 1)
                return (Interval){0};
            product = interval_mul(algebra, product, enclose_atom(algebra, factor.variable, bits));
        }
        if (!product.low)
            return product;
        total = (Interval){expr_add(algebra, total.low, product.low),
                           expr_add(algebra, total.high, product.high)};
    }
    return total;
}

const Expr *precise_floor(Algebra *algebra, const Expr *constant)
{
    for (size_t bits = FEWEST_BITS; bits <= MOST_BITS && !algebra->status; bits *= 2) {
        const Interval value =
            interval_div(algebra, enclose_polynomial(algebra, expr_numerator(constant), bits),
                         enclose_polynomial(algebra, expr_denominator(constant), bits));
        if (!value.low)
            return NULL;
        const Expr *floor = number_floor(algebra, value.low);
        if (expr_equal(floor, number_floor(algebra, value.high)))
            return floor;
    }
    return NULL;
}
