/* The options that `plot` and `report` share. */
#ifndef CLI_CHARTING_H
#define CLI_CHARTING_H

#include "cli/inputs.h"
#include "plots/chart/study.h"

extern const Option option_chart_vary, option_chart_each, option_log, option_points, option_title;

#define CHART_OPTIONS                                                                              \
    &option_chart_vary, &option_chart_each, &option_log, &option_points, &option_title

/* False after reporting. It also makes sure that -o replaces no input. */
bool read_chart_request(Context *context, ChartRequest *request);

#endif
