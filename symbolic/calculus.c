/* Derivatives by the chain rule, and leading terms by comparing orders of growth. */
#include "symbolic/calculus.h"

#include "symbolic/internal.h"

static const Expr *ln_of(Algebra *algebra, const Expr *argument)
{
    return expr_call(algebra, FUNCTION_LN, argument, NULL);
}

/* ---- Derivatives ---- */

/* The derivative of b^e over b^e itself: e' ln(b) + e b'/b. */
static const Expr *relative_slope(Algebra *algebra, ExprCall power, const Expr *base_slope,
                                  const Expr *exponent_slope)
{
    const ExprSign sign = expr_sign(algebra, power.first);
    if (sign == SIGN_ZERO || sign == SIGN_NEGATIVE)
        return NULL;
    const Expr *slope = expr_mul(algebra, power.second, expr_div(algebra, base_slope, power.first));
    if (exponent_slope == ZERO)
        return slope;
    return expr_add(algebra, slope, expr_mul(algebra, exponent_slope, ln_of(algebra, power.first)));
}

static const Expr *variable_derivative(Algebra *algebra, const Variable *variable,
                                       const Expr *symbol)
{
    if (!variable->atom)
        return ONE;
    const ExprCall call = variable->atom->call;
    const Expr *inner = expr_derivative(algebra, call.first, symbol);
    if (inner && call.function == FUNCTION_LN)
        return expr_div(algebra, inner, call.first);
    if (inner && call.function == FUNCTION_LOG2)
        return expr_div(algebra, inner, expr_mul(algebra, call.first, ln_of(algebra, SMALL(2))));
    if (!inner || call.function != FUNCTION_POWER)
        return NULL;
    const Expr *outer = expr_derivative(algebra, call.second, symbol);
    const Expr *slope = outer ? relative_slope(algebra, call, inner, outer) : NULL;
    return slope ? expr_mul(algebra, variable->expr, slope) : NULL;
}

/* The partial derivative, with atoms held fixed. */
static const Expr *poly_derivative(Algebra *algebra, const Expr *poly, const Variable *variable)
{
    const Monomial *once = poly_term(variable->expr, 0).monomial;
    poly_start(algebra);
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Term term = poly_term(poly, i);
        const uint32_t degree = monomial_degree(term.monomial, variable);
        if (degree)
            poly_push(algebra, (Term){monomial_divide(algebra, term.monomial, once),
                                      number_mul(algebra, term.coefficient, SMALL(degree))});
    }
    return poly_finish(algebra);
}

static const Expr *chain_rule(Algebra *algebra, const Expr *poly, const Expr *symbol)
{
    Arena *scratch = arena_new();
    Variables variables = {0};
    algebra->pass++;
    variables_gather(algebra, poly, scratch, &variables);
    const Expr *total = ZERO;
    for (size_t i = 0; i < variables.count && total && !algebra->status; i++) {
        const Variable *variable = variables.items[i];
        if (!variable_depends_on(variable, symbol))
            continue;
        const Expr *slope = variable_derivative(algebra, variable, symbol);
        const Expr *partial = poly_derivative(algebra, poly, variable);
        if (variable->atom)
            algebra_spend(algebra, 1000 + 10 * poly_count(poly));
        total = slope ? expr_add(algebra, total, expr_mul(algebra, slope, partial)) : NULL;
    }
    arena_free(scratch);
    return total;
}

const Expr *expr_derivative(Algebra *algebra, const Expr *expr, const Expr *symbol)
{
    const Expr *bottom = expr_denominator(expr);
    const Expr *above = chain_rule(algebra, expr_numerator(expr), symbol);
    const Expr *below = bottom == ONE ? ZERO : chain_rule(algebra, bottom, symbol);
    if (!above || !below)
        return NULL;
    return expr_div(algebra, expr_sub(algebra, above, expr_mul(algebra, expr, below)), bottom);
}

/* ---- Growth ---- */

enum { BY_RATIO, BY_POWER, BY_LOG, BY_LOG_LOG, SCALES };

