/* The shape of one routine's graph: predecessors, dominators and dominance frontiers.
 *
 * A block dominates another if every way from the entry to that other passes through it. The arcs
 * that close the graph are left out, and so are the blocks that cannot run. */
#ifndef FLOWGRAPH_DOMINATORS_H
#define FLOWGRAPH_DOMINATORS_H

#include "flowgraph/graph.h"

typedef struct {
    const Block **items;
    uint32_t count;
} Blocks;

typedef struct {
    uint32_t preorder, last_descendant; /* in the depth-first search, from 1; 0 if it cannot run */
    uint32_t rank;         /* in reverse postorder: each arc but a loop's way back goes up */
    uint32_t enter, leave; /* it dominates the blocks whose `enter` lies from one to the other */
    Blocks predecessors;
    const Block *dominator; /* the nearest; NULL for the entry */
    const struct Frontier *frontier;
} DominatorNode;

/* The joins at which a block's dominance ends. */
typedef struct Frontier {
    const Block *join;
    const struct Frontier *next;
} Frontier;

typedef struct {
    Blocks in_preorder;
    DominatorNode *nodes; /* by Block.index */
    bool has_frontiers;   /* false if there were too many to keep */
} Dominators;

/* `is_omitted`, by Block.id, marks further blocks that never run. It may be NULL. */
Dominators dominators_of(Arena *arena, const RoutineGraph *routine, const bool *is_omitted);

static inline const DominatorNode *dominator_node(const Dominators *dominators, const Block *block)
{
    return &dominators->nodes[block->index];
}

static inline bool block_can_run(const Dominators *dominators, const Block *block)
{
    return dominator_node(dominators, block)->preorder != 0;
}

/* A block dominates itself. */
bool dominates(const Dominators *dominators, const Block *above, const Block *below);

#endif
