#include "prover/floors.h"

#include "symbolic/collect.h"
#include "symbolic/substitute.h"

#include <limits.h>

const Expr *floored(const Expr *base)
{
    ExprCall call;
    return expr_get_call(base, &call) && call.function == FUNCTION_FLOOR ? call.first : NULL;
}

bool as_logarithm(Algebra *algebra, const Expr *expr, Logarithm *logarithm)
{
    ExprCall call;
    if (!expr_get_call(expr, &call) ||
        (call.function != FUNCTION_LOG2 && call.function != FUNCTION_LOG))
        return false;
    *logarithm = (Logarithm){call.first, call.function == FUNCTION_LOG ? call.second
                                                                       : expr_integer(algebra, 2)};
    return true;
}

const Expr *common_denominator(Algebra *algebra, const Expr *polynomial, const Expr *symbol)
{
    const Expr *common = expr_one();
    for (size_t i = 0; i < expr_term_count(polynomial); i++) {
        const Expr *scaled = expr_mul(algebra, common, expr_term_coefficient(polynomial, i));
        if (expr_is_integer(scaled) ||
            (symbol && !expr_depends_on(expr_term(algebra, polynomial, i), symbol)))
            continue;
        mpq_t fraction;
        mpq_init(fraction);
        expr_get_mpq(scaled, fraction);
        mpz_set_ui(mpq_numref(fraction), 1);
        common = expr_div(algebra, common, expr_from_mpq(algebra, fraction));
        mpq_clear(fraction);
    }
    return common;
}

bool has_no_atoms(const Expr *expr)
{
    for (size_t term = 0; term < expr_term_count(expr); term++)
        for (size_t i = 0; i < expr_factor_count(expr, term); i++)
            if (!expr_is_symbol(expr_factor(expr, term, i).base))
                return false;
    return expr_is_polynomial(expr);
}

bool is_total(const Expr *expr)
{
    for (size_t term = 0; term < expr_term_count(expr); term++) {
        for (size_t i = 0; i < expr_factor_count(expr, term); i++) {
            ExprCall call;
            if (!expr_get_call(expr_factor(expr, term, i).base, &call))
                continue;
            const bool is_safe = call.function == FUNCTION_FLOOR || call.function == FUNCTION_MIN ||
                                 call.function == FUNCTION_MAX ||
                                 (call.function == FUNCTION_POWER && expr_is_number(call.first));
            if (!is_safe || !is_total(call.first) || (call.second && !is_total(call.second)))
                return false;
        }
    }
    return expr_is_polynomial(expr);
}

bool has_partial_floor(const Expr *expr)
{
    for (size_t term = 0; term < expr_term_count(expr); term++) {
        for (size_t i = 0; i < expr_factor_count(expr, term); i++) {
            ExprCall call;
            if (expr_get_call(expr_factor(expr, term, i).base, &call) &&
                call.function != FUNCTION_HARMONIC &&
                (!is_total(call.first) || (call.second && !is_total(call.second))))
                return true;
        }
    }
    return false;
}

/* ---- Taking whole parts out ---- */

static bool is_whole_term(const Domains *domains, const Expr *polynomial, size_t term)
{
    for (size_t i = 0; i < expr_factor_count(polynomial, term); i++) {
        const Expr *base = expr_factor(polynomial, term, i).base;
        if (!scalar_is_integer(domains_type(domains, base)) && !expr_is_whole_valued(base))
            return false;
    }
    return expr_is_integer(expr_term_coefficient(polynomial, term));
}

static bool is_whole(const Domains *domains, const Expr *expr)
{
    for (size_t term = 0; term < expr_term_count(expr); term++)
        if (!is_whole_term(domains, expr, term))
            return false;
    return expr_is_polynomial(expr);
}

/* With L = floor(log(x, b)), x / b^L lies from 1 up to b. So times c it rounds to 0 if c <= 1/b. */
static const Expr *floor_over_own_power(Algebra *algebra, const Expr *quotient)
{
    const Expr *bottom = expr_denominator(quotient);
    ExprCall power;
    Logarithm logarithm;
    if (!expr_get_call(bottom, &power) || power.function != FUNCTION_POWER ||
        !floored(power.second) || !as_logarithm(algebra, floored(power.second), &logarithm) ||
        !expr_equal(logarithm.base, power.first) || !expr_is_number(logarithm.base))
        return NULL;
    const Expr *scale = expr_div(algebra, expr_numerator(quotient), logarithm.argument);
    if (expr_sign(algebra, scale) != SIGN_POSITIVE)
        return NULL;
    const Expr *least = expr_call(algebra, FUNCTION_FLOOR, scale, NULL);
    const Expr *above =
        expr_call(algebra, FUNCTION_CEIL, expr_mul(algebra, scale, logarithm.base), NULL);
    return expr_is_one(expr_sub(algebra, above, least)) ? least : NULL;
}

/* floor((floor(y) + r) / d) is floor((y + r) / d), for a whole r and a whole d above 0. */
static const Expr *without_inner_floor(const Domains *domains, const Expr *rest)
{
    Algebra *algebra = domains->algebra;
    const Expr *divisor = common_denominator(algebra, rest, NULL);
    const Expr *dividend = expr_mul(algebra, rest, divisor);
    for (size_t term = 0; is_whole(domains, dividend) && term < expr_term_count(dividend); term++) {
        const Expr *part = expr_term(algebra, dividend, term), *inside = floored(part);
        if (inside && has_no_atoms(expr_numerator(inside)))
            return expr_div(algebra, expr_add(algebra, expr_sub(algebra, dividend, part), inside),
                            divisor);
    }
    return NULL;
}

