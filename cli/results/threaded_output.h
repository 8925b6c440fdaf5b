/* What `validate` found on real threads, beside the counts of Span or Pause. */
#ifndef CLI_RESULTS_THREADED_OUTPUT_H
#define CLI_RESULTS_THREADED_OUTPUT_H

#include "cli/output.h"
#include "measure/validate/threaded.h"

/* The line above those counts, and the lines below them. */
void threaded_print_heading(Context *context, const ThreadedValidation *threaded);
void threaded_print_verdicts(Context *context, const ThreadedValidation *threaded);

json_t *threaded_json(const Context *context, const ThreadedValidation *threaded);

#endif
