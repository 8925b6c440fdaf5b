#include "prover/extremes/merging.h"

#include "prover/floors.h"
#include "symbolic/collect.h"
#include "symbolic/substitute.h"

enum { MOST_PIECES = 40, WORK_PER_TERM = 300 };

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
                       (!has_no_atoms(all.items[i]->expr) &&
                        is_not_negative_in(self, kept, all.items[i]->expr))))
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
    self->inequalities->work += WORK_PER_TERM * (long)(expr_size(formula) + expr_size(other->expr));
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
                hull = region_narrowed(self, hull, constraint, all.items[i]->is_range);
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
    if (bound.why || self->inequalities->work > MOST_WORK ||
        !budget_spend(&self->solver->budget, 1))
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
        if (count == MOST_BEFORE_MERGING || self->inequalities->work > MOST_WORK ||
            !budget_spend(&self->solver->budget, (long)count))
            return (Value){.why = TOO_MANY_PIECES};
        cases[count++] = own;
    }
    Value tidy = {.why = count > MOST_PIECES ? TOO_MANY_PIECES : NULL};
    while (count-- > 0 && !tidy.why)
        value_add_case(self->solver, &tidy, cases[count].where, cases[count].expr);
    return tidy;
}
