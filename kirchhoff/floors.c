#include "kirchhoff/floors.h"

/* The most sums that one is split into. */
enum { MOST_PIECES = 24 };

typedef bool TermFilter(const void *context, const Expr *polynomial, size_t term);

/* floor(x) is w + floor(x - w), for the terms w of x that are whole. */
static const Expr *floor_of(Algebra *algebra, const Expr *expr, TermFilter *has_whole_factors,
                            const void *context)
{
    const Expr *whole = expr_zero();
    for (size_t i = 0; expr_is_polynomial(expr) && i < expr_term_count(expr); i++)
        if (expr_is_integer(expr_term_coefficient(expr, i)) && has_whole_factors(context, expr, i))
            whole = expr_add(algebra, whole, expr_term(algebra, expr, i));
    return expr_add(algebra, whole,
                    expr_call(algebra, FUNCTION_FLOOR, expr_sub(algebra, expr, whole), NULL));
}

static bool has_factors(const void *context, const Expr *polynomial, size_t term)
{
    (void)context;
    return expr_factor_count(polynomial, term) > 0;
}

const Expr *floor_quotient(Algebra *algebra, const Expr *dividend, const Expr *divisor)
{
    return floor_of(algebra, expr_div(algebra, dividend, divisor), has_factors, NULL);
}

/* The polynomial x of floor(x), or NULL for any other factor. */
static const Expr *floored(const Expr *base)
{
    ExprCall call;
    return expr_get_call(base, &call) && call.function == FUNCTION_FLOOR &&
                   expr_is_polynomial(call.first)
               ? call.first
               : NULL;
}

/* The least common denominator of the terms that hold `symbol`, or of all if that is NULL. */
static const Expr *common_denominator(Algebra *algebra, const Expr *polynomial, const Expr *symbol)
{
    mpq_t common, coefficient;
    mpq_inits(common, coefficient, NULL);
    mpq_set_ui(common, 1, 1);
    for (size_t i = 0; i < expr_term_count(polynomial); i++)
        if ((!symbol || expr_depends_on(expr_term(algebra, polynomial, i), symbol)) &&
            expr_get_mpq(expr_term_coefficient(polynomial, i), coefficient))
            mpz_lcm(mpq_numref(common), mpq_numref(common), mpq_denref(coefficient));
    const Expr *result = expr_from_mpq(algebra, common);
    mpq_clears(common, coefficient, NULL);
    return result;
}

/* For whole r and x a multiple of 1/d: r + floor(x) >= 0 just when r + x >= 0, and
 * r - floor(x) >= 0 just when r - x + (d - 1)/d >= 0. Both are scaled by d to stay whole. */
static const Expr *without_floor(const Analysis *analysis, const Expr *integer, size_t term)
{
    Algebra *algebra = analysis->algebra;
    long sign = 0;
    if (expr_factor_count(integer, term) != 1 || expr_factor(integer, term, 0).exponent != 1 ||
        !expr_get_long(expr_term_coefficient(integer, term), &sign) || (sign != 1 && sign != -1))
        return NULL;
    const Expr *inside = floored(expr_factor(integer, term, 0).base);
    if (!inside || !varies(analysis, inside))
        return NULL;
    const Expr *scale = common_denominator(algebra, inside, NULL);
    const Expr *rest = expr_sub(algebra, integer, expr_term(algebra, integer, term));
    if (sign > 0)
        return expr_mul(algebra, scale, expr_add(algebra, rest, inside));
    const Expr *scaled = expr_mul(algebra, scale, expr_sub(algebra, rest, inside));
    return expr_add(algebra, scaled, expr_sub(algebra, scale, expr_one()));
}

const Expr *sign_without_floors(const Analysis *analysis, const Expr *integer)
{
    for (size_t term = 0; expr_is_polynomial(integer) && term < expr_term_count(integer); term++) {
        const Expr *simpler = without_floor(analysis, integer, term);
        if (simpler && expr_is_one(common_denominator(analysis->algebra, integer, NULL)))
            return sign_without_floors(analysis, simpler);
    }
    return integer;
}

