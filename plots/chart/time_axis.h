/* Choosing the unit of a chart's times, so that its axis reads 15 s and not 1.5e7 us. */
#ifndef PLOTS_CHART_TIME_AXIS_H
#define PLOTS_CHART_TIME_AXIS_H

#include "formulas/machine/unit.h"
#include "plots/chart/chart.h"

/* Converts a finished chart whose times are in `own`. What has no other unit, as cycles have not,
 * is counted in millions or billions if need be. A map is left alone. */
void chart_suit_time_axis(Chart *chart, Unit own);

#endif
