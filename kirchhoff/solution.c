#include "kirchhoff/solution.h"

#include <string.h>

Solution *solution_new(Arena *arena, Algebra *algebra, const FlowGraph *graph)
{
    Solution *solution = ARENA_NEW(arena, Solution);
    *solution =
        (Solution){.graph = graph, .law = conservation_of(arena, algebra, graph, ease_of_naming)};
    return solution;
}

static Row *add_row(const Conservation *law, const Equation *equation)
{
    System *system = law->system;
    const FlowId subject = law->variable_of[equation->block->id];
    const Tier tier = equation->is_advanced ? TIER_PROOF
                      : equation->is_proved ? TIER_BOUNDS
                                            : TIER_ANNOTATION;
    Row *row = system_add_row(system, tier, subject, equation);
    if (subject != NO_FLOW)
        system_add_term(system, row, subject, expr_integer(system->algebra, -1));
    system_add_term(system, row, system->constant, equation->constant);
    for (size_t i = 0; i < equation->terms.count; i++)
        if (equation->terms.items[i].block->is_reachable)
            system_add_term(system, row, law->variable_of[equation->terms.items[i].block->id],
                            equation->terms.items[i].weight);
    return row;
}

static int compare_open_flows(const void *left, const void *right)
{
    return block_order(((const OpenFlow *)left)->block, ((const OpenFlow *)right)->block);
}

static OpenFlows name_free_flows(const Conservation *law, SymbolNames *names)
{
    Arena *arena = law->system->arena;
    OpenFlows flows = {0};
    const size_t count = law->system->constant - law->system->pivots.count;
    VECTOR_RESERVE(arena, flows, count);
    map_reserve(arena, &names->in_use, count);
    for (FlowId flow = 0; flow < law->runs; flow++)
        if (!law->system->solved_by[flow])
            VECTOR_PUSH(arena, flows, (OpenFlow){.block = law->typical[flow]});
    VECTOR_SORT(flows, compare_open_flows);
    for (size_t i = 0; i < flows.count; i++) {
        flows.items[i].span = open_flow_span(flows.items[i].block);
        flows.items[i].symbol = names_unused(names, open_flow_name(arena, flows.items[i].block));
    }
    return flows;
}

static void note_origins(Solution *solution)
{
    const System *system = solution->law.system;
    solution->origins =
        memset(arena_alloc(system->arena, system->constant), ORIGIN_DERIVED, system->constant);
    for (size_t i = 0; i < system->rows.count; i++) {
        const Row *row = system->rows.items[i];
        if (row->tier == TIER_STRUCTURE || row->subject == NO_FLOW)
            continue;
        const bool is_stated = !((const Equation *)row->tag)->is_proved;
        if (row->tier == TIER_ANNOTATION || row->solved == row->subject)
            solution->origins[row->subject] = is_stated ? ORIGIN_ANNOTATED : ORIGIN_BOUNDS;
    }
}

static void evaluate(Solution *solution, OpenFlows named)
{
    const Conservation *law = &solution->law;
    Arena *arena = law->system->arena;
    const Expr **values = ARENA_ARRAY(arena, const Expr *, (size_t)law->system->constant + 1);
    solution->open = (OpenFlows){named.items, 0, named.capacity};
    for (size_t i = 0; i < named.count; i++) {
        const OpenFlow flow = named.items[i];
        const FlowId id = law->variable_of[flow.block->id];
        if (law->system->solved_by[id]) {
            VECTOR_PUSH(arena, solution->proved, flow);
            continue;
        }
        solution->open.items[solution->open.count++] = flow;
        values[id] = flow.symbol;
        solution->origins[id] = ORIGIN_OPEN;
    }
    solution->evaluator = evaluator_new(law->system, values);
}

void solution_solve(Solution *solution, EquationList equations, SymbolNames *names,
                    const Map *given)
{
    const Conservation *law = &solution->law;
    System *system = law->system;
    Row *once = system_add_row(system, TIER_STRUCTURE, law->runs, NULL);
    system_add_term(system, once, law->runs, expr_integer(system->algebra, -1));
    system_add_term(system, once, system->constant, expr_one());
    solution->rows = ARENA_ARRAY(system->arena, Row *, equations.count);
    for (size_t i = 0; i < equations.count; i++)
        solution->rows[i] = add_row(law, &equations.items[i]);
    system_eliminate(system);
    if (algebra_failed(system->algebra))
        return;
    const OpenFlows named = name_free_flows(law, names);
    bool *stays_free = ARENA_ARRAY(system->arena, bool, system->constant);
    for (size_t i = 0; given && given->count && i < named.count && !algebra_failed(system->algebra);
         i++)
        stays_free[law->variable_of[named.items[i].block->id]] =
            map_get(given, expr_symbol_name(named.items[i].symbol));
    if (given)
        system_eliminate_proofs(system, stays_free);
    note_origins(solution);
    if (!algebra_failed(system->algebra))
        evaluate(solution, named);
}

bool solution_uses(const Solution *solution, size_t equation)
{
    return solution->rows[equation]->solved != NO_FLOW;
}

const Expr *solution_count(const Solution *solution, const Block *block)
{
    return evaluator_value(solution->evaluator, solution->law.variable_of[block->id]);
}

CountOrigin solution_origin(const Solution *solution, const Block *block)
{
    const FlowId flow = solution->law.variable_of[block->id];
    return flow == NO_FLOW ? ORIGIN_UNREACHABLE : (CountOrigin)solution->origins[flow];
}

void solution_add(const Solution *solution, const Block *block, const Expr *weight)
{
    evaluator_add(solution->evaluator, solution->law.variable_of[block->id], weight);
}

const Expr *solution_total(const Solution *solution)
{
    return evaluator_total(solution->evaluator);
}
