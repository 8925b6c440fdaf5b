#include "prover/induction.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"
#include "prover/ranges.h"
#include "symbolic/collect.h"
#include "symbolic/substitute.h"

static const Danger IRREGULAR = {HAZARD_UNSOLVED, 0, "its counter must change by one rule"};

static const Expr *less_one(Algebra *algebra, const Expr *expr)
{
    return expr_sub(algebra, expr, expr_one());
}

static bool is_invariant(const Induction *induction, const Expr *expr)
{
    return !expr_depends_on(expr, induction->counter) && !expr_depends_on(expr, induction->pass);
}

/* ---- One rule for all passes. The results have `counter` for the first value. ---- */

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

/* The steps of the passes before this one, added up. They may differ from pass to pass. */
static Value accumulated(Solver *solver, const Induction *induction, const Case *steps)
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

static Value by_one_rule(Solver *solver, const Induction *induction, Region where, const Expr *next)
{
    Algebra *algebra = solver->algebra;
    ExprList line = {0};
    if (!expr_coefficients(algebra, next, induction->counter, &line))
        return divided(solver, induction, where, next);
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

/* ---- Rules that hold in some regions ---- */

static Value delayed(Solver *solver, const Induction *induction)
{
    const Expr *before = less_one(solver->algebra, induction->pass);
    const Split is_later = region_split(solver, (Region){0}, before);
    Value closed = {.marks = MARK_ADVANCED};
    value_add_case(solver, &closed, is_later.no, induction->counter);
    for (const Case *at = induction->next.cases; at; at = at->next)
        value_add_case(solver, &closed,
                       region_substitute(solver, is_later.yes, at->where, induction->pass, before),
                       tidy_substitute(&solver->domains, at->expr, induction->pass, before));
    return closed;
}

/* Division rounds towards zero, so a negative counter comes to 0 and stays there by either rule. */
static Region with_zero(Solver *solver, const Induction *induction, const Case *rule)
{
    const Expr *counter = induction->counter;
    const Constraints all = region_constraints(rule->where);
    Region region = {0};
    for (size_t i = 0; i < all.count; i++) {
        bool keeps_zero = expr_equal(all.items[i]->expr, negation(solver->algebra, counter));
        for (const Case *at = induction->next.cases; at && keeps_zero; at = at->next)
            keeps_zero =
                expr_is_zero(tidy_substitute(&solver->domains, at->expr, counter, expr_zero()));
        region = region_and(solver, region,
                            keeps_zero ? expr_neg(solver->algebra, counter) : all.items[i]->expr);
    }
    return region;
}

/* Whether a counter that starts in the rule's region stays in it. */
static bool is_closed_under(Solver *solver, const Induction *induction, const Case *rule)
{
    const Region region = with_zero(solver, induction, rule);
    for (const Constraint *at = region.last; at; at = at->before)
        if (expr_depends_on(at->expr, induction->pass) ||
            (expr_depends_on(at->expr, induction->counter) &&
             !region_implies(
                 solver, region,
                 tidy_substitute(&solver->domains, at->expr, induction->counter, rule->expr))))
            return false;
    return true;
}

static Value rule_by_rule(Solver *solver, const Induction *induction)
{
    Value closed = {0};
    for (const Case *rule = induction->next.cases; rule; rule = rule->next) {
        const Value part = is_closed_under(solver, induction, rule)
                               ? by_one_rule(solver, induction, rule->where, rule->expr)
                               : (Value){.why = NOT_FOLLOWED};
        if (part.why)
            value_add_hazard(solver, &closed, region_without(solver, rule->where, induction->pass),
                             IRREGULAR);
        else
            value_inherit(solver, &closed, part, (Region){0});
        for (const Case *at = part.cases; at; at = at->next)
            value_add_case(solver, &closed, at->where, at->expr);
    }
    for (const Hazard *at = closed.hazards; at; at = at->next)
        closed.cases = at->where.last ? closed.cases : NULL;
    return closed.cases ? closed : (Value){.why = NOT_FOLLOWED};
}

static Value from_the_counter(Solver *solver, const Induction *induction)
{
    bool is_set_afresh = true, is_stepped = true, by_pass = false;
    for (const Case *at = induction->next.cases; at; at = at->next) {
        const bool tests_itself = region_depends_on(at->where, induction->counter);
        is_set_afresh &= !tests_itself && !expr_depends_on(at->expr, induction->counter);
        is_stepped &= !tests_itself &&
                      !expr_depends_on(expr_sub(solver->algebra, at->expr, induction->counter),
                                       induction->counter);
        by_pass |= region_depends_on(at->where, induction->pass);
    }
    if (is_set_afresh)
        return delayed(solver, induction);
    return is_stepped && by_pass ? accumulated(solver, induction, induction->next.cases)
                                 : rule_by_rule(solver, induction);
}

/* The closed form holds in a pass if no earlier pass has met a hazard. */
static Value with_earlier_hazards(Solver *solver, const Induction *induction, Value closed)
{
    const Value in_a_pass = value_substitute(solver, (Value){.hazards = induction->next.hazards},
                                             induction->counter, (Value){.cases = closed.cases});
    const Expr *now = expr_fresh_symbol(solver->algebra, "k");
    domains_declare(&solver->domains, now, SCALAR_LENGTH);
    Value earlier = {.why = in_a_pass.why};
    for (const Hazard *at = in_a_pass.hazards; at; at = at->next)
        range_project(solver, &earlier, at, induction->pass, less_one(solver->algebra, now));
    value_inherit(solver, &closed,
                  value_substitute(solver, earlier, now, value_known(solver, induction->pass)),
                  (Region){0});
    return value_finish(solver, closed);
}

Value induction_solve(Solver *solver, const Induction *induction)
{
    Value closed = value_marked(from_the_counter(solver, induction), induction->next.marks);
    if (!closed.why && induction->next.hazards)
        closed = with_earlier_hazards(solver, induction, closed);
    return value_substitute(solver, closed, induction->counter, induction->start);
}
