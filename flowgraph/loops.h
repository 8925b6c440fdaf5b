/* The loops of one routine's graph, nested as a forest. They are found from the arcs, so a loop
 * made with goto is one too, and an arm that always leaves a loop lies outside it. */
#ifndef FLOWGRAPH_LOOPS_H
#define FLOWGRAPH_LOOPS_H

#include "flowgraph/dominators.h"

typedef struct {
    const Block *from, *to;
} Arc;

typedef struct Loop {
    const Block *header;
    struct Loop *parent;
    uint32_t depth;       /* 1 for an outermost loop */
    uint32_t first, last; /* the loops inside it have their `first` between these */
    /* The one block that leads to the header from outside; NULL if it has other ways in. */
    const Block *preheader;
    VECTOR(const Block *) side_entries; /* they lead into it past its header */
    VECTOR(const Block *) latches;      /* they lead back to the header */
    VECTOR(Arc) exits;
    bool has_unlisted_exits; /* there were too many */
} Loop;

typedef struct {
    Loop **innermost; /* by Block.index; NULL outside all loops */
    bool is_complete; /* false in a tangle of gotos: some blocks may lack their loops */
} LoopForest;

LoopForest loops_of(Arena *arena, const RoutineGraph *routine, const Dominators *dominators);

/* Whether `inner` is `outer` or lies in it. NULL is the whole routine. */
bool loop_is_within(const Loop *inner, const Loop *outer);

#endif
