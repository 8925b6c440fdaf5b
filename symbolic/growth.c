#include "symbolic/growth.h"

Growth growth_steady(const Expr *coefficient)
{
    return (Growth){coefficient, {ZERO, ONE, ZERO, ZERO, ZERO}, TENDS_TO};
}

Growth growth_by(const Expr *coefficient, int scale, const Expr *order)
{
    Growth growth = growth_steady(coefficient);
    growth.order[scale] = order;
    return growth;
}

Growth growth_times_power(Algebra *algebra, Growth x, Growth y, const Expr *exponent)
{
    if (!x.coefficient || !y.coefficient)
        return UNKNOWN;
    if (!expr_is_integer(exponent) && expr_sign(algebra, y.coefficient) == SIGN_NEGATIVE)
        return UNKNOWN;
    if (y.closeness >= UP_TO && expr_sign(algebra, exponent) != SIGN_POSITIVE)
        return UNKNOWN;
    x.closeness = y.closeness > x.closeness ? y.closeness : x.closeness;
    x.coefficient = expr_mul(algebra, x.coefficient, expr_pow(algebra, y.coefficient, exponent));
    for (int scale = 0; scale < SCALES; scale++)
        x.order[scale] =
            scale == BY_RATIO
                ? expr_mul(algebra, x.order[scale], expr_pow(algebra, y.order[scale], exponent))
                : expr_add(algebra, x.order[scale], expr_mul(algebra, y.order[scale], exponent));
    return x;
}

Growth growth_at_most(Growth growth)
{
    if (growth.coefficient && growth.coefficient != ZERO) {
        growth.coefficient = ONE;
        growth.closeness = AT_MOST;
    }
    return growth;
}

static ExprSign compare_growth(Algebra *algebra, Growth x, Growth y)
{
    ExprSign sign = x.coefficient && y.coefficient ? SIGN_ZERO : SIGN_UNKNOWN;
    for (int scale = 0; scale < SCALES && sign == SIGN_ZERO; scale++)
        sign = expr_sign(algebra, expr_sub(algebra, x.order[scale], y.order[scale]));
    return sign;
}

bool growth_is_unbounded(Algebra *algebra, Growth growth)
{
    return growth.closeness < UP_TO &&
           compare_growth(algebra, growth, growth_steady(ONE)) == SIGN_POSITIVE;
}

bool is_positive_form(const Expr *expr)
{
    for (size_t i = 0; expr && i < expr_term_count(expr); i++)
        if (number_sign(expr_term_coefficient(expr, i)) < 0)
            return false;
    return expr && expr != ZERO &&
           (expr_is_polynomial(expr) || is_positive_form(expr_denominator(expr)));
}

Growth growth_plus(Algebra *algebra, Growth x, Growth y)
{
    if (x.coefficient == ZERO || y.coefficient == ZERO)
        return x.coefficient == ZERO ? y : x;
    const ExprSign sign = compare_growth(algebra, x, y);
    if (sign != SIGN_ZERO)
        return sign == SIGN_UNKNOWN ? UNKNOWN : sign == SIGN_POSITIVE ? x : y;
    const Expr *total = expr_add(algebra, x.coefficient, y.coefficient);
    const bool are_limits = x.closeness == TENDS_TO && y.closeness == TENDS_TO;
    const bool are_positive = x.closeness != AT_MOST && y.closeness != AT_MOST &&
                              is_positive_form(x.coefficient) && is_positive_form(y.coefficient);
    if (total == ZERO || !(are_limits || are_positive))
        return growth_at_most(x);
    if (!are_limits && (x.closeness != UP_TO || y.closeness != UP_TO))
        x.closeness = OF_ORDER;
    x.coefficient = total;
    return x;
}

const Expr *growth_in(Algebra *algebra, Growth growth, const Expr *symbol, ExprFunction function,
                      const Expr *unit)
{
    const Expr *result =
        expr_mul(algebra, growth.coefficient, expr_pow(algebra, growth.order[BY_RATIO], symbol));
    result = expr_mul(algebra, result,
                      expr_pow(algebra, expr_call(algebra, FUNCTION_FACTORIAL, symbol, NULL),
                               growth.order[BY_FACTORIAL]));
    const Expr *base = symbol;
    for (int scale = BY_POWER; scale < SCALES; scale++) {
        result = expr_mul(algebra, result, expr_pow(algebra, base, growth.order[scale]));
        if (scale > BY_POWER)
            result = expr_mul(algebra, result, expr_pow(algebra, unit, growth.order[scale]));
        base = expr_call(algebra, function, base, NULL);
    }
    return result;
}

Growth growth_of_order(Algebra *algebra, Growth growth, const Expr *call, const Expr *symbol)
{
    if (!growth.coefficient || growth.closeness >= UP_TO)
        return growth;
    growth.coefficient = ONE;
    growth.coefficient =
        expr_div(algebra, call, growth_in(algebra, growth, symbol, FUNCTION_LN, ONE));
    growth.closeness = OF_ORDER;
    return growth;
}

Growth growth_up_to(Algebra *algebra, Growth growth, const Expr *call, const Expr *symbol)
{
    growth = growth_of_order(algebra, growth, call, symbol);
    growth.closeness = growth.closeness == OF_ORDER ? UP_TO : AT_MOST;
    return growth;
}

Growth growth_of_ln(Algebra *algebra, Growth x)
{
    if (!x.coefficient || x.closeness >= UP_TO ||
        expr_sign(algebra, x.coefficient) == SIGN_NEGATIVE)
        return UNKNOWN;
    if (x.order[BY_FACTORIAL] != ZERO)
        return growth_times_power(algebra, growth_by(x.order[BY_FACTORIAL], BY_POWER, ONE),
                                  growth_by(ONE, BY_LOG, ONE), ONE);
    if (x.order[BY_RATIO] != ONE)
        return growth_by(logarithm(algebra, x.order[BY_RATIO], NULL), BY_POWER, ONE);
    for (int scale = BY_POWER; scale < SCALES; scale++)
        if (x.order[scale] != ZERO)
            return scale + 1 < SCALES ? growth_by(x.order[scale], scale + 1, ONE) : UNKNOWN;
    return x.coefficient == ONE || x.closeness != TENDS_TO
               ? UNKNOWN
               : growth_steady(logarithm(algebra, x.coefficient, NULL));
}
