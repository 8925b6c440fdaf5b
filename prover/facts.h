/* What a loop's tests tell of every pass that goes back to the header. */
#ifndef PROVER_FACTS_H
#define PROVER_FACTS_H

#include "prover/paths.h"

Region facts_of_a_pass(Paths *paths, const Loop *loop);

/* Without the cases and hazards that the facts rule out, and the constraints that they imply. */
Value given_facts(Solver *solver, Value value, Region facts);
/* A flag that the loop's own test looks at has one value in every pass that is finished. */
Value with_flag_known(Solver *solver, Value next, const Expr *symbol, Region facts);

#endif
