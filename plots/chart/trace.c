/* A gap is never left unexplained: the chart says which condition made it. */
#include "plots/chart/trace.h"

#include "formulas/phrases.h"
#include "plots/chart/layout.h"

#include <math.h>
#include <string.h>

enum { MOST_REASONS = 3, LONGEST_REASON = 60 };

static const double NARROWEST_SEEN = 1e-3; /* as a share of the width */

static const char *reason_for(const Workspace *work, const Samplers *samplers, SamplePoint place)
{
    const Sampler *sampler = samplers_at(samplers, place);
    if (!sampler)
        return piecewise_at(work->algebra, &samplers->piecewise, place.items, place.count)
            ->obstacle;
    const DomainTest *test = sampler_obstacle(sampler, place);
    if (!test && isinf(sampler_time(sampler, place)))
        return "the time is too large to draw";
    if (!test || test->is_denominator)
        return "the formula has no value";
    const char *condition = condition_phrase(work, test->expr, test->relation);
    return arena_printf(work->arena, "%s fails",
                        text_shortened(work->arena, condition, LONGEST_REASON));
}

void gaps_explain(const Workspace *work, NameList *gaps, const Samplers *samplers,
                  SamplePoint place)
{
    if (gaps->count <= MOST_REASONS)
        names_add_once(work->arena, gaps, reason_for(work, samplers, place));
}

static bool is_worth_explaining(const DomainTest *obstacle, const Axis *axis, Samples xs, size_t at)
{
    const double before = xs.items[at > 0 ? at - 1 : at];
    const double after = xs.items[at + 1 < xs.count ? at + 1 : at];
    return !obstacle || obstacle->is_denominator ||
           axis_fraction(axis, after) - axis_fraction(axis, before) > NARROWEST_SEEN;
}

static ChartSeries trace(const Workspace *work, const Study *study, const Samplers *samplers,
                         Sweep sweep, NameList *gaps)
{
    const Axis axis = {
        .logarithmic = study->log_x, .low = sweep.xs.items[0], .high = VECTOR_LAST(sweep.xs)};
    ChartSeries series = {0};
    for (size_t i = 0; i < sweep.xs.count; i++) {
        const double x = sweep.xs.items[i];
        const SamplePoint place = {&(SymbolValue){study->ranges[0].symbol, x}, 1};
        const double time = samples_have(sweep.breaks, x) ? NAN : samplers_time(samplers, place);
        VECTOR_PUSH(work->arena, series.points, (ChartPoint){x, time});
        if (isfinite(time))
            continue;
        const Sampler *sampler = samplers_at(samplers, place);
        if (!sampler || is_worth_explaining(sampler_obstacle(sampler, place), &axis, sweep.xs, i))
            gaps_explain(work, gaps, samplers, place);
    }
    for (size_t i = 0; i < sweep.poles.count; i++)
        VECTOR_PUSH(work->arena, series.poles, sweep.poles.items[i]);
    return series;
}

Samplers *study_samplers(const Workspace *work, const Study *study)
{
    Samplers *all = ARENA_ARRAY(work->arena, Samplers, study->cases.count);
    for (size_t i = 0; i < study->cases.count; i++)
        all[i] =
            samplers_of(work, study->cases.items[i].derivation, study->ranges, study->range_count);
    return all;
}

bool study_needs_whole(const Study *study, const Samplers *samplers, size_t range)
{
    for (size_t i = 0; i < study->cases.count; i++)
        if (samplers_need_whole(&samplers[i], study->ranges[range]))
            return true;
    return false;
}

ChartSeries *trace_study(const Workspace *work, const Study *study, const Samplers *samplers,
                         NameList *gaps)
{
    const size_t count = study->cases.count;
    Sweep *sweeps = ARENA_ARRAY(work->arena, Sweep, count);
    Samples shared = {0};
    for (size_t i = 0; i < count; i++) {
        sweeps[i] = samplers_sweep(work, &samplers[i], study->ranges[0], study->log_x);
        samples_merge(work->arena, &shared, sweeps[i].xs);
    }
    if (study_needs_whole(study, samplers, 0))
        shared = samples_made_whole(work->arena, shared);
    ChartSeries *traces = ARENA_ARRAY(work->arena, ChartSeries, count);
    for (size_t i = 0; i < count; i++) {
        sweeps[i].xs = shared;
        traces[i] = trace(work, study, &samplers[i], sweeps[i], gaps);
    }
    return traces;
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
