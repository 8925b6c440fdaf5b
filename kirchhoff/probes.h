/* The fewest blocks to count so that every other count follows (Knuth and Stevenson, 1973).
 *
 * A routine's entries follow from its calls, so that saves a probe in each routine but the entry.
 * How often the entry is called is not assumed: it is recovered like any other count.
 *
 * Probes are put where a counter is easy to insert: at BLOCK_ENTRY, THEN, CASE_ARM, LOOP_BODY,
 * LABEL, a written ELSE and OPERAND; failing those at AFTER and at an implicit ELSE. Other roles
 * are chosen only when several calls in one expression may each not return, or when calls through
 * variables share their targets. */
#ifndef KIRCHHOFF_PROBES_H
#define KIRCHHOFF_PROBES_H

#include "flowgraph/graph.h"
#include "symbolic/expr.h"

typedef struct {
    VECTOR(const Block *) blocks; /* in the order of the text */
    struct Recovery *recovery;
} Probes;

Probes *probes_place(Arena *arena, Algebra *algebra, const FlowGraph *graph);

typedef struct {
    const Expr **blocks; /* by Block.id */
    const Expr *runs;    /* calls of the entry from outside the graph */
} Counts;

/* Every count, from the probes' own: numbers from a run, or symbols. */
Counts probes_recover(Arena *arena, const Probes *probes, const Expr *const *probe_counts);

#endif
