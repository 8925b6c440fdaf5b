/* A user's measured times, from a CSV or TSV file, as points on a chart of times:
 *
 *     N,insertion (ms),shell (ms)
 *     1000,5.1,0.9
 *
 * The column headed by the name that varies is x, or else the first column of numbers. The columns
 * whose headings have a unit of time are the series, or else all the other columns of numbers. A
 * column headed "source", "program" or "series" splits the rows into series instead. */
#ifndef PLOTS_CHART_MEASURED_H
#define PLOTS_CHART_MEASURED_H

#include "formulas/machine/unit.h"
#include "formulas/workspace.h"
#include "plots/chart/chart.h"

/* Reads each file. Times are converted to `unit`. A series named like a line takes that line's
 * colour. Returns false after reporting errors. */
bool chart_add_measured(const Workspace *work, Chart *chart, Unit unit, NameList paths);

#endif
