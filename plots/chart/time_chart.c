/* The chart of times. A source keeps its colour and a setting its dashes; where that would crowd
 * the chart, each setting gets a panel. */
#include "plots/chart/diagrams.h"
#include "plots/chart/trace.h"

#include <math.h>

enum { MOST_LINES_IN_PANEL = 12, MOST_DASHED_SETTINGS = 4 };

static bool is_crowded(const Study *study)
{
    return study->sources.count > 1 && study->settings.count > 1 &&
           (study->settings.count > MOST_DASHED_SETTINGS ||
            study->sources.count * study->settings.count > MOST_LINES_IN_PANEL);
}

static void warn_if_empty(const Workspace *work, const ChartSeries *series)
{
    for (size_t i = 0; i < series->points.count; i++)
        if (isfinite(series->points.items[i].y))
            return;
    report_warning(work->diagnostics, NOWHERE, "%s has no time anywhere in the range",
                   series->title);
}

/* The worst case that goes with a best one comes before it. */
static const ChartSeries *band_top(const Study *study, const Chart *chart, size_t index)
{
    const Case *one = &study->cases.items[index];
    for (size_t i = 0; one->is_edge && i < index; i++) {
        const Case *other = &study->cases.items[i];
        if (other->source == one->source && other->setting == one->setting &&
            other->panel == one->panel)
            return chart->series.items[i];
    }
    return NULL;
}

Chart *diagram_of_times(const Workspace *work, const Study *given)
{
    Arena *arena = work->arena;
    Study study = *given;
    if (is_crowded(&study))
        study_settings_to_panels(arena, &study);
    const bool is_alone = study.sources.count == 1;
    const char *title = arena_printf(arena, "Time%s%s against %s", is_alone ? " of " : "",
                                     is_alone ? study.sources.items[0] : "",
                                     expr_symbol_name(study.ranges[0].symbol));
    Chart *chart = study_chart(work, &study, CHART_CURVES, title);
    NameList gaps = {0};
    const ChartSeries *traces = trace_study(work, &study, study_samplers(work, &study), &gaps);
    for (size_t i = 0; i < study.cases.count; i++) {
        const Case *one = &study.cases.items[i];
        ChartSeries *series = chart_add_series(chart, SERIES_LINE, case_title(arena, &study, one));
        series->family = is_alone ? one->setting : one->source;
        series->variant = is_alone ? 0 : one->setting;
        series->panel = one->panel;
        series->points = traces[i].points;
        series->poles = traces[i].poles;
        series->band_top = band_top(&study, chart, i);
        /* The lower edge of a band is dashed, unless dashes tell the settings apart. */
        series->variant += series->band_top && (is_alone || study.settings.count == 1);
    }
    if (!chart_with_gaps(work, chart, gaps))
        return NULL;
    for (size_t i = 0; i < chart->series.count; i++)
        warn_if_empty(work, chart->series.items[i]);
    return chart;
}
