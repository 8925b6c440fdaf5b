/* The polyhedron in which the open flows lie: no count is negative, each flow and loop is within
 * its own bounds, and the ranges and the counters' net changes hold. It knows what ties distant
 * places together, which the longest path does not. */
#ifndef PROVER_EXTREMES_FLOW_POLYHEDRON_H
#define PROVER_EXTREMES_FLOW_POLYHEDRON_H

#include "prover/extremes/longest_path.h"
#include "prover/flows.h"

typedef struct FlowPolyhedron FlowPolyhedron;

/* `unknowns` has the open flows that are to be closed, by symbol id. */
FlowPolyhedron *polyhedron_new(ProgramBounds *program, const Flows *flows, const KeyMap *unknowns,
                               Diagnostics *diagnostics);

/* The extreme of a count, as an expression in the open flows has it. Unknown if there is none, or
 * if the polyhedron can add nothing to the longest path. With `is_last_resort` it is tried anyway.
 */
Value polyhedron_extreme(FlowPolyhedron *self, const Expr *count, Extreme extreme,
                         bool is_last_resort);

/* A count with its indicators as cases. Unknown if it is too large for that. */
Value count_in_cases(ProgramBounds *program, const Expr *count);

const Expr *weighted_total(const Flows *flows, WeightedSum sum);

#endif
