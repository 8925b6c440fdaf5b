/* Leading terms, by comparing orders of growth. */
#include "symbolic/calculus.h"
#include "symbolic/growth.h"
#include "symbolic/recurrence/definition.h"
#include "symbolic/substitute.h"

/* ---- Functions ---- */

static Growth growth_of(Algebra *algebra, const Expr *expr, const Expr *symbol);

/* Whether it is line[0] + line[1] * symbol. */
static bool is_linear(Algebra *algebra, const Expr *expr, const Expr *symbol, ExprList *line)
{
    return expr_coefficients(algebra, expr, symbol, line) && line->count == 2;
}

static const Expr *without_rounding(Factor factor, void *algebra)
{
    const Atom *atom = factor.variable->atom;
    if (!atom || (atom->call.function != FUNCTION_FLOOR && atom->call.function != FUNCTION_CEIL))
        return NULL;
    return quotient_power(algebra, atom->call.first, factor.exponent);
}

/* Rounding an exponent changes the power by a bounded factor. */
static Growth growth_of_power(Algebra *algebra, const Variable *power, const Expr *symbol)
{
    ExprCall call = power->atom->call, inner;
    ExprList line;
    if (!expr_depends_on(call.second, symbol))
        return growth_times_power(algebra, growth_steady(ONE),
                                  growth_of(algebra, call.first, symbol), call.second);
    const ExprSign sign = expr_sign(algebra, call.first);
    if (sign == SIGN_ZERO || sign == SIGN_NEGATIVE || expr_depends_on(call.first, symbol))
        return UNKNOWN;
    if (is_linear(algebra, call.second, symbol, &line))
        return growth_by(expr_pow(algebra, call.first, line.items[0]), BY_RATIO,
                         expr_pow(algebra, call.first, line.items[1]));
    if (get_logarithm(call.second, &inner) && !expr_depends_on(inner.second, symbol))
        return growth_times_power(algebra, growth_steady(ONE),
                                  growth_of(algebra, inner.first, symbol),
                                  logarithm(algebra, call.first, inner.second));
    if (!expr_get_call(call.second, &inner) ||
        (inner.function != FUNCTION_FLOOR && inner.function != FUNCTION_CEIL))
        return UNKNOWN;
    return growth_of_order(algebra,
                           growth_of(algebra, expr_pow(algebra, call.first, inner.first), symbol),
                           power->expr, symbol);
}

static Growth growth_of_extreme(Algebra *algebra, ExprCall call, const Expr *symbol)
{
    const ExprSign sign =
        expr_eventual_sign(algebra, expr_sub(algebra, call.first, call.second), symbol);
    if (sign == SIGN_UNKNOWN)
        return UNKNOWN;
    const bool first = (sign == SIGN_POSITIVE) == (call.function == FUNCTION_MAX);
    return growth_of(algebra, first ? call.first : call.second, symbol);
}

/* By Stirling's formula, (a*N + b)! is of the order of N!^a * a^(a*N) * N^(b + (1 - a)/2). */
static Growth growth_of_factorial(Algebra *algebra, const Variable *call, const Expr *symbol)
{
    ExprList line;
    if (!is_linear(algebra, call->atom->call.first, symbol, &line) ||
        !expr_is_integer(line.items[0]) || !expr_is_integer(line.items[1]) ||
        number_sign(line.items[1]) < 0)
        return UNKNOWN;
    const Expr *a = line.items[1];
    Growth growth = growth_by(ONE, BY_FACTORIAL, a);
    growth.order[BY_RATIO] = expr_pow(algebra, a, a);
    growth.order[BY_POWER] =
        expr_add(algebra, line.items[0], expr_div(algebra, expr_sub(algebra, ONE, a), SMALL(2)));
    return a == ONE ? growth : growth_of_order(algebra, growth, call->expr, symbol);
}

static Growth growth_of_fibonacci(Algebra *algebra, const Variable *call, const Expr *symbol)
{
    ExprList line;
    if (!is_linear(algebra, call->atom->call.first, symbol, &line) ||
        expr_sign(algebra, line.items[1]) != SIGN_POSITIVE)
        return UNKNOWN;
    const Expr *root = expr_call(algebra, FUNCTION_SQRT, SMALL(5), NULL);
    const Expr *golden = expr_div(algebra, expr_add(algebra, root, ONE), SMALL(2));
    const Growth growth =
        growth_by(expr_div(algebra, expr_pow(algebra, golden, line.items[0]), root), BY_RATIO,
                  expr_pow(algebra, golden, line.items[1]));
    return expr_is_integer(line.items[0]) && expr_is_integer(line.items[1])
               ? growth
               : growth_of_order(algebra, growth, call->expr, symbol);
}

