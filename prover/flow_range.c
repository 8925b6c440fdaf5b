#include "prover/flow_range.h"

#include "symbolic/print.h"

/* By how much the right side of the equation exceeds the count of its block. */
static const Expr *excess(const Solution *solution, const Equation *end)
{
    Algebra *algebra = solution->law.system->algebra;
    for (size_t i = 0; i < end->terms.count; i++)
        if (end->terms.items[i].block->is_reachable)
            solution_add(solution, end->terms.items[i].block, end->terms.items[i].weight);
    const Expr *total = expr_add(algebra, end->constant, solution_total(solution));
    return expr_sub(algebra, total, solution_count(solution, end->block));
}

static bool require_end(const Solution *solution, const Equation *end, bool is_upper,
                        ConditionList *conditions, Diagnostics *diagnostics)
{
    const System *system = solution->law.system;
    const Expr *room =
        is_upper ? excess(solution, end) : expr_neg(system->algebra, excess(solution, end));
    if (condition_verdict(system->algebra, room, RELATION_NOT_NEGATIVE) == VERDICT_FAILS) {
        report_error(diagnostics, end->span, "the count lies %s this range, by %s",
                     is_upper ? "above" : "below",
                     expr_text(system->algebra, expr_neg(system->algebra, room)));
        return false;
    }
    for (size_t i = 0; i < end->needs.count; i++)
        VECTOR_PUSH(system->arena, *conditions, end->needs.items[i]);
    VECTOR_PUSH(
        system->arena, *conditions,
        (Condition){.expr = room, .span = end->span, .reason = "the count must lie in its range"});
    return true;
}

bool require_ranges(const Solution *solution, FlowRanges ranges, ConditionList *conditions,
                    Diagnostics *diagnostics)
{
    bool possible = true;
    for (size_t i = 0; i < ranges.count; i++)
        possible &= require_end(solution, &ranges.items[i].least, false, conditions, diagnostics) &&
                    require_end(solution, &ranges.items[i].most, true, conditions, diagnostics);
    return possible;
}
