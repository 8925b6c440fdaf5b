/* Linear ticks are multiples of 1, 2 or 5 times a power of ten. Logarithmic ticks are powers of
 * ten, with 2 and 5 between them when there are few. An axis of times starts at zero. */
#include "plots/chart/scale.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double SLACK = 1e-9;
static const double POLE_REACH = 0.02; /* as a share of the width */
static const double PLAIN_FROM = 1e-4, PLAIN_BELOW = 1e7;

static const char *label_with_digits(Arena *arena, double value, int digits, bool may_be_plain)
{
    const double size = fabs(value);
    if (size == 0)
        return "0";
    const char *scientific = arena_printf(arena, "%.*e", digits - 1, value);
    const char *exponent = strchr(scientific, 'e');
    if (!exponent || (may_be_plain && size >= PLAIN_FROM && size < PLAIN_BELOW))
        return arena_printf(arena, "%.12g",
                            size >= 1000 && digits < 7 ? round(value) : strtod(scientific, NULL));
    const char *mantissa = arena_strndup(arena, scientific, (size_t)(exponent - scientific));
    return arena_printf(arena, "%.12ge%ld", strtod(mantissa, NULL), strtol(exponent + 1, NULL, 10));
}

const char *number_label(Arena *arena, double value)
{
    return label_with_digits(arena, value, 4, true);
}

static void add_tick(Arena *arena, Scale *scale, double value)
{
    const double place = axis_fraction(&scale->axis, value);
    /* Even steps are not written in two ways, as 5000000 beside 1e7. */
    const bool may_be_plain = scale->axis.logarithmic || scale->axis.high < PLAIN_BELOW;
    if (place >= -SLACK && place <= 1 + SLACK)
        VECTOR_PUSH(arena, scale->ticks,
                    (Tick){value, label_with_digits(arena, value, 12, may_be_plain)});
}

static double round_step(double span, size_t most_ticks)
{
    const double least = span / (double)most_ticks * (1 - SLACK);
    const double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void add_linear_ticks(Arena *arena, Scale *scale, size_t most_ticks)
{
    const double step = round_step(scale->axis.high - scale->axis.low, most_ticks);
    const double first = floor(scale->axis.low / step);
    for (size_t i = 0; i <= most_ticks + 1; i++)
        add_tick(arena, scale, (first + (double)i) * step);
}

static void add_logarithmic_ticks(Arena *arena, Scale *scale, size_t most_ticks)
{
    const double decades = log10(scale->axis.high) - log10(scale->axis.low);
    if (decades < 1 - SLACK) {
        add_linear_ticks(arena, scale, most_ticks);
        return;
    }
    const int stride = (int)fmax(1, round_step(decades, most_ticks));
    for (int power = (int)floor(log10(scale->axis.low)); power <= log10(scale->axis.high) + SLACK;
         power++) {
        if (power % stride == 0)
            add_tick(arena, scale, pow(10, power));
        if (3 * decades <= (double)most_ticks + 1) {
            add_tick(arena, scale, 2 * pow(10, power));
            add_tick(arena, scale, 5 * pow(10, power));
        }
    }
}

static Scale scale_with_ticks(Arena *arena, Axis axis, size_t most_ticks)
{
    Scale scale = {.axis = axis};
    if (axis.logarithmic)
        add_logarithmic_ticks(arena, &scale, most_ticks);
    else
        add_linear_ticks(arena, &scale, most_ticks);
    return scale;
}

Band stacked_band(const Chart *chart, size_t series, size_t point)
{
    Band band = {0, 0};
    for (size_t i = 0; i <= series; i++) {
        const ChartSeries *layer = chart->series.items[i];
        if (layer->panel == chart->series.items[series]->panel && point < layer->points.count)
            band = (Band){band.high, band.high + layer->points.items[point].y};
    }
    return band;
}

static bool is_near_pole(const Chart *chart, const ChartSeries *series, double x)
{
    for (size_t i = 0; i < series->poles.count; i++)
        if (fabs(axis_fraction(&chart->x, x) - axis_fraction(&chart->x, series->poles.items[i])) <
            POLE_REACH)
            return true;
    return false;
}

/* The axis with the range of its data, which is never empty. */
static Axis spanning_data(const Chart *chart, const Axis *axis)
{
    Axis spanned = *axis;
    spanned.low = INFINITY;
    spanned.high = -INFINITY;
    for (size_t i = 0; i < chart->series.count; i++)
        for (size_t k = 0; k < chart->series.items[i]->points.count; k++) {
            ChartPoint point = chart->series.items[i]->points.items[k];
            if (chart->kind != CHART_CURVES)
                point.y = stacked_band(chart, i, k).high;
            const double value = axis == &chart->x ? point.x : point.y;
            if (axis_can_show(axis, value) &&
                !is_near_pole(chart, chart->series.items[i], point.x)) {
                spanned.low = fmin(spanned.low, value);
                spanned.high = fmax(spanned.high, value);
            }
        }
    if (spanned.low > spanned.high)
        spanned.low = spanned.high = 1;
    if (spanned.high - spanned.low <= SLACK * fabs(spanned.high)) {
        spanned.low -= fabs(spanned.low) / 4;
        spanned.high += spanned.high == 0 ? 1 : fabs(spanned.high) / 4;
    }
    return spanned;
}

static Scale scale_of_values(const Chart *chart, size_t most_ticks)
{
    Axis axis = chart->y;
    if (axis.low < axis.high)
        return scale_with_ticks(chart->arena, axis, most_ticks);
    axis = spanning_data(chart, &chart->y);
    if (axis.logarithmic) {
        const double margin = pow(10, fmin(1, (log10(axis.high) - log10(axis.low)) / 25));
        axis.low /= chart->kind == CHART_BARS ? 2 : margin;
        axis.high *= margin;
    } else {
        const double step = round_step(fmax(axis.high, 0) - fmin(axis.low, 0), most_ticks);
        axis.low = step * floor(fmin(axis.low, 0) / step);
        axis.high = fmax(axis.high, 0) + (fmax(axis.high, 0) - axis.low) / 25;
    }
    return scale_with_ticks(chart->arena, axis, most_ticks);
}

/* The first category is at the top. */
static Scale scale_of_categories(const Chart *chart)
{
    const double count = (double)chart->categories.count;
    Scale scale = {.axis = {.name = "", .low = 0.5 - fmax(count, 1), .high = 0.5}};
    for (size_t i = 0; i < chart->categories.count; i++)
        VECTOR_PUSH(chart->arena, scale.ticks, (Tick){-(double)i, chart->categories.items[i]});
    return scale;
}

Scale scale_across(const Chart *chart, size_t most_ticks)
{
    if (chart->kind == CHART_BARS)
        return scale_of_values(chart, most_ticks);
    const Axis axis = chart->x.low < chart->x.high ? chart->x : spanning_data(chart, &chart->x);
    return scale_with_ticks(chart->arena, axis, most_ticks);
}

Scale scale_upward(const Chart *chart, size_t most_ticks)
{
    return chart->kind == CHART_BARS ? scale_of_categories(chart)
                                     : scale_of_values(chart, most_ticks);
}

size_t scale_label_width(const Scale *scale)
{
    size_t widest = 0;
    for (size_t i = 0; i < scale->ticks.count; i++) {
        const char *label = scale->ticks.items[i].label;
        const size_t width = utf8_width(label, strlen(label));
        widest = width > widest ? width : widest;
    }
    return widest;
}
