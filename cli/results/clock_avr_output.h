/* What `clock` says of a formula for an AVR. */
#ifndef CLI_RESULTS_CLOCK_AVR_OUTPUT_H
#define CLI_RESULTS_CLOCK_AVR_OUTPUT_H

#include "cli/command.h"
#include "measure/clock/avr/avr_formula.h"

typedef struct {
    const ClockedProgram *program;
    AvrTarget target;
    NameList flags;
    AvrFormula *formula; /* which gets its notes here */
} AvrResult;

/* Prints it, and writes its files. */
Status clock_avr_deliver(Context *context, const AvrResult *result);

#endif
