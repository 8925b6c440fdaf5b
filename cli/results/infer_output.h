/* The results of `infer`. */
#ifndef CLI_RESULTS_INFER_OUTPUT_H
#define CLI_RESULTS_INFER_OUTPUT_H

#include "cli/command.h"
#include "measure/check/infer.h"

/* In the context's format. */
void inferred_print(Context *context, const Inference *inference);

/* For "-", the copy takes the place of what was printed. False after reporting. */
bool inferred_write_copy(Context *context, const Inference *inference, const char *path);

#endif
