/* How series are told apart. Colour never does it alone: lines also differ in dashes or markers,
 * and neighbouring fills in lightness, so that a chart survives grey print and colour blindness. */
#ifndef PLOTS_CHART_STYLE_H
#define PLOTS_CHART_STYLE_H

#include "plots/chart/chart.h"

/* Colours are "#rrggbb". Dashes are lengths on and off, as "8,4", and "" is a solid line. */
const char *style_line_colour(size_t family);
const char *style_dashes(size_t index);

typedef struct {
    const char *colour, *dashes;
    int marker;     /* gnuplot's point type */
    bool is_beaded; /* a line that carries its marker at intervals */
} LineStyle;

LineStyle style_of_line(const Chart *chart, const ChartSeries *series);

/* Whether these points belong to a line, or this line has points. */
bool series_has_partner(const Chart *chart, const ChartSeries *series);

typedef struct {
    const char *colour;
    const char *ink; /* for text on it */
} FillStyle;

FillStyle style_of_fill(size_t family);

#endif
