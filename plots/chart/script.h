/* A chart as a gnuplot script that holds its own data. */
#ifndef PLOTS_CHART_SCRIPT_H
#define PLOTS_CHART_SCRIPT_H

#include "plots/chart/layout.h"

typedef enum { PICTURE_SVG, PICTURE_PNG, PICTURE_PDF } PictureFormat;

/* The script draws into the file `output` of the current folder, or if that is NULL prints. */
const char *chart_script(const Chart *chart, PictureFormat format, int width, const char *output);

/* ---- For the drawers of each kind of chart ---- */

typedef struct {
    const Chart *chart;
    const Layout *layout;
    Text data;    /* the data blocks of all panels */
    Text labels;  /* commands that come before the current panel's plot */
    Text clauses; /* of its plot command */
} Script;

/* Opens the series' data block and returns its name. The caller adds rows to `data`, then "EOD". */
const char *script_open_block(Script *script, size_t series);
void script_add_clause(Script *script, const char *format, ...) PRINTF_LIKE(2, 3);

/* These are in fills.c. */
void draw_area(Script *script, size_t index);
void draw_bars(Script *script, size_t index);
void draw_region(Script *script, size_t index);

#endif
