#include "prover/extremes/envelope.h"

#include "prover/extremes/lemmas.h"
#include "prover/floors.h"
#include "prover/ranges.h"
#include "symbolic/collect.h"
#include "symbolic/substitute.h"

enum { MOST_PIECES = 40, MOST_BEFORE_MERGING = 120, VALUES_TRIED = 40 };

#define TOO_MANY_PIECES "its bound has too many pieces"

typedef VECTOR(Region) RegionList;

/* ---- Regions ---- */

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
    return facts_imply(self->inequalities,
                       facts_with_lemmas(self->inequalities, facts_of_region(self, region), expr),
                       expr);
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

/* The constraint is in normal form. */
static Region narrowed(Envelopes *self, Region region, const Expr *constraint, bool is_range)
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
        first = narrowed(self, first, added.items[i]->expr, added.items[i]->is_range);
    return first;
}

static void add_difference(Envelopes *self, RegionList *parts, Region whole, Region removed)
{
    Solver *solver = self->solver;
    if (regions_meet(self, whole, removed).is_empty) {
        VECTOR_PUSH(solver->arena, *parts, whole);
        return;
    }
    const Constraints all = region_constraints(removed);
    for (size_t i = 0; i < all.count && !whole.is_empty; i++) {
        const Region inside = narrowed(self, whole, all.items[i]->expr, all.items[i]->is_range);
        const Region outside =
            inside.last == whole.last && !inside.is_empty
                ? NOWHERE_REGION
                : narrowed(self, whole, negation(solver->algebra, all.items[i]->expr), false);
        if (!outside.is_empty)
            VECTOR_PUSH(solver->arena, *parts, outside);
        whole = inside;
    }
}

/* Adds the cases of one bound, where the other has none. */
static void add_uncovered(Envelopes *self, Value *result, Value bound, Value cover)
{
    for (const Case *own = bound.cases; own; own = own->next) {
        RegionList parts = {0};
        VECTOR_PUSH(self->solver->arena, parts, own->where);
        for (const Case *at = cover.cases; at && parts.count; at = at->next) {
            RegionList rest = {0};
            for (size_t i = 0; i < parts.count; i++)
                add_difference(self, &rest, parts.items[i], at->where);
            parts = rest;
            if (parts.count > MOST_BEFORE_MERGING) {
                result->why = TOO_MANY_PIECES;
                return;
            }
        }
        for (size_t i = 0; i < parts.count; i++)
            value_add_case(self->solver, result, parts.items[i], own->expr);
    }
}

/* ---- Merging ---- */

/* What guards a logarithm must stay before it, so only plain constraints imply others here. */
static Region without_redundancy(Envelopes *self, Region region)
{
    const Constraints all = region_constraints(region);
    Region kept = {0};
    bool is_changed = false;
    for (size_t i = 0; i < all.count; i++) {
        const Fact *others = facts_and_region(self->inequalities, NULL, kept);
        for (size_t j = i + 1; j < all.count && is_total(all.items[j]->expr); j++)
            others = facts_and(self->inequalities, others, all.items[j]->expr);
        if (others && (facts_imply(self->inequalities, others, all.items[i]->expr) ||
 (!has_no_atoms(all.items[i]->expr) && is_not_negative_in(self, kept, all.items[i]->expr))))
            is_changed = true;
        else
            kept = region_extended(self->solver, kept, all.items[i]->expr, all.items[i]->is_range);
    }
    return is_changed ? kept : region;
}

/* Whether a formula is a case's own throughout its region, which may be as thin as n = 1. */
static bool agrees_with(Envelopes *self, const Expr *formula, const Case *other)
{
    Algebra *algebra = self->solver->algebra;
    const Expr *gap = expr_sub(algebra, formula, other->expr);
    if (expr_is_number(gap) || !is_total(formula) || !is_total(other->expr))
        return expr_is_zero(gap);
    for (const Constraint *at = other->where.last; at && !expr_is_number(gap); at = at->before) {
        const ExprList symbols = expr_symbols(algebra, at->expr);
        ExprList line = {0};
        if (symbols.count && has_no_atoms(at->expr) &&
            expr_coefficients(algebra, at->expr, symbols.items[0], &line) && line.count == 2 &&
            expr_is_number(line.items[1]) &&
            is_not_negative_in(self, other->where, expr_neg(algebra, at->expr)))
            gap =
                expr_substitute(algebra, gap, symbols.items[0],
                                expr_neg(algebra, expr_div(algebra, line.items[0], line.items[1])));
    }
    return expr_is_zero(gap);
}

