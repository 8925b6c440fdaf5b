/* Where the parts of a picture go, in pixels from its top left corner: the title and notes, a grid
 * of panels, then the legend. The height grows to hold them, so nothing is overprinted. */
#ifndef PLOTS_CHART_LAYOUT_H
#define PLOTS_CHART_LAYOUT_H

#include "plots/chart/scale.h"

enum { FONT_SIZE = 13, TITLE_FONT_SIZE = 16, NOTE_FONT_SIZE = 12 };

typedef struct {
    double left, top, width, height;
} Box;

typedef struct {
    const char *text;
    int font_size;
    ChartPoint place; /* of its left end */
} Caption;

typedef struct {
    const ChartSeries *series;
    const char *title; /* shortened if the picture is too narrow for it */
    ChartPoint place;  /* of the left end of its title; the sample is before that */
} LegendEntry;

typedef struct {
    double width, height;
    Scale across, upward;
    VECTOR(Caption) captions;
    VECTOR(Box) panels; /* the frame of each plot; there is at least one */
    size_t panel_columns;
    VECTOR(LegendEntry) legend;
} Layout;

Layout layout_chart(const Chart *chart, double width);

/* An estimate, a little generous for the usual sans-serif fonts. */
double text_pixels(const char *text, int font_size);

/* Whether the series has an entry of its own in the legend. */
bool series_is_in_legend(const Chart *chart, size_t index);

/* The text, with its middle replaced by "..." if it has more than `most` characters. */
const char *text_shortened(Arena *arena, const char *text, size_t most);

#endif
