/* One case's time along the range that varies, with the reasons for its gaps. */
#ifndef PLOTS_TRACE_H
#define PLOTS_TRACE_H

#include "plots/gauge.h"
#include "plots/study.h"

/* Fills a series' points and poles. Adds to `gaps` each new reason for a gap. */
void trace_case(const Workspace *work, const Study *study, const Case *one, ChartSeries *series,
                NameList *gaps);

/* Adds the reason why there is no time at a place, unless it is there already. */
void gaps_explain(const Workspace *work, NameList *gaps, const Gauge *gauge, Place place);

/* Notes the reasons on the chart and returns it; or, if it shows nothing, reports them. */
Chart *chart_with_gaps(const Workspace *work, Chart *chart, NameList gaps);

#endif
