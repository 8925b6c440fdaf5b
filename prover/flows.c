/* The passes that find the flows, in order. counts.c has the questions that can be put to them. */
#include "prover/flows.h"

#include "kirchhoff/contradictions.h"
#include "prover/annotations.h"
#include "prover/floors.h"
#include "prover/lengths.h"
#include "prover/means/means.h"
#include "prover/never.h"
#include "prover/proofs.h"
#include "prover/recursion/call_counts.h"

#include <strings.h>

typedef struct {
    Arena *arena;
    Flows *flows;
    FlowOptions options;
    Diagnostics *diagnostics;
    Symbols *symbols;
    Proofs proofs;
    Means means;
    KeyMap used_indicators;
} Run;

/* ---- Equations ---- */

/* Each layer asks only those before it. */
static Summer *prover_new(Run *run, const bool *is_never_run)
{
    Flows *flows = run->flows;
    const FlowId *turn_of = is_never_run ? turns_without(run->arena, flows->graph, is_never_run)
                                         : flows->solution->law.variable_of;
    flows->ssa = ssa_of(run->arena, flows->graph, is_never_run);
    run->symbols = symbols_new(solver_new(run->arena, flows->algebra), flows->graph,
                               run->options.hints, run->options.pin_constants);
    run->symbols->defined = run->options.defined;
    Paths *paths = paths_new(interpreter_new(run->symbols, flows->ssa), turn_of);
    return summer_new(settler_new(closed_forms_new(paths)));
}

static bool weigh_charges(Run *run)
{
    const FlowGraph *graph = run->flows->graph;
    bool weighed = true;
    for (size_t i = 0; i < graph->charges.count; i++) {
        const Charge *charge = &graph->charges.items[i];
        if (charge->operation && !charge_is_copy(charge))
            continue;
        WeightedCharge *weighted = ARENA_NEW(run->arena, WeightedCharge);
        keymap_put(run->arena, &run->flows->weighted_charges, i, weighted);
        if (charge->is_by_length) {
            weighted->weight = sum_lengths(run->proofs.summer, charge, &weighted->total);
        } else if (charge->operation) {
            weighted->weight = items_copied(run->proofs.summer, charge);
            VECTOR_PUSH(run->arena, weighted->total.terms,
                        (Weighted){charge->block, weighted->weight});
        } else {
            weighed &= state_cost(run->proofs.summer, run->means.chance, charge, &weighted->total,
                                  &weighted->weight, run->diagnostics);
            run->flows->is_mean |= weighted->total.kind == EQUATION_AVERAGE;
        }
        for (size_t j = 0; j < weighted->total.needs.count; j++)
            VECTOR_PUSH(run->arena, run->flows->conditions, weighted->total.needs.items[j]);
    }
    return weighed;
}

/* In the order of the text: of two annotations that say the same, the first is used. */
static int compare_equations(const void *left, const void *right)
{
    const Equation *first = left, *second = right;
    if (first->span.source != second->span.source)
        return block_order(first->block, second->block);
    return first->span.start != second->span.start ? ORDER_OF(first->span.start, second->span.start)
                                                   : ORDER_OF(first->block->id, second->block->id);
}

static size_t loops_named(const Run *run, const char *name, uint32_t line)
{
    const BlockList *blocks = &run->flows->graph->blocks;
    size_t count = 0;
    for (size_t i = 0; i < blocks->count; i++)
        count += blocks->items[i]->role == BLOCK_LOOP_BODY &&
                 span_line(open_flow_span(blocks->items[i])) == line &&
                 strcasecmp(open_flow_name(run->arena, blocks->items[i]), name) == 0;
    return count;
}

/* A loop that is alone on its line can be given a count by name, however easy its proof is. */
static void let_names_overrule_loops(const Run *run)
{
    Flows *flows = run->flows;
    for (size_t i = 0; i < flows->equations.count; i++) {
        Equation *equation = &flows->equations.items[i];
        if (!equation->is_proved || equation->is_advanced ||
            equation->block->role != BLOCK_LOOP_BODY || !equation->terms.count)
            continue;
        const char *name = open_flow_name(run->arena, equation->block);
        equation->is_advanced =
            map_get(run->options.defined, name) &&
            loops_named(run, name, span_line(open_flow_span(equation->block))) == 1;
    }
}

static bool state_equations(Run *run)
{
    Flows *flows = run->flows;
    run->means = (Means){chance_of(run->proofs.summer), .equations = &flows->equations};
    if (!state_claims(run->proofs.summer, run->means.chance, &flows->equations, run->diagnostics) ||
        !state_ranges(run->proofs.summer, run->means.chance, &flows->ranges, run->diagnostics))
        return false;
    VECTOR_SORT(flows->equations, compare_equations);
    prove_means_early(&run->means);
    if (run->options.names_inputs_only)
        run->proofs.summer->settler->naming = NAMING_INPUT;
    prove_loops(&run->proofs);
    if (!weigh_charges(run))
        return false;
    prove_call_counts(run->proofs.summer, &flows->equations);
    prove_the_rest(&run->proofs);
    prove_means_late(&run->means);
    if (run->options.defined && run->options.defined->count)
        let_names_overrule_loops(run);
    return true;
}

