/* Annotations as equations. reading.h says what the names in them mean. */
#ifndef PROVER_ANNOTATIONS_H
#define PROVER_ANNOTATIONS_H

#include "prover/flow_range.h"
#include "prover/means/chance.h"

/* These return false after reporting an error. `chance` is NULL if the program has none. */
bool state_claims(Summer *summer, Chance *chance, EquationList *equations,
                  Diagnostics *diagnostics);
bool state_ranges(Summer *summer, Chance *chance, FlowRanges *ranges, Diagnostics *diagnostics);
/* A stated cost, as a sum over the run; `weight` is NULL if it changes between executions. */
bool state_cost(Summer *summer, Chance *chance, const Charge *charge, Equation *total,
                const Expr **weight, Diagnostics *diagnostics);

/* One end of a range, for each execution of *base, in the passes and entry values around that;
 * unknown if it cannot be read. */
Value read_range_end(Summer *summer, const Claim *range, bool is_upper, const Block **base,
                     Diagnostics *diagnostics);

#endif
