/* A gap is never left unexplained: the chart says which condition made it. */
#include "plots/trace.h"

#include "plots/layout.h"
#include "symbolic/print.h"

#include <math.h>
#include <string.h>

enum { MOST_REASONS = 3, LONGEST_REASON = 60 };

static const char *reason_for(const Workspace *work, const Gate *gate)
{
    if (!gate || gate->is_denominator)
        return "the formula has no value";
    const char *condition = condition_text(work->arena, work->algebra, gate->expr, gate->relation);
    return arena_printf(work->arena, "%s fails", text_shortened(work->arena, condition, LONGEST_REASON));
}

void gaps_explain(const Workspace *work, NameList *gaps, const Gauge *gauge, Place place)
{
    if (gaps->count <= MOST_REASONS)
        names_add_once(work->arena, gaps, reason_for(work, gauge_obstacle(gauge, place)));
}

void trace_case(const Workspace *work, const Study *study, const Case *one, ChartSeries *series,
                NameList *gaps)
{
    const Range range = study->ranges[0];
    const Gauge gauge = gauge_of(work, one->derivation, study_symbols(work->arena, study));
    const Sweep sweep = gauge_sweep(work, &gauge, range, study->log_x);
    for (size_t i = 0; i < sweep.xs.count; i++) {
        const double x = sweep.xs.items[i];
        const Place place = {&(SymbolValue){range.symbol, x}, 1};
        const double time = samples_have(sweep.breaks, x) ? NAN : gauge_time(&gauge, place);
        VECTOR_PUSH(work->arena, series->points, (ChartPoint){x, time});
        if (!isfinite(time))
            gaps_explain(work, gaps, &gauge, place);
    }
    for (size_t i = 0; i < sweep.poles.count; i++)
        VECTOR_PUSH(work->arena, series->poles, sweep.poles.items[i]);
}

static bool shows_something(const Chart *chart)
{
    for (size_t i = 0; i < chart->series.count; i++)
        for (size_t k = 0; k < chart->series.items[i]->points.count; k++)
            if (chart->kind == CHART_MAP ||
                axis_can_show(&chart->y, chart->series.items[i]->points.items[k].y))
                return true;
    return false;
}

Chart *chart_with_gaps(const Workspace *work, Chart *chart, NameList gaps)
{
    Text reasons = text_new(work->arena);
    for (size_t i = 0; i < gaps.count; i++)
        text_printf(&reasons, "%s%s", i ? ", or " : "",
                    i < MOST_REASONS ? gaps.items[i] : "another condition fails");
    if (!shows_something(chart)) {
        report_error(work->diagnostics, NOWHERE, "there is nothing to draw: everywhere, %s",
                     gaps.count ? reasons.chars : "the time is zero or out of range");
        return NULL;
    }
    if (gaps.count)
        chart_add_note(chart, arena_printf(work->arena, "Gaps: where %s.", reasons.chars));
    return chart;
}
