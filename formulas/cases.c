#include "formulas/cases.h"

#include <string.h>

const char *extreme_name(Extreme extreme)
{
    return extreme == EXTREME_NONE ? NULL : extreme == EXTREME_BEST ? "best" : "worst";
}

static bool mentions(const FlowGraph *graph, const FormulaNode *node, const Variable *variable)
{
    bool is_found = node && keymap_get(&graph->annotated_names, (uintptr_t)node) == variable;
    for (int i = 0; node && !is_found && i < node->operands.count; i++)
        is_found = mentions(graph, node->operands.items[i], variable);
    return is_found;
}

static bool is_about_chance(const FlowGraph *graph, const Annotation *annotation)
{
    for (size_t i = 0; i < graph->draws.count; i++)
        if (mentions(graph, annotation->formula, graph->draws.items[i].store->variable) ||
            mentions(graph, annotation->upper, graph->draws.items[i].store->variable))
            return true;
    return annotation->kind == ANNOTATION_PROBABILITY;
}

static const FlowGraph *graph_without_means(Arena *arena, const FlowGraph *graph)
{
    FlowGraph *copy = arena_copy(arena, graph, sizeof *graph);
    memset(&copy->claims, 0, sizeof copy->claims);
    memset(&copy->ranges, 0, sizeof copy->ranges);
    memset(&copy->draws, 0, sizeof copy->draws);
    for (size_t i = 0; i < graph->claims.count; i++)
        if (!is_about_chance(graph, graph->claims.items[i].annotation))
            VECTOR_PUSH(arena, copy->claims, graph->claims.items[i]);
    for (size_t i = 0; i < graph->ranges.count; i++)
        if (!is_about_chance(graph, graph->ranges.items[i].annotation))
            VECTOR_PUSH(arena, copy->ranges, graph->ranges.items[i]);
    return copy;
}

static void add_charge(Arena *arena, const Flows *flows, const Charge *charge, WeightedSum *sum)
{
    const WeightedCharge *weighted = flows_weighted_charge(flows, charge);
    if (!weighted)
        VECTOR_PUSH(arena, *sum, (Weighted){charge->block, expr_one()});
    for (size_t i = 0; weighted && i < weighted->total.terms.count; i++)
        VECTOR_PUSH(arena, *sum, weighted->total.terms.items[i]);
}

static void gather_sums(Arena *arena, CaseAnalysis *analysis)
{
    const FlowGraph *graph = analysis->flows->graph;
    for (size_t i = 0; i < graph->charges.count; i++) {
        const Charge *charge = &graph->charges.items[i];
        WeightedSum *sum =
            charge->operation ? map_get(&analysis->sums, charge->operation) : &analysis->stated;
        if (!sum)
            map_put(arena, &analysis->sums, charge->operation, sum = ARENA_NEW(arena, WeightedSum));
        add_charge(arena, analysis->flows, charge, sum);
    }
}

/* `listed` has the places of analysis->unbounded, by their addresses in their sources' texts. */
static CountBound bound_of(Arena *arena, CaseAnalysis *analysis, WeightedSum sum, KeyMap *listed)
{
    const CountBound bound = extremes_of(analysis->extremes, sum, analysis->extreme);
    for (size_t i = 0; i < bound.unbounded.count; i++) {
        const Unbounded one = bound.unbounded.items[i];
        const uint64_t place =
            one.span.source ? (uintptr_t)(one.span.source->text + one.span.start) : 0;
        if (keymap_get(listed, place))
            continue;
        keymap_put(arena, listed, place, analysis);
        VECTOR_PUSH(arena, analysis->unbounded, one);
    }
    return bound;
}

static OperationCounts *without_items(Arena *arena, const OperationCounts *tally)
{
    OperationCounts *copy = arena_copy(arena, tally, sizeof *tally);
    copy->items.items = NULL;
    copy->items.count = copy->items.capacity = 0;
    copy->by_operation = copy->by_symbol = (Map){0};
    return copy;
}

static void add_item(Arena *arena, OperationCounts *tally, const CountedItem *old,
                     const Expr *count)
{
    CountedItem *item = arena_copy(arena, old, sizeof *old);
    item->count = count;
    map_put(arena, &tally->by_operation, item->operation, item);
    map_put(arena, &tally->by_symbol, expr_symbol_name(item->symbol), item);
    VECTOR_PUSH(arena, tally->items, item);
}

static const OperationCounts *bounded_tally(Arena *arena, CaseAnalysis *analysis,
                                            const OperationCounts *exact)
{
    OperationCounts *tally = without_items(arena, exact);
    KeyMap listed = {0};
    for (size_t i = 0; i < exact->items.count; i++) {
        const CountedItem *item = exact->items.items[i];
        const WeightedSum *sum = map_get(&analysis->sums, item->operation);
        const CountBound bound = bound_of(arena, analysis, *sum, &listed);
        map_put(arena, &analysis->bounds, item->operation, arena_copy(arena, &bound, sizeof bound));
        add_item(arena, tally, item, bound.expr);
    }
    tally->rest = bound_of(arena, analysis, analysis->stated, &listed).expr;
    return tally;
}

static const Expr *bound_of_block(const void *analysis, const Block *block)
{
    const CaseAnalysis *self = analysis;
    return extremes_of(self->extremes, (WeightedSum){&(Weighted){block, expr_one()}, 1, 1},
                       self->extreme)
        .expr;
}

