/* The conditions under which control goes from one block to another, within one pass of the loops
 * around both. A loop that lies between them is left in its last pass. */
#ifndef PROVER_PATHS_H
#define PROVER_PATHS_H

#include "kirchhoff/system.h"
#include "prover/interpreter.h"

typedef struct {
    Interpreter *interpreter;
    const FlowId *turn_of; /* by Block.id: blocks with one number run strictly in turn */
    KeyMap leaders, steps;
    bool *has_leaders; /* by RoutineGraph.id */
} Paths;

Paths *paths_new(Interpreter *interpreter, const FlowId *turn_of);

bool may_run(const Paths *paths, const Block *block);
/* Whether each execution of one is matched by exactly one of the other. */
bool control_equivalent(const Paths *paths, const Block *first, const Block *second);

/* The same for those that are control equivalent and have one innermost loop. */
uint64_t key_of_turn(const Paths *paths, const Block *block);

/* Given that `from` runs, that it goes on to `to`. */
Value arc_condition(Paths *paths, const Block *from, const Block *to);
/* Given that `from` runs, that `to` does, which it dominates. */
Value path_condition(Paths *paths, const Block *from, const Block *to);
/* The same, but passing over the tests that cannot be followed: it holds at least there. */
Value path_condition_at_most(Paths *paths, const Block *from, const Block *to);

#endif