/* The union of two regions, if the constraints that they share describe it; else empty. */
static Region convex_union(Envelopes *self, Region first, Region second)
{
    const Region both[] = {first, second};
    const Expr *denied[2][MOST_CONSTRAINTS];
    size_t counts[2] = {0};
    Region hull = {0};
    for (size_t side = 0; side < 2; side++) {
        const Constraints all = region_constraints(both[side]);
        for (size_t i = 0; i < all.count; i++) {
            const Expr *constraint = all.items[i]->expr;
            if (!is_not_negative_in(self, both[!side], constraint))
                denied[side][counts[side]++] = negation(self->solver->algebra, constraint);
            else if (counts[side] && !is_total(constraint))
                return NOWHERE_REGION;
            else
                hull = narrowed(self, hull, constraint, all.items[i]->is_range);
        }
    }
    const Fact *facts = facts_of_region(self, hull);
    for (size_t i = 0; i < counts[0]; i++)
        for (size_t j = 0; j < counts[1]; j++)
            if (facts_are_consistent(self->inequalities,
                                     facts_and(self->inequalities,
                                               facts_and(self->inequalities, facts, denied[0][i]),
                                               denied[1][j])))
                return NOWHERE_REGION;
    return hull;
}

static bool merge(Envelopes *self, Case *into, const Case *other)
{
    const Expr *formula = agrees_with(self, into->expr, other)   ? into->expr
                          : agrees_with(self, other->expr, into) ? other->expr
                                                                 : NULL;
    const Region both = formula ? convex_union(self, into->where, other->where) : NOWHERE_REGION;
    if (!both.is_empty)
        *into = (Case){without_redundancy(self, both), formula, NULL};
    return !both.is_empty;
}

/* The x of a term c*floor(x), if x is a line; else NULL. */
static const Expr *floored_in(const Expr *expr, size_t term)
{
    const Expr *inside =
        expr_factor_count(expr, term) == 1 && expr_factor(expr, term, 0).exponent == 1
            ? floored(expr_factor(expr, term, 0).base)
            : NULL;
    return inside && has_no_atoms(inside) ? inside : NULL;
}

/* floor(x) less floor(y) is known if x - y is whole, and their sum if x + y is just short of that.
 */
static const Expr *floor_by_other(Envelopes *self, const Expr *x, const Expr *y,
                                  const Expr *floor_y)
{
    Algebra *algebra = self->solver->algebra;
    const Expr *gap = expr_sub(algebra, x, y);
    const Expr *sum = expr_add(algebra, expr_add(algebra, x, y),
                               expr_div(algebra, expr_one(), common_denominator(algebra, y, NULL)));
    if (!is_integer_form(self->inequalities, x) || !is_integer_form(self->inequalities, y))
        return NULL;
    if (expr_is_one(common_denominator(algebra, gap, NULL)))
        return expr_add(algebra, floor_y, gap);
    return expr_is_one(common_denominator(algebra, sum, NULL))
               ? expr_sub(algebra, sum, expr_add(algebra, floor_y, expr_one()))
               : NULL;
}

