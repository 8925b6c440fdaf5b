/* Derivatives by the chain rule. */
#include "symbolic/calculus.h"

#include "symbolic/internal.h"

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
    return expr_add(algebra, slope,
                    expr_mul(algebra, exponent_slope, logarithm(algebra, power.first, NULL)));
}

static const Expr *sum_derivative(Algebra *algebra, const Variable *variable, const Expr *symbol)
{
    FiniteSum sum;
    if (!expr_get_finite_sum(algebra, variable->expr, &sum) || expr_depends_on(sum.first, symbol) ||
        expr_depends_on(sum.last, symbol))
        return NULL;
    sum.term = expr_derivative(algebra, sum.term, symbol);
    return sum.term ? expr_finite_sum(algebra, sum) : NULL;
}

static const Expr *variable_derivative(Algebra *algebra, const Variable *variable,
                                       const Expr *symbol)
{
    if (!variable->atom)
        return ONE;
    const ExprCall call = variable->atom->call;
    if (call.function == FUNCTION_APPLY)
        return NULL;
    if (call.function == FUNCTION_SUM)
        return sum_derivative(algebra, variable, symbol);
    if (call.function == FUNCTION_LOG)
        return expr_derivative(algebra,
                               expr_div(algebra, logarithm(algebra, call.first, NULL),
                                        logarithm(algebra, call.second, NULL)),
                               symbol);
    const Expr *inner = expr_derivative(algebra, call.first, symbol);
    if (inner && call.function == FUNCTION_LN)
        return expr_div(algebra, inner, call.first);
    if (inner && call.function == FUNCTION_LOG2)
        return expr_div(algebra, inner,
                        expr_mul(algebra, call.first, logarithm(algebra, SMALL(2), NULL)));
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