/* ---- After solving ---- */

static void give_reasons(const Run *run)
{
    for (size_t i = 0; i < run->flows->open.count; i++) {
        OpenFlow *flow = &run->flows->open.items[i];
        const CallSite *site = flow->block->site;
        flow->reason = flow->block->role == BLOCK_TARGET
                           ? arena_printf(run->arena, "calls that go to %s",
                                          site ? site->callee->name : "an unknown routine")
                           : why_open(&run->proofs, flow->block);
        if (!flow->reason)
            flow->reason = why_recursion_is_open(run->proofs.summer, flow->block);
        if (keymap_get(&run->means.reasons, flow->block->id))
            flow->reason = keymap_get(&run->means.reasons, flow->block->id);
    }
}

static bool rests_on_an_average(const Flows *flows)
{
    for (size_t i = 0; i < flows->equations.count; i++)
        if (flows->equations.items[i].kind == EQUATION_AVERAGE && solution_uses(flows->solution, i))
            return true;
    return false;
}

static bool has_means(const Flows *flows)
{
    for (size_t i = 0; i < flows->equations.count; i++) {
        const Equation *equation = &flows->equations.items[i];
        if (equation->kind == EQUATION_AVERAGE)
            return true;
        for (size_t j = 0; !equation->is_proved && j <= equation->terms.count; j++) {
            const Expr *weight =
                j < equation->terms.count ? equation->terms.items[j].weight : equation->constant;
            if (!expr_is_polynomial(weight) ||
                !expr_is_one(common_denominator(flows->algebra, weight, NULL)))
                return true;
        }
    }
    return false;
}

/* A tally whose steps are all counted otherwise has a formula, unless those counts are means. */
static void solve_tallies(const Run *run)
{
    Flows *flows = run->flows;
    const TallyValues tallies = run->proofs.tallies;
    const bool are_exact = tallies.count && !has_means(flows);
    for (size_t i = 0; are_exact && i < tallies.count; i++) {
        const TallyValue *tally = &tallies.items[i];
        if (solution_uses(flows->solution, tally->equation) ||
            !expr_is_one(flows_count(flows, tally->block)))
            continue;
        for (size_t j = 0; j < tally->steps.count; j++)
            solution_add(flows->solution, tally->steps.items[j].block,
                         tally->steps.items[j].weight);
        const Expr *value = expr_add(flows->algebra, tally->start, solution_total(flows->solution));
        if (expr_depends_on(value, tally->symbol))
            continue;
        VECTOR_PUSH(run->arena, flows->pieces.solved, (SolvedValue){tally->symbol, value});
        for (size_t j = 0; j < flows->equations.items[tally->equation].needs.count; j++)
            VECTOR_PUSH(run->arena, flows->conditions,
                        flows->equations.items[tally->equation].needs.items[j]);
    }
}

static void use_indicators_of(Run *run, const Expr *expr)
{
    Pieces *pieces = &run->flows->pieces;
    const ExprList symbols = expr_symbols(run->flows->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++) {
        const Indicator *indicator = indicator_of(pieces->indicators, symbols.items[i]);
        if (indicator)
            keymap_put(run->arena, &run->used_indicators, expr_symbol_id(indicator->symbol),
                       indicator);
    }
}

static void use_equation(Run *run, const Equation *equation)
{
    if (equation->constant)
        use_indicators_of(run, equation->constant);
    for (size_t i = 0; i < equation->terms.count; i++)
        use_indicators_of(run, equation->terms.items[i].weight);
    for (size_t i = 0; i < equation->needs.count; i++) {
        const Condition *need = &equation->needs.items[i];
        if (need->relation == RELATION_NOT_NEGATIVE && !need->is_obvious && !need->unless.count)
            VECTOR_PUSH(run->arena, run->flows->pieces.assumed, need->expr);
    }
}