static const Expr *with_fewer_floors(Envelopes *self, const Expr *expr)
{
    Algebra *algebra = self->solver->algebra;
    for (size_t i = 0; expr_is_polynomial(expr) && i < expr_term_count(expr); i++) {
        for (size_t j = 0; floored_in(expr, i) && j < i; j++) {
            const Expr *other = floored_in(expr, j)
                                    ? floor_by_other(self, floored_in(expr, i), floored_in(expr, j),
                                                     expr_factor(expr, j, 0).base)
                                    : NULL;
            if (other && !algebra_failed(algebra))
                return with_fewer_floors(
                    self, expr_add(algebra, expr_sub(algebra, expr, expr_term(algebra, expr, i)),
                                   expr_mul(algebra, expr_term_coefficient(expr, i), other)));
        }
    }
    return expr;
}

Value bound_tidied(Envelopes *self, Value bound)
{
    Case cases[MOST_BEFORE_MERGING];
    size_t count = 0;
    if (bound.why || !budget_spend(&self->solver->budget, 1))
        return (Value){.why = bound.why ? bound.why : TOO_MUCH_WORK};
    if (!bound.cases || (!bound.cases->next && !bound.cases->where.last))
        return (Value){.cases = bound.cases};
    for (const Case *at = bound.cases; at; at = at->next) {
        if (!facts_are_consistent(self->inequalities, facts_of_region(self, at->where)))
            continue;
        Case own = {without_redundancy(self, at->where), with_fewer_floors(self, at->expr), NULL};
        for (size_t i = count; i-- > 0;) {
            if (merge(self, &own, &cases[i])) {
                cases[i] = cases[--count];
                i = count;
            }
        }
        if (count == MOST_BEFORE_MERGING || !budget_spend(&self->solver->budget, (long)count))
            return (Value){.why = TOO_MANY_PIECES};
        cases[count++] = own;
    }
    Value tidy = {.why = count > MOST_PIECES ? TOO_MANY_PIECES : NULL};
    while (count-- > 0 && !tidy.why)
        value_add_case(self->solver, &tidy, cases[count].where, cases[count].expr);
    return tidy;
}

/* ---- Operations ---- */

Value bound_in(Envelopes *self, Region region, const Expr *expr)
{
    Value bound = {0};
    value_add_case(self->solver, &bound, region, expr);
    return bound;
}

Value bound_add(Envelopes *self, Value first, Value second)
{
    Value sum = {.why = first.why ? first.why : second.why};
    const Expr *plain = value_formula(first) ? value_formula(first) : value_formula(second);
    if (plain && expr_is_zero(plain) && !sum.why)
        return value_formula(first) ? second : first;
    for (const Case *left = first.cases; left && !sum.why; left = left->next)
        for (const Case *right = second.cases; right; right = right->next)
            value_add_case(self->solver, &sum, regions_meet(self, left->where, right->where),
                           expr_add(self->solver->algebra, left->expr, right->expr));
    return plain && !sum.why ? sum : bound_tidied(self, sum);
}

static void add_extreme(Envelopes *self, Value *result, Extreme extreme, Region where,
                        const Expr *first, const Expr *second)
{
    Algebra *algebra = self->solver->algebra;
    const bool is_worst = extreme == EXTREME_WORST;
    const Expr *lead = expr_sub(algebra, first, second);
    if (!expr_is_number(lead) && !is_integer_form(self->inequalities, lead)) {
        value_add_case(self->solver, result, where,
                       expr_add(algebra, second,
                                expr_call(algebra, is_worst ? FUNCTION_MAX : FUNCTION_MIN, lead,
                                          expr_zero())));
        return;
    }
    const Split split = !is_not_negative_in(self, where, lead) &&
                                is_not_negative_in(self, where, expr_neg(algebra, lead))
                            ? (Split){NOWHERE_REGION, where}
                            : split_by_sign(self, where, lead);
    value_add_case(self->solver, result, split.yes, is_worst ? first : second);
    value_add_case(self->solver, result, split.no, is_worst ? second : first);
}

Value bound_either(Envelopes *self, Extreme extreme, Value first, Value second)
{
    Value result = {.why = first.why ? first.why : second.why};
    if (result.why || !first.cases || !second.cases || first.cases == second.cases)
        return result.why ? result : first.cases ? first : second;
    for (const Case *left = first.cases; left; left = left->next) {
        for (const Case *right = second.cases; right; right = right->next) {
            const Region both = regions_meet(self, left->where, right->where);
            if (!both.is_empty)
                add_extreme(self, &result, extreme, both, left->expr, right->expr);
        }
    }
    add_uncovered(self, &result, first, second);
    add_uncovered(self, &result, second, first);
    return bound_tidied(self, result);
}

