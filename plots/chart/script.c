/* The script has three parts: settings, data blocks, and a plot command per panel. The layout
 * places everything, so SVG, PNG and PDF differ only in the line that sets the terminal. */
#include "plots/chart/script.h"

#include "plots/chart/gnuplot.h"
#include "plots/chart/style.h"

#include <string.h>

enum { BEADS_PER_LINE = 7, PIXELS_PER_INCH = 96 };

static const char *quoted(const Script *script, const char *text)
{
    return gnuplot_string(script->chart->arena, text);
}

static const char *on_screen(const Script *script, ChartPoint place)
{
    return arena_printf(script->chart->arena, "screen %.4f, screen %.4f",
                        place.x / script->layout->width, 1 - place.y / script->layout->height);
}

const char *script_open_block(Script *script, size_t series)
{
    const char *name = arena_printf(script->chart->arena, "$series%zu", series + 1);
    const char *title = script->chart->series.items[series]->title;
    text_printf(&script->data, "\n# %s\n%s << EOD\n", quoted(script, title ? title : ""), name);
    return name;
}

void script_add_clause(Script *script, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_add(&script->clauses, ", \\\n    ");
    text_add(&script->clauses, arena_vprintf(script->chart->arena, format, arguments));
    va_end(arguments);
}

/* ---- Lines and points ---- */

static const char *stroke(const Script *script, LineStyle style)
{
    Arena *arena = script->chart->arena;
    return arena_printf(arena, "linecolor \"%s\" linewidth 2 dashtype %s", style.colour,
                        *style.dashes ? arena_printf(arena, "(%s)", style.dashes) : "solid");
}

static const char *marker(const Script *script, LineStyle style, bool is_measured)
{
    return arena_printf(script->chart->arena, "pointtype %d pointsize %s*marks", style.marker,
                        is_measured ? "1" : "0.8");
}

static const char *points(const Script *script, LineStyle style, bool is_measured)
{
    return arena_printf(script->chart->arena, "points linecolor \"%s\" linewidth 2 %s",
                        style.colour, marker(script, style, is_measured));
}

static bool is_shown(const Chart *chart, const ChartSeries *series, size_t at)
{
    return at < series->points.count && chart_can_show(chart, series->points.items[at]);
}

/* A blank row breaks the line. Returns the number of points written. */
static size_t add_rows(Script *script, const ChartSeries *series)
{
    size_t written = 0;
    for (size_t i = 0; i < series->points.count; i++) {
        const ChartPoint point = series->points.items[i];
        if (!is_shown(script->chart, series, i))
            continue;
        text_printf(&script->data, "%s%.12g %.12g\n",
                    written && !is_shown(script->chart, series, i - 1) ? "\n" : "", point.x,
                    point.y);
        written++;
    }
    text_add(&script->data, "EOD\n");
    return written;
}

/* A line would not show where it has only single points between gaps. */
static bool has_neighbours(const Chart *chart, const ChartSeries *series)
{
    for (size_t i = 0; i < series->points.count; i++)
        if (is_shown(chart, series, i) && is_shown(chart, series, i + 1))
            return true;
    return false;
}

static void draw_band(Script *script, size_t index, LineStyle style)
{
    const ChartSeries *series = script->chart->series.items[index], *top = series->band_top;
    size_t rows = 0;
    text_printf(&script->data, "\n$band%zu << EOD\n", index + 1);
    for (size_t i = 0; i < series->points.count; i++) {
        const bool is_both = is_shown(script->chart, series, i) && is_shown(script->chart, top, i);
        if (is_both)
            text_printf(&script->data, "%.12g %.12g %.12g\n", series->points.items[i].x,
                        series->points.items[i].y, top->points.items[i].y);
        else if (rows && is_shown(script->chart, series, i - 1) &&
                 is_shown(script->chart, top, i - 1))
            text_add_char(&script->data, '\n');
        rows += is_both;
    }
    text_add(&script->data, "EOD\n");
    if (rows > 1)
        script_add_clause(script,
                          "$band%zu using 1:2:3 with filledcurves fillcolor \"%s\" "
                          "fillstyle transparent solid 0.15 noborder",
                          index + 1, style.colour);
}

