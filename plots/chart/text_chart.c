/* gnuplot's dumb terminal draws the frame and the marks. Every kind of chart becomes points, marked
 * with a character for each series. The words around the frame are written here, where their
 * length does not squeeze the plot. */
#include "plots/chart/text_chart.h"

#include "plots/chart/gnuplot.h"
#include "plots/chart/layout.h"
#include "support/terminal.h"

#include <math.h>
#include <string.h>

enum { ROWS = 22, LONGEST_CATEGORY = 20 };

static const char GLYPHS[] = "*ox#=%&$~abcdefghijklmnpqrstuvwyzABCDEFGHIJKLMNPQRSTUVWYZ";

typedef struct {
    const Chart *chart;
    Scale across, upward;
    int columns, rows;
    Text script;
} Sketch;

/* A series takes the glyph of the entry in the legend that stands for it. Points that belong to a
 * line have their own, or they would be lost in it. */
static char glyph_of(const Chart *chart, const ChartSeries *series)
{
    size_t entry = 0;
    for (size_t i = 0; i < chart->series.count; i++) {
        const ChartSeries *other = chart->series.items[i];
        if (!series_is_in_legend(chart, i))
            continue;
        if (other->family == series->family && other->variant == series->variant &&
            other->kind == series->kind)
            return GLYPHS[entry % (sizeof GLYPHS - 1)];
        entry++;
    }
    return 'O';
}

static void add_mark(Sketch *sketch, ChartPoint point)
{
    if (axis_can_show(&sketch->across.axis, point.x) &&
        axis_can_show(&sketch->upward.axis, point.y))
        text_printf(&sketch->script, "%.12g %.12g\n", point.x, point.y);
}

/* Marks the straight way between two points, closely enough to leave no cell out. */
static void add_stroke(Sketch *sketch, ChartPoint from, ChartPoint to)
{
    const Axis *across = &sketch->across.axis, *upward = &sketch->upward.axis;
    const ChartPoint start = {axis_fraction(across, from.x), axis_fraction(upward, from.y)};
    const ChartPoint way = {axis_fraction(across, to.x) - start.x,
                            axis_fraction(upward, to.y) - start.y};
    const double cells = fmax(fabs(way.x) * sketch->columns, fabs(way.y) * sketch->rows);
    const int steps = isfinite(way.x + way.y) ? (int)fmin(ceil(cells), 2 * sketch->columns) : 0;
    for (int step = 0; step < steps; step++)
        add_mark(sketch, (ChartPoint){axis_value(across, start.x + way.x * step / steps),
                                      axis_value(upward, start.y + way.y * step / steps)});
}

static void add_marks_of_point(Sketch *sketch, size_t index, size_t at)
{
    const Chart *chart = sketch->chart;
    const ChartSeries *series = chart->series.items[index];
    const ChartPoint point = series->points.items[at];
    if (chart->kind == CHART_CURVES) {
        add_mark(sketch, point);
        if (series->kind == SERIES_LINE && at > 0)
            add_stroke(sketch, series->points.items[at - 1], point);
    } else if (chart->kind == CHART_MAP) {
        add_mark(sketch, chart_cell_centre(chart, point));
    } else {
        const bool is_bar = chart->kind == CHART_BARS;
        const double floor = (is_bar ? &sketch->across : &sketch->upward)->axis.low;
        const Band band = stacked_band(chart, index, at);
        const double low = fmax(floor, band.low), high = band.high;
        if (low < high)
            add_stroke(sketch, is_bar ? (ChartPoint){low, -point.x} : (ChartPoint){point.x, low},
                       is_bar ? (ChartPoint){high, -point.x} : (ChartPoint){point.x, high});
    }
}

static bool draw_panel(Sketch *sketch, size_t panel, Text *out, Diagnostics *diagnostics)
{
    const Chart *chart = sketch->chart;
    Text *script = &sketch->script, plot = text_new(chart->arena);
    *script = text_new(chart->arena);
    text_printf(script,
                "set encoding utf8\nset terminal dumb nofeed noenhanced size %d,%d\n"
                "unset key\nset border 3\nset tics out nomirror scale 0\nset tmargin 0\n",
                sketch->columns, sketch->rows);
    gnuplot_set_scale(script, 'x', &sketch->across);
    gnuplot_set_scale(script, 'y', &sketch->upward);
    for (size_t i = 0; i < chart->series.count; i++) {
        const ChartSeries *series = chart->series.items[i];
        if (series->panel != panel)
            continue;
        text_printf(script, "$series%zu << EOD\n", i);
        for (size_t at = 0; at < series->points.count; at++)
            add_marks_of_point(sketch, i, at);
        text_add(script, "EOD\n");
        text_printf(&plot, ", $series%zu with points pointtype \"%c\"", i, glyph_of(chart, series));
    }
    text_printf(script, "plot NaN%s\n", plot.chars);
    return gnuplot_run(script->chars, out, diagnostics);
}

/* Drops form feeds, empty lines, and spaces at the ends of lines. */
static void add_lines(Text *out, const char *text)
{
    while (*text) {
        text += *text == '\f';
        const size_t length = strcspn(text, "\n");
        size_t kept = length;
        while (kept > 0 && text[kept - 1] == ' ')
            kept--;
        terminal_add_printable(out, text, kept);
        text_repeat(out, '\n', kept > 0);
        text += length + (text[length] == '\n');
    }
}

static void add_legend(const Chart *chart, Text *out)
{
    for (size_t i = 0; i < chart->series.count; i++) {
        const ChartSeries *series = chart->series.items[i];
        if (series_is_in_legend(chart, i))
            add_lines(out, arena_printf(chart->arena, "  %c  %s", glyph_of(chart, series),
                                        series->title));
    }
}

static Sketch sketch_of(const Chart *chart, int columns)
{
    Sketch sketch = {.chart = chart,
                     .across = scale_across(chart, (size_t)columns / 14),
                     .upward = scale_upward(chart, 6),
                     .columns = columns,
                     .rows =
                         chart->kind == CHART_BARS ? 2 * (int)chart->categories.count + 3 : ROWS};
    for (size_t i = 0; i < sketch.upward.ticks.count; i++) {
        Tick *tick = &sketch.upward.ticks.items[i];
        tick->label = text_shortened(chart->arena, tick->label, LONGEST_CATEGORY);
    }
    return sketch;
}

bool chart_in_characters(const Chart *chart, int columns, Text *out, Diagnostics *diagnostics)
{
    Arena *arena = chart->arena;
    Sketch sketch = sketch_of(chart, columns);
    const char *across = axis_label(arena, &sketch.across.axis);
    add_lines(out, chart->title ? chart->title : "");
    for (size_t i = 0; i < chart->notes.count; i++)
        add_lines(out, chart->notes.items[i]);
    for (size_t panel = 0; panel == 0 || panel < chart->panels.count; panel++) {
        Text drawing = text_new(arena);
        if (!draw_panel(&sketch, panel, &drawing, diagnostics))
            return false;
        text_add_char(out, '\n');
        add_lines(out, chart->panels.count ? chart->panels.items[panel] : "");
        add_lines(out, axis_label(arena, &sketch.upward.axis));
        add_lines(out, drawing.chars);
        add_lines(out, arena_printf(arena, "%*s", (columns + (int)strlen(across)) / 2, across));
    }
    text_add_char(out, '\n');
    add_legend(chart, out);
    return true;
}
