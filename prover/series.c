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

static bool is_about_an_integer(const Solver *solver, SumCondition condition)
{
    return is_total_in_integers(solver, condition.expr) ||
           (expr_is_whole_valued(condition.expr) &&
            domains_are_integers(&solver->domains, condition.expr));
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

/* Takes out each pair of terms t(pass) - t(pass + 1), and returns what those add up to. */
static const Expr *telescoped(const Solver *solver, Series *series)
{
    Algebra *algebra = solver->algebra;
    const Domains *domains = &solver->domains;
    const Expr *pass = series->pass, *amount = series->amount;
    for (size_t i = 0; expr_is_polynomial(amount) && i < expr_term_count(amount); i++) {
        const Expr *term = expr_term(algebra, amount, i);
        if (has_no_atoms(term) || !expr_depends_on(term, pass))
            continue;
        const Expr *next =
            tidy_substitute(domains, term, pass, expr_add(algebra, pass, expr_one()));
        const Expr *rest = expr_add(algebra, expr_sub(algebra, amount, term), next);
        if (!expr_is_polynomial(rest) || expr_term_count(next) != 1 ||
            expr_term_count(rest) + 2 != expr_term_count(amount))
            continue;
        series->amount = rest;
        const Expr *ends = expr_sub(algebra, tidy_substitute(domains, term, pass, series->first),
                                    tidy_substitute(domains, next, pass, series->last));
        return expr_add(algebra, ends, telescoped(solver, series));
    }
    return expr_zero();
}

static const Expr *term_by_term(Solver *solver, Region where, Series series)
{
    Algebra *algebra = solver->algebra;
    const Expr *total = telescoped(solver, &series);
    const Expr *rest = series.amount;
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

/* `where` is a region in which the range is not empty. Sets `is_advanced` if release 1 had no such
 * sum. */
static const Expr *series_sum(Solver *solver, Region where, Series series,
                              SeriesConditions *conditions, bool *is_advanced)
{
    const Expr *sum = closed(solver, where, series, conditions);
    if (!sum && expr_is_polynomial(series.amount))
        sum = by_remainder(solver, where, series, MOST_REMAINDERS);
    *is_advanced |= !sum;
    return tidy_floors(&solver->domains, sum ? sum : term_by_term(solver, where, series));
}

/* ---- Regions ---- */

/* A range of at most one pass, such as the last tile, is its one term. Where that is 0 without the
 * pass, the count needs no piece of its own. */
static bool add_lone_term(Solver *solver, Value *result, Region where, Region inside, Series series)
{
    Algebra *algebra = solver->algebra;
    const Expr *beyond = expr_sub(algebra, series.last, series.first);
    if (has_no_atoms(beyond) || !region_implies(solver, inside, expr_neg(algebra, beyond)))
        return false;
    const Expr *term = tidy_substitute(&solver->domains, series.amount, series.pass, series.first);
    const Region empty = region_and(solver, where, negation(algebra, beyond));
    const bool vanishes = has_no_atoms(series.amount) && region_implies(solver, empty, term) &&
                          region_implies(solver, empty, expr_neg(algebra, term));
    value_add_case(solver, result, vanishes ? where : inside, term);
    return true;
}

/* A closed form is 0 for an empty range too, if it has a value there and no divisor that is 0 there
 * has been cancelled. */
static bool holds_when_empty(const Solver *solver, Series series, const Expr *sum)
{
    const Expr *before = expr_denominator(series.amount), *after = expr_denominator(sum);
    if (has_partial_floor(sum) || expr_depends_on(before, series.pass))
        return !has_partial_floor(sum);
    const Expr *added = expr_div(solver->algebra, after, before);
    return expr_is_number(added) ||
           (expr_is_polynomial(added) && !domains_are_integers(&solver->domains, added));
}

/* A closed form's condition on the program's integers divides the region: where it fails, the sum
 * is written out. */
void series_add(Solver *solver, Value *result, Region where, Series series,
                SeriesConditions *conditions)
{
    Algebra *algebra = solver->algebra;
    const Expr *beyond = expr_sub(algebra, series.last, series.first);
    Region inside = region_and(solver, where, beyond);
    SeriesConditions needed = {0};
    bool is_advanced = false;
    if (inside.is_empty || add_lone_term(solver, result, where, inside, series))
        return;
    const Expr *sum = series_sum(solver, inside, series, conditions ? &needed : NULL, &is_advanced);
    bool is_plain = !is_advanced && holds_when_empty(solver, series, sum);
    for (size_t i = 0; conditions && i < needed.count; i++) {
        if (!is_about_an_integer(solver, needed.items[i])) {
            VECTOR_PUSH(solver->arena, *conditions, needed.items[i]);
            continue;
        }
        const Split holds =
            region_split_range(solver, inside, less_one(algebra, needed.items[i].expr));
        if (!holds.no.is_empty)
            value_add_case(solver, result, holds.no,
                           series_sum(solver, holds.no, series, NULL, &(bool){false}));
        inside = holds.yes;
        is_plain = false;
    }
    value_add_case(
        solver, result,
        is_plain ? region_and(solver, where, expr_add(algebra, beyond, expr_one())) : inside, sum);
    result->marks |= is_advanced ? MARK_ADVANCED : 0;
}