/* A proof that gave no count makes no pieces. */
static void gather_pieces(Run *run)
{
    Flows *flows = run->flows;
    const Indicators *indicators = flows->pieces.indicators;
    for (size_t i = 0; indicators->all.count && i < flows->equations.count; i++)
        if (solution_uses(flows->solution, i) || !flows->equations.items[i].is_proved)
            use_equation(run, &flows->equations.items[i]);
    for (size_t i = 0; i < flows->ranges.count; i++) {
        use_equation(run, &flows->ranges.items[i].least);
        use_equation(run, &flows->ranges.items[i].most);
    }
    for (size_t i = 0; flows->weighted_charges.table.count && i < flows->graph->charges.count;
         i++) {
        const WeightedCharge *weighted =
            flows_weighted_charge(flows, &flows->graph->charges.items[i]);
        if (weighted)
            use_equation(run, &weighted->total);
    }
    for (size_t i = 0; i < indicators->all.count; i++)
        if (keymap_get(&run->used_indicators, expr_symbol_id(indicators->all.items[i]->symbol)))
            VECTOR_PUSH(run->arena, flows->pieces.used, indicators->all.items[i]);
}

/* That no count is negative may limit a value that we have named, as it does a tally. */
static void assume_limits_of_values(const Run *run)
{
    Flows *flows = run->flows;
    for (size_t i = 0; flows->unknowns.count && i < flows->conditions.count; i++) {
        const Condition *condition = &flows->conditions.items[i];
        if (condition->relation != RELATION_NOT_NEGATIVE || condition->is_obvious ||
            condition->unless.count || expr_term_count(condition->expr) > 2)
            continue;
        const ExprList symbols = expr_symbols(flows->algebra, condition->expr);
        if (symbols.count == 1 &&
            keymap_get(&run->symbols->noted, expr_symbol_id(symbols.items[0])))
            VECTOR_PUSH(run->arena, flows->pieces.assumed, condition->expr);
    }
}

static const Expr *with_hints(void *context, const Expr *expr)
{
    const Run *run = context;
    Algebra *algebra = run->flows->algebra;
    if (!run->options.hints || algebra_failed(algebra))
        return expr;
    const Expr *value = substitution_apply(run->options.hints, expr);
    if (!algebra_failed(algebra))
        return value;
    algebra_clear_failure(algebra);
    return NULL;
}

static const Expr *as_given(void *context, const Expr *expr)
{
    const Run *run = context;
    if (expr_is_constant(expr))
        return expr;
    const Piece *piece = piece_choose(&run->flows->pieces, (PieceRequest){with_hints, context, {0}},
                                      (ExprList){&expr, 1});
    return with_hints(context, piece_apply(piece, expr));
}

static bool find_flows(Run *run)
{
    Flows *flows = run->flows;
    const bool *is_never_run =
        run->options.tolerant ? NULL : places_never_run(run->arena, flows->graph);
    if (is_never_run && !zeros_are_possible(flows->graph, is_never_run, run->diagnostics))
        return false;
    run->proofs =
        (Proofs){prover_new(run, is_never_run), &flows->equations, .diagnostics = run->diagnostics};
    run->proofs.leaves_values_unnamed = run->options.is_for_bounds;
    flows->summer = run->proofs.summer;
    if (!state_equations(run))
        return false;
    const Map *defined = run->options.defined ? run->options.defined : &(Map){0};
    solution_solve(flows->solution, flows->equations, &run->symbols->names,
                   run->options.keeps_flows_open ? NULL : defined);
    if (algebra_failed(flows->algebra))
        return false;
    flows->open = flows->solution->open;
    flows->proved = flows->solution->proved;
    flows->is_mean |= rests_on_an_average(flows);
    flows->symbols = run->symbols->listed;
    flows->unknowns = run->symbols->unknowns;
    flows->pieces =
        (Pieces){.indicators = &run->proofs.summer->indicators, .sample = &run->symbols->sample};
    give_reasons(run);
    if (!run->options.tolerant)
        solve_tallies(run);
    gather_pieces(run);
    const Judge judge = {run->diagnostics, run->options.pin_constants ? NULL : as_given, run};
    if (algebra_failed(flows->algebra) || run->options.tolerant)
        return !algebra_failed(flows->algebra);
    if (!judge_solution(flows->solution, &judge, &flows->conditions))
        return false;
    assume_limits_of_values(run);
    return require_ranges(flows->solution, flows->ranges, &flows->conditions, run->diagnostics);
}

Flows *flows_solve(Arena *arena, Algebra *algebra, const FlowGraph *graph, FlowOptions options,
                   Diagnostics *diagnostics)
{
    Flows *flows = ARENA_NEW(arena, Flows);
    *flows = (Flows){
        .graph = graph, .algebra = algebra, .solution = solution_new(arena, algebra, graph)};
    flows->tallies = ARENA_ARRAY(arena, long, flows->solution->law.runs);
    if (find_flows(
            &(Run){.arena = arena, .flows = flows, .options = options, .diagnostics = diagnostics}))
        return flows;
    if (algebra_failed(algebra)) {
        report_error(diagnostics, graph->entry->body->span, "the counts cannot be found: %s",
                     algebra_error(algebra));
        algebra_clear_failure(algebra);
    }
    return NULL;
}