static const Expr *const *block_bounds(Arena *arena, const CaseAnalysis *analysis)
{
    const BlockList *blocks = &analysis->flows->graph->blocks;
    const Expr **bounds = ARENA_ARRAY(arena, const Expr *, blocks->count);
    for (size_t i = 0; i < blocks->count; i++)
        bounds[i] = bound_of_block(analysis, blocks->items[i]);
    return bounds;
}

static const CaseAnalysis *analyse(const Workspace *work, const FlowGraph *graph,
                                   FlowOptions options, Extreme extreme, bool bounds_blocks)
{
    Arena *arena = work->arena;
    Flows *flows = flows_solve(arena, work->algebra, graph_without_means(arena, graph), options,
                               work->diagnostics);
    const OperationCounts *exact = flows ? operation_counts_of_flows(work, flows) : NULL;
    if (!exact)
        return NULL;
    CaseAnalysis *analysis = ARENA_NEW(arena, CaseAnalysis);
    *analysis =
        (CaseAnalysis){extreme, extremes_new(arena, flows, graph, options), flows, .tally = NULL};
    gather_sums(arena, analysis);
    analysis->tally = bounded_tally(arena, analysis, exact);
    flows->bounds = bounds_blocks ? block_bounds(arena, analysis) : NULL;
    return analysis;
}

static bool has_unknown_values(const Flows *flows, const Map *given)
{
    for (size_t i = 0; i < flows->unknowns.count; i++)
        if (map_get(given, expr_symbol_name(flows->unknowns.items[i].symbol)))
            return false;
    return flows->unknowns.count > 0;
}

/* A variable that is set once to data stays a symbol only if no bound can do without it. */
const CaseAnalysis *case_analysis_of(const Workspace *work, const FlowGraph *graph,
                                     FlowOptions options, Extreme extreme, bool bounds_blocks)
{
    options.is_for_bounds = true;
    const CaseAnalysis *named = analyse(work, graph, options, extreme, bounds_blocks);
    if (!named || !has_unknown_values(named->flows, options.defined))
        return named;
    Diagnostics silence = diagnostics_to(NULL);
    Workspace quiet = *work;
    quiet.diagnostics = &silence;
    options.names_inputs_only = true;
    const CaseAnalysis *worst = analyse(&quiet, graph, options, EXTREME_WORST, bounds_blocks);
    if (!worst || worst->unbounded.count)
        return named;
    const CaseAnalysis *own =
        extreme == EXTREME_WORST ? worst : analyse(&quiet, graph, options, extreme, bounds_blocks);
    return own ? own : named;
}

/* Of a decision with many ways, all or none may be mispredicted. */
static const Expr *bound_of_surcharge(const Workspace *work, const CaseAnalysis *analysis,
                                      const Surcharge *surcharge)
{
    if (surcharge->kind != SURCHARGE_MISPREDICT || surcharge->block->successors.count == 2)
        return surcharge_count(work->algebra, surcharge, bound_of_block, analysis);
    return analysis->extreme == EXTREME_WORST ? bound_of_block(analysis, surcharge->block)
                                              : expr_zero();
}

const OperationCounts *case_surcharges(const Workspace *work, const CaseAnalysis *analysis,
                                       const OperationCounts *tally)
{
    if (!tally->surcharges.count || !analysis->flows->open.count)
        return tally;
    OperationCounts *bounded = without_items(work->arena, tally);
    for (size_t i = 0; i < tally->items.count; i++) {
        const CountedItem *item = tally->items.items[i];
        const bool is_optional = !map_get(&analysis->sums, item->operation);
        const Expr *count = is_optional ? expr_zero() : item->count;
        for (size_t j = 0; is_optional && j < tally->surcharges.count; j++)
            if (strcmp(surcharge_name(tally->surcharges.items[j].kind), item->operation) == 0)
                count = expr_add(work->algebra, count,
                                 bound_of_surcharge(work, analysis, &tally->surcharges.items[j]));
        add_item(work->arena, bounded, item, count);
    }
    return bounded;
}

static void add_scaled(const Workspace *work, WeightedSum *sum, WeightedSum more,
                       const Expr *factor)
{
    for (size_t i = 0; i < more.count; i++)
        VECTOR_PUSH(
            work->arena, *sum,
            (Weighted){more.items[i].block, expr_mul(work->algebra, more.items[i].weight, factor)});
}

CountBound case_time(const Workspace *work, const CaseAnalysis *analysis,
                     const OperationCounts *tally, Expansion *expansion)
{
    Algebra *algebra = work->algebra;
    WeightedSum together = {0};
    const Expr *apart = expr_zero();
    Reach reach = REACH_ALWAYS;
    add_scaled(work, &together, analysis->stated, expr_one());
    for (size_t i = 0; i < tally->items.count; i++) {
        const CountedItem *item = tally->items.items[i];
        const WeightedSum *sum = map_get(&analysis->sums, item->operation);
        const CountBound *own = map_get(&analysis->bounds, item->operation);
        const Expr *cost =
            sum && own->reach != REACH_ALWAYS ? expansion_value(expansion, item->symbol) : NULL;
        if (cost && expr_is_number(cost)) {
            add_scaled(work, &together, *sum, cost);
            continue;
        }
        apart = expr_add(algebra, apart, expr_mul(algebra, item->count, item->symbol));
        if (!own || own->reach != REACH_ALWAYS)
            reach = own && reach == REACH_ALWAYS ? own->reach : REACH_UNKNOWN;
    }
    CountBound time = extremes_of(analysis->extremes, together, analysis->extreme);
    time.expr = expr_add(algebra, time.expr, apart);
    time.reach = time.reach == REACH_ALWAYS ? reach
                 : reach == REACH_ALWAYS    ? time.reach
                                            : REACH_UNKNOWN;
    return time;
}