static void draw_curve(Script *script, size_t index)
{
    const ChartSeries *series = script->chart->series.items[index];
    const LineStyle style = style_of_line(script->chart, series);
    if (series->band_top)
        draw_band(script, index, style);
    const char *block = script_open_block(script, index);
    const size_t rows = add_rows(script, series);
    if (rows == 0)
        return;
    if (series->kind == SERIES_POINTS || !has_neighbours(script->chart, series)) {
        script_add_clause(script, "%s with %s", block, points(script, style, true));
        return;
    }
    script_add_clause(script, "%s with lines %s", block, stroke(script, style));
    /* Beads are staggered, so that lines that coincide all show. */
    const size_t interval = rows / BEADS_PER_LINE + 1;
    if (style.is_beaded)
        script_add_clause(script, "%s every %zu::%zu with %s", block, interval,
                          (3 + 11 * series->family) % interval, points(script, style, false));
}

/* ---- The legend ---- */

static const char *sample_of(const Script *script, const ChartSeries *series)
{
    Arena *arena = script->chart->arena;
    if (script->chart->kind != CHART_CURVES)
        return arena_printf(arena, "boxes fillcolor \"%s\" fillstyle solid noborder",
                            style_of_fill(series->family).colour);
    const LineStyle style = style_of_line(script->chart, series);
    if (series->kind == SERIES_POINTS)
        return points(script, style, true);
    if (!style.is_beaded && !series_has_partner(script->chart, series))
        return arena_printf(arena, "lines %s", stroke(script, style));
    return arena_printf(arena, "linespoints %s %s", stroke(script, style),
                        marker(script, style, !style.is_beaded));
}

static void draw_legend(Script *script)
{
    for (size_t i = 0; i < script->layout->legend.count; i++) {
        const LegendEntry *entry = &script->layout->legend.items[i];
        script_add_clause(script, "keyentry with %s title %s at %s",
                          sample_of(script, entry->series), quoted(script, entry->title),
                          on_screen(script, (ChartPoint){entry->place.x - 6, entry->place.y}));
    }
}

/* ---- Panels ---- */

static void add_captions(Script *script)
{
    for (size_t i = 0; i < script->layout->captions.count; i++) {
        const Caption *caption = &script->layout->captions.items[i];
        text_printf(&script->labels, "set label %s at %s font \",%d\" textcolor \"%s\"\n",
                    quoted(script, caption->text), on_screen(script, caption->place),
                    caption->font_size,
                    caption->font_size == TITLE_FONT_SIZE ? "#000000" : "#555555");
    }
}

static void add_centred(Script *script, const char *text, double room, ChartPoint place, int angle)
{
    const char *fitted = text_shortened(script->chart->arena, text, (size_t)(room / 6.5));
    if (*text)
        text_printf(&script->labels, "set label %s at %s center rotate by %d\n",
                    quoted(script, fitted), on_screen(script, place), angle);
}

static void add_frame(Script *script, size_t panel)
{
    const Layout *layout = script->layout;
    Arena *arena = script->chart->arena;
    const Box box = layout->panels.items[panel];
    const double middle = box.left + box.width / 2, bottom = box.top + box.height;
    text_printf(&script->labels,
                "set margins at screen %.4f, at screen %.4f, at screen %.4f, at screen %.4f\n",
                box.left / layout->width, (box.left + box.width) / layout->width,
                1 - bottom / layout->height, 1 - box.top / layout->height);
    add_centred(script, axis_label(arena, &layout->across.axis), box.width + 30,
                (ChartPoint){middle, bottom + 38}, 0);
    if (script->chart->panels.count)
        add_centred(script, script->chart->panels.items[panel], box.width + 30,
                    (ChartPoint){middle, box.top - 12}, 0);
    Scale upward = layout->upward;
    if (panel % layout->panel_columns == 0) {
        add_centred(script, axis_label(arena, &upward.axis), box.height,
                    (ChartPoint){22, box.top + box.height / 2}, 90);
    } else {
        upward.ticks.items = ARENA_ARRAY(arena, Tick, upward.ticks.count);
        for (size_t i = 0; i < upward.ticks.count; i++)
            upward.ticks.items[i] = (Tick){layout->upward.ticks.items[i].value, ""};
    }
    gnuplot_set_scale(&script->labels, 'y', &upward);
}

