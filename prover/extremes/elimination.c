#include "prover/extremes/elimination.h"

#include "prover/floors.h"
#include "symbolic/collect.h"
#include "symbolic/substitute.h"

/* ---- Trends ---- */

typedef struct {
    Envelopes *envelopes;
    Algebra *algebra;
    Region where;
    const Expr *symbol;
} Slope;

static Trend trend(const Slope *self, const Expr *expr);

static Trend together(Trend first, Trend second)
{
    return first == TREND_LEVEL                       ? second
           : second == TREND_LEVEL || first == second ? first
                                                      : TREND_UNKNOWN;
}

static Trend scaled(const Slope *self, Trend own, const Expr *factor)
{
    if (own == TREND_LEVEL || own == TREND_UNKNOWN ||
        is_not_negative_in(self->envelopes, self->where, factor))
        return own;
    return is_not_negative_in(self->envelopes, self->where, expr_neg(self->algebra, factor))
               ? (Trend)-own
               : TREND_UNKNOWN;
}

static Trend trend_of_polynomial(const Slope *self, const Expr *polynomial)
{
    const Expr *next = expr_add(self->algebra, self->symbol, expr_one());
    const Expr *step = expr_sub(
        self->algebra, expr_substitute(self->algebra, polynomial, self->symbol, next), polynomial);
    Slope both = *self;
    if (expr_depends_on(step, self->symbol))
        both.where = region_substitute(self->envelopes->solver, self->where, self->where,
                                       self->symbol, next);
    return expr_is_zero(step) || both.where.is_empty ? TREND_LEVEL
                                                     : scaled(&both, TREND_RISES, step);
}

static Trend trend_of_atom(const Slope *self, const Expr *atom)
{
    ExprCall call;
    if (!expr_get_call(atom, &call))
        return TREND_RISES;
    switch (call.function) {
    case FUNCTION_FLOOR:
    case FUNCTION_CEIL:
    case FUNCTION_LOG2:
    case FUNCTION_LN:
    case FUNCTION_SQRT:
    case FUNCTION_HARMONIC:
        return trend(self, call.first);
    case FUNCTION_LOG:
        return expr_is_integer(call.second) ? trend(self, call.first) : TREND_UNKNOWN;
    case FUNCTION_MIN:
    case FUNCTION_MAX:
        return together(trend(self, call.first), trend(self, call.second));
    case FUNCTION_POWER:
        return expr_is_integer(call.first) && expr_sign(self->algebra, call.first) == SIGN_POSITIVE
                   ? trend(self, call.second)
                   : TREND_UNKNOWN;
    default:
        return TREND_UNKNOWN;
    }
}

/* Several factors that change must go one way, and not be negative. */
static Trend trend_of_term(const Slope *self, const Expr *term)
{
    Trend own = TREND_LEVEL;
    const Expr *rest = expr_term_coefficient(term, 0);
    long changing = 0;
    bool are_not_negative = true;
    for (size_t i = 0; i < expr_factor_count(term, 0); i++) {
        const ExprFactor factor = expr_factor(term, 0, i);
        if (!expr_depends_on(factor.base, self->symbol)) {
            rest = expr_mul(
                self->algebra, rest,
                expr_pow(self->algebra, factor.base, expr_integer(self->algebra, factor.exponent)));
            continue;
        }
        own = together(own, trend_of_atom(self, factor.base));
        changing += factor.exponent;
        are_not_negative &= is_not_negative_in(self->envelopes, self->where, factor.base);
    }
    return changing > 1 && !are_not_negative ? TREND_UNKNOWN : scaled(self, own, rest);
}

static Trend trend_of_quotient(const Slope *self, const Expr *top, const Expr *bottom)
{
    if (!is_not_negative_in(self->envelopes, self->where,
                            expr_sub(self->algebra, bottom, expr_one())))
        return TREND_UNKNOWN;
    const Trend of_bottom = scaled(self, trend(self, bottom), expr_neg(self->algebra, top));
    return together(trend(self, top), of_bottom);
}

static Trend trend(const Slope *self, const Expr *expr)
{
    if (!expr_depends_on(expr, self->symbol))
        return TREND_LEVEL;
    if (!expr_is_polynomial(expr))
        return trend_of_quotient(self, expr_numerator(expr), expr_denominator(expr));
    const Expr *polynomial = expr_zero();
    Trend own = TREND_LEVEL;
    for (size_t i = 0; i < expr_term_count(expr); i++) {
        const Expr *term = expr_term(self->algebra, expr, i);
        if (expr_degree(term, self->symbol) >= 0)
            polynomial = expr_add(self->algebra, polynomial, term);
        else
            own = together(own, trend_of_term(self, term));
    }
    return together(own, trend_of_polynomial(self, polynomial));
}

Trend trend_of(Envelopes *envelopes, Region where, const Expr *expr, const Expr *symbol)
{
    return trend(&(Slope){envelopes, envelopes->solver->algebra, where, symbol}, expr);
}

/* ---- One symbol ---- */

/* `slope*symbol + rest >= 0` */
typedef struct {
    const Expr *slope, *rest;
} Line;

static bool as_line(Algebra *algebra, const Expr *constraint, const Expr *symbol, Line *line)
{
    ExprList parts = {0};
    if (!expr_coefficients(algebra, constraint, symbol, &parts) || parts.count != 2 ||
        !expr_is_integer(parts.items[1]))
        return false;
    *line = (Line){parts.items[1], parts.items[0]};
    return true;
}

