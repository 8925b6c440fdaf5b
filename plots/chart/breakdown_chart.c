/* The chart of a breakdown. Parts are matched by name across the cases, so that one keeps its
 * colour, and are stacked in order of their mean share of the time. */
#include "plots/chart/diagrams.h"
#include "plots/chart/trace.h"

#include <math.h>

/* With the rest, as many as there are fill colours. */
enum { MOST_PARTS = 11 };

typedef struct {
    const char *name;
    size_t order;
    double weight;
    const Expr **times; /* by slot; NULL where it has no such part */
} Part;

typedef struct {
    const Workspace *work;
    const Study *study;
    ChartSeries *totals; /* by case: its whole time at each sample, or at the one point of a bar */
    const Samplers *samplers; /* by case */
    size_t *first_slots;      /* by case, and one more. Each piece of each case has a slot */
    VECTOR(Part *) parts;
    Map by_name;
} Stack;

/* "ASSIGN", "Sort" or "line 12". */
static const char *part_name(Arena *arena, BreakdownKind kind, const BreakdownRow *row)
{
    return kind == BY_LINE ? arena_printf(arena, "line %u", span_line(row->span)) : row->name;
}

/* The slot that holds at one point of a case's total, which must be finite there. */
static size_t slot_at(const Stack *stack, size_t index, ChartPoint total)
{
    const SymbolValue value = {stack->study->ranges[0].symbol, total.x};
    const Samplers *samplers = &stack->samplers[index];
    return stack->first_slots[index] +
           (size_t)(samplers_at(samplers, (SamplePoint){&value, stack->study->range_count}) -
                    samplers->by_piece);
}

static double time_at(const Stack *stack, const Part *part, size_t index, ChartPoint total)
{
    const SymbolValue value = {stack->study->ranges[0].symbol, total.x};
    if (!isfinite(total.y))
        return NAN;
    const Expr *time = part->times[slot_at(stack, index, total)];
    return time ? expr_evaluate(stack->work->algebra, time, &value, stack->study->range_count) : 0;
}

static size_t slot_count(const Stack *stack)
{
    return stack->first_slots[stack->study->cases.count];
}

static void add_part(Stack *stack, size_t slot, const char *name, const Expr *time)
{
    Arena *arena = stack->work->arena;
    Part *part = map_get(&stack->by_name, name);
    if (!part) {
        part = ARENA_NEW(arena, Part);
        *part = (Part){name, stack->parts.count, 0,
                       ARENA_ARRAY(arena, const Expr *, slot_count(stack))};
        map_put(arena, &stack->by_name, name, part);
        VECTOR_PUSH(arena, stack->parts, part);
    }
    part->times[slot] =
        part->times[slot] ? expr_add(stack->work->algebra, part->times[slot], time) : time;
}

static bool add_case(Stack *stack, size_t index, BreakdownKind kind)
{
    const Workspace *work = stack->work;
    const Piecewise *piecewise = &stack->samplers[index].piecewise;
    for (size_t k = 0; k < piecewise->pieces.count; k++) {
        const Derivation *piece = piecewise->pieces.items[k].derivation;
        const Breakdown *breakdown = piece ? breakdown_of(work, piece, kind) : NULL;
        if (piece && !breakdown)
            return false;
        for (size_t i = 0; piece && i < breakdown->rows.count; i++) {
            const BreakdownRow *row = &breakdown->rows.items[i];
            if (!expr_is_zero(row->time))
                add_part(stack, stack->first_slots[index] + k, part_name(work->arena, kind, row),
                         row->time);
        }
    }
    return true;
}

static void weigh(const Stack *stack, Part *part)
{
    for (size_t k = 0; k < stack->study->cases.count; k++) {
        for (size_t i = 0; i < stack->totals[k].points.count; i++) {
            const ChartPoint total = stack->totals[k].points.items[i];
            const double share = time_at(stack, part, k, total) / total.y;
            part->weight += isfinite(share) ? fabs(share) : 0;
        }
    }
}

static int heaviest_first(const void *left, const void *right)
{
    const Part *first = *(Part *const *)left, *second = *(Part *const *)right;
    const int order = ORDER_OF(second->weight, first->weight);
    return order ? order : ORDER_OF(first->order, second->order);
}