/* By Stirling's formula, binomial(a*N, b*N) is of the order of (a^a / b^b / c^c)^N / sqrt(N), where
 * c = a - b. */
static Growth growth_of_binomial(Algebra *algebra, const Variable *variable, const Expr *symbol)
{
    const ExprCall call = variable->atom->call;
    const Expr *parts[] = {call.first, call.second, expr_sub(algebra, call.first, call.second)};
    for (size_t i = 1; i < COUNT_OF(parts); i++)
        if (!expr_depends_on(parts[i], symbol))
            return growth_times_power(
                algebra,
                growth_steady(
                    expr_div(algebra, ONE, expr_call(algebra, FUNCTION_FACTORIAL, parts[i], NULL))),
                growth_of(algebra, call.first, symbol), parts[i]);
    Growth growth = growth_by(ONE, BY_POWER, number_inverse(algebra, SMALL(-2)));
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        ExprList line;
        if (!is_linear(algebra, parts[i], symbol, &line) ||
            expr_sign(algebra, line.items[1]) != SIGN_POSITIVE)
            return UNKNOWN;
        const Expr *ratio = expr_pow(algebra, line.items[1], line.items[1]);
        growth =
            growth_times_power(algebra, growth, growth_by(ONE, BY_RATIO, ratio), SMALL(i ? -1 : 1));
    }
    return growth_of_order(algebra, growth, variable->expr, symbol);
}

/* ---- Finite sums ---- */

/* The sum up to `last` of a term that has no symbol but the index, and grows like this in it. */
static Growth growth_of_series(Algebra *algebra, Growth term, Growth last)
{
    if (!term.coefficient || term.order[BY_FACTORIAL] != ZERO || term.order[BY_RATIO] != ONE ||
        term.order[BY_LOG_LOG] != ZERO)
        return UNKNOWN;
    const Expr *power = expr_add(algebra, term.order[BY_POWER], ONE), *logs = term.order[BY_LOG];
    const ExprSign sign = expr_sign(algebra, power);
    if (sign == SIGN_NEGATIVE)
        return growth_at_most(growth_steady(ONE));
    if (sign == SIGN_ZERO)
        logs = expr_add(algebra, logs, ONE);
    const Expr *divisor = sign == SIGN_ZERO ? logs : power;
    if (expr_sign(algebra, divisor) != SIGN_POSITIVE)
        return UNKNOWN;
    Growth growth = growth_times_power(
        algebra, growth_steady(expr_div(algebra, term.coefficient, divisor)), last, power);
    growth = growth_times_power(algebra, growth, growth_of_ln(algebra, last), logs);
    return term.closeness == TENDS_TO ? growth : growth_at_most(growth);
}

/* Each part of the term must be a function of the symbol times one of the index. */
static Growth growth_by_parts(Algebra *algebra, FiniteSum sum, Growth last, const Expr *symbol)
{
    const ExprParts above = poly_split(algebra, expr_numerator(sum.term), involves_symbol, symbol);
    const ExprParts below =
        poly_split(algebra, expr_denominator(sum.term), involves_symbol, symbol);
    Growth total = below.count == 1 ? growth_steady(ZERO) : UNKNOWN;
    for (size_t i = 0; i < above.count && total.coefficient; i++) {
        const Expr *outer = expr_div(algebra, above.items[i].monomial, below.items->monomial);
        const Expr *inner = expr_div(algebra, above.items[i].coefficient, below.items->coefficient);
        if (expr_depends_on(outer, sum.index))
            return UNKNOWN;
        const Growth series = growth_of_series(algebra, growth_of(algebra, inner, sum.index), last);
        total = growth_plus(
            algebra, total,
            growth_times_power(algebra, series, growth_of(algebra, outer, symbol), ONE));
    }
    return total;
}

/* One rounded factor may lose its rounding, which changes the sum by less than the other factors'.
 */
