#include "prover/progressions.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"
#include "prover/ranges.h"
#include "prover/remainders.h"
#include "symbolic/collect.h"
#include "symbolic/substitute.h"

static bool is_invariant(const Induction *induction, const Expr *expr)
{
    return !expr_depends_on(expr, induction->counter) && !expr_depends_on(expr, induction->pass);
}

/* counter := ratio * counter + step */
static Value scaled(Solver *solver, const Induction *induction, Region where, const Expr *ratio,
                    const Expr *step)
{
    Algebra *algebra = solver->algebra;
    const Expr *start = induction->counter, *pass = induction->pass,
               *two = expr_integer(algebra, 2);
    Value closed = {.marks = MARK_ADVANCED};
    if (expr_is_one(expr_neg(algebra, ratio))) {
        const Expr *is_odd = expr_sub(
            algebra, pass, expr_mul(algebra, two, floor_quotient(&solver->domains, pass, two)));
        value_add_case(solver, &closed, where,
                       expr_add(algebra, start,
                                expr_mul(algebra, is_odd,
                                         expr_sub(algebra, step, expr_mul(algebra, two, start)))));
        return closed;
    }
    if (!expr_is_number(ratio) && !expr_is_zero(step))
        return (Value){.why = NOT_FOLLOWED};
    const Split grows = region_split_range(solver, where, less_one(algebra, ratio));
    const Expr *shift =
        expr_is_zero(step) ? step : expr_div(algebra, step, less_one(algebra, ratio));
    value_add_hazard(
        solver, &closed, grows.no,
        (Danger){HAZARD_UNSOLVED, 0, "its counter must be multiplied by a positive number"});
    if (!grows.yes.is_empty)
        value_add_case(solver, &closed, grows.yes,
                       expr_sub(algebra,
                                expr_mul(algebra, expr_pow(algebra, ratio, pass),
                                         expr_add(algebra, start, shift)),
                                shift));
    return closed;
}

/* The x for which a formula is floor(x), or NULL. */
static const Expr *as_floor(Solver *solver, const Induction *induction, const Expr *formula)
{
    Algebra *algebra = solver->algebra;
    for (size_t i = 0; expr_is_polynomial(formula) && i < expr_term_count(formula); i++) {
        const Expr *term = expr_term(algebra, formula, i), *rest = expr_sub(algebra, formula, term);
        const Expr *down = floored(term), *up = floored(expr_neg(algebra, term));
        if (down && expr_depends_on(down, induction->counter))
            return expr_add(algebra, rest, down);
        if (!up || !expr_depends_on(up, induction->counter) || !expr_is_polynomial(up))
            continue;
        const Expr *least = expr_div(algebra, expr_one(), common_denominator(algebra, up, NULL));
        return expr_add(algebra, expr_sub(algebra, rest, up), expr_sub(algebra, expr_one(), least));
    }
    return NULL;
}

/* counter := floor((counter + c)/d). Floors inside floors can go, which leaves a geometric series.
 */
static Value divided(Solver *solver, const Induction *induction, Region where, const Expr *next)
{
    Algebra *algebra = solver->algebra;
    const Expr *inside = as_floor(solver, induction, next);
    ExprList line = {0};
    if (!inside || expr_depends_on(inside, induction->pass) ||
        !expr_coefficients(algebra, inside, induction->counter, &line) || line.count != 2)
        return (Value){.why = NOT_FOLLOWED};
    const Expr *divisor = expr_div(algebra, expr_one(), line.items[1]),
               *added = expr_mul(algebra, line.items[0], divisor);
    const bool is_whole = is_total(divisor) && is_total(added) &&
                          expr_is_one(common_denominator(algebra, divisor, NULL)) &&
                          expr_is_one(common_denominator(algebra, added, NULL));
    if (!is_whole || !(expr_is_number(divisor) || expr_is_zero(added)) ||
        !region_implies(solver, where, less_one(algebra, divisor)))
        return (Value){.why = NOT_FOLLOWED};
    const Expr *limit =
        expr_is_zero(added) ? added : expr_div(algebra, added, less_one(algebra, divisor));
    const Expr *left = expr_div(algebra, expr_sub(algebra, induction->counter, limit),
                                expr_pow(algebra, divisor, induction->pass));
    const Expr *outside =
        expr_is_one(common_denominator(algebra, limit, NULL)) ? limit : expr_zero();
    Value closed = {.marks = MARK_ADVANCED};
    value_add_case(solver, &closed, where,
                   expr_add(algebra, outside,
                            floor_of(&solver->domains,
                                     expr_add(algebra, left, expr_sub(algebra, limit, outside)))));
    return closed;
}

