/* The passes that find the flows, in order, and the questions that can be put to the result. */
#include "kirchhoff/solution.h"

#include <string.h>

enum { RESERVE_OF_STEPS = 1000000 };

/* A user can put a number to an arm or a loop's body more readily than to anything else. */
static uint8_t ease_of_naming(const Block *block)
{
    if (block_is_outcome(block) && block->role != BLOCK_ELSE)
        return block->role == BLOCK_OPERAND ? 3 : 4;
    if (block->role == BLOCK_TARGET || block->role == BLOCK_ABORT || block->role == BLOCK_STOP)
        return 2;
    return block->role == BLOCK_ELSE;
}

static Analysis begin_analysis(Arena *arena, Flows *flows, FlowOptions options,
                               Diagnostics *diagnostics)
{
    const FlowGraph *graph = flows->graph;
    const size_t routines = graph->routines.count;
    return (Analysis){.arena = arena,
                      .algebra = flows->algebra,
                      .graph = graph,
                      .options = options,
                      .diagnostics = diagnostics,
                      .flows = flows,
                      .law = conservation_of(arena, flows->algebra, graph, ease_of_naming),
                      .effects = effects_of(arena, graph->program),
                      .sample = substitution_new(flows->algebra),
                      .runs_once = ARENA_ARRAY(arena, uint8_t, routines),
                      .is_being_summed = ARENA_ARRAY(arena, bool, routines),
                      .is_being_proved = ARENA_ARRAY(arena, bool, routines),
                      .reserve = RESERVE_OF_STEPS};
}

static bool weigh_charges(Analysis *analysis, Solution *solution)
{
    bool weighed = true;
    for (size_t i = 0; i < analysis->graph->charges.count; i++) {
        const Charge *charge = &analysis->graph->charges.items[i];
        if (charge->operation && !charge->copied)
            continue;
        WeightedCharge *weighted = ARENA_NEW(analysis->arena, WeightedCharge);
        keymap_put(analysis->arena, &solution->weighted_charges, i, weighted);
        if (charge->operation) {
            weighted->weight = items_of(analysis, charge);
            VECTOR_PUSH(analysis->arena, weighted->total.terms,
                        (Weighted){charge->block, weighted->weight});
        } else {
            weighed &= state_cost(analysis, charge, &weighted->total, &weighted->weight);
        }
    }
    return weighed;
}

/* In the order of the text: of two annotations that say the same, the
 * first is used. */
static int compare_equations(const void *left, const void *right)
{
    const Equation *first = left, *second = right;
    if (first->span.source != second->span.source)
        return block_order(first->block, second->block);
    return first->span.start != second->span.start ? ORDER_OF(first->span.start, second->span.start)
                                                   : ORDER_OF(first->block->id, second->block->id);
}

static void add_row(const Conservation *law, const Equation *equation, Tier tier)
{
    System *system = law->system;
    const Variable subject = law->variable_of[equation->block->id];
    Row *row = system_add_row(system, tier, subject, equation);
    if (subject != NO_VARIABLE)
        system_add_term(system, row, subject, expr_integer(system->algebra, -1));
    system_add_term(system, row, system->constant, equation->constant);
    for (size_t i = 0; i < equation->terms.count; i++)
        system_add_term(system, row, law->variable_of[equation->terms.items[i].block->id],
                        equation->terms.items[i].weight);
}

static void solve(Analysis *analysis, size_t claims)
{
    const Conservation *law = &analysis->law;
    Equation *equations = analysis->flows->equations.items;
    Row *once = system_add_row(law->system, TIER_STRUCTURE, law->runs, NULL);
    system_add_term(law->system, once, law->runs, expr_integer(analysis->algebra, -1));
    system_add_term(law->system, once, law->system->constant, expr_one());
    sort_array(equations, claims, sizeof *equations, compare_equations);
    for (size_t i = 0; i < analysis->flows->equations.count; i++)
        add_row(law, &equations[i], i < claims ? TIER_ANNOTATION : TIER_BOUNDS);
    system_eliminate(law->system);
}

