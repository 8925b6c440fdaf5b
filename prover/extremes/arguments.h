/* Carrying a bound from a routine to one of its calls. */
#ifndef PROVER_EXTREMES_ARGUMENTS_H
#define PROVER_EXTREMES_ARGUMENTS_H

#include "prover/extremes/program_bounds.h"

/* From the callee's entry values to the steady symbols at the call. If an argument is not steady,
 * `culprit` gets its entry value: on failure, one that has no bound. */
Value bound_at_call(ProgramBounds *program, Extreme extreme, Value bound, const CallSite *site,
                    const Expr **culprit);

#endif
