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
    const Expr **times; /* by case; NULL where it has no such part */
} Part;

typedef struct {
    const Workspace *work;
    const Study *study;
    ChartSeries *totals; /* by case: its whole time at each sample, or at the one point of a bar */
    VECTOR(Part *) parts;
    Map by_name;
} Stack;

/* "ASSIGN", "Sort" or "line 12". */
static const char *part_name(Arena *arena, BreakdownKind kind, const BreakdownRow *row)
{
    return kind == BY_LINE ? arena_printf(arena, "line %u", span_line(row->span)) : row->name;
}

static double time_at(const Stack *stack, const Expr *time, ChartPoint total)
{
    const SymbolValue value = {stack->study->ranges[0].symbol, total.x};
    if (!isfinite(total.y))
        return NAN;
    return time ? expr_evaluate(stack->work->algebra, time, &value, stack->study->range_count) : 0;
}

static void add_part(Stack *stack, size_t index, const char *name, const Expr *time)
{
    Arena *arena = stack->work->arena;
    Part *part = map_get(&stack->by_name, name);
    if (!part) {
        part = ARENA_NEW(arena, Part);
        *part = (Part){name, stack->parts.count, 0,
                       ARENA_ARRAY(arena, const Expr *, stack->study->cases.count)};
        map_put(arena, &stack->by_name, name, part);
        VECTOR_PUSH(arena, stack->parts, part);
    }
    part->times[index] =
        part->times[index] ? expr_add(stack->work->algebra, part->times[index], time) : time;
    const ChartSeries *total = &stack->totals[index];
    for (size_t i = 0; i < total->points.count; i++) {
        const double share =
            time_at(stack, time, total->points.items[i]) / total->points.items[i].y;
        part->weight += isfinite(share) ? fabs(share) : 0;
    }
}

static bool add_case(Stack *stack, size_t index, BreakdownKind kind)
{
    const Workspace *work = stack->work;
    const Case *one = &stack->study->cases.items[index];
    const Breakdown *breakdown = breakdown_of(work, one->derivation, kind);
    if (!breakdown)
        return false;
    for (size_t i = 0; i < breakdown->rows.count; i++) {
        const BreakdownRow *row = &breakdown->rows.items[i];
        if (!expr_is_zero(row->time))
            add_part(stack, index, part_name(work->arena, kind, row), row->time);
    }
    return true;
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
    for (size_t k = 0; k < stack->study->cases.count; k++) {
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
                            time_at(stack, part->times[k], total->points.items[i]));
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

static ChartSeries *totals_of_bars(const Workspace *work, const Study *study)
{
    ChartSeries *totals = ARENA_ARRAY(work->arena, ChartSeries, study->cases.count);
    for (size_t i = 0; i < study->cases.count; i++) {
        const double time =
            expr_to_double(work->algebra, study->cases.items[i].derivation->formula);
        VECTOR_PUSH(work->arena, totals[i].points, (ChartPoint){(double)i, time});
    }
    return totals;
}

Chart *diagram_of_parts(const Workspace *work, const Study *study, BreakdownKind kind)
{
    NameList gaps = {0};
    Stack stack = {.work = work, .study = study};
    stack.totals =
        study->range_count ? trace_study(work, study, &gaps) : totals_of_bars(work, study);
    for (size_t i = 0; i < study->cases.count; i++)
        if (!add_case(&stack, i, kind))
            return NULL;
    VECTOR_SORT(stack.parts, heaviest_first);
    merge_smallest(&stack);
    Chart *chart = empty_chart(work, study, kind);
    for (size_t i = 0; i < stack.parts.count; i++)
        add_layer(&stack, chart, i);
    return chart_with_gaps(work, chart, gaps);
}
