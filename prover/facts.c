#include "prover/facts.h"

enum { MOST_FACTS = 16 };

Region facts_of_a_pass(Paths *paths, const Loop *loop)
{
    Ssa *ssa = paths->interpreter->ssa;
    Region facts = {0};
    for (size_t i = 0; i < loop->exits.count && i < MOST_FACTS; i++) {
        const Block *test = loop->exits.items[i].from;
        bool is_passed = test->successors.count == 2 && ssa_loop_of(ssa, test) == loop;
        for (size_t j = 0; is_passed && j < loop->latches.count; j++)
            is_passed = dominates(ssa_dominators(ssa, test->owner), test, loop->latches.items[j]);
        const Value goes_on =
            is_passed
                ? arc_condition(
                      paths, test,
                      test->successors.items[test->successors.items[0] == loop->exits.items[i].to])
                : (Value){0};
        if (goes_on.cases && !goes_on.cases->next && !goes_on.hazards &&
            !(goes_on.marks & MARK_DOUBTFUL))
            facts = region_meet(paths->interpreter->solver, facts, goes_on.cases->where);
    }
    return facts.is_empty ? (Region){0} : facts;
}

static Region beyond_facts(Solver *solver, Region facts, Region region)
{
    const Constraints all = region_constraints(region);
    Region rest = region_meet(solver, facts, region).is_empty ? NOWHERE_REGION : (Region){0};
    for (size_t i = 0; i < all.count && !rest.is_empty; i++)
        if (!region_implies(solver, facts, all.items[i]->expr))
            rest = region_and_range(solver, rest, all.items[i]->expr, all.items[i]->is_range);
    return rest;
}

Value given_facts(Solver *solver, Value value, Region facts)
{
    Value result = {.why = value.why, .marks = value.marks};
    if (!facts.last || (value_formula(value) && !value.hazards))
        return value;
    for (const Case *at = value.cases; at; at = at->next)
        value_add_case(solver, &result, beyond_facts(solver, facts, at->where), at->expr);
    for (const Hazard *at = value.hazards; at; at = at->next)
        value_add_hazard(solver, &result,
                         region_meet(solver, facts, at->where).is_empty ? NOWHERE_REGION
                                                                        : at->where,
                         at->danger);
    return value_finish(solver, result);
}

Value with_flag_known(Solver *solver, Value next, const Expr *symbol, Region facts)
{
    for (long flag = 0; flag <= 1 && region_depends_on(facts, symbol); flag++) {
        const Expr *value = expr_integer(solver->algebra, flag),
                   *gap = expr_sub(solver->algebra, symbol, value);
        if (region_implies(solver, facts, gap) &&
            region_implies(solver, facts, expr_neg(solver->algebra, gap)))
            return value_substitute(solver, next, symbol, value_known(solver, value));
    }
    return next;
}
