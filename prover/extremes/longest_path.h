/* The dearest or the cheapest way through the whole program, as a function of its parameters.
 *
 * The choice between arms is made for each pass, inside the sums over the passes, so a triangle is
 * not bounded by its square. What has no bound is left as a weight on a block's count. */
#ifndef PROVER_EXTREMES_LONGEST_PATH_H
#define PROVER_EXTREMES_LONGEST_PATH_H

#include "prover/extremes/path_bound.h"

/* `costs` has, by Block.id, a bound in the steady symbols for each execution. */
PathBound extreme_path(ProgramBounds *program, const KeyMap *costs, Extreme extreme);

/* For one call of a routine. `calls` may have, by Block.id, what some of its calls cost; any other
 * call of itself costs nothing. Unknown if anything has no bound. */
Value extreme_path_in_one_call(ProgramBounds *program, const KeyMap *costs, Extreme extreme,
                               const RoutineGraph *routine, const KeyMap *calls);

#endif
