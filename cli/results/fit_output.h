/* What the commands that fit a table print, draw and write. */
#ifndef CLI_RESULTS_FIT_OUTPUT_H
#define CLI_RESULTS_FIT_OUTPUT_H

#include "cli/output.h"
#include "measure/fit/fit.h"
#include "plots/chart/chart.h"

extern const Option option_table, option_fit_chart;

/* Whether the files that those two options name can be written without replacing an input or each
 * other. Ask before the work. */
bool fitted_outputs_are_safe(Context *context);

/* Writes the table and the chart, if they are asked for, and reports the fit in the format. */
Status fitted_deliver(Context *context, const Fit *fit, const Machine *machine);

/* For "-", the table takes the place of what was printed. False after reporting. */
bool machine_save(Context *context, const Machine *machine, const char *path);
json_t *accuracy_json(Accuracy accuracy);

#endif
