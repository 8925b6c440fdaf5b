/* A chart as plain data, and the ways to write it. Knows nothing of formulas.
 *
 *     Chart *chart = chart_new(arena, CHART_CURVES, "Predicted and measured");
 *     chart->x = (Axis){.name = "cells", .logarithmic = true};
 *     chart->y = (Axis){.name = "time", .unit = "ms"};
 *     ChartSeries *series = chart_add_series(chart, SERIES_POINTS, "measured");
 *     chart_add_point(chart, series, 1000, 2.5);
 *     chart_write(chart, "times.svg", diagnostics);
 *
 * Every string is plain text, and may be the user's: the writers escape it. The chart keeps the
 * caller's strings, and does not copy them. */
#ifndef PLOTS_CHART_CHART_H
#define PLOTS_CHART_CHART_H

#include "support/diagnostics.h"
#include "support/text.h"
#include "support/vector.h"

typedef enum {
    CHART_CURVES, /* lines and points */
    CHART_STACK,  /* areas, each on top of the one before; all have the same values of x */
    CHART_BARS,   /* a bar per category, stacked from the series; x is the category's index */
    CHART_MAP     /* regions of a grid; a point is the column and row of one cell, row by row */
} ChartKind;

typedef struct {
    const char *name;
    const char *unit; /* NULL for none */
    bool logarithmic;
    double low, high; /* if they are equal, the range follows the data */
} Axis;

typedef struct {
    double x, y; /* a y that is not finite is a gap */
} ChartPoint;

typedef enum { SERIES_LINE, SERIES_POINTS } SeriesKind;

/* Series of one family share a colour and a marker, and its variants differ in their dashes. Points
 * of the same family and variant as a line belong to it, and share its entry in the legend. */
typedef struct ChartSeries {
    SeriesKind kind;
    const char *title;
    size_t family; /* at first, a new one for each series */
    size_t variant;
    size_t panel; /* an index into the chart's panels, if it has any */
    VECTOR(ChartPoint) points;
    VECTOR(double) poles;               /* values of x near which the line may run off the chart */
    const struct ChartSeries *band_top; /* NULL, or a line at the same x to shade up to */
} ChartSeries;

typedef struct {
    Arena *arena;
    ChartKind kind;
    const char *title;
    VECTOR(const char *) notes; /* lines under the title: the machine, the assumptions */
    Axis x, y;
    VECTOR(ChartSeries *) series;
    VECTOR(const char *) panels;     /* titles of plots side by side, on the same axes */
    VECTOR(const char *) categories; /* of CHART_BARS */
    size_t columns, rows;            /* of CHART_MAP, whose grid spans the ranges of both axes */
    double plot_height;              /* in pixels; 0 for the usual */
} Chart;

Chart *chart_new(Arena *arena, ChartKind kind, const char *title);
void chart_add_note(Chart *chart, const char *note);
ChartSeries *chart_add_series(Chart *chart, SeriesKind kind, const char *title);
void chart_add_point(Chart *chart, ChartSeries *series, double x, double y);
bool chart_can_show(const Chart *chart, ChartPoint point);
/* The values of x and y in the middle of a map's cell. */
ChartPoint chart_cell_centre(const Chart *chart, ChartPoint cell);

/* "time (ms)" */
const char *axis_label(Arena *arena, const Axis *axis);
/* The value that lies a fraction of the way along the axis's range, and the reverse. */
double axis_value(const Axis *axis, double fraction);
double axis_fraction(const Axis *axis, double value);
/* Whether the value has a place on such an axis: it is finite, and positive if need be. */
bool axis_can_show(const Axis *axis, double value);

#define CHART_EXTENSIONS ".svg, .png, .pdf, .gp or .csv"

/* Whether the path ends in one of CHART_EXTENSIONS. */
bool chart_can_write(const char *path);

/* Adds a picture, a gnuplot script that holds its own data, or that data, as the path's extension
 * says; for a NULL path, the chart in characters. The second writes it to the path. Both report
 * their failure. Only .gp and .csv work without gnuplot. */
bool chart_render(const Chart *chart, const char *path, Text *out, Diagnostics *diagnostics);
bool chart_write(const Chart *chart, const char *path, Diagnostics *diagnostics);

enum { CHART_WIDTH = 800, CHART_NARROW_WIDTH = 400 };

/* The SVG document, laid out for a width in pixels; NULL after reporting why not. */
const char *chart_svg(const Chart *chart, int width, Diagnostics *diagnostics);

#endif
