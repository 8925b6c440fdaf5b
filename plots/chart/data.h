/* A chart's numbers as CSV. */
#ifndef PLOTS_CHART_DATA_H
#define PLOTS_CHART_DATA_H

#include "plots/chart/chart.h"

/* The first column is x, or a bar's category. Each series has a column, headed by its title and
 * unit, which is empty in a gap. A map has a row per cell: x, y and the region. */
const char *chart_csv(const Chart *chart);

#endif
