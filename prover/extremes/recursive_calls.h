/* Bounds on a routine that calls itself on smaller sizes. */
#ifndef PROVER_EXTREMES_RECURSIVE_CALLS_H
#define PROVER_EXTREMES_RECURSIVE_CALLS_H

#include "prover/extremes/program_bounds.h"

/* As extreme_path_in_one_call. */
typedef Value OneCall(ProgramBounds *program, const KeyMap *costs, Extreme extreme,
                      const RoutineGraph *routine);

/* For a call and all that it leads to, from `own`, which is for the call alone. Both are in the
 * entry values. If it is unknown, `why` says so for the user. */
Value bound_of_recursion(ProgramBounds *program, Extreme extreme, const RoutineGraph *routine,
                         Value own, OneCall *one_call);

#endif
