/* The results of `check`. */
#ifndef CLI_RESULTS_CHECK_OUTPUT_H
#define CLI_RESULTS_CHECK_OUTPUT_H

#include "cli/command.h"
#include "measure/check/check.h"

/* In the context's format. `holds` is whether no prediction was contradicted. */
void checked_print(Context *context, const Check *check, bool holds);

#endif
