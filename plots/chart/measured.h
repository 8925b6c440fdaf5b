/* A user's measured times, from any table that formulas/table/ reads, as points on a chart of
 * times:
 *
 *     N,insertion (ms),shell (ms)
 *     1000,5.1,0.9
 *
 * The column headed by the name that varies is x. Each column of times is a series, and a column
 * such as "source" splits the rows into series too. */
#ifndef PLOTS_CHART_MEASURED_H
#define PLOTS_CHART_MEASURED_H

#include "formulas/machine/unit.h"
#include "formulas/workspace.h"
#include "plots/chart/chart.h"

/* Reads each file. Times are converted to `unit`. A series named like a line takes that line's
 * colour. Returns false after reporting errors. */
bool chart_add_measured(const Workspace *work, Chart *chart, Unit unit, NameList paths);

#endif
