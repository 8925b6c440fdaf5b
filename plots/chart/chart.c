/* Building a chart, and the arithmetic of its axes. */
#include "plots/chart/chart.h"

#include <math.h>

/* Beyond this, gnuplot's own arithmetic on a range overflows. */
static const double LARGEST_SHOWN = 1e300;

Chart *chart_new(Arena *arena, ChartKind kind, const char *title)
{
    Chart *chart = ARENA_NEW(arena, Chart);
    *chart = (Chart){.arena = arena, .kind = kind, .title = title, .x.name = "", .y.name = ""};
    return chart;
}

void chart_add_note(Chart *chart, const char *note)
{
    VECTOR_PUSH(chart->arena, chart->notes, note);
}

ChartSeries *chart_add_series(Chart *chart, SeriesKind kind, const char *title)
{
    ChartSeries *series = ARENA_NEW(chart->arena, ChartSeries);
    *series = (ChartSeries){.kind = kind, .title = title, .family = chart->series.count};
    VECTOR_PUSH(chart->arena, chart->series, series);
    return series;
}

void chart_add_point(Chart *chart, ChartSeries *series, double x, double y)
{
    VECTOR_PUSH(chart->arena, series->points, (ChartPoint){x, y});
}

bool chart_can_show(const Chart *chart, ChartPoint point)
{
    return axis_can_show(&chart->x, point.x) && axis_can_show(&chart->y, point.y);
}

ChartPoint chart_cell_centre(const Chart *chart, ChartPoint cell)
{
    return (ChartPoint){axis_value(&chart->x, (cell.x + 0.5) / (double)chart->columns),
                        axis_value(&chart->y, (cell.y + 0.5) / (double)chart->rows)};
}

const char *axis_label(Arena *arena, const Axis *axis)
{
    return axis->unit ? arena_printf(arena, "%s (%s)", axis->name, axis->unit) : axis->name;
}

double axis_value(const Axis *axis, double fraction)
{
    if (fraction == 0 || fraction == 1)
        return fraction == 0 ? axis->low : axis->high;
    if (axis->logarithmic)
        return exp(log(axis->low) + fraction * (log(axis->high) - log(axis->low)));
    return axis->low + fraction * (axis->high - axis->low);
}

double axis_fraction(const Axis *axis, double value)
{
    if (axis->logarithmic)
        return (log(value) - log(axis->low)) / (log(axis->high) - log(axis->low));
    return (value - axis->low) / (axis->high - axis->low);
}

bool axis_can_show(const Axis *axis, double value)
{
    return fabs(value) <= LARGEST_SHOWN && (!axis->logarithmic || value >= 1 / LARGEST_SHOWN);
}
