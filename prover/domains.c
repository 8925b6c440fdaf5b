#include "prover/domains.h"

#include "symbolic/substitute.h"

#include <math.h>

void domains_declare(Domains *domains, const Expr *symbol, ScalarType type)
{
    if (!expr_is_symbol(symbol) || !scalar_is_integer(type))
        return;
    const size_t id = expr_symbol_id(symbol);
    while (domains->types.count <= id)
        VECTOR_PUSH(domains->arena, domains->types, SCALAR_OTHER);
    domains->types.items[id] = type;
}

ScalarType domains_type(const Domains *domains, const Expr *expr)
{
    const size_t id = expr_is_symbol(expr) ? expr_symbol_id(expr) : SIZE_MAX;
    return id < domains->types.count ? domains->types.items[id] : SCALAR_OTHER;
}

static const Expr *power_of_two(Algebra *algebra, int exponent)
{
    return exponent < 62
               ? expr_integer(algebra, 1L << exponent)
               : expr_pow(algebra, expr_integer(algebra, 2), expr_integer(algebra, exponent));
}

const Expr *type_least(Algebra *algebra, ScalarType type)
{
    if (!type.is_signed)
        return type.kind == SCALAR_INTEGER ? expr_zero() : NULL;
    return type.bits ? expr_neg(algebra, power_of_two(algebra, type.bits - 1)) : NULL;
}

const Expr *type_greatest(Algebra *algebra, ScalarType type)
{
    return type.bits
               ? expr_sub(algebra, power_of_two(algebra, type.bits - type.is_signed), expr_one())
               : NULL;
}

bool domains_are_integers(const Domains *domains, const Expr *expr)
{
    const ExprList symbols = expr_symbols(domains->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++)
        if (!scalar_is_integer(domains_type(domains, symbols.items[i])))
            return false;
    return true;
}

bool type_holds(Algebra *algebra, ScalarType type, const Expr *value)
{
    if (!value || !expr_is_number(value) || !type.bits)
        return true;
    return expr_sign(algebra, expr_sub(algebra, value, type_least(algebra, type))) !=
               SIGN_NEGATIVE &&
           expr_sign(algebra, expr_sub(algebra, type_greatest(algebra, type), value)) !=
               SIGN_NEGATIVE;
}

Interval type_interval(ScalarType type)
{
    const long double span = type.bits ? ldexpl(1, type.bits - type.is_signed) : INFINITY;
    return (Interval){type.is_signed || type.kind != SCALAR_INTEGER ? -span : 0, span - 1};
}

static long double times(long double left, long double right)
{
    return left == 0 || right == 0 ? 0 : left * right;
}

static Interval product(Interval left, Interval right)
{
    const long double corners[] = {times(left.low, right.low), times(left.low, right.high),
                                   times(left.high, right.low), times(left.high, right.high)};
    return (Interval){fminl(fminl(corners[0], corners[1]), fminl(corners[2], corners[3])),
                      fmaxl(fmaxl(corners[0], corners[1]), fmaxl(corners[2], corners[3]))};
}

/* The prover divides only by integers that are not 0, so a quotient is no larger than its top. */
static Interval interval_of_base(const Domains *domains, const Expr *base)
{
    ExprCall call;
    if (!expr_get_call(base, &call))
        return type_interval(domains_type(domains, base));
    if (call.function == FUNCTION_POWER && expr_is_number(call.first) &&
        expr_sign(domains->algebra, call.first) == SIGN_POSITIVE)
        return (Interval){0, INFINITY};
    if (call.function != FUNCTION_FLOOR)
        return (Interval){-INFINITY, INFINITY};
    const Interval top = domains_interval(domains, expr_numerator(call.first));
    if (expr_is_polynomial(call.first))
        return (Interval){floorl(top.low), floorl(top.high)};
    const Interval bottom = domains_interval(domains, expr_denominator(call.first));
    return product(top, (Interval){bottom.low >= 0 ? 0 : -1, 1});
}

Interval domains_interval(const Domains *domains, const Expr *expr)
{
    if (!expr_is_polynomial(expr))
        return (Interval){-INFINITY, INFINITY};
    Interval sum = {0, 0};
    for (size_t term = 0; term < expr_term_count(expr); term++) {
        const Expr *number = expr_term_coefficient(expr, term);
        long whole = 0;
        const long double coefficient = expr_get_long(number, &whole)
                                            ? (long double)whole
                                            : expr_to_double(domains->algebra, number);
        Interval part = {coefficient, coefficient};
        for (size_t i = 0; i < expr_factor_count(expr, term); i++) {
            const ExprFactor factor = expr_factor(expr, term, i);
            const Interval base = interval_of_base(domains, factor.base);
            const long double ends[] = {powl(base.low, factor.exponent),
                                        powl(base.high, factor.exponent)};
            const bool passes_zero = factor.exponent % 2 == 0 && base.low < 0 && base.high > 0;
            part = product(part, (Interval){passes_zero ? 0 : fminl(ends[0], ends[1]),
                                            fmaxl(ends[0], ends[1])});
        }
        sum = (Interval){sum.low + part.low, sum.high + part.high};
    }
    return sum;
}