Value bound_or_else(Envelopes *self, Value first, Value second)
{
    if (first.why || value_formula(first))
        return first;
    Value result = {.cases = first.cases, .why = second.why};
    add_uncovered(self, &result, second, first);
    return bound_tidied(self, result);
}

Value bound_or_zero(Envelopes *self, Value bound)
{
    return bound_or_else(self, bound, value_known(self->solver, expr_zero()));
}

Value bound_scaled(Envelopes *self, Value value, const Expr *factor)
{
    Value result = {.why = value.why};
    for (const Case *at = value.cases; at; at = at->next)
        value_add_case(self->solver, &result, at->where,
                       expr_mul(self->solver->algebra, factor, at->expr));
    return result;
}

Value bound_domain(Envelopes *self, Value bound)
{
    return bound_tidied(self, bound_scaled(self, bound, expr_zero()));
}

Value bound_if_not_negative(Envelopes *self, Value value)
{
    Value result = {.why = value.why};
    for (const Case *at = value.cases; at; at = at->next) {
        const bool is_plain = is_not_negative_in(self, at->where, at->expr);
        if (!is_plain && !expr_is_number(at->expr) &&
            !is_integer_form(self->inequalities, at->expr))
            return (Value){.why = "its bound is no integer"};
        value_add_case(self->solver, &result,
                       is_plain ? at->where
                                : region_and_range(self->solver, at->where,
                                                   expr_primitive(self->solver->algebra, at->expr),
                                                   true),
                       at->expr);
    }
    return result;
}

/* ---- Sums ---- */

Value bound_spread(Envelopes *self, Value bound)
{
    for (const Case *at = bound.cases; at; at = at->next)
        if (!expr_is_number(at->expr) || !expr_equal(at->expr, bound.cases->expr))
            return bound;
    return bound.cases ? value_known(self->solver, bound.cases->expr) : bound;
}

static Value sum_of_case(Envelopes *self, Case term, const Expr *pass, const Expr *count)
{
    Solver *solver = self->solver;
    if (!region_depends_on(term.where, pass) && !expr_depends_on(term.expr, pass))
        return bound_in(self, term.where, expr_mul(solver->algebra, term.expr, count));
    const Expr *last = expr_sub(solver->algebra, count, expr_one());
    SeriesConditions conditions = {0};
    Value sum = range_sum(solver, term, pass, last, &conditions);
    sum = conditions.count ? range_sum(solver, term, pass, last, NULL) : sum;
    return sum.hazards ? (Value){.why = "its bound cannot be summed over the passes"} : sum;
}

Value bound_summed(Envelopes *self, Value bound, const Expr *pass, Value count)
{
    Value result = {.why = bound.why ? bound.why : count.why};
    bound = bound_spread(self, bound);
    for (const Case *passes = count.cases; passes && !result.why; passes = passes->next) {
        Value total = bound_in(self, passes->where, expr_zero());
        for (const Case *term = bound.cases; term && !expr_is_zero(passes->expr);
             term = term->next) {
            const Region where = regions_meet(self, passes->where, term->where);
            if (where.is_empty || expr_is_zero(term->expr))
                continue;
            const Value parts =
                sum_of_case(self, (Case){where, term->expr, NULL}, pass, passes->expr);
            total.why = total.why ? total.why : parts.why;
            for (const Case *part = parts.cases; part && !total.why; part = part->next)
                total = bound_add(self, total,
                                  bound_or_zero(self, bound_in(self, part->where, part->expr)));
        }
        result.why = total.why;
        for (const Case *at = total.cases; at; at = at->next)
            value_add_case(self->solver, &result, at->where, at->expr);
    }
    return bound_tidied(self, result);
}
