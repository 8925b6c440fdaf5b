/* The recurrences that anything in the result of `derive` applies. */
#ifndef CLI_RESULTS_DERIVE_DEFINITIONS_H
#define CLI_RESULTS_DERIVE_DEFINITIONS_H

#include "cli/derive.h"

NameList findings_definitions(const Context *context, const Findings *findings);

#endif
