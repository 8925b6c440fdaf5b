/* The filled charts: stacked areas, bars and the regions of a map. Each part is also named in
 * place where its name fits, so that it can be found without matching colours. */
#include "plots/chart/gnuplot.h"
#include "plots/chart/script.h"
#include "plots/chart/style.h"

#include <math.h>

enum { LABEL_FONT_SIZE = 12, LABEL_HEIGHT = 15, LABEL_PADDING = 8 };

static const double BAR_THICKNESS = 0.68;

static double label_width(const ChartSeries *series)
{
    return text_pixels(series->title ? series->title : "", LABEL_FONT_SIZE) + LABEL_PADDING;
}

/* The place is in fractions of the frame. */
static void name_in_place(Script *script, const ChartSeries *series, ChartPoint place)
{
    if (series->title)
        text_printf(&script->labels,
                    "set label %s at graph %.4f, %.4f center front font \",%d\" textcolor \"%s\"\n",
                    gnuplot_string(script->chart->arena, series->title), place.x, place.y,
                    LABEL_FONT_SIZE, style_of_fill(series->family).ink);
}

/* Cut to the axis's range; NaN in a gap. */
static Band band_at(const Chart *chart, const Axis *axis, size_t series, size_t point)
{
    const Band band = stacked_band(chart, series, point);
    if (!isfinite(band.high))
        return (Band){NAN, NAN};
    return (Band){fmin(fmax(band.low, axis->low), axis->high),
                  fmin(fmax(band.high, axis->low), axis->high)};
}

/* ---- Stacked areas ---- */

/* In fractions of the frame: the level strip that stays inside the area around one point. */
static Band strip_around(const Script *script, size_t index, size_t middle, double half_width)
{
    const ChartSeries *series = script->chart->series.items[index];
    const Axis *across = &script->layout->across.axis, *upward = &script->layout->upward.axis;
    const double centre = axis_fraction(across, series->points.items[middle].x);
    if (centre < half_width || centre > 1 - half_width)
        return (Band){0, 0};
    Band strip = {0, 1};
    for (size_t i = 0; i < series->points.count; i++) {
        if (fabs(axis_fraction(across, series->points.items[i].x) - centre) > half_width)
            continue;
        const Band band = band_at(script->chart, upward, index, i);
        if (isnan(band.low))
            return (Band){0, 0};
        strip.low = fmax(strip.low, axis_fraction(upward, band.low));
        strip.high = fmin(strip.high, axis_fraction(upward, band.high));
    }
    return strip;
}

static void name_area(Script *script, size_t index)
{
    const ChartSeries *series = script->chart->series.items[index];
    const Box frame = script->layout->panels.items[0];
    double thickest = LABEL_HEIGHT / frame.height;
    ChartPoint place = {NAN, NAN};
    for (size_t i = 0; i < series->points.count; i++) {
        const Band strip = strip_around(script, index, i, label_width(series) / frame.width / 2);
        if (strip.high - strip.low > thickest) {
            thickest = strip.high - strip.low;
            place =
                (ChartPoint){axis_fraction(&script->layout->across.axis, series->points.items[i].x),
                             (strip.low + strip.high) / 2};
        }
    }
    if (!isnan(place.x))
        name_in_place(script, series, place);
}

void draw_area(Script *script, size_t index)
{
    const ChartSeries *series = script->chart->series.items[index];
    const char *block = script_open_block(script, index);
    bool in_gap = true;
    for (size_t i = 0; i < series->points.count; i++) {
        const Band band = band_at(script->chart, &script->layout->upward.axis, index, i);
        if (!isnan(band.low))
            text_printf(&script->data, "%.12g %.12g %.12g\n", series->points.items[i].x, band.low,
                        band.high);
        else if (!in_gap)
            text_add_char(&script->data, '\n');
        in_gap = isnan(band.low);
    }
    text_add(&script->data, "EOD\n");
    script_add_clause(script,
                      "%s using 1:2:3 with filledcurves fillcolor \"%s\" fillstyle solid noborder",
                      block, style_of_fill(series->family).colour);
    name_area(script, index);
}

/* ---- Bars and regions, both made of boxes ---- */

static void add_box(Script *script, Band across, Band upward)
{
    text_printf(&script->data, "%.9g %.9g %.9g %.9g\n", across.low, across.high, upward.low,
                upward.high);
}

