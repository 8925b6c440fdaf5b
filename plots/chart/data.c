/* Series need not share their values of x, so their points are merged into rows as sorted lists. */
#include "plots/chart/data.h"

#include <math.h>

static const char *column_title(const Chart *chart, const ChartSeries *series)
{
    Text title = text_new(chart->arena);
    text_add(&title, series->title ? series->title : chart->y.name);
    if (chart->panels.count)
        text_printf(&title, ", %s", chart->panels.items[series->panel]);
    return axis_label(chart->arena, &(Axis){.name = title.chars, .unit = chart->y.unit});
}

/* NaN once every series is used up. */
static double next_x(const Chart *chart, const size_t *cursors)
{
    double x = NAN;
    for (size_t i = 0; i < chart->series.count; i++)
        if (cursors[i] < chart->series.items[i]->points.count)
            x = fmin(x, chart->series.items[i]->points.items[cursors[i]].x);
    return x;
}

static void add_row(const Chart *chart, double x, size_t *cursors, Text *out)
{
    if (chart->kind == CHART_BARS)
        text_add_csv(out, chart->categories.items[(size_t)x]);
    else
        text_printf(out, "%.12g", x);
    for (size_t i = 0; i < chart->series.count; i++) {
        const ChartSeries *series = chart->series.items[i];
        text_add_char(out, ',');
        if (cursors[i] == series->points.count || series->points.items[cursors[i]].x != x)
            continue;
        const double y = series->points.items[cursors[i]++].y;
        if (isfinite(y))
            text_printf(out, "%.12g", y);
    }
    text_add_char(out, '\n');
}

static void add_columns(const Chart *chart, Text *out)
{
    for (size_t i = 0; i < chart->series.count; i++) {
        text_add_char(out, ',');
        text_add_csv(out, column_title(chart, chart->series.items[i]));
    }
    text_add_char(out, '\n');
    size_t *cursors = ARENA_ARRAY(chart->arena, size_t, chart->series.count);
    while (!isnan(next_x(chart, cursors)))
        add_row(chart, next_x(chart, cursors), cursors, out);
}

static void add_cells(const Chart *chart, Text *out)
{
    text_add_char(out, ',');
    text_add_csv(out, axis_label(chart->arena, &chart->y));
    text_add(out, chart->panels.count ? ",fastest,panel\n" : ",fastest\n");
    for (size_t i = 0; i < chart->series.count; i++) {
        const ChartSeries *series = chart->series.items[i];
        for (size_t k = 0; k < series->points.count; k++) {
            const ChartPoint centre = chart_cell_centre(chart, series->points.items[k]);
            text_printf(out, "%.12g,%.12g,", centre.x, centre.y);
            text_add_csv(out, series->title);
            if (chart->panels.count) {
                text_add_char(out, ',');
                text_add_csv(out, chart->panels.items[series->panel]);
            }
            text_add_char(out, '\n');
        }
    }
}

const char *chart_csv(const Chart *chart)
{
    Text out = text_new(chart->arena);
    text_add_csv(&out, axis_label(chart->arena, &chart->x));
    if (chart->kind == CHART_MAP)
        add_cells(chart, &out);
    else
        add_columns(chart, &out);
    return out.chars;
}
