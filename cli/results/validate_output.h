/* The results of `validate`, as text, JSON and CSV. */
#ifndef CLI_RESULTS_VALIDATE_OUTPUT_H
#define CLI_RESULTS_VALIDATE_OUTPUT_H

#include "cli/command.h"
#include "measure/validate/threaded.h"

#include <jansson.h>

typedef struct {
    HeapSpec spec; /* of a dump, only the cells, alpha and beta that were found */
    const Validation *validation;
    const ThreadedValidation *threaded; /* or NULL; `validation` passes only if this does */
} ValidatedRun;

typedef struct {
    VECTOR(ValidatedRun) runs;
    RefusalList left_out;
    const char *dump; /* the file that the heap is from; NULL if heaps were generated */
    double tolerance; /* of the models of measured steps, as a share of a run's time */
} Validations;

/* The runs that did not pass, and those whose models miss. */
size_t validated_failures(const Validations *all);
size_t validated_misses(const Validations *all);

/* Relative; not finite where only the truth is zero. */
double model_error(double model, double truth);

json_t *refusals_json(RefusalList refusals);
void validated_as_json(Context *context, const Validations *all);
void validated_as_csv(Context *context, const Validations *all);

/* In the context's format, with a warning for each run whose models miss. Without `in_full`, text
 * has one line for each run that passed. */
void validated_print(Context *context, const Validations *all, bool in_full);

#endif
