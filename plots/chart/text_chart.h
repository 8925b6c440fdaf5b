/* A chart drawn in characters, for a terminal. */
#ifndef PLOTS_CHART_TEXT_CHART_H
#define PLOTS_CHART_TEXT_CHART_H

#include "plots/chart/chart.h"

/* Appends the title, notes, plots and legend. Reports its failure. */
bool chart_in_characters(const Chart *chart, int columns, Text *out, Diagnostics *diagnostics);

#endif
