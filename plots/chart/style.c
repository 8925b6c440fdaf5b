/* The colours are from Okabe and Ito's and Paul Tol's schemes for colour-blind readers. The three
 * tables for lines have coprime lengths, so no combination comes round again in a readable chart.
 */
#include "plots/chart/style.h"

static const char *const LINE_COLOURS[] = {"#0072b2", "#d55e00", "#009e73", "#222222", "#cc79a7",
                                           "#e69f00", "#56b4e9", "#882255", "#999933", "#332288"};
static const char *const DASHES[] = {"", "7,4", "2,2", "9,3,2,3", "14,5", "4,6", "9,3,2,3,2,3"};
static const int MARKERS[] = {7, 5, 9, 13, 11, 6, 4, 8, 12, 2, 10, 1, 3};

/* Dark and light by turns. */
static const char *const FILL_COLOURS[] = {"#33669a", "#eecc66", "#117733", "#99ddff",
                                           "#882255", "#ffaabb", "#332288", "#bbcc33",
                                           "#994f00", "#dddddd", "#555555", "#99ddcc"};

/* More lines than this are hard to follow by their dashes alone. */
enum { LINES_TOLD_BY_DASHES = 4 };

const char *style_line_colour(size_t family)
{
    return LINE_COLOURS[family % COUNT_OF(LINE_COLOURS)];
}

const char *style_dashes(size_t index)
{
    return DASHES[index % COUNT_OF(DASHES)];
}

bool series_has_partner(const Chart *chart, const ChartSeries *series)
{
    for (size_t i = 0; i < chart->series.count; i++) {
        const ChartSeries *other = chart->series.items[i];
        if (other->kind != series->kind && other->family == series->family &&
            other->variant == series->variant)
            return true;
    }
    return false;
}

LineStyle style_of_line(const Chart *chart, const ChartSeries *series)
{
    bool has_variants = false, has_other_families = false;
    size_t lines = 0;
    for (size_t i = 0; i < chart->series.count; i++) {
        const ChartSeries *other = chart->series.items[i];
        if (other->kind != SERIES_LINE)
            continue;
        has_variants |= other->variant > 0;
        has_other_families |= other->family != series->family;
        lines += other->panel == series->panel;
    }
    const bool needs_beads = has_other_families && (has_variants || lines > LINES_TOLD_BY_DASHES);
    return (LineStyle){.colour = style_line_colour(series->family),
                       .dashes = style_dashes(has_variants ? series->variant : series->family),
                       .marker = MARKERS[series->family % COUNT_OF(MARKERS)],
                       .is_beaded = series->kind == SERIES_LINE && needs_beads &&
                                    !series_has_partner(chart, series)};
}

FillStyle style_of_fill(size_t family)
{
    return (FillStyle){FILL_COLOURS[family % COUNT_OF(FILL_COLOURS)],
                       family % 2 ? "#000000" : "#ffffff"};
}
