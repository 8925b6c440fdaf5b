#include "prover/extremes/signs.h"

#include "prover/extremes/lemmas.h"
#include "prover/floors.h"
#include "symbolic/collect.h"
#include "symbolic/substitute.h"

enum { VALUES_TRIED = 40 };

const Fact *facts_of_region(Envelopes *self, Region region)
{
    if (!region.last)
        return facts_and_region(self->inequalities, NULL, region);
    const Fact *facts = keymap_get(&self->facts, (uintptr_t)region.last);
    if (!facts) {
        facts = facts_with_lemmas(self->inequalities,
                                  facts_and_region(self->inequalities, NULL, region), NULL);
        keymap_put(self->solver->arena, &self->facts, (uintptr_t)region.last, facts);
    }
    return facts;
}

Region region_of_facts(Envelopes *self, const Fact *facts)
{
    Region region = {0};
    for (int is_partial = 0; is_partial <= 1; is_partial++)
        for (const Fact *at = facts; at; at = at->before)
            if (is_total(at->expr) != is_partial)
                region = region_and(self->solver, region, at->expr);
    return region;
}

bool is_not_negative_in(Envelopes *self, Region region, const Expr *expr)
{
    const ExprSign sign = expr_sign(self->solver->algebra, expr);
    if (sign != SIGN_UNKNOWN)
        return sign != SIGN_NEGATIVE;
    return facts_imply(
        self->inequalities,
        facts_with_lemmas_of(self->inequalities, facts_of_region(self, region), expr), expr);
}

/* Whether a polynomial keeps its sign from this value on, as its coefficients there show. */
static bool keeps_sign_from(Algebra *algebra, const Expr *expr, const Expr *symbol, long first,
                            bool is_negative)
{
    const Expr *shifted =
        expr_substitute(algebra, is_negative ? negation(algebra, expr) : expr, symbol,
                        expr_add(algebra, symbol, expr_integer(algebra, first)));
    for (size_t i = 0; i < expr_term_count(shifted); i++)
        if (expr_sign(algebra, expr_term_coefficient(shifted, i)) == SIGN_NEGATIVE)
            return false;
    return true;
}

/* A line that has the same sign throughout the region; else the expression itself. */
static const Expr *as_threshold(Envelopes *self, Region region, const Expr *expr)
{
    Algebra *algebra = self->solver->algebra;
    const ExprList symbols = expr_symbols(algebra, expr);
    if (symbols.count != 1 || !has_no_atoms(expr) || expr_degree(expr, symbols.items[0]) < 2)
        return expr;
    const Expr *symbol = symbols.items[0];
    const long least = facts_least(self->inequalities, facts_of_region(self, region), symbol);
    bool began_negative = false;
    for (long at = least; least > -VALUES_TRIED && at < VALUES_TRIED; at++) {
        const bool is_negative =
            expr_sign(algebra, expr_substitute(algebra, expr, symbol, expr_integer(algebra, at))) ==
            SIGN_NEGATIVE;
        began_negative = at == least ? is_negative : began_negative;
        const bool is_final = keeps_sign_from(algebra, expr, symbol, at, is_negative);
        const Expr *beyond = is_negative == began_negative
                                 ? expr_zero()
                                 : expr_sub(algebra, symbol, expr_integer(algebra, at));
        if (is_final || is_negative != began_negative)
            return !is_final ? expr : is_negative ? negation(algebra, beyond) : beyond;
    }
    return expr;
}

Split split_by_sign(Envelopes *self, Region region, const Expr *expr)
{
    Algebra *algebra = self->solver->algebra;
    if (region.is_empty || is_not_negative_in(self, region, expr))
        return (Split){region, NOWHERE_REGION};
    expr = expr_is_number(expr) ? expr : expr_primitive(algebra, expr);
    if (expr_is_number(expr) || is_not_negative_in(self, region, negation(algebra, expr)))
        return (Split){NOWHERE_REGION, region};
    return region_split(self->solver, region, as_threshold(self, region, expr));
}

Region region_narrowed(Envelopes *self, Region region, const Expr *constraint, bool is_range)
{
    if (region.is_empty || is_not_negative_in(self, region, constraint))
        return region;
    region = region_extended(self->solver, region, constraint, is_range);
    return facts_are_consistent(self->inequalities, facts_of_region(self, region)) ? region
                                                                                   : NOWHERE_REGION;
}

Region regions_meet(Envelopes *self, Region first, Region second)
{
    if (first.is_empty || (region_equal(first, second)))
        return first;
    if (!first.last || second.is_empty)
        return second;
    const Constraints added = region_constraints(second);
    for (size_t i = 0; i < added.count; i++)
        first = region_narrowed(self, first, added.items[i]->expr, added.items[i]->is_range);
    return first;
}
