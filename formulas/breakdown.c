#include "formulas/breakdown.h"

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

typedef struct {
    const Workspace *work;
    const Derivation *derivation;
    const Expr *sample;
    Substitution *point;
    bool has_parameters, has_costs;
} Scales;

/* NULL where the expression has no value. */
static const Expr *at_sample(Scales *scales, const Expr *expr)
{
    Algebra *algebra = scales->work->algebra;
    const ExprList symbols = expr_symbols(algebra, expr);
    for (size_t i = 0; i < symbols.count; i++) {
        const bool is_cost = derivation_is_time_variable(scales->derivation, symbols.items[i]);
        substitution_set(scales->point, symbols.items[i], is_cost ? expr_one() : scales->sample);
        *(is_cost ? &scales->has_costs : &scales->has_parameters) = true;
    }
    const Expr *value = substitution_apply(scales->point, expr);
    if (!algebra_failed(algebra))
        return value;
    algebra_clear_failure(algebra);
    return NULL;
}

static bool meets_conditions(Scales scales)
{
    for (size_t i = 0; i < scales.derivation->conditions.count; i++) {
        const Condition *condition = &scales.derivation->conditions.items[i];
        const Expr *value = at_sample(&scales, condition->expr);
        if (!value ||
            condition_verdict(scales.work->algebra, value, condition->relation) == VERDICT_FAILS)
            return false;
    }
    return true;
}

/* Leaves each row's weight in its share. Returns their sum, or NaN if the point makes no sense. */
static double weigh(const Workspace *work, const Derivation *derivation, const Expr *sample,
                    Breakdown *result)
{
    Scales scales = {work, derivation, sample, substitution_new(work->algebra), false, false};
    double total = 0;
    for (size_t i = 0; i < result->rows.count; i++) {
        const Expr *value = at_sample(&scales, result->rows.items[i].time);
        const double weight = value ? expr_to_double(work->algebra, value) : NAN;
        result->rows.items[i].share = isnan(weight) ? 0 : weight;
        total += weight < 0 && scales.has_parameters ? NAN : weight;
    }
    result->sample = scales.has_parameters ? sample : NULL;
    result->assumes_costs = scales.has_costs;
    return !scales.has_parameters || meets_conditions(scales) ? total : NAN;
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

/* Sizes are large and fractions are not, so one of two samples suits most formulas. */
static void order_rows(const Workspace *work, const Derivation *derivation, Breakdown *result)
{
    const Expr *size = expr_integer(work->algebra, 100), *half = expr_ratio(work->algebra, 1, 2);
    double total = weigh(work, derivation, size, result);
    if (!isfinite(total))
        total = weigh(work, derivation, half, result);
    if (!isfinite(total))
        weigh(work, derivation, size, result);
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
