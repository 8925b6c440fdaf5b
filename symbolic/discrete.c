/* mod, factorial, binomial, fib and popcount. Charts and means need them between integers too. */
#include "symbolic/internal.h"

#include <stdlib.h>

/* Past the first three, the value has too many digits. */
enum {
    LARGEST_FACTORIAL = 25205,
    LARGEST_FIB = 478498,
    MOST_BINOMIAL_FACTORS = MAX_BITS / 2 + 16,
    MOST_FACTORS_EXPANDED = 16,
    MOST_RATIONAL_FACTORS = 1000
};

/* Takes the integer that GMP has left in the scratch value. */
static const Expr *take_scratch(Algebra *algebra)
{
    mpz_set_ui(mpq_denref(algebra->scratch), 1);
    number_spend(algebra, algebra->scratch, algebra->scratch);
    return expr_from_mpq(algebra, algebra->scratch);
}

static bool is_negative(Algebra *algebra, const Expr *expr)
{
    return expr_sign(algebra, expr) == SIGN_NEGATIVE;
}

static bool is_at_most_minus_one(Algebra *algebra, const Expr *expr)
{
    return expr == SMALL(-1) || is_negative(algebra, expr_add(algebra, expr, ONE));
}

static const Expr *modulo(Algebra *algebra, ExprCall call)
{
    const Expr *quotient =
        rounding(algebra, FUNCTION_FLOOR, expr_div(algebra, call.first, call.second));
    const Expr *rest = expr_sub(algebra, call.first, expr_mul(algebra, call.second, quotient));
    if (expr_is_number(quotient) || expr_is_number(rest))
        return rest;
    if (expr_is_number(call.second)) {
        const Expr *turns =
            number_floor(algebra, expr_div(algebra, expr_constant_term(call.first), call.second));
        call.first = expr_sub(algebra, call.first, expr_mul(algebra, call.second, turns));
    }
    return atom_intern(algebra, call, 0);
}

static const Expr *factorial(Algebra *algebra, ExprCall call)
{
    long n = 0;
    if (is_at_most_minus_one(algebra, call.first))
        return algebra_undefined(algebra, "factorial of a negative number");
    if (!expr_is_integer(call.first))
        return atom_intern(algebra, call, 0);
    if (!expr_get_long(call.first, &n) || n > LARGEST_FACTORIAL)
        return too_many_digits(algebra);
    mpz_fac_ui(mpq_numref(algebra->scratch), (unsigned long)n);
    return take_scratch(algebra);
}

/* n and k are integers, and k is not negative. */
static const Expr *whole_binomial(Algebra *algebra, const Expr *n, const Expr *k)
{
    NumberView view;
    long factors = 0;
    if (number_sign(n) < 0) {
        const Expr *mirrored = expr_sub(algebra, expr_sub(algebra, k, n), ONE);
        return expr_mul(algebra, expr_pow(algebra, SMALL(-1), k),
                        whole_binomial(algebra, mirrored, k));
    }
    const Expr *others = expr_sub(algebra, n, k);
    if (number_sign(others) < 0 || algebra->status)
        return ZERO;
    k = is_negative(algebra, expr_sub(algebra, others, k)) ? others : k;
    if (k == ZERO)
        return ONE;
    /* The value is at least (n/k)^k. */
    const size_t bits = mpz_sizeinbase(
        mpq_numref(number_view(number_floor(algebra, expr_div(algebra, n, k)), &view)), 2);
    if (!expr_get_long(k, &factors) || factors > MOST_BINOMIAL_FACTORS ||
        (size_t)factors * (bits - 1) > MAX_BITS)
        return too_many_digits(algebra);
    if (!algebra_spend(algebra, 500 * (uint64_t)factors))
        return ZERO;
    mpz_bin_ui(mpq_numref(algebra->scratch), mpq_numref(number_view(n, &view)),
               (unsigned long)factors);
    return take_scratch(algebra);
}

static const Expr *binomial(Algebra *algebra, ExprCall call)
{
    const Expr *n = call.first, *k = call.second;
    if (expr_is_integer(k) && number_sign(k) < 0)
        return ZERO;
    if (expr_is_integer(k) && expr_is_integer(n))
        return whole_binomial(algebra, n, k);
    if (expr_is_number(k) && !expr_is_integer(k) && is_at_most_minus_one(algebra, n))
        return algebra_undefined(algebra, "binomial of a negative number and a fraction");
    if (!is_small_integer(k) ||
        small_value(k) > (expr_is_number(n) ? MOST_RATIONAL_FACTORS : MOST_FACTORS_EXPANDED))
        return atom_intern(algebra, call, 0);
    const Expr *product = ONE;
    for (long i = 0; i < small_value(k); i++)
        product = expr_mul(algebra, product,
                           expr_div(algebra, expr_sub(algebra, n, SMALL(i)), SMALL(i + 1)));
    return product;
}

static const Expr *fibonacci(Algebra *algebra, const Expr *integer)
{
    long n = 0;
    if (!expr_get_long(integer, &n) || n > LARGEST_FIB || n < -LARGEST_FIB)
        return too_many_digits(algebra);
    mpz_fib_ui(mpq_numref(algebra->scratch), (unsigned long)labs(n));
    const Expr *value = take_scratch(algebra);
    return n < 0 && n % 2 == 0 ? expr_neg(algebra, value) : value;
}

static const Expr *popcount(Algebra *algebra, const Expr *integer)
{
    NumberView view;
    if (number_sign(integer) < 0)
        return algebra_undefined(algebra, "popcount of a negative number");
    return SMALL(mpz_popcount(mpq_numref(number_view(integer, &view))));
}

const Expr *discrete_call(Algebra *algebra, ExprCall call)
{
    if (call.function == FUNCTION_MOD)
        return modulo(algebra, call);
    if (call.function == FUNCTION_FACTORIAL)
        return factorial(algebra, call);
    if (call.function == FUNCTION_BINOMIAL)
        return binomial(algebra, call);
    const Expr *whole =
        expr_is_constant(call.first) ? rounding(algebra, FUNCTION_FLOOR, call.first) : NULL;
    if (!whole || !expr_is_integer(whole))
        return atom_intern(algebra, call, 0);
    return call.function == FUNCTION_FIB ? fibonacci(algebra, whole) : popcount(algebra, whole);
}
