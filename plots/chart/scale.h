/* The ranges and ticks of a chart's axes. They are chosen here and not by gnuplot, so that panels
 * share them and the layout knows how wide their labels are. */
#ifndef PLOTS_CHART_SCALE_H
#define PLOTS_CHART_SCALE_H

#include "plots/chart/chart.h"

typedef struct {
    double value;
    const char *label;
} Tick;

typedef struct {
    Axis axis; /* low is less than high */
    VECTOR(Tick) ticks;
} Scale;

/* As drawn: bars lie on their sides, so their values run across. */
Scale scale_across(const Chart *chart, size_t most_ticks);
Scale scale_upward(const Chart *chart, size_t most_ticks);

/* The characters in the longest label. */
size_t scale_label_width(const Scale *scale);

typedef struct {
    double low, high;
} Band;

/* What a series covers at one point of a stack or bar, on top of the earlier ones in its panel. */
Band stacked_band(const Chart *chart, size_t series, size_t point);

/* A number for a label, to about four digits: 0.25, 1250000, 2.5e9. */
const char *number_label(Arena *arena, double value);

#endif
