/* What a call returns or leaves in a variable, as inequalities with its arguments: that the index
 * which Partition returns lies between its two ends. */
#ifndef PROVER_EXTREMES_CALL_RESULTS_H
#define PROVER_EXTREMES_CALL_RESULTS_H

#include "prover/extremes/situations.h"
#include "symbolic/substitute.h"

/* For Knowledge.explain_call. */
Disjunction explain_call(Knowledge *knowledge, const Placeholder *called);

/* With the callee's entry values as the call gives them. `more` has other replacements. */
const Fact *facts_at_call(Knowledge *knowledge, const Fact *facts, const CallSite *site,
                          Substitution *more);

#endif