static void draw_panel(Script *script, size_t panel, Text *plots)
{
    static void (*const drawers[])(Script *, size_t) = {[CHART_CURVES] = draw_curve,
                                                        [CHART_STACK] = draw_area,
                                                        [CHART_BARS] = draw_bars,
                                                        [CHART_MAP] = draw_region};
    const Chart *chart = script->chart;
    script->labels = text_new(chart->arena);
    script->clauses = text_new(chart->arena);
    add_frame(script, panel);
    for (size_t i = 0; i < chart->series.count; i++)
        if (chart->series.items[i]->panel == panel)
            drawers[chart->kind](script, i);
    if (panel == 0) {
        add_captions(script);
        draw_legend(script);
    }
    /* NaN draws nothing, and lets a panel without data have its frame. */
    text_printf(plots, "\nunset label\n%splot NaN%s\n", script->labels.chars,
                script->clauses.chars);
}

/* ---- Settings ---- */

/* Each terminal has its own idea of the size of a font, a line, a marker and a legend's sample. */
static void set_terminal(Text *out, PictureFormat format, const Layout *layout)
{
    static const struct {
        double marker, sample;
    } SIZES[] = {[PICTURE_SVG] = {0.9, 3}, [PICTURE_PNG] = {2.5, 5}, [PICTURE_PDF] = {0.8, 5}};
    const double width = layout->width, height = layout->height;
    if (format == PICTURE_SVG)
        text_printf(out, "set terminal svg size %.0f,%.0f dynamic", width, height);
    else if (format == PICTURE_PNG)
        text_printf(out, "set terminal pngcairo size %.0f,%.0f fontscale 1.5 linewidth 2 dl 2",
                    2 * width, 2 * height);
    else
        text_printf(out, "set terminal pdfcairo size %.3fin,%.3fin fontscale 0.5625 dl 2",
                    width / PIXELS_PER_INCH, height / PIXELS_PER_INCH);
    text_printf(out,
                " font \"Arial,%d\" noenhanced background \"#ffffff\"\n"
                "marks = %g\nset key Left reverse samplen %g noautotitle\n",
                FONT_SIZE, SIZES[format].marker, SIZES[format].sample);
}

static void add_settings(Text *out, const Chart *chart, const Layout *layout)
{
    text_add(out, "set border 3 linecolor \"#555555\"\n"
                  "set tics out nomirror scale 0.5 textcolor \"#222222\"\n"
                  "set xtics offset 0, 0.3\n"
                  "set clip two\n");
    if (chart->kind != CHART_MAP)
        text_printf(out, "set grid xtics %s back linetype 1 linecolor \"#e4e4e4\"\n",
                    chart->kind == CHART_BARS ? "noytics" : "ytics");
    gnuplot_set_scale(out, 'x', &layout->across);
}

const char *chart_script(const Chart *chart, PictureFormat format, int width, const char *output)
{
    Arena *arena = chart->arena;
    const Layout layout = layout_chart(chart, width);
    Script script = {.chart = chart, .layout = &layout, .data = text_new(arena)};
    Text out = text_new(arena), plots = text_new(arena);
    for (size_t panel = 0; panel < layout.panels.count; panel++)
        draw_panel(&script, panel, &plots);
    text_add(&out, "# Made by timeformula, for gnuplot 5.4 or later. It needs no other file.\n"
                   "set encoding utf8\n");
    set_terminal(&out, format, &layout);
    if (output)
        text_printf(&out, "set output %s\n", gnuplot_file_name(arena, output));
    add_settings(&out, chart, &layout);
    text_printf(&out, "%s\nset multiplot\n%sunset multiplot\nunset output\n", script.data.chars,
                plots.chars);
    return out.chars;
}
