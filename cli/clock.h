/* The two halves of `clock`. Each runs the program, and prints and delivers its formula. */
#ifndef CLI_CLOCK_H
#define CLI_CLOCK_H

#include "cli/command.h"
#include "measure/clock/clocked_program.h"

extern const Option option_pascal_flags, option_seconds;

Status clock_on_host(Context *context, ClockedProgram *program);

#endif