static Growth growth_without_rounding(Algebra *algebra, FiniteSum sum, Growth last,
                                      const Expr *symbol)
{
    const Monomial *factors = poly_term(expr_numerator(sum.term), 0).monomial;
    for (size_t i = 0; i < factors->count; i++) {
        const Factor factor = factors->factors[i];
        const Expr *plain = factor.exponent == 1 ? without_rounding(factor, algebra) : NULL;
        if (!plain || !variable_depends_on(factor.variable, symbol))
            continue;
        sum.term = expr_div(algebra, sum.term, factor.variable->expr);
        const Growth error = growth_at_most(growth_by_parts(algebra, sum, last, symbol));
        sum.term = expr_mul(algebra, sum.term, plain);
        return growth_plus(algebra, growth_by_parts(algebra, sum, last, symbol), error);
    }
    return growth_by_parts(algebra, sum, last, symbol);
}

/* Whether the term falls as the inverse of a factorial does, so that the sum is bounded. */
static bool falls_steeply(Algebra *algebra, FiniteSum sum)
{
    const Growth term = growth_of(algebra, sum.term, sum.index);
    return term.coefficient && expr_sign(algebra, term.order[BY_FACTORIAL]) == SIGN_NEGATIVE;
}

static Growth growth_of_finite_sum(Algebra *algebra, const Variable *variable, const Expr *symbol)
{
    FiniteSum sum;
    ExprCall call;
    expr_get_finite_sum(algebra, variable->expr, &sum);
    const Growth last = growth_of(algebra, sum.last, symbol);
    if (expr_depends_on(sum.first, symbol) || !growth_is_unbounded(algebra, last) ||
        expr_sign(algebra, last.coefficient) == SIGN_NEGATIVE ||
        poly_count(expr_numerator(sum.term)) != 1)
        return UNKNOWN;
    if (!expr_depends_on(sum.term, symbol) && is_positive_form(sum.term) &&
        expr_sign(algebra, sum.first) != SIGN_NEGATIVE && falls_steeply(algebra, sum))
        return growth_up_to(algebra, growth_steady(ONE), variable->expr, symbol);
    /* On average, half of the bits are ones. */
    if (expr_get_call(sum.term, &call) && call.function == FUNCTION_POPCOUNT &&
        call.first == sum.index)
        sum.term = expr_div(algebra, logarithm(algebra, sum.index, SMALL(2)), SMALL(2));
    return growth_without_rounding(algebra, sum, last, symbol);
}

/* ---- Expressions ---- */

/* For floor, ceil, H and popcount. */
static Growth growth_of_counting(Algebra *algebra, ExprCall call, const Expr *symbol)
{
    const Growth inner = growth_of(algebra, call.first, symbol);
    if (call.function == FUNCTION_FLOOR || call.function == FUNCTION_CEIL)
        return growth_plus(algebra, inner, growth_at_most(growth_steady(ONE)));
    if (!growth_is_unbounded(algebra, inner))
        return UNKNOWN;
    const Growth digits = growth_of_ln(algebra, inner);
    return call.function == FUNCTION_HARMONIC
               ? digits
               : growth_up_to(algebra, digits, expr_call(algebra, call.function, call.first, NULL),
                              symbol);
}

static Growth growth_of_application(Algebra *algebra, const Variable *variable, const Expr *symbol)
{
    const Expr *order = application_order(algebra, variable->expr, symbol);
    return order ? growth_of(algebra, order, symbol) : UNKNOWN;
}

static Growth growth_of_atom(Algebra *algebra, const Variable *variable, const Expr *symbol)
{
    ExprCall call = variable->atom->call;
    if (get_logarithm(variable->expr, &call))
        return growth_times_power(
            algebra, growth_of_ln(algebra, growth_of(algebra, call.first, symbol)),
            growth_of(algebra, logarithm(algebra, call.second, NULL), symbol), SMALL(-1));
    switch (variable->atom->call.function) {
    case FUNCTION_POWER:
        return growth_of_power(algebra, variable, symbol);
    case FUNCTION_MIN:
    case FUNCTION_MAX:
        return growth_of_extreme(algebra, call, symbol);
    case FUNCTION_LN:
        return growth_of_ln(algebra, growth_of(algebra, call.first, symbol));
    case FUNCTION_MOD:
        return expr_sign(algebra, call.second) == SIGN_POSITIVE
                   ? growth_up_to(algebra, growth_steady(ONE), variable->expr, symbol)
                   : growth_at_most(growth_of(algebra, call.second, symbol));
    case FUNCTION_FACTORIAL:
        return growth_of_factorial(algebra, variable, symbol);
    case FUNCTION_BINOMIAL:
        return growth_of_binomial(algebra, variable, symbol);
    case FUNCTION_FIB:
        return growth_of_fibonacci(algebra, variable, symbol);
    case FUNCTION_APPLY:
        return growth_of_application(algebra, variable, symbol);
    case FUNCTION_SUM:
        return growth_of_finite_sum(algebra, variable, symbol);
    default:
        return growth_of_counting(algebra, call, symbol);
    }
}