static Region with_lines_only(Solver *solver, Region region, const Expr *symbol)
{
    const Constraints all = region_constraints(region);
    Region kept = {0};
    for (size_t i = 0; i < all.count; i++)
        if (!expr_depends_on(all.items[i]->expr, symbol) ||
            as_line(solver->algebra, all.items[i]->expr, symbol, &(Line){0}))
            kept = region_extended(solver, kept, all.items[i]->expr, all.items[i]->is_range);
    return kept;
}

static bool is_free_of(void *symbol, const Expr *monomial)
{
    return !expr_depends_on(monomial, symbol);
}

static Region shadow(Envelopes *envelopes, Region region, const Expr *symbol)
{
    const Fact *facts = NULL;
    if (!region_depends_on(region, symbol))
        return region;
    if (!facts_project(envelopes->inequalities,
                       facts_and_region(envelopes->inequalities, NULL, region), is_free_of,
                       (void *)symbol, &facts))
        return NOWHERE_REGION;
    region = region_without(envelopes->solver, region, symbol);
    for (; facts; facts = facts->before)
        region =
            is_total(facts->expr) ? region_and(envelopes->solver, region, facts->expr) : region;
    return region;
}

/* Each constraint on that side is the tightest where the region holds at it. */
static Value at_end_of_range(Envelopes *envelopes, Extreme extreme, const Case *own,
                             const Expr *symbol, bool is_upper)
{
    Solver *solver = envelopes->solver;
    Algebra *algebra = solver->algebra;
    Value result = {0};
    bool has_end = false;
    for (const Constraint *at = own->where.last; at; at = at->before) {
        Line line;
        if (!as_line(algebra, at->expr, symbol, &line) ||
            (expr_sign(algebra, line.slope) == SIGN_NEGATIVE) != is_upper)
            continue;
        const Expr *end =
            is_upper ? floor_quotient(&solver->domains, line.rest, expr_neg(algebra, line.slope))
                     : expr_neg(algebra, floor_quotient(&solver->domains, line.rest, line.slope));
        const Region where = region_substitute(solver, (Region){0}, own->where, symbol, end);
        has_end = true;
        if (!where.is_empty)
            result =
                bound_either(envelopes, extreme, result,
                             bound_in(envelopes, where,
                                      tidy_substitute(&solver->domains, own->expr, symbol, end)));
    }
    return has_end ? result : (Value){.why = "its bound rests on a value that has none"};
}

static Value case_without(Envelopes *envelopes, Extreme extreme, Case own, const Expr *symbol)
{
    Solver *solver = envelopes->solver;
    if (!expr_depends_on(own.expr, symbol))
        return bound_in(envelopes, shadow(envelopes, own.where, symbol), own.expr);
    if (scalar_equal(domains_type(&solver->domains, symbol), SCALAR_LENGTH))
        own.where = region_extended(solver, own.where, symbol, false);
    const Region lines = with_lines_only(solver, own.where, symbol);
    const Trend own_trend = region_equal(lines, own.where)
                                ? trend_of(envelopes, lines, own.expr, symbol)
                                : TREND_UNKNOWN;
    const Value result =
        own_trend == TREND_UNKNOWN
            ? (Value){.why = "its bound does not move one way with the values that it rests on"}
            : at_end_of_range(envelopes, extreme, &own, symbol,
                              (own_trend == TREND_RISES) == (extreme == EXTREME_WORST));
    return result.why && extreme == EXTREME_BEST
               ? bound_in(envelopes, shadow(envelopes, own.where, symbol), expr_zero())
               : result;
}

Value bound_without(Envelopes *envelopes, Extreme extreme, Value bound, const Expr *symbol)
{
    if (bound.why || !value_depends_on(bound, symbol))
        return bound;
    Value result = {0};
    for (const Case *at = bound.cases; at && !result.why; at = at->next)
        result =
            bound_either(envelopes, extreme, result, case_without(envelopes, extreme, *at, symbol));
    return result;
}

/* ---- All that is not steady ---- */

Value bound_made_steady(Envelopes *envelopes, Knowledge *knowledge, Extreme extreme, Value bound,
                        Question question, const Expr **culprit)
{
    const PlaceholderList used = placeholders_in(knowledge->placeholders, bound, false);
    ExprList unsteady = {question.about, 0};
    for (size_t i = 0; i < used.count; i++) {
        if (is_steady(knowledge, &question, used.items[i]->symbol))
            continue;
        if (unsteady.count == COUNT_OF(question.about))
            return (Value){.why = TOO_MUCH_WORK};
        unsteady.items[unsteady.count++] = used.items[i]->symbol;
    }
    if (!unsteady.count || bound.why)
        return bound;
    const Disjunction situations =
        steady_situations_at(knowledge, &question, unsteady, question.block);
    Value result = {0};
    for (size_t i = 0; i < situations.count && !result.why; i++) {
        const Region where = region_of_facts(envelopes, situations.items[i]);
        Value own = bound_add(envelopes, bound_in(envelopes, where, expr_zero()), bound);
        for (size_t j = 0; j < unsteady.count && !own.why; j++) {
            own = bound_without(envelopes, extreme, own, unsteady.items[j]);
            if (own.why && culprit)
                *culprit = unsteady.items[j];
        }
        result = bound_either(envelopes, extreme, result, own);
    }
    return result;
}
