/* The results of `validate`, as text, JSON and CSV. */
#ifndef CLI_RESULTS_VALIDATE_OUTPUT_H
#define CLI_RESULTS_VALIDATE_OUTPUT_H

#include "cli/command.h"
#include "measure/validate/validate.h"

typedef struct {
    HeapSpec spec;
    const Validation *validation;
} ValidatedRun;

typedef VECTOR(ValidatedRun) ValidatedRuns;

size_t validated_failures(ValidatedRuns runs);

/* In the context's format. Without `in_full`, text has one line for each run that passed. */
void validated_print(Context *context, ValidatedRuns runs, bool in_full);

#endif
