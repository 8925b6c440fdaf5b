#include "prover/extremes/envelope.h"

#include "prover/ranges.h"
#include "symbolic/recurrence/recurrence.h"

typedef VECTOR(Region) RegionList;

/* ---- Where a bound has no case ---- */

static void add_difference(Envelopes *self, RegionList *parts, Region whole, Region removed)
{
    Solver *solver = self->solver;
    if (regions_meet(self, whole, removed).is_empty) {
        VECTOR_PUSH(solver->arena, *parts, whole);
        return;
    }
    const Constraints all = region_constraints(removed);
    for (size_t i = 0; i < all.count && !whole.is_empty; i++) {
        const Region inside =
            region_narrowed(self, whole, all.items[i]->expr, all.items[i]->is_range);
        const Region outside =
            inside.last == whole.last && !inside.is_empty
                ? NOWHERE_REGION
                : region_narrowed(self, whole, negation(solver->algebra, all.items[i]->expr),
                                  false);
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

/* ---- Calls in a recurrence that is being written ---- */

static const Expr *calls_in(Algebra *algebra, const Expr *bound)
{
    const Expr *calls = expr_zero();
    for (size_t i = 0; expr_is_polynomial(bound) && i < expr_term_count(bound); i++)
        if (expr_has_application(expr_term(algebra, bound, i)))
            calls = expr_add(algebra, calls, expr_term(algebra, bound, i));
    return calls;
}

static bool is_call_or_sum_of_calls(Algebra *algebra, const Expr *atom)
{
    ExprCall call;
    FiniteSum sum;
    return expr_get_finite_sum(algebra, atom, &sum)
               ? is_call_or_sum_of_calls(algebra, sum.term)
               : expr_get_call(atom, &call) && call.function == FUNCTION_APPLY;
}

/* Whether each call is made a number of times that is not negative. */
static bool are_added(Envelopes *self, Region where, const Expr *calls)
{
    Algebra *algebra = self->solver->algebra;
    while (!expr_is_zero(calls) && !algebra_failed(algebra)) {
        const Expr *atom = NULL, *times = expr_zero();
        for (size_t i = 0; i < expr_factor_count(calls, 0); i++)
            if (is_call_or_sum_of_calls(algebra, expr_factor(calls, 0, i).base))
                atom = expr_factor(calls, 0, i).base;
        for (size_t i = 0; atom && i < expr_term_count(calls); i++) {
            const Expr *share = expr_div(algebra, expr_term(algebra, calls, i), atom);
            times = expr_has_application(share) ? times : expr_add(algebra, times, share);
        }
        if (expr_is_zero(times) || !is_not_negative_in(self, where, times))
            return false;
        calls = expr_sub(algebra, calls, expr_mul(algebra, times, atom));
    }
    return true;
}

/* If one way makes all the calls of the other, both are given the same, so that the recurrence is
 * linear: the more calls for a worst case, and the fewer for a best. */
static void level_calls(Envelopes *self, Extreme extreme, Region where, const Expr **first,
                        const Expr **second)
{
    Algebra *algebra = self->solver->algebra;
    for (int turn = 0; turn < 2; turn++) {
        const Expr **more = turn ? second : first, **fewer = turn ? first : second;
        const Expr *extra = calls_in(algebra, expr_sub(algebra, *more, *fewer));
        if (!are_added(self, where, extra))
            continue;
        if (extreme == EXTREME_WORST)
            *fewer = expr_add(algebra, *fewer, extra);
        else
            *more = expr_sub(algebra, *more, extra);
    }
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
    if (self->has_unknown_calls)
        level_calls(self, extreme, where, &first, &second);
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
