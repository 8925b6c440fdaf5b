/* The two halves of `clock`. Each runs the program, and prints and delivers its formula. */
#ifndef CLI_CLOCK_H
#define CLI_CLOCK_H

#include "cli/command.h"
#include "measure/clock/clocked_program.h"

extern const Option option_pascal_flags, option_seconds, option_target, option_hertz;

Status clock_on_host(Context *context, ClockedProgram *program);
Status clock_on_avr(Context *context, ClockedProgram *program);

/* Has C read with the widths and the headers of --target, if that is given. False after reporting
 * options that do not go together. */
bool read_as_for_target(Context *context);

#endif
