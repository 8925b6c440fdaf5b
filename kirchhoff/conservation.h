/* Kirchhoff's law as rows of a linear system, with one variable for each set of blocks that must
 * have the same count. */
#ifndef KIRCHHOFF_CONSERVATION_H
#define KIRCHHOFF_CONSERVATION_H

#include "flowgraph/graph.h"
#include "kirchhoff/system.h"

typedef struct {
    System *system;
    /* By Block.id; NO_FLOW if unreachable. Blocks of one variable run strictly in turn. */
    FlowId *variable_of;
    FlowId runs;           /* calls of the entry from outside; the caller gives it a row */
    const Block **typical; /* by variable below `runs`: its block of the highest worth */
} Conservation;

/* Ranks the blocks that are best left free; 0 for those that should never be. */
typedef uint8_t BlockWorth(const Block *block);

Conservation conservation_of(Arena *arena, Algebra *algebra, const FlowGraph *graph,
                             BlockWorth *worth);

/* By Block.id, numbers that are equal for blocks that run strictly in turn, as long as none of the
 * omitted ones runs. */
const FlowId *turns_without(Arena *arena, const FlowGraph *graph, const bool *is_omitted);

#endif
