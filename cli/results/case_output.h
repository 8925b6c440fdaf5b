/* What `derive` says of a best or worst case: whether it is reached, and what has no bound. */
#ifndef CLI_RESULTS_CASE_OUTPUT_H
#define CLI_RESULTS_CASE_OUTPUT_H

#include "cli/output.h"
#include "formulas/derivation.h"

/* Without a case, it points to --case if flows are open. */
void case_as_text(Context *context, const Derivation *derivation);
/* Sets "reached", "operations_reached" and "unbounded", if there is a case. */
void case_as_json(const Context *context, const Derivation *derivation, json_t *document);

#endif