static void note_origins(Arena *arena, Solution *solution)
{
    const System *system = solution->law.system;
    solution->origins =
        memset(arena_alloc(arena, system->constant), ORIGIN_DERIVED, system->constant);
    for (size_t i = 0; i < system->rows.count; i++) {
        const Row *row = system->rows.items[i];
        if (row->tier == TIER_ANNOTATION && row->subject != NO_VARIABLE)
            solution->origins[row->subject] = ORIGIN_ANNOTATED;
        else if (row->tier == TIER_BOUNDS && row->solved == row->subject)
            solution->origins[row->subject] = ORIGIN_BOUNDS;
    }
}

static bool find_solution(Analysis *analysis, Solution *solution)
{
    analysis->turn_of = analysis->law.variable_of;
    find_places_never_run(analysis);
    reserve_names(analysis);
    if (!state_claims(analysis))
        return false;
    const size_t claims = analysis->flows->equations.count;
    state_bounds(analysis);
    if (!weigh_charges(analysis, solution))
        return false;
    solve(analysis, claims);
    if (algebra_failed(analysis->algebra))
        return false;
    note_origins(analysis->arena, solution);
    solution->evaluator = evaluator_new(solution->law.system, name_open_flows(analysis, solution));
    return !algebra_failed(analysis->algebra) &&
           (analysis->options.tolerant || judge_solution(analysis, solution));
}

Flows *flows_solve(Arena *arena, Algebra *algebra, const FlowGraph *graph, FlowOptions options,
                   Diagnostics *diagnostics)
{
    Flows *flows = ARENA_NEW(arena, Flows);
    *flows = (Flows){.graph = graph, .algebra = algebra, .solution = ARENA_NEW(arena, Solution)};
    Analysis analysis = begin_analysis(arena, flows, options, diagnostics);
    flows->solution->law = analysis.law;
    flows->solution->tallies = ARENA_ARRAY(arena, long, analysis.law.runs);
    if (find_solution(&analysis, flows->solution))
        return flows;
    if (algebra_failed(algebra)) {
        report_error(diagnostics, graph->entry->routine->body->span,
                     "the counts cannot be found: %s", algebra_error(algebra));
        algebra_clear_failure(algebra);
    }
    return NULL;
}

const Expr *flows_count(const Flows *flows, const Block *block)
{
    return evaluator_value(flows->solution->evaluator, flows->solution->law.variable_of[block->id]);
}

CountOrigin flows_origin(const Flows *flows, const Block *block)
{
    const Variable variable = flows->solution->law.variable_of[block->id];
    return variable == NO_VARIABLE ? ORIGIN_UNREACHABLE
                                   : (CountOrigin)flows->solution->origins[variable];
}

static const WeightedCharge *weighted_charge(const Flows *flows, const Charge *charge)
{
    if (charge->operation && !charge->copied)
        return NULL;
    return keymap_get(&flows->solution->weighted_charges,
                      (uint64_t)(charge - flows->graph->charges.items));
}

const Expr *flows_charge_weight(const Flows *flows, const Charge *charge)
{
    const WeightedCharge *weighted = weighted_charge(flows, charge);
    return weighted ? weighted->weight : expr_one();
}

const Expr *flows_total(const Flows *flows, const Charge *const *charges, size_t count)
{
    const Solution *solution = flows->solution;
    const Variable *variable_of = solution->law.variable_of;
    for (size_t i = 0; i < count; i++) {
        const WeightedCharge *weighted = weighted_charge(flows, charges[i]);
        solution->tallies[variable_of[charges[i]->block->id]] += !weighted;
        for (size_t j = 0; weighted && j < weighted->total.terms.count; j++)
            evaluator_add(solution->evaluator,
                          variable_of[weighted->total.terms.items[j].block->id],
                          weighted->total.terms.items[j].weight);
    }
    for (size_t i = 0; i < count; i++) {
        const Variable variable = variable_of[charges[i]->block->id];
        if (solution->tallies[variable])
            evaluator_add(solution->evaluator, variable,
                          expr_integer(flows->algebra, solution->tallies[variable]));
        solution->tallies[variable] = 0;
    }
    return evaluator_total(solution->evaluator);
}
