/* The options of the commands that run a program at several sizes. */
#ifndef CLI_VARYING_H
#define CLI_VARYING_H

#include "cli/command.h"
#include "measure/check/variation.h"

extern const Option option_values_to_try;

/* --vary, --runs, and the options of running.h. False after reporting. */
bool read_variation(Context *context, long usual_runs, Variation *options);

#endif