/* coefficient * order[0]^N * N^order[1] * ln(N)^order[2] * ln(ln(N))^order[3]. The coefficient is
 * NULL if the growth is not known. */
typedef struct {
    const Expr *coefficient, *order[SCALES];
} Growth;

#define UNKNOWN ((Growth){0})

static Growth steady(const Expr *coefficient)
{
    return (Growth){coefficient, {ONE, ZERO, ZERO, ZERO}};
}

static Growth growing(const Expr *coefficient, int scale, const Expr *order)
{
    Growth growth = steady(coefficient);
    growth.order[scale] = order;
    return growth;
}

/* x * y^exponent */
static Growth times_power(Algebra *algebra, Growth x, Growth y, const Expr *exponent)
{
    if (!x.coefficient || !y.coefficient)
        return UNKNOWN;
    if (!expr_is_integer(exponent) && expr_sign(algebra, y.coefficient) == SIGN_NEGATIVE)
        return UNKNOWN;
    x.coefficient = expr_mul(algebra, x.coefficient, expr_pow(algebra, y.coefficient, exponent));
    x.order[0] = expr_mul(algebra, x.order[0], expr_pow(algebra, y.order[0], exponent));
    for (int scale = BY_POWER; scale < SCALES; scale++)
        x.order[scale] =
            expr_add(algebra, x.order[scale], expr_mul(algebra, y.order[scale], exponent));
    return x;
}

static ExprSign compare_growth(Algebra *algebra, Growth x, Growth y)
{
    ExprSign sign = x.coefficient && y.coefficient ? SIGN_ZERO : SIGN_UNKNOWN;
    for (int scale = 0; scale < SCALES && sign == SIGN_ZERO; scale++)
        sign = expr_sign(algebra, expr_sub(algebra, x.order[scale], y.order[scale]));
    return sign;
}

static Growth growth_of(Algebra *algebra, const Expr *expr, const Expr *symbol);

static Growth growth_of_ln(Algebra *algebra, Growth x)
{
    if (!x.coefficient || expr_sign(algebra, x.coefficient) == SIGN_NEGATIVE)
        return UNKNOWN;
    if (x.order[BY_RATIO] != ONE)
        return growing(ln_of(algebra, x.order[BY_RATIO]), BY_POWER, ONE);
    for (int scale = BY_POWER; scale < SCALES; scale++)
        if (x.order[scale] != ZERO)
            return scale + 1 < SCALES ? growing(x.order[scale], scale + 1, ONE) : UNKNOWN;
    return x.coefficient == ONE ? UNKNOWN : steady(ln_of(algebra, x.coefficient));
}

static Growth growth_of_power(Algebra *algebra, ExprCall call, const Expr *symbol)
{
    ExprList line;
    if (!expr_depends_on(call.second, symbol))
        return times_power(algebra, steady(ONE), growth_of(algebra, call.first, symbol),
                           call.second);
    const ExprSign sign = expr_sign(algebra, call.first);
    if (sign == SIGN_ZERO || sign == SIGN_NEGATIVE || expr_depends_on(call.first, symbol) ||
        !expr_coefficients(algebra, call.second, symbol, &line) || line.count != 2)
        return UNKNOWN;
    return growing(expr_pow(algebra, call.first, line.items[0]), BY_RATIO,
                   expr_pow(algebra, call.first, line.items[1]));
}

static Growth growth_of_extreme(Algebra *algebra, ExprCall call, const Expr *symbol)
{
    const Growth gap = growth_of(algebra, expr_sub(algebra, call.first, call.second), symbol);
    const ExprSign sign = gap.coefficient ? expr_sign(algebra, gap.coefficient) : SIGN_UNKNOWN;
    if (sign == SIGN_UNKNOWN)
        return UNKNOWN;
    const bool first = (sign == SIGN_POSITIVE) == (call.function == FUNCTION_MAX);
    return growth_of(algebra, first ? call.first : call.second, symbol);
}

