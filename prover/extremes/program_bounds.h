/* What is known of a program whatever is being counted: its loops' bounds, and where each arm is
 * possible. Each is found when it is first asked for. */
#ifndef PROVER_EXTREMES_PROGRAM_BOUNDS_H
#define PROVER_EXTREMES_PROGRAM_BOUNDS_H

#include "prover/extremes/passes.h"
#include "prover/sums.h"

typedef struct {
    const FlowGraph *graph;
    Summer *summer;
    Solver *solver;
    Ssa *ssa;
    Inequalities inequalities;
    Operands operands;
    Envelopes envelopes;
    Knowledge knowledge;
    KeyMap stated;
    KeyMap loops, arms, routines;
    KeyMap wrapping;     /* by header: the loops that may run until a counter overflows */
    ConditionList needs; /* under which all of it holds */
    size_t risks_excluded;
    size_t steps_walked; /* by all searches for an extreme path */
} ProgramBounds;

/* `annotated` is the graph with its uniform values. With `names_limits`, a variable that is set
 * once and that a loop tests becomes a symbol. */
ProgramBounds *program_bounds_new(Summer *summer, const FlowGraph *annotated, bool names_limits);

LoopBounds *loop_bounds(ProgramBounds *self, const Loop *loop);
/* 0 in the steady symbols for which a fork may choose this arm. */
Value arm_bounds(ProgramBounds *self, const Block *fork, const Block *arm);

typedef struct {
    bool is_reducible, is_recursive;
    bool calls_itself_only; /* no other routine leads back to it */
} RoutineShape;

RoutineShape routine_shape(ProgramBounds *self, const RoutineGraph *routine);

/* Excludes the hazards of the values that have been used so far. If one cannot be, it distrusts
 * that value, forgets all findings and returns false: what rests on them must be done again. */
bool program_bounds_are_safe(ProgramBounds *self);

#endif
