#include "prover/means/drift.h"

#include "symbolic/collect.h"
#include "symbolic/substitute.h"

static const Placeholder *only_later(const Walk *walk, Value value, const Block *earlier)
{
    const PlaceholderList used = used_in(walk, value, false);
    const Placeholder *found = NULL;
    for (size_t i = 0; i < used.count; i++) {
        if (is_set_by(walk, used.items[i], earlier))
            continue;
        if (found)
            return NULL;
        found = used.items[i];
    }
    return found;
}

/* Whether a counter that starts at `start` and never falls always meets the constraints on it. */
static bool stays_inside(Solver *solver, Region where, const Expr *counter, const Expr *start)
{
    const Region grown = region_and(solver, region_without(solver, where, counter),
                                    expr_sub(solver->algebra, counter, start));
    for (const Constraint *at = where.last; at; at = at->before)
        if (!region_implies(solver, grown, at->expr))
            return false;
    return true;
}

bool drift_of(const Walk *walk, Value value, const Block *earlier, Drift *drift)
{
    Solver *solver = walk->solver;
    const Placeholder *counter = only_later(walk, value, earlier);
    if (!counter || counter->kind != PLACEHOLDER_COUNTER || !counter->loop->preheader ||
        !control_equivalent(walk->paths, counter->loop->preheader, earlier))
        return false;
    const Loop *loop = counter->loop;
    const Value first = chance_expand(
        walk->chance,
        along_arc(walk, value_known(solver, counter->symbol), loop->preheader, loop->header),
        loop->preheader);
    const Expr *start = value_formula(first);
    *drift = (Drift){.loop = loop, .at_start.hazards = first.hazards, .counter = counter->symbol};
    for (const Case *at = value.cases; at && start; at = at->next) {
        ExprList line = {0};
        const bool is_tested = region_depends_on(at->where, counter->symbol);
        drift->needs_growth |= is_tested;
        if (is_tested &&
            region_and(solver, at->where, expr_sub(solver->algebra, counter->symbol, start))
                .is_empty)
            continue;
        if (!expr_coefficients(solver->algebra, at->expr, counter->symbol, &line) ||
            line.count > 2 || !stays_inside(solver, at->where, counter->symbol, start))
            return false;
        const Region where = region_without(solver, at->where, counter->symbol);
        value_add_case(solver, &drift->at_start, where,
                       expr_substitute(solver->algebra, at->expr, counter->symbol, start));
        if (line.count == 2)
            value_add_case(solver, &drift->slope, where, line.items[1]);
    }
    return start != NULL;
}
