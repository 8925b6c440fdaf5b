#include "formulas/breakdown.h"

#include "formulas/example.h"
#include "formulas/operation_counts.h"

#include <math.h>
#include <string.h>

/* ---- Rows ---- */

static void add_operations(const Workspace *work, const Derivation *derivation, Breakdown *result)
{
    for (size_t i = 0; i < derivation->operations.count; i++) {
        const OperationTime *operation = &derivation->operations.items[i];
        VECTOR_PUSH(work->arena, result->rows,
                    (BreakdownRow){.name = operation->name,
                                   .operation = operation,
                                   .count = operation->count,
                                   .time = operation->time});
    }
    if (!expr_is_zero(derivation->other))
        VECTOR_PUSH(work->arena, result->rows,
                    (BreakdownRow){.name = "(other)", .time = derivation->other});
}

typedef struct {
    const RoutineGraph *routine;
    Span span;
    ExprSum *time;
} CostSite;

typedef VECTOR(CostSite *) CostSiteList;

typedef struct {
    const Workspace *work;
    BreakdownKind kind;
    CostSiteList places;
    KeyMap by_key;
} Grouping;

/* A line is known by its address in its source's text, since files may be included. */
static void add_at(Grouping *grouping, const Block *block, Span at, const Expr *time)
{
    Arena *arena = grouping->work->arena;
    const RoutineGraph *routine = block->owner;
    const bool by_line = grouping->kind == BY_LINE;
    const Span span = by_line ? source_line(at.source, span_line(at)) : routine->name_span;
    const uint64_t key = by_line ? (uintptr_t)(span.source->text + span.start) : routine->id;
    CostSite *place = keymap_get(&grouping->by_key, key);
    if (!place) {
        place = ARENA_NEW(arena, CostSite);
        *place = (CostSite){routine, span, expr_sum_begin(grouping->work->algebra)};
        keymap_put(arena, &grouping->by_key, key, place);
        VECTOR_PUSH(arena, grouping->places, place);
    }
    expr_sum_add(place->time, time);
}

static CostSiteList group_charges(const Workspace *work, const Derivation *derivation,
                                  BreakdownKind kind)
{
    Grouping grouping = {.work = work, .kind = kind};
    const OperationCounts *tally = derivation->tally;
    for (size_t i = 0; i < derivation->graph->charges.count; i++) {
        const Charge *charge = &derivation->graph->charges.items[i];
        add_at(&grouping, charge->block, charge->span,
               operation_counts_charge_time(tally, derivation->flows, charge));
    }
    for (size_t i = 0; i < tally->surcharges.count; i++) {
        const Surcharge *surcharge = &tally->surcharges.items[i];
        add_at(&grouping, surcharge->block, surcharge->span,
               operation_counts_surcharge_time(tally, derivation->flows, surcharge));
    }
    return grouping.places;
}

static bool add_place(const Workspace *work, const Derivation *derivation, const CostSite *place,
                      Breakdown *result)
{
    const Flows *flows = derivation->flows;
    BreakdownRow row = {.name = place->routine->name,
                        .span = place->span,
                        .time = derivation_time(work, derivation, expr_sum_end(place->time))};
    if (!row.time)
        return false;
    if (result->kind == BY_ROUTINE) {
        row.count = derivation_count(work, derivation, flows_count(flows, place->routine->entry));
        if (!row.count)
            return false;
    }
    VECTOR_PUSH(work->arena, result->rows, row);
    return true;
}

static bool add_places(const Workspace *work, const Derivation *derivation, Breakdown *result)
{
    if (!derivation->graph) {
        report_error(work->diagnostics, NOWHERE,
                     "%s is a formula file, so it can be broken down only by operation",
                     derivation->subject->name);
        return false;
    }
    const CostSiteList places = group_charges(work, derivation, result->kind);
    for (size_t i = 0; i < places.count; i++)
        if (!add_place(work, derivation, places.items[i], result))
            return false;
    return true;
}

/* ---- Weighing them ---- */

/* Open flows have no likely values, so with them only the order is wanted, and no search. */
static Example example_for(const Workspace *work, const Derivation *derivation,
                           const Breakdown *result)
{
    Example example = example_new(work);
    example_add_names(work, &example, derivation);
    for (size_t i = 0; i < result->rows.count; i++)
        example_add_names_of(work, &example, derivation, result->rows.items[i].time);
    if (!derivation->open.count && !expr_is_constant(derivation->formula))
        example_meet_conditions(work, &example, (DerivationList){(Derivation **)&derivation, 1});
    return example;
}

/* Leaves each row's weight in its share. Returns their sum, or NaN if the example makes no sense.
 */
static double weigh(const Workspace *work, const Derivation *derivation, Breakdown *result)
{
    const Example example = example_for(work, derivation, result);
    result->example = example_settings(work, &example, false);
    result->assumes_costs = example_has_costs(&example);
    double total = 0;
    for (size_t i = 0; i < result->rows.count; i++) {
        const double weight = example_evaluate(work, &example, result->rows.items[i].time);
        result->rows.items[i].share = isnan(weight) ? 0 : weight;
        total += weight < 0 && result->example.count ? NAN : weight;
    }
    return !result->example.count || example_suits(work, &example, derivation) ? total : NAN;
}

static int largest_first(const void *left, const void *right)
{
    const BreakdownRow *first = left, *second = right;
    if (first->share != second->share)
        return ORDER_OF(second->share, first->share);
    if (first->span.start != second->span.start)
        return ORDER_OF(first->span.start, second->span.start);
    return strcmp(first->name, second->name);
}

static void order_rows(const Workspace *work, const Derivation *derivation, Breakdown *result)
{
    const double total = weigh(work, derivation, result);
    VECTOR_SORT(result->rows, largest_first);
    for (size_t i = 0; i < result->rows.count; i++)
        result->rows.items[i].share /= isfinite(total) && total > 0 ? total : NAN;
}

const Breakdown *breakdown_of(const Workspace *work, const Derivation *derivation,
                              BreakdownKind kind)
{
    Breakdown *result = ARENA_NEW(work->arena, Breakdown);
    result->kind = kind;
    if (kind == BY_OPERATION)
        add_operations(work, derivation, result);
    else if (!add_places(work, derivation, result))
        return NULL;
    if (!workspace_check(work, derivation->subject->name))
        return NULL;
    order_rows(work, derivation, result);
    return result;
}