/* counter := (counter + step) mod m */
static Value reduced(Solver *solver, const Induction *induction, Region where, const Expr *next)
{
    Algebra *algebra = solver->algebra;
    const Expr *counter = induction->counter, *pass = induction->pass;
    Remainder rest;
    if (!find_remainder(&solver->domains, next, counter, &rest) || !expr_equal(rest.value, next) ||
        !is_invariant(induction, rest.modulus) ||
        !is_invariant(induction, expr_sub(algebra, rest.dividend, counter)))
        return (Value){.why = NOT_FOLLOWED};
    const Expr *sum = expr_add(algebra, counter,
                               expr_mul(algebra, pass, expr_sub(algebra, rest.dividend, counter)));
    const Expr *later = floor_remainder(&solver->domains, sum, rest.modulus);
    const Split is_not_low = region_split_range(solver, where, counter);
    const Split is_reduced = region_split_range(
        solver, is_not_low.yes, less_one(algebra, expr_sub(algebra, rest.modulus, counter)));
    const Region others[] = {is_not_low.no, is_reduced.no};
    Value closed = {.marks = MARK_ADVANCED};
    value_add_case(solver, &closed, is_reduced.yes, later);
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        const Split is_later = region_split(solver, others[i], less_one(algebra, pass));
        value_add_case(solver, &closed, is_later.no, counter);
        value_add_case(solver, &closed, is_later.yes, later);
    }
    return closed;
}

/* counter := counter^degree */
static Value raised(Solver *solver, const Induction *induction, Region where, long degree)
{
    Algebra *algebra = solver->algebra;
    const Expr *exponent = expr_pow(algebra, expr_integer(algebra, degree), induction->pass);
    const Split grows = region_split_range(
        solver, where, expr_sub(algebra, induction->counter, expr_integer(algebra, 2)));
    Value closed = {.marks = MARK_ADVANCED};
    value_add_hazard(solver, &closed, grows.no,
                     (Danger){HAZARD_UNSOLVED, 0, "a counter that is squared must start above 1"});
    value_add_case(solver, &closed, grows.yes, expr_pow(algebra, induction->counter, exponent));
    return closed;
}

Value accumulated(Solver *solver, const Induction *induction, const Case *steps)
{
    Algebra *algebra = solver->algebra;
    const Expr *now = expr_fresh_symbol(algebra, "k");
    domains_declare(&solver->domains, now, SCALAR_LENGTH);
    Value total = value_marked(value_known(solver, induction->counter), MARK_ADVANCED);
    for (; steps && !total.why; steps = steps->next) {
        const Case step = {steps->where, expr_sub(algebra, steps->expr, induction->counter), NULL};
        const Value sums = expr_is_zero(step.expr) ? (Value){0}
                                                   : range_sum(solver, step, induction->pass,
                                                               less_one(algebra, now), NULL);
        value_inherit(solver, &total, sums, (Region){0});
        for (const Case *sum = sums.cases; sum; sum = sum->next)
            total = value_add(solver, total, value_or_zero(solver, sum->where, sum->expr));
    }
    return value_substitute(solver, total, now, value_known(solver, induction->pass));
}

Value by_one_rule(Solver *solver, const Induction *induction, Region where, const Expr *next)
{
    Algebra *algebra = solver->algebra;
    ExprList line = {0};
    if (!expr_coefficients(algebra, next, induction->counter, &line)) {
        const Value quotient = divided(solver, induction, where, next);
        return quotient.why ? reduced(solver, induction, where, next) : quotient;
    }
    const long degree = (long)line.count - 1;
    if (degree > 1 &&
        expr_equal(next, expr_pow(algebra, induction->counter, expr_integer(algebra, degree))))
        return raised(solver, induction, where, degree);
    if (line.count != 2 || !is_invariant(induction, line.items[1]) ||
        (!expr_is_one(line.items[1]) && !is_invariant(induction, line.items[0])))
        return (Value){.why = NOT_FOLLOWED};
    if (!expr_is_one(line.items[1]))
        return scaled(solver, induction, where, line.items[1], line.items[0]);
    Value closed = {0};
    value_add_case(
        solver, &closed, where,
        expr_add(algebra, induction->counter, expr_mul(algebra, line.items[0], induction->pass)));
    if (is_invariant(induction, line.items[0]))
        return closed;
    return condition_and(solver, (Value){.cases = &(Case){where, expr_one(), NULL}},
                         accumulated(solver, induction, &(Case){{0}, next, NULL}));
}
