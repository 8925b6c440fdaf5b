#include "prover/series.h"

#include "prover/floors.h"
#include "symbolic/print.h"
#include "symbolic/substitute.h"

#include <string.h>

/* The most sums that one is split into. */
enum { MOST_REMAINDERS = 24, LARGEST_SHIFT = 2 };

static bool is_total_in_integers(const Solver *solver, const Expr *expr)
{
    return domains_are_integers(&solver->domains, expr) && is_total(expr) &&
           expr_is_one(common_denominator(solver->algebra, expr, NULL));
}

static bool is_met(Solver *solver, Region where, SumCondition condition)
{
    Algebra *algebra = solver->algebra;
    if (!is_total_in_integers(solver, condition.expr) && !expr_is_whole_valued(condition.expr))
        return expr_sign(algebra, condition.expr) == SIGN_POSITIVE;
    return region_implies(solver, where, expr_sub(algebra, condition.expr, expr_one())) ||
           (condition.requirement == SUM_NEEDS_NONZERO &&
            region_implies(solver, where, negation(algebra, condition.expr)));
}

static const Expr *closed(Solver *solver, Region where, Series series, SeriesConditions *conditions)
{
    SumConditions needed = {0};
    const Expr *sum = expr_summation(solver->algebra, series.amount, series.pass, series.first,
                                     series.last, &needed);
    for (size_t i = 0; sum && i < needed.count; i++) {
        const SumCondition condition = {needed.items[i].requirement,
                                        tidy_floors(&solver->domains, needed.items[i].expr)};
        if (is_met(solver, where, condition))
            continue;
        /* A condition is tested outside its region too, so it must have a value there. */
        if (!conditions || has_partial_floor(condition.expr))
            return NULL;
        VECTOR_PUSH(solver->arena, *conditions, condition);
    }
    return sum;
}

/* For floor(pass / c) and its like: one sum for each remainder. */
static const Expr *by_remainder(Solver *solver, Region where, Series series, long pieces)
{
    Algebra *algebra = solver->algebra;
    const long period = floor_period(algebra, series.amount, series.pass);
    if (period < 2 || period > pieces)
        return period ? NULL : closed(solver, where, series, NULL);
    const Expr *stride = expr_integer(algebra, period), *total = expr_zero();
    for (long remainder = 0; remainder < period; remainder++) {
        const Expr *offset = expr_integer(algebra, remainder);
        const Series part = {
            tidy_substitute(&solver->domains, series.amount, series.pass,
                            expr_add(algebra, expr_mul(algebra, stride, series.pass), offset)),
            series.pass,
            expr_neg(algebra, floor_quotient(&solver->domains,
                                             expr_sub(algebra, offset, series.first), stride)),
            floor_quotient(&solver->domains, expr_sub(algebra, series.last, offset), stride)};
        const Expr *piece = by_remainder(solver, where, part, pieces / period);
        if (!piece)
            return NULL;
        total = expr_add(algebra, total, piece);
    }
    return total;
}

/* x + floor(x/2) + floor(x/4) + ... is 2x - popcount(x), by Legendre's formula. */
static const Expr *halvings_from(const Solver *solver, const Expr *halved, const Expr *pass,
                                 const Expr *first)
{
    Algebra *algebra = solver->algebra;
    const Expr *start = tidy_substitute(&solver->domains, halved, pass, first);
    const Expr *twice = floored(start) ? expr_add(algebra, floored(start), floored(start)) : NULL;
    if (twice && is_total_in_integers(solver, twice))
        return expr_sub(algebra, twice, expr_call(algebra, FUNCTION_POPCOUNT, twice, NULL));
    return expr_sub(algebra, expr_add(algebra, start, start),
                    expr_call(algebra, FUNCTION_POPCOUNT, start, NULL));
}

static const Expr *halvings(Solver *solver, Region where, Series series)
{
    Algebra *algebra = solver->algebra;
    for (size_t i = 0; i < expr_factor_count(series.amount, 0); i++) {
        const Expr *halved = expr_factor(series.amount, 0, i).base;
        const Expr *weight = expr_div(algebra, series.amount, halved);
        const Expr *whole = floored(halved)
                                ? expr_mul(algebra, floored(halved),
                                           expr_pow(algebra, expr_integer(algebra, 2), series.pass))
                                : NULL;
        if (!whole || expr_depends_on(whole, series.pass) || expr_depends_on(weight, series.pass) ||
            !region_implies(solver, where, whole))
            continue;
        return expr_mul(algebra, weight,
                        expr_sub(algebra, halvings_from(solver, halved, series.pass, series.first),
                                 halvings_from(solver, halved, series.pass,
                                               expr_add(algebra, series.last, expr_one()))));
    }
    return NULL;
}

/* Its index starts where the term is shortest, as at 1 for floor(n/i). */
static const Expr *written_out(const Solver *solver, Series series)
{
    Algebra *algebra = solver->algebra;
    const Expr *index = expr_fresh_symbol(algebra, "i");
    FiniteSum best = {0};
    size_t shortest = SIZE_MAX;
    for (long shift = 0; shift <= LARGEST_SHIFT; shift++) {
        const Expr *offset = expr_integer(algebra, shift);
        const Expr *term =
            expr_substitute(algebra, series.amount, series.pass, expr_sub(algebra, index, offset));
        const size_t length = strlen(expr_text(algebra, term));
        if (length < shortest)
            best = (FiniteSum){term, index, expr_add(algebra, series.first, offset),
                               expr_add(algebra, series.last, offset)};
        shortest = length < shortest ? length : shortest;
    }
    return expr_finite_sum(algebra, best);
}

static const Expr *term_by_term(Solver *solver, Region where, Series series)
{
    Algebra *algebra = solver->algebra;
    const Expr *total = expr_zero(), *rest = series.amount;
    for (size_t i = 0; expr_is_polynomial(series.amount) && i < expr_term_count(series.amount);
         i++) {
        Series one = series;
        one.amount = expr_term(algebra, series.amount, i);
        const Expr *sum = by_remainder(solver, where, one, MOST_REMAINDERS);
        sum = sum ? sum : halvings(solver, where, one);
        total = sum ? expr_add(algebra, total, sum) : total;
        rest = sum ? expr_sub(algebra, rest, one.amount) : rest;
    }
    series.amount = rest;
    return expr_is_zero(rest) ? total : expr_add(algebra, total, written_out(solver, series));
}

const Expr *series_sum(Solver *solver, Region where, Series series, SeriesConditions *conditions,
                       bool *is_advanced)
{
    const Expr *sum = closed(solver, where, series, conditions);
    if (!sum && expr_is_polynomial(series.amount))
        sum = by_remainder(solver, where, series, MOST_REMAINDERS);
    *is_advanced |= !sum;
    return tidy_floors(&solver->domains, sum ? sum : term_by_term(solver, where, series));
}