static bool is_whole_power(const Domains *domains, const Expr *expr)
{
    ExprCall power;
    return expr_get_call(expr, &power) && power.function == FUNCTION_POWER &&
           expr_is_integer(power.first) &&
           expr_sign(domains->algebra, power.first) == SIGN_POSITIVE &&
           expr_is_symbol(power.second) && domains_interval(domains, power.second).low >= 0;
}

/* The k of (m*k + r)/m, where m is a symbol. A number stays inside, as in (n + m - 1)/m. */
static const Expr *whole_multiples(const Domains *domains, const Expr *quotient)
{
    Algebra *algebra = domains->algebra;
    const Expr *top = expr_numerator(quotient), *bottom = expr_denominator(quotient),
               *whole = expr_zero();
    for (size_t i = 0; expr_is_symbol(bottom) && i < expr_term_count(top); i++) {
        if (expr_factor_count(top, i) < 2)
            continue;
        const Expr *part = expr_div(algebra, expr_term(algebra, top, i), bottom);
        whole = is_whole(domains, part) ? expr_add(algebra, whole, part) : whole;
    }
    return whole;
}

const Expr *floor_of(const Domains *domains, const Expr *expr)
{
    Algebra *algebra = domains->algebra;
    if (!expr_is_polynomial(expr)) {
        const Expr *inside = floored(expr_numerator(expr));
        if (inside && is_whole_power(domains, expr_denominator(expr)))
            expr = expr_div(algebra, inside, expr_denominator(expr));
        const Expr *number = floor_over_own_power(algebra, expr);
        if (number)
            return number;
        const Expr *whole = whole_multiples(domains, expr);
        return expr_add(algebra, whole,
                        expr_call(algebra, FUNCTION_FLOOR, expr_sub(algebra, expr, whole), NULL));
    }
    if (is_whole(domains, expr))
        return expr;
    const Expr *whole = expr_zero();
    for (size_t i = 0; i < expr_term_count(expr); i++)
        if (expr_factor_count(expr, i) && is_whole_term(domains, expr, i))
            whole = expr_add(algebra, whole, expr_term(algebra, expr, i));
    const Expr *rest = expr_sub(algebra, expr, whole);
    const Expr *flatter = without_inner_floor(domains, rest);
    return expr_add(algebra, whole,
                    flatter ? floor_of(domains, flatter)
                            : expr_call(algebra, FUNCTION_FLOOR, rest, NULL));
}

const Expr *floor_quotient(const Domains *domains, const Expr *dividend, const Expr *divisor)
{
    return floor_of(domains, expr_div(domains->algebra, dividend, divisor));
}

static const Expr *tidy_base(void *context, const Expr *base)
{
    const Domains *domains = context;
    ExprCall call;
    if (!expr_get_call(base, &call) || call.function == FUNCTION_SUM)
        return base;
    const Expr *first = tidy_floors(domains, call.first);
    const Expr *second = call.second ? tidy_floors(domains, call.second) : NULL;
    if (call.function == FUNCTION_FLOOR)
        return floor_of(domains, first);
    if (call.function == FUNCTION_CEIL && is_whole(domains, first))
        return first;
    if (first == call.first && second == call.second)
        return base;
    return call.function == FUNCTION_POWER
               ? expr_pow(domains->algebra, first, second)
               : expr_call(domains->algebra, call.function, first, second);
}

static const Expr *replaced_in_polynomial(Algebra *algebra, const Expr *polynomial, BaseRule *rule,
                                          void *context)
{
    if (has_no_atoms(polynomial))
        return polynomial;
    ExprSum *sum = expr_sum_begin(algebra);
    for (size_t term = 0; term < expr_term_count(polynomial); term++) {
        const Expr *product = expr_term_coefficient(polynomial, term);
        for (size_t i = 0; i < expr_factor_count(polynomial, term); i++) {
            const ExprFactor factor = expr_factor(polynomial, term, i);
            product = expr_mul(algebra, product,
                               expr_pow(algebra, rule(context, factor.base),
                                        expr_integer(algebra, factor.exponent)));
        }
        expr_sum_add(sum, product);
    }
    return expr_sum_end(sum);
}

const Expr *with_bases_replaced(Algebra *algebra, const Expr *expr, BaseRule *rule, void *context)
{
    const Expr *top = replaced_in_polynomial(algebra, expr_numerator(expr), rule, context);
    return expr_is_polynomial(expr)
               ? top
               : expr_div(algebra, top,
                          replaced_in_polynomial(algebra, expr_denominator(expr), rule, context));
}

const Expr *tidy_floors(const Domains *domains, const Expr *expr)
{
    return with_bases_replaced(domains->algebra, expr, tidy_base, (void *)domains);
}

const Expr *tidy_substitute(const Domains *domains, const Expr *expr, const Expr *symbol,
                            const Expr *value)
{
    if (expr == symbol)
        return value;
    return expr_depends_on(expr, symbol)
               ? tidy_floors(domains, expr_substitute(domains->algebra, expr, symbol, value))
               : expr;
}

long floor_period(Algebra *algebra, const Expr *expr, const Expr *symbol)
{
    for (size_t term = 0; term < expr_term_count(expr); term++) {
        for (size_t i = 0; i < expr_factor_count(expr, term); i++) {
            const Expr *inside = floored(expr_factor(expr, term, i).base);
            if (!inside || !expr_is_polynomial(inside) || !expr_depends_on(inside, symbol))
                continue;
            long period = floor_period(algebra, inside, symbol);
            if (!period && expr_degree(inside, symbol) > 0 &&
                !expr_get_long(common_denominator(algebra, inside, symbol), &period))
                return LONG_MAX;
            if (period > 1)
                return period;
        }
    }
    return 0;
}
