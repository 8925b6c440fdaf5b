/* Whether some run takes the extreme path. It does if each test is decided by the steady symbols,
 * or is one that data can turn either way each time, whatever went before. */
#ifndef PROVER_EXTREMES_FREE_TESTS_H
#define PROVER_EXTREMES_FREE_TESTS_H

#include "prover/extremes/program_bounds.h"

Reach reach_through_test(ProgramBounds *program, const Block *fork);

/* For a loop whose passes are not known exactly. */
Reach reach_through_loop(ProgramBounds *program, const Loop *loop);

#endif
