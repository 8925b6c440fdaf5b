#include "prover/recursion/call_counts.h"

#include "prover/counters.h"

static bool prove_count(Summer *summer, EquationList *equations, const Block *block, Span span)
{
    Solver *solver = summer->settler->forms->solver;
    Equation equation = proved_equation(block, span);
    budget_begin_question(&solver->budget);
    if (count_by_recurrences(summer, &equation))
        return false;
    VECTOR_PUSH(solver->arena, *equations, equation);
    return true;
}

static bool runs_with_earlier_call(const Paths *paths, CallSites sites, size_t own)
{
    for (size_t i = 0; i < own; i++)
        if (control_equivalent(paths, sites.items[i]->block, sites.items[own]->block))
            return true;
    return false;
}

/* Whether the user gives a count to a flow in the recursion. */
static bool is_overruled(const Summer *summer, const Recursion *recursion)
{
    Arena *arena = summer->settler->forms->solver->arena;
    const Map *defined = summer->settler->forms->interpreter->symbols->defined;
    for (size_t i = 0; defined && defined->count && i < recursion->members.count; i++) {
        const BlockList *blocks = &recursion->members.items[i]->blocks;
        for (size_t j = 0; j < blocks->count; j++)
            if (block_is_outcome(blocks->items[j]) &&
                map_get(defined, open_flow_name(arena, blocks->items[j])))
                return true;
    }
    return false;
}

/* With k passes round a call, Kirchhoff's law would divide by k - 1. Once the calls are counted
 * that loop's equation can wait for theirs, and then needs no division. */
static void put_off_loops_around(Ssa *ssa, EquationList *equations, const CallSite *site)
{
    for (size_t i = 0; ssa_loop_of(ssa, site->block) && i < equations->count; i++) {
        Equation *equation = &equations->items[i];
        if (!equation->is_proved || equation->block->owner != site->block->owner ||
            !equation->terms.count)
            continue;
        const Loop *loop = ssa_loop_of(ssa, equation->block);
        for (size_t j = 0;
             loop && ssa_loop_holds(ssa, loop, site->block) && j < equation->terms.count; j++)
            equation->is_advanced |= !expr_is_number(equation->terms.items[j].weight);
    }
}

/* Where data chooses among calls that come to the same, only their sum is known. */
static void prove_recursion(Summer *summer, EquationList *equations, const Recursion *recursion)
{
    const CallSites sites = recursion->inner_calls;
    bool are_proved = true;
    for (size_t i = 0; i < sites.count; i++) {
        const CallSite *site = sites.items[i];
        are_proved &= runs_with_earlier_call(summer->settler->forms->paths, sites, i) ||
                      prove_count(summer, equations, site->block, site->part->span);
    }
    const bool may_wait = are_proved && !is_overruled(summer, recursion);
    for (size_t i = 0; may_wait && i < sites.count; i++)
        put_off_loops_around(summer->settler->forms->interpreter->ssa, equations, sites.items[i]);
    for (size_t i = 0; !are_proved && i < recursion->members.count; i++) {
        const RoutineGraph *member = recursion->members.items[i];
        if (!prove_count(summer, equations, member->entry, member->name_span))
            return;
    }
}

void prove_call_counts(Summer *summer, EquationList *equations)
{
    Settler *settler = summer->settler;
    Symbols *symbols = settler->forms->interpreter->symbols;
    const Naming naming = settler->naming;
    settler->naming = NAMING_INPUT;
    symbols->spares_annotations = true;
    for (size_t i = 0; i < symbols->graph->routines.count; i++) {
        const RoutineGraph *routine = symbols->graph->routines.items[i];
        const Recursion *recursion = recursion_of(&summer->recursions, routine);
        if (recursion && recursion->members.items[0] == routine &&
            recursion->members.count <= MOST_MEMBERS && recursion->inner_calls.count <= MOST_CALLS)
            prove_recursion(summer, equations, recursion);
    }
    settler->naming = naming;
}
