#include "formulas/cases.h"

const char *extreme_name(Extreme extreme)
{
    return extreme == EXTREME_NONE ? NULL : extreme == EXTREME_BEST ? "best" : "worst";
}

const FlowGraph *graph_without_means(Arena *arena, const FlowGraph *graph)
{
    FlowGraph *copy = arena_copy(arena, graph, sizeof *graph);
    copy->claims.items = NULL;
    copy->claims.count = copy->claims.capacity = copy->draws.count = 0;
    for (size_t i = 0; i < graph->claims.count; i++)
        if (graph->claims.items[i].annotation->kind != ANNOTATION_PROBABILITY)
            VECTOR_PUSH(arena, copy->claims, graph->claims.items[i]);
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

static CountBound bound_of(Arena *arena, CaseAnalysis *analysis, WeightedSum sum)
{
    const CountBound bound = extremes_of(analysis->extremes, sum, analysis->extreme);
    for (size_t i = 0; i < bound.unbounded.count; i++) {
        const Unbounded one = bound.unbounded.items[i];
        size_t same = 0;
        while (same < analysis->unbounded.count &&
               (analysis->unbounded.items[same].span.source != one.span.source ||
                analysis->unbounded.items[same].span.start != one.span.start))
            same++;
        if (same == analysis->unbounded.count)
            VECTOR_PUSH(arena, analysis->unbounded, one);
    }
    return bound;
}

static const OperationCounts *bounded_tally(const Workspace *work, CaseAnalysis *analysis,
                                            const OperationCounts *exact)
{
    Arena *arena = work->arena;
    OperationCounts *tally = arena_copy(arena, exact, sizeof *exact);
    tally->items.items = ARENA_ARRAY(arena, const CountedItem *, exact->items.count + 1);
    tally->items.capacity = exact->items.count + 1;
    tally->by_operation = tally->by_symbol = (Map){0};
    for (size_t i = 0; i < exact->items.count; i++) {
        CountedItem *item = arena_copy(arena, exact->items.items[i], sizeof *item);
        const WeightedSum *sum = map_get(&analysis->sums, item->operation);
        const CountBound bound = bound_of(arena, analysis, *sum);
        item->count = bound.reach == REACH_ALWAYS ? item->count : bound.expr;
        map_put(arena, &analysis->bounds, item->operation, arena_copy(arena, &bound, sizeof bound));
        map_put(arena, &tally->by_operation, item->operation, item);
        map_put(arena, &tally->by_symbol, expr_symbol_name(item->symbol), item);
        tally->items.items[i] = item;
    }
    const CountBound stated = bound_of(arena, analysis, analysis->stated);
    tally->rest = stated.reach == REACH_ALWAYS ? tally->rest : stated.expr;
    return tally;
}

static const Expr *const *block_bounds(Arena *arena, const CaseAnalysis *analysis)
{
    const BlockList *blocks = &analysis->flows->graph->blocks;
    const Expr **bounds = ARENA_ARRAY(arena, const Expr *, blocks->count);
    for (size_t i = 0; i < blocks->count; i++)
        bounds[i] = extremes_of(analysis->extremes,
                                (WeightedSum){&(Weighted){blocks->items[i], expr_one()}, 1, 1},
                                analysis->extreme)
                        .expr;
    return bounds;
}

CaseAnalysis *case_analysis_new(const Workspace *work, Flows *flows, const OperationCounts **tally,
                                const Map *given, Extreme extreme, bool bounds_each_block)
{
    CaseAnalysis *analysis = ARENA_NEW(work->arena, CaseAnalysis);
    *analysis = (CaseAnalysis){extreme, extremes_new(work->arena, flows, given, true), flows, .stated = {0}};
    gather_sums(work->arena, analysis);
    *tally = bounded_tally(work, analysis, *tally);
    flows->bounds = bounds_each_block ? block_bounds(work->arena, analysis) : NULL;
    return analysis;
}

static void add_scaled(const Workspace *work, WeightedSum *sum, WeightedSum more, const Expr *factor)
{
    for (size_t i = 0; i < more.count; i++)
        VECTOR_PUSH(work->arena, *sum,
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
        const Expr *cost = sum && own->reach != REACH_ALWAYS ? expansion_value(expansion, item->symbol) : NULL;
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
    time.reach = time.reach == REACH_ALWAYS ? reach : reach == REACH_ALWAYS ? time.reach : REACH_UNKNOWN;
    return time;
}
