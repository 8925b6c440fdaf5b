/* Bounds on a recursion whose arguments do not rest on data, though its calls do, as in a search
 * that backtracks. The bound of a call is the extreme path through it, on which each call within
 * the recursion costs its own bound. That is a recurrence. */
#ifndef PROVER_EXTREMES_CALL_RECURRENCES_H
#define PROVER_EXTREMES_CALL_RECURRENCES_H

#include "prover/extremes/path_bound.h"

/* For a call of the routine and all that it leads to, in its entry values. `costs` is as for
 * extreme_path. Unknown if there is none, or with `must_be_closed` if it has no closed form. */
Value bound_by_recurrences(ProgramBounds *program, const KeyMap *costs, Extreme extreme,
                           const RoutineGraph *routine, OneCall *one_call, bool must_be_closed);

#endif
