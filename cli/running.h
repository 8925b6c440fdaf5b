/* The options of the commands that run a user's program. */
#ifndef CLI_RUNNING_H
#define CLI_RUNNING_H

#include "cli/command.h"
#include "measure/instrument/counting.h"

extern const Option option_input, option_input_text, option_argument, option_timeout;

#define RUN_OPTIONS &option_input, &option_input_text, &option_argument, &option_timeout

/* With neither kind of --input, the program shares our standard input. False after reporting. */
bool read_run_options(Context *context, RunOptions *options);

#endif
