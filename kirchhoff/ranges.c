/* Proofs that an expression is not negative, over all passes of the loops and all calls around it.
 *
 * Tests are ignored, which can only make the claim stronger. Over one loop, a line is least at one
 * end, and a polynomial is no less than the least of its Bernstein coefficients. */
#include "kirchhoff/analysis.h"

#include "kirchhoff/floors.h"
#include "symbolic/collect.h"

enum { HIGHEST_DEGREE = 8 };

void add_need(Analysis *analysis, Equation *equation, const Expr *expr, Relation relation)
{
    for (size_t i = equation->needs.count; i-- > 0 && equation->needs.count - i <= HIGHEST_DEGREE;)
        if (equation->needs.items[i].relation == relation &&
            expr_equal(equation->needs.items[i].expr, expr))
            return;
    VECTOR_PUSH(analysis->arena, equation->needs,
                (Condition){expr, relation, equation->span, "the loop's count is summed only there",
                            false});
}

static bool is_plainly_not_negative(const Analysis *analysis, const Expr *base)
{
    const Placeholder *placeholder = placeholder_of(analysis, base);
    ExprCall call;
    if (!expr_get_call(base, &call))
        return placeholder && placeholder->loop;
    return call.function == FUNCTION_POWER &&
           expr_sign(analysis->algebra, call.first) == SIGN_POSITIVE;
}

/* Passes and powers of positive numbers, with positive coefficients. */
static bool has_no_negative_part(const Analysis *analysis, const Expr *expr)
{
    for (size_t term = 0; term < expr_term_count(expr); term++) {
        if (expr_sign(analysis->algebra, expr_term_coefficient(expr, term)) != SIGN_POSITIVE)
            return false;
        for (size_t i = 0; i < expr_factor_count(expr, term); i++) {
            const ExprFactor factor = expr_factor(expr, term, i);
            if (factor.exponent % 2 && !is_plainly_not_negative(analysis, factor.base))
                return false;
        }
    }
    return expr_is_polynomial(expr);
}

static bool prove_needs(Analysis *analysis, Equation *equation, const Need *needs, Spot spot)
{
    for (; needs; needs = needs->next)
        if (!prove_not_negative(analysis, equation, needs->expr, spot))
            return false;
    return true;
}

static bool prove_each(Analysis *analysis, Equation *equation, ExprList exprs, Spot spot)
{
    const size_t before = equation->needs.count;
    for (size_t i = 0; i < exprs.count; i++) {
        if (!prove_not_negative(analysis, equation, exprs.items[i], spot)) {
            equation->needs.count = before;
            return false;
        }
    }
    return true;
}

/* On [0, last], coefficient j is the sum over i of C(j, i) / C(degree, i) * powers[i] * last^i. */
static ExprList bernstein(Analysis *analysis, ExprList powers, const Expr *last)
{
    Algebra *algebra = analysis->algebra;
    const long degree = (long)powers.count - 1;
    const ExprList result = {ARENA_ARRAY(analysis->arena, const Expr *, powers.count),
                             powers.count};
    for (long j = 0; j <= degree; j++) {
        const Expr *weight = expr_one();
        result.items[j] = powers.items[0];
        for (long i = 1; i <= j; i++) {
            weight =
                expr_mul(algebra, weight,
                         expr_mul(algebra, last, expr_ratio(algebra, j - i + 1, degree - i + 1)));
            result.items[j] =
                expr_add(algebra, result.items[j], expr_mul(algebra, weight, powers.items[i]));
        }
    }
    return result;
}

static bool prove_over_loop(Analysis *analysis, Equation *equation, const Expr *expr, Spot spot)
{
    const Spot outside = {spot.block, loop_around(analysis, spot.loop)};
    const Expr *pass = pass_symbol(analysis, spot.loop);
    ExprList powers = {0};
    if (!expr_depends_on(expr, pass))
        return prove_not_negative(analysis, equation, expr, outside);
    if (!expr_coefficients(analysis->algebra, expr, pass, &powers) || powers.count > HIGHEST_DEGREE)
        return false;
    const bool is_line = powers.count == 2 && expr_is_number(powers.items[1]);
    if (prove_each(analysis, equation, powers, outside))
        return true;
    const Value last = value_plus(analysis, loop_of(analysis, spot.loop)->passes, -1);
    if (!last.expr || (is_line && expr_sign(analysis->algebra, powers.items[1]) == SIGN_POSITIVE))
        return false;
    ExprList corners = bernstein(analysis, powers, last.expr);
    if (is_line)
        corners = (ExprList){corners.items + 1, 1};
    return prove_each(analysis, equation, corners, outside) &&
           prove_needs(analysis, equation, last.needs, outside);
}

static bool prove_over_calls(Analysis *analysis, Equation *equation, const Expr *expr,
                             const RoutineGraph *routine)
{
    if (routine == analysis->graph->entry || analysis->is_being_proved[routine->id])
        return false;
    bool proved = true;
    analysis->is_being_proved[routine->id] = true;
    for (size_t i = 0; proved && i < routine->callers.count; i++) {
        const CallSite *site = routine->callers.items[i];
        if (!may_run(analysis, site->block))
            continue;
        const Spot spot = {site->block, point_of_reading(analysis, site->statement).loop};
        const Value value = at_call(analysis, expr, site);
        proved = value.expr && prove_not_negative(analysis, equation, value.expr, spot) &&
                 prove_needs(analysis, equation, value.needs, spot);
    }
    analysis->is_being_proved[routine->id] = false;
    return proved;
}

static bool prove_settled(Analysis *analysis, Equation *equation, const Expr *expr, Spot spot)
{
    if (has_no_negative_part(analysis, expr))
        return true;
    if (varies(analysis, expr))
        return spot.loop ? prove_over_loop(analysis, equation, expr, spot)
                         : prove_over_calls(analysis, equation, expr, spot.block->owner);
    bool is_guess = false;
    if (likely_sign(analysis, expr, &is_guess) == SIGN_NEGATIVE)
        return false;
    if (!expr_is_constant(expr))
        add_need(analysis, equation, expr, RELATION_NOT_NEGATIVE);
    return true;
}

bool prove_not_negative(Analysis *analysis, Equation *equation, const Expr *expr, Spot spot)
{
    if (!step_in(analysis))
        return false;
    const size_t before = equation->needs.count;
    const Value value = settled(analysis, known(expr));
    const bool proved =
        value.expr &&
        prove_settled(analysis, equation, sign_without_floors(analysis, value.expr), spot) &&
        prove_needs(analysis, equation, value.needs, spot);
    equation->needs.count = proved ? equation->needs.count : before;
    step_out(analysis);
    return proved;
}
