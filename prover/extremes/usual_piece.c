#include "prover/extremes/usual_piece.h"

#include "prover/floors.h"

/* A function counts as one factor. */
static long degree_of_term(const Indicators *indicators, const Expr *bound, size_t term)
{
    long degree = 0;
    for (size_t i = 0; i < expr_factor_count(bound, term); i++) {
        const ExprFactor factor = expr_factor(bound, term, i);
        if (!expr_is_symbol(factor.base) || !indicator_of(indicators, factor.base))
            degree += factor.exponent;
    }
    return degree;
}

/* Any other constraint, or one that its types rule out, is best decided by large values. */
static bool is_rising_line(Solver *solver, const Expr *constraint)
{
    Algebra *algebra = solver->algebra;
    bool rises = false;
    for (size_t i = 0; i < expr_term_count(constraint); i++) {
        const size_t factors = expr_factor_count(constraint, i);
        if (factors > 1 || (factors && expr_factor(constraint, i, 0).exponent > 1))
            return false;
        rises |=
            factors && expr_sign(algebra, expr_term_coefficient(constraint, i)) == SIGN_POSITIVE;
    }
    return rises && has_no_atoms(constraint) &&
           domains_interval(&solver->domains, constraint).high >= 0;
}

/* A bound that is a number in every case keeps the marks of its loops. */
static const Indicator *marked(Solver *solver, const Indicator *indicator, bool is_leading,
                               bool grows)
{
    Indicator *copy = arena_copy(solver->arena, indicator, sizeof *indicator);
    const Constraints all = region_constraints(indicator->where);
    copy->where = (Region){0};
    for (size_t i = 0; i < all.count; i++)
        copy->where = region_extended(solver, copy->where, all.items[i]->expr,
                                      is_leading && (grows || all.items[i]->is_range) &&
                                          is_rising_line(solver, all.items[i]->expr));
    return copy;
}

/* The indicators that multiply a term of the highest degree, by symbol id. */
static KeyMap leading_indicators(const Indicators *indicators, const Expr *bound, long *highest)
{
    KeyMap leading = {0};
    for (size_t term = 0; term < expr_term_count(bound); term++) {
        const long degree = degree_of_term(indicators, bound, term);
        leading = degree > *highest ? (KeyMap){0} : leading;
        *highest = degree > *highest ? degree : *highest;
        for (size_t i = 0; degree == *highest && i < expr_factor_count(bound, term); i++) {
            const Expr *base = expr_factor(bound, term, i).base;
            if (expr_is_symbol(base))
                keymap_put(indicators->solver->arena, &leading, expr_symbol_id(base), base);
        }
    }
    return leading;
}

IndicatorList indicators_by_size(const Indicators *indicators, const Expr *bound)
{
    Solver *solver = indicators->solver;
    const ExprList used = expr_symbols(solver->algebra, bound);
    long degree = 0;
    const KeyMap leading = leading_indicators(indicators, expr_numerator(bound), &degree);
    IndicatorList list = {0};
    for (int is_leading = 1; is_leading >= 0; is_leading--) {
        for (size_t i = 0; i < used.count; i++) {
            const Indicator *indicator = indicator_of(indicators, used.items[i]);
            if (indicator &&
                (keymap_get(&leading, expr_symbol_id(used.items[i])) != NULL) == is_leading)
                VECTOR_PUSH(solver->arena, list, marked(solver, indicator, is_leading, degree > 0));
        }
    }
    return list;
}
