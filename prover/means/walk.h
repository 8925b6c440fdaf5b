/* One step of the way backwards that expectation.h describes, within a routine. */
#ifndef PROVER_MEANS_WALK_H
#define PROVER_MEANS_WALK_H

#include "prover/means/chance.h"

/* A routine whose recursion is being solved, or has been. */
typedef struct Frame {
    const RoutineGraph *routine;
    const struct Frame *outer;
} Frame;

typedef struct {
    Chance *chance;
    Interpreter *interpreter;
    Solver *solver;
    Paths *paths;
    const Frame *entered; /* the callees that the walk has gone into */
    bool is_in_chain;     /* the value may hold the unknown of a recurrence */

    bool met_a_uniform, used_a_share, made_a_chain;
    bool assumed_independence; /* of a probability from a counter or parameter that it does not name
                                */
} Walk;

/* An amount for each execution of a block. Its cases may overlap, and are added up. */
typedef struct {
    const Block *block;
    Value value;
} Amount;

/* The same amount as the block begins: free of all that is computed or drawn in it. */
Value walk_through(Walk *walk, Amount amount);
/* From there to a block that dominates it, but not past `stop`. */
Amount walk_back(Walk *walk, Amount amount, const Block *stop);
/* The amount for each execution of a dominator, as that begins. */
Value walk_to(Walk *walk, Amount amount, const Block *stop);

#endif