static void merge_smallest(Stack *stack)
{
    if (stack->parts.count <= MOST_PARTS + 1)
        return;
    Part *rest = stack->parts.items[MOST_PARTS];
    for (size_t k = 0; k < slot_count(stack); k++) {
        ExprSum *sum = expr_sum_begin(stack->work->algebra);
        for (size_t i = MOST_PARTS; i < stack->parts.count; i++)
            if (stack->parts.items[i]->times[k])
                expr_sum_add(sum, stack->parts.items[i]->times[k]);
        rest->times[k] = expr_sum_end(sum);
    }
    rest->name = arena_printf(stack->work->arena, "%zu others", stack->parts.count - MOST_PARTS);
    stack->parts.count = MOST_PARTS + 1;
}

/* Areas have a series in each panel; bars have one series, with a point for each case. */
static void add_layer(const Stack *stack, Chart *chart, size_t layer)
{
    const Part *part = stack->parts.items[layer];
    ChartSeries *series = NULL;
    for (size_t k = 0; k < stack->study->cases.count; k++) {
        const ChartSeries *total = &stack->totals[k];
        if (!series || chart->kind == CHART_STACK) {
            series = chart_add_series(chart, SERIES_LINE, part->name);
            series->family = layer;
            series->panel = k;
            series->poles = total->poles;
        }
        for (size_t i = 0; i < total->points.count; i++)
            chart_add_point(chart, series, total->points.items[i].x,
                            time_at(stack, part, k, total->points.items[i]));
    }
}

static Chart *empty_chart(const Workspace *work, const Study *study, BreakdownKind kind)
{
    static const char *const nouns[] = {
        [BY_OPERATION] = "operation", [BY_ROUTINE] = "routine", [BY_LINE] = "line"};
    Arena *arena = work->arena;
    const char *whose = study->cases.count == 1     ? case_title(arena, study, study->cases.items)
                        : study->sources.count == 1 ? study->sources.items[0]
                                                    : "";
    const char *title =
        arena_printf(arena, "Time%s%s by %s", *whose ? " of " : "", whose, nouns[kind]);
    Chart *chart = study_chart(work, study, study->range_count ? CHART_STACK : CHART_BARS, title);
    for (size_t i = 0; i < study->cases.count; i++) {
        const char *label = case_title(arena, study, &study->cases.items[i]);
        if (chart->kind == CHART_BARS)
            VECTOR_PUSH(arena, chart->categories, label);
        else if (study->cases.count > 1)
            VECTOR_PUSH(arena, chart->panels, label);
    }
    return chart;
}

static ChartSeries *totals_of_bars(const Stack *stack)
{
    Arena *arena = stack->work->arena;
    ChartSeries *totals = ARENA_ARRAY(arena, ChartSeries, stack->study->cases.count);
    for (size_t i = 0; i < stack->study->cases.count; i++)
        VECTOR_PUSH(arena, totals[i].points,
                    (ChartPoint){(double)i, samplers_time(&stack->samplers[i], (SamplePoint){0})});
    return totals;
}

Chart *diagram_of_parts(const Workspace *work, const Study *study, BreakdownKind kind)
{
    NameList gaps = {0};
    Stack stack = {.work = work,
                   .study = study,
                   .samplers = study_samplers(work, study),
                   .first_slots = ARENA_ARRAY(work->arena, size_t, study->cases.count + 1)};
    for (size_t i = 0; i < study->cases.count; i++)
        stack.first_slots[i + 1] = stack.first_slots[i] + stack.samplers[i].piecewise.pieces.count;
    stack.totals = study->range_count ? trace_study(work, study, stack.samplers, &gaps)
                                      : totals_of_bars(&stack);
    for (size_t i = 0; i < study->cases.count; i++)
        if (!add_case(&stack, i, kind))
            return NULL;
    for (size_t i = 0; i < stack.parts.count; i++)
        weigh(&stack, stack.parts.items[i]);
    VECTOR_SORT(stack.parts, heaviest_first);
    merge_smallest(&stack);
    Chart *chart = empty_chart(work, study, kind);
    for (size_t i = 0; i < stack.parts.count; i++)
        add_layer(&stack, chart, i);
    return chart_with_gaps(work, chart, gaps);
}
