/* Best and worst cases: the least and the most that a weighted sum of counts can be in any run.
 *
 * Two bounds are found, and the tighter is taken. longest_path.h goes through the program with the
 * bounds of passes.h, which rest on invariants.h. flow_polyhedron.h solves an integer programme
 * over the open flows. */
#ifndef PROVER_EXTREMES_EXTREMES_H
#define PROVER_EXTREMES_EXTREMES_H

#include "prover/extremes/count_bound.h"
#include "prover/flows.h"

typedef struct Extremes Extremes;

/* The flows must have been solved with these options, `is_for_bounds` among them. Those that the
 * user defines stay symbols. `annotated` is their graph with its uniform values, whose ranges hold.
 */
Extremes *extremes_new(Arena *arena, Flows *flows, const FlowGraph *annotated, FlowOptions options);

/* A weight that is no number is taken not to be negative. The indicators and the conditions that
 * the bound needs are added to the flows, so choose a piece afterwards. */
CountBound extremes_of(Extremes *self, WeightedSum sum, Extreme extreme);

#endif