/* A user's own symbol may be a mean, so only these are known to be whole. */
static bool has_only_placeholders(const void *analysis, const Expr *polynomial, size_t term)
{
    for (size_t i = 0; i < expr_factor_count(polynomial, term); i++) {
        const Expr *base = expr_factor(polynomial, term, i).base;
        if (!placeholder_of(analysis, base) && !floored(base))
            return false;
    }
    return has_factors(analysis, polynomial, term);
}

/* Takes the whole multiples of the pass out of every floor. */
static const Expr *free_the_pass(const Analysis *analysis, const Expr *polynomial, const Expr *pass)
{
    Algebra *algebra = analysis->algebra;
    ExprSum *sum = expr_sum_begin(algebra);
    for (size_t term = 0; term < expr_term_count(polynomial); term++) {
        const Expr *product = expr_term_coefficient(polynomial, term);
        for (size_t i = 0; i < expr_factor_count(polynomial, term); i++) {
            ExprFactor factor = expr_factor(polynomial, term, i);
            if (floored(factor.base) && expr_depends_on(factor.base, pass))
                factor.base = floor_of(algebra, free_the_pass(analysis, floored(factor.base), pass),
                                       has_only_placeholders, analysis);
            product =
                expr_mul(algebra, product,
                         expr_pow(algebra, factor.base, expr_integer(algebra, factor.exponent)));
        }
        expr_sum_add(sum, product);
    }
    return expr_sum_end(sum);
}

/* The period in the pass of one innermost floor; 0 if no floor holds the pass. */
static long period_of(Algebra *algebra, const Expr *polynomial, const Expr *pass)
{
    for (size_t term = 0; term < expr_term_count(polynomial); term++) {
        for (size_t i = 0; i < expr_factor_count(polynomial, term); i++) {
            const Expr *inside = floored(expr_factor(polynomial, term, i).base);
            if (!inside || !expr_depends_on(inside, pass))
                continue;
            long period = period_of(algebra, inside, pass);
            if (!period && !expr_get_long(common_denominator(algebra, inside, pass), &period))
                return MOST_PIECES + 1;
            return period;
        }
    }
    return 0;
}

static const Expr *sum_by_remainder(const Analysis *analysis, const Expr *amount, const Expr *pass,
                                    const Expr *first, const Expr *last, long pieces)
{
    Algebra *algebra = analysis->algebra;
    amount = free_the_pass(analysis, amount, pass);
    const long period = period_of(algebra, amount, pass);
    if (period < 2 || period > pieces)
        return expr_summation(algebra, amount, pass, first, last, NULL);
    const Expr *stride = expr_integer(algebra, period), *total = expr_zero();
    for (long remainder = 0; remainder < period; remainder++) {
        const Expr *offset = expr_integer(algebra, remainder);
        const Expr *piece = sum_by_remainder(
            analysis,
            expr_substitute(algebra, amount, pass,
                            expr_add(algebra, expr_mul(algebra, stride, pass), offset)),
            pass,
            expr_neg(algebra, floor_quotient(algebra, expr_sub(algebra, offset, first), stride)),
            floor_quotient(algebra, expr_sub(algebra, last, offset), stride), pieces / period);
        if (!piece)
            return NULL;
        total = expr_add(algebra, total, piece);
    }
    return total;
}

const Expr *sum_with_floors(Analysis *analysis, const Expr *amount, const Expr *pass,
                            const Expr *first, const Expr *last, SumConditions *conditions)
{
    const Expr *sum = expr_summation(analysis->algebra, amount, pass, first, last, conditions);
    if (sum || !expr_is_polynomial(amount))
        return sum;
    *conditions = (SumConditions){0};
    return sum_by_remainder(analysis, amount, pass, first, last, MOST_PIECES);
}