static Growth growth_of_call(Algebra *algebra, ExprCall call, const Expr *symbol)
{
    if (call.function == FUNCTION_POWER)
        return growth_of_power(algebra, call, symbol);
    if (call.second)
        return growth_of_extreme(algebra, call, symbol);
    const Growth inner = growth_of(algebra, call.first, symbol);
    if (call.function == FUNCTION_LN)
        return growth_of_ln(algebra, inner);
    if (call.function == FUNCTION_LOG2)
        return times_power(algebra, growth_of_ln(algebra, inner), steady(ln_of(algebra, SMALL(2))),
                           SMALL(-1));
    if (compare_growth(algebra, inner, steady(ONE)) != SIGN_POSITIVE)
        return UNKNOWN;
    return call.function == FUNCTION_HARMONIC ? growth_of_ln(algebra, inner) : inner;
}

static Growth growth_of_part(Algebra *algebra, ExprPart part, const Expr *symbol)
{
    const Monomial *monomial = poly_term(part.monomial, 0).monomial;
    Growth growth = steady(part.coefficient);
    for (size_t i = 0; i < monomial->count && algebra_spend(algebra, 1000); i++) {
        const Atom *atom = monomial->factors[i].variable->atom;
        growth = times_power(algebra, growth,
                             atom ? growth_of_call(algebra, atom->call, symbol)
                                  : growing(ONE, BY_POWER, ONE),
                             SMALL(monomial->factors[i].exponent));
    }
    return growth;
}

/* The coefficient of a part that is zero, as max(1 - N, 0) is in the end, is zero too. */
static Growth growth_of_sum(Algebra *algebra, const Expr *poly, const Expr *symbol)
{
    const ExprParts parts = poly_split(algebra, poly, involves_symbol, symbol);
    Growth largest = steady(ZERO);
    bool has_part = false;
    for (size_t i = 0; i < parts.count; i++) {
        const Growth growth = growth_of_part(algebra, parts.items[i], symbol);
        if (growth.coefficient == ZERO)
            continue;
        const ExprSign sign = has_part ? compare_growth(algebra, growth, largest) : SIGN_POSITIVE;
        if (sign == SIGN_UNKNOWN || !growth.coefficient)
            return UNKNOWN;
        if (sign == SIGN_ZERO)
            largest.coefficient = expr_add(algebra, largest.coefficient, growth.coefficient);
        else if (sign == SIGN_POSITIVE)
            largest = growth;
        has_part = true;
    }
    return has_part && largest.coefficient == ZERO ? UNKNOWN : largest;
}

static Growth growth_of(Algebra *algebra, const Expr *expr, const Expr *symbol)
{
    return times_power(algebra, growth_of_sum(algebra, expr_numerator(expr), symbol),
                       growth_of_sum(algebra, expr_denominator(expr), symbol), SMALL(-1));
}

/* The growth as an expression in `logarithm`, where ln(x) is `unit` times that of x. */
static const Expr *growth_in(Algebra *algebra, Growth growth, const Expr *symbol,
                             ExprFunction logarithm, const Expr *unit)
{
    const Expr *result =
        expr_mul(algebra, growth.coefficient, expr_pow(algebra, growth.order[0], symbol));
    const Expr *base = symbol;
    for (int scale = BY_POWER; scale < SCALES; scale++) {
        result = expr_mul(algebra, result, expr_pow(algebra, base, growth.order[scale]));
        if (scale > BY_POWER)
            result = expr_mul(algebra, result, expr_pow(algebra, unit, growth.order[scale]));
        base = expr_call(algebra, logarithm, base, NULL);
    }
    return result;
}

const Expr *expr_leading_term(Algebra *algebra, const Expr *expr, const Expr *symbol)
{
    if (algebra->status)
        return ZERO;
    const Growth growth = growth_of(algebra, expr, symbol);
    const Expr *ln_2 = ln_of(algebra, SMALL(2)), *result = NULL;
    if (growth.coefficient)
        result = poly_degree(expr_denominator(growth.coefficient), variable_of(ln_2))
                     ? growth_in(algebra, growth, symbol, FUNCTION_LOG2, ln_2)
                     : growth_in(algebra, growth, symbol, FUNCTION_LN, ONE);
    return algebra_take_undefined(algebra) ? NULL : result;
}
