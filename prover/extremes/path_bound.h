/* What a search for an extreme path gives, and how a bound on a recursion asks for one. */
#ifndef PROVER_EXTREMES_PATH_BOUND_H
#define PROVER_EXTREMES_PATH_BOUND_H

#include "prover/extremes/program_bounds.h"

typedef struct {
    Value value;      /* in the user's symbols */
    WeightedSum rest; /* to be added; only a worst case has any */
    UnboundedList unbounded;
    Reach reach;
} PathBound;

/* As extreme_path_in_one_call. */
typedef Value OneCall(ProgramBounds *program, const KeyMap *costs, Extreme extreme,
                      const RoutineGraph *routine, const KeyMap *calls);

#endif
