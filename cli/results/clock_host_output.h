/* What `clock` says of a formula for this computer. */
#ifndef CLI_RESULTS_CLOCK_HOST_OUTPUT_H
#define CLI_RESULTS_CLOCK_HOST_OUTPUT_H

#include "cli/command.h"
#include "measure/clock/host/host_model.h"

typedef struct {
    const ClockedProgram *program;
    const Measurements *measurements;
    const HostModel *model;
    ClockFormula *formula; /* which gets its notes here */
    NameList flags;
} HostResult;

/* Warns of what makes it less sure, prints it, and writes its files. */
Status clock_host_deliver(Context *context, const HostResult *result);

#endif
