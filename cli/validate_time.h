/* validate --time: its own options, and its results as tables, JSON and a chart. */
#ifndef CLI_VALIDATE_TIME_H
#define CLI_VALIDATE_TIME_H

#include "cli/command.h"
#include "measure/validate/timed_compactors.h"

extern const Option option_time, option_repeats, option_time_machine, option_time_chart,
    option_save_table;

#define TIME_OPTIONS                                                                               \
    &option_time, &option_repeats, &option_time_machine, &option_time_chart, &option_save_table

/* False after reporting one of those options without --time, or one of `untimed`, which ends with
 * NULL, with it. */
bool time_options_agree(Context *context, const Option *const *untimed);

/* The compactors to show and the heaps must be filled in. */
Status validate_time(Context *context, TimingOptions *options);

#endif
