/* Times along the range that varies, with the reasons for their gaps. */
#ifndef PLOTS_CHART_TRACE_H
#define PLOTS_CHART_TRACE_H

#include "plots/chart/sampling.h"
#include "plots/chart/study.h"

/* By case. */
Samplers *study_samplers(const Workspace *work, const Study *study);
/* Whether any case must be sampled at whole numbers of this range. */
bool study_needs_whole(const Study *study, const Samplers *samplers, size_t range);

/* The points and poles of each case, all at the same values of x. Adds to `gaps` the reason for
 * each gap that is wide enough to see. */
ChartSeries *trace_study(const Workspace *work, const Study *study, const Samplers *samplers,
                         NameList *gaps);

/* Adds the reason why there is no time at a place, unless it is there already. */
void gaps_explain(const Workspace *work, NameList *gaps, const Samplers *samplers,
                  SamplePoint place);

/* Notes the reasons on the chart and returns it; or, if it shows nothing, reports them. */
Chart *chart_with_gaps(const Workspace *work, Chart *chart, NameList gaps);

#endif
