/* The map of winners: every case is evaluated at the centre of every cell of a grid. */
#include "plots/chart/diagrams.h"
#include "plots/chart/trace.h"

#include <math.h>

enum { COLUMNS = 180, ROWS = 120 };

/* Times that differ by less than this share are a tie. */
static const double TIE = 1e-12;

typedef struct {
    const Workspace *work;
    const Study *study;
    Chart *chart;
    const Samplers *samplers; /* by case */
    bool is_whole[2];         /* by range */
    bool *has_won;            /* by family */
    NameList gaps;
} Contest;

/* The index of the fastest case in the panel; the number of cases for a tie; -1 if none holds. */
static long winner_at(const Contest *contest, size_t panel, SamplePoint place)
{
    const long count = (long)contest->study->cases.count;
    long winner = -1;
    double best = INFINITY;
    for (long i = 0; i < count; i++) {
        if (contest->study->cases.items[i].panel != panel)
            continue;
        const double time = samplers_time(&contest->samplers[i], place);
        if (!isfinite(time))
            continue;
        if (fabs(time - best) <= TIE * fabs(time))
            winner = count;
        else if (time < best)
            winner = i;
        best = fmin(best, time);
    }
    return winner;
}

static ChartSeries *region_of(const Contest *contest, size_t panel, size_t winner)
{
    const Study *study = contest->study;
    const Case *one = winner < study->cases.count ? &study->cases.items[winner] : NULL;
    ChartSeries *region = ARENA_NEW(contest->work->arena, ChartSeries);
    region->title = one ? case_title(contest->work->arena, study, one) : "a tie";
    region->family = one ? one->source + one->setting : study->cases.count / study->panels.count;
    region->panel = panel;
    return region;
}

static double value_of(const Contest *contest, size_t range, double centre)
{
    const Axis *axis = range ? &contest->chart->y : &contest->chart->x;
    return contest->is_whole[range] ? fmin(fmax(round(centre), ceil(axis->low)), floor(axis->high))
                                    : centre;
}

static void map_panel(Contest *contest, size_t panel)
{
    const Study *study = contest->study;
    Chart *chart = contest->chart;
    ChartSeries **regions = ARENA_ARRAY(chart->arena, ChartSeries *, study->cases.count + 1);
    bool is_explained = false;
    for (size_t row = 0; row < ROWS; row++)
        for (size_t column = 0; column < COLUMNS; column++) {
            const ChartPoint cell = {(double)column, (double)row},
                             at = chart_cell_centre(chart, cell);
            const SymbolValue values[] = {{study->ranges[0].symbol, value_of(contest, 0, at.x)},
                                          {study->ranges[1].symbol, value_of(contest, 1, at.y)}};
            const long winner = winner_at(contest, panel, (SamplePoint){values, 2});
            if (winner < 0 && !is_explained)
                gaps_explain(contest->work, &contest->gaps, &contest->samplers[panel],
                             (SamplePoint){values, 2});
            is_explained = winner < 0;
            if (winner < 0)
                continue;
            if (!regions[winner])
                regions[winner] = region_of(contest, panel, (size_t)winner);
            chart_add_point(chart, regions[winner], cell.x, cell.y);
        }
    for (size_t i = 0; i <= study->cases.count; i++)
        if (regions[i]) {
            VECTOR_PUSH(chart->arena, chart->series, regions[i]);
            contest->has_won[regions[i]->family] = true;
        }
}

static void note_losers(const Contest *contest)
{
    const Study *study = contest->study;
    Arena *arena = contest->work->arena;
    NameList losers = {0};
    for (size_t i = 0; i < study->cases.count; i++) {
        const Case *one = &study->cases.items[i];
        if (one->panel == 0 && !contest->has_won[one->source + one->setting])
            VECTOR_PUSH(arena, losers, case_title(arena, study, one));
    }
    if (losers.count)
        chart_add_note(contest->chart,
                       arena_printf(arena, "Never alone the fastest on this grid: %s.",
                                    names_joined(arena, losers, losers.count)));
}

Chart *diagram_of_winners(const Workspace *work, const Study *given)
{
    Arena *arena = work->arena;
    Study study = *given;
    /* Sources compete under one setting at a time. One source's settings compete with each other.
     */
    if (study.sources.count > 1)
        study_settings_to_panels(arena, &study);
    const char *title =
        arena_printf(arena, "The fastest, by %s and %s", expr_symbol_name(study.ranges[0].symbol),
                     expr_symbol_name(study.ranges[1].symbol));
    Contest contest = {.work = work,
                       .study = &study,
                       .chart = study_chart(work, &study, CHART_MAP, title),
                       .samplers = study_samplers(work, &study),
                       .has_won = ARENA_ARRAY(arena, bool, study.cases.count + 1)};
    contest.chart->columns = COLUMNS;
    contest.chart->rows = ROWS;
    for (size_t i = 0; i < COUNT_OF(contest.is_whole); i++)
        contest.is_whole[i] = study_needs_whole(&study, contest.samplers, i);
    for (size_t panel = 0; panel < study.panels.count; panel++)
        map_panel(&contest, panel);
    note_losers(&contest);
    return chart_with_gaps(work, contest.chart, contest.gaps);
}
