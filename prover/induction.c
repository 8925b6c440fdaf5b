#include "prover/induction.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"
#include "prover/phases.h"
#include "prover/ranges.h"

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

/* No rule speaks of a pass that leaves the loop, but the counter has a value in that pass. */
static Value with_rule_for_leaving(Solver *solver, const Induction *induction)
{
    Value next = induction->next, leaves = value_known(solver, expr_one());
    for (const Case *rule = next.cases; rule && leaves.cases; rule = rule->next)
        leaves =
            condition_and(solver, leaves,
                          value_test(solver, value_or_zero(solver, rule->where, expr_one()), true));
    for (const Case *at = leaves.cases; at; at = at->next)
        value_add_case(solver, &next, at->where, induction->counter);
    return leaves.why ? leaves : next;
}

static Value rule_by_rule(Solver *solver, const Induction *given)
{
    Induction whole = *given;
    const Induction *induction = &whole;
    whole.next = with_rule_for_leaving(solver, given);
    if (whole.next.why)
        return (Value){.why = NOT_FOLLOWED};
    bool changes_rule = false;
    for (const Case *rule = induction->next.cases; rule; rule = rule->next)
        changes_rule |= !is_closed_under(solver, induction, rule);
    Value closed = changes_rule ? phase_by_phase(solver, induction) : (Value){0};
    if (!closed.why && closed.cases)
        return closed;
    closed = (Value){0};
    for (const Hazard *at = induction->next.hazards; at; at = at->next)
        if (has_no_rule(solver, induction, at->where))
            value_add_hazard(solver, &closed, region_without(solver, at->where, induction->pass),
                             at->danger);
    for (const Case *rule = induction->next.cases; rule; rule = rule->next) {
        const Value part = is_closed_under(solver, induction, rule)
                               ? by_one_rule(solver, induction, rule->where, rule->expr)
                               : (Value){.why = NOT_FOLLOWED};
        if (part.why)
            value_add_hazard(solver, &closed, region_without(solver, rule->where, induction->pass),
                             IRREGULAR_COUNTER);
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