static Growth growth_of_part(Algebra *algebra, ExprPart part, const Expr *symbol)
{
    const Monomial *monomial = poly_term(part.monomial, 0).monomial;
    Growth growth = growth_steady(part.coefficient);
    for (size_t i = 0; i < monomial->count && algebra_spend(algebra, 1000); i++) {
        const Variable *variable = monomial->factors[i].variable;
        growth = growth_times_power(algebra, growth,
                                    variable->atom ? growth_of_atom(algebra, variable, symbol)
                                                   : growth_by(ONE, BY_POWER, ONE),
                                    SMALL(monomial->factors[i].exponent));
    }
    return growth;
}

/* The coefficient of a part that is zero, as max(1 - N, 0) is in the end, is zero too. */
static Growth growth_of_polynomial(Algebra *algebra, const Expr *poly, const Expr *symbol)
{
    const ExprParts parts = poly_split(algebra, poly, involves_symbol, symbol);
    Growth total = growth_steady(ZERO);
    for (size_t i = 0; i < parts.count && total.coefficient; i++)
        total = growth_plus(algebra, total, growth_of_part(algebra, parts.items[i], symbol));
    return total;
}

static Growth growth_of(Algebra *algebra, const Expr *expr, const Expr *symbol)
{
    return growth_times_power(algebra, growth_of_polynomial(algebra, expr_numerator(expr), symbol),
                              growth_of_polynomial(algebra, expr_denominator(expr), symbol),
                              SMALL(-1));
}

typedef struct {
    Algebra *algebra;
    const Expr *symbol;
} Rebasing;

static const Expr *ln_in_base_two(Factor factor, void *context)
{
    const Rebasing *rebasing = context;
    Algebra *algebra = rebasing->algebra;
    if (factor.variable->expr != logarithm(algebra, rebasing->symbol, NULL))
        return NULL;
    const Expr *binary = logarithm(algebra, rebasing->symbol, SMALL(2));
    return quotient_power(algebra, expr_mul(algebra, binary, logarithm(algebra, SMALL(2), NULL)),
                          factor.exponent);
}

const Expr *expr_leading_term(Algebra *algebra, const Expr *expr, const Expr *symbol)
{
    if (algebra->status)
        return ZERO;
    const Growth growth = growth_of(algebra, expr, symbol);
    const Expr *ln_2 = logarithm(algebra, SMALL(2), NULL), *result = NULL;
    if (growth.coefficient && growth.closeness < UP_TO)
        result =
            poly_degree(expr_denominator(growth.coefficient), variable_of(ln_2))
                ? expr_rewrite(algebra, growth_in(algebra, growth, symbol, FUNCTION_LOG2, ln_2),
                               ln_in_base_two, &(Rebasing){algebra, symbol})
                : growth_in(algebra, growth, symbol, FUNCTION_LN, ONE);
    return algebra_take_undefined(algebra) ? NULL : result;
}

bool expr_order(Algebra *algebra, const Expr *expr, const Expr *symbol, Order *order)
{
    const Growth growth = growth_of(algebra, expr, symbol);
    if (algebra_take_undefined(algebra) || !growth.coefficient ||
        (growth.order[BY_FACTORIAL] != ZERO &&
         expr_sign(algebra, growth.order[BY_FACTORIAL]) != SIGN_POSITIVE))
        return false;
    *order = (Order){
        growth.closeness == TENDS_TO ? growth_in(algebra, growth, symbol, FUNCTION_LN, ONE) : NULL,
        growth.order[BY_FACTORIAL] == ZERO ? growth.order[BY_RATIO] : NULL, growth.order[BY_POWER],
        growth.order[BY_LOG]};
    return true;
}

ExprSign expr_eventual_sign(Algebra *algebra, const Expr *expr, const Expr *symbol)
{
    if (algebra->status)
        return SIGN_UNKNOWN;
    const Growth growth = growth_of(algebra, expr, symbol);
    if (algebra_take_undefined(algebra) || !growth.coefficient || growth.closeness != TENDS_TO)
        return SIGN_UNKNOWN;
    return expr_sign(algebra, growth.coefficient);
}
