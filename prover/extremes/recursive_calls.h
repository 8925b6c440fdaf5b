/* Bounds on a routine that calls itself on smaller sizes. */
#ifndef PROVER_EXTREMES_RECURSIVE_CALLS_H
#define PROVER_EXTREMES_RECURSIVE_CALLS_H

#include "prover/extremes/path_bound.h"

/* For a call and all that it leads to, from `own`, which is for the call alone. Both are in the
 * entry values. If it is unknown, `why` says so for the user. `is_crude` is set if it rests only on
 * each size being less, though none is known to be nearly the caller's, as with 3*n div 4. */
Value bound_of_recursion(ProgramBounds *program, Extreme extreme, const RoutineGraph *routine,
                         Value own, OneCall *one_call, bool *is_crude);

#endif