static void draw_boxes(Script *script, const char *block, const ChartSeries *series,
                       const char *border)
{
    text_add(&script->data, "EOD\n");
    script_add_clause(script,
                      "%s using 1:3:1:2:3:4 with boxxyerror fillcolor \"%s\" fillstyle solid "
                      "border linecolor \"%s\"",
                      block, style_of_fill(series->family).colour, border);
}

static void add_total(Script *script, size_t bar)
{
    Arena *arena = script->chart->arena;
    const double total = stacked_band(script->chart, script->chart->series.count - 1, bar).high;
    if (axis_can_show(&script->layout->across.axis, total))
        text_printf(&script->labels, "set label \"%s\" at %.9g, %.0f offset 0.6, 0 front\n",
                    number_label(arena, total), total, -(double)bar);
}

void draw_bars(Script *script, size_t index)
{
    const ChartSeries *series = script->chart->series.items[index];
    const Axis *across = &script->layout->across.axis;
    const char *block = script_open_block(script, index);
    for (size_t bar = 0; bar < series->points.count; bar++) {
        const Band band = band_at(script->chart, across, index, bar);
        const double level = -series->points.items[bar].x;
        if (index + 1 == script->chart->series.count)
            add_total(script, bar);
        if (!(band.low < band.high))
            continue;
        add_box(script, band, (Band){level - BAR_THICKNESS / 2, level + BAR_THICKNESS / 2});
        const double left = axis_fraction(across, band.low);
        const double right = axis_fraction(across, band.high);
        if ((right - left) * script->layout->panels.items[0].width >= label_width(series))
            name_in_place(script, series,
                          (ChartPoint){(left + right) / 2,
                                       axis_fraction(&script->layout->upward.axis, level)});
    }
    draw_boxes(script, block, series, "#ffffff");
}

/* How many of the region's cells lie on both sides of one, in steps of (dx, dy). */
static double clearance(const Chart *chart, const bool *owned, ChartPoint cell, long dx, long dy)
{
    for (long reach = 1;; reach++)
        for (long side = -reach; side <= reach; side += 2 * reach) {
            const long x = (long)cell.x + side * dx, y = (long)cell.y + side * dy;
            if (x < 0 || y < 0 || x >= (long)chart->columns || y >= (long)chart->rows ||
                !owned[y * (long)chart->columns + x])
                return (double)reach - 0.5;
        }
}

static void name_region(Script *script, const ChartSeries *series)
{
    const Chart *chart = script->chart;
    const Box frame = script->layout->panels.items[0];
    const double columns = (double)chart->columns, rows = (double)chart->rows;
    bool *owned = ARENA_ARRAY(chart->arena, bool, chart->columns * chart->rows);
    for (size_t i = 0; i < series->points.count; i++)
        owned[(size_t)(series->points.items[i].y * columns + series->points.items[i].x)] = true;
    double roomiest = 0;
    ChartPoint place = {0, 0};
    for (size_t i = 0; i < series->points.count; i++) {
        const ChartPoint cell = series->points.items[i];
        const double width = 2 * clearance(chart, owned, cell, 1, 0) * frame.width / columns;
        const double height = 2 * clearance(chart, owned, cell, 0, 1) * frame.height / rows;
        if (width >= label_width(series) && height >= LABEL_HEIGHT && width * height > roomiest) {
            roomiest = width * height;
            place = (ChartPoint){(cell.x + 0.5) / columns, (cell.y + 0.5) / rows};
        }
    }
    if (roomiest > 0)
        name_in_place(script, series, place);
}

static Band cells_band(const Axis *axis, double first, double last, size_t count)
{
    return (Band){axis_value(axis, first / (double)count),
                  axis_value(axis, (last + 1) / (double)count)};
}

/* Each run of cells in a row is one box, with a border of its own colour to hide the seams. */
void draw_region(Script *script, size_t index)
{
    const Chart *chart = script->chart;
    const ChartSeries *series = chart->series.items[index];
    const ChartPoint *cells = series->points.items;
    const char *block = script_open_block(script, index);
    for (size_t first = 0, last = 0; first < series->points.count; first = ++last) {
        while (last + 1 < series->points.count && cells[last + 1].y == cells[last].y &&
               cells[last + 1].x == cells[last].x + 1)
            last++;
        add_box(script, cells_band(&chart->x, cells[first].x, cells[last].x, chart->columns),
                cells_band(&chart->y, cells[first].y, cells[first].y, chart->rows));
    }
    draw_boxes(script, block, series, style_of_fill(series->family).colour);
    name_region(script, series);
}
