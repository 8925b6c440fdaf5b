/* Places that an annotation of 0 says never run, such as the way to an error stop.
 *
 * Kirchhoff's law alone lets flow circle in a loop that is never entered, and lets the aborts of
 * two calls cancel. So what can be reached only through such a place is stated to be 0 too, and the
 * other proofs may ignore it: a `{@ 0 } halt` leaves no loop early. */
#ifndef PROVER_NEVER_H
#define PROVER_NEVER_H

#include "flowgraph/graph.h"

/* By Block.id; NULL if no annotation is 0. */
const bool *places_never_run(Arena *arena, const FlowGraph *graph);

/* False after reporting an annotation of 0 at a place that cannot be avoided. */
bool zeros_are_possible(const FlowGraph *graph, const bool *is_never_run, Diagnostics *diagnostics);

#endif
