/* Showing that no run meets a hazard, with the invariants' help, or stating the conditions under
 * which none does. What was proved before the first hazard is met may be used to exclude it. */
#ifndef PROVER_EXTREMES_EXCLUSION_H
#define PROVER_EXTREMES_EXCLUSION_H

#include "kirchhoff/equation.h"
#include "prover/extremes/envelope.h"
#include "prover/extremes/situations.h"

#define NEEDED_FOR_A_BOUND ((Danger){HAZARD_UNSOLVED, 0, "the bound is proved only there"})

/* On success it adds to `needs`. */
bool exclude_with_invariants(Envelopes *envelopes, Knowledge *knowledge, const Hazard *hazard,
                             const Block *block, ConditionList *needs);

/* Adds to Knowledge.assumed that a line in a routine's entry values is not negative, if that can be
 * shown or made a condition. */
bool assume_on_entry(Envelopes *envelopes, Knowledge *knowledge, const Expr *claim,
                     const RoutineGraph *routine, ConditionList *needs);

#endif
