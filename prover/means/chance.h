/* Where chance enters a program: its uniform values, and the arms that have a probability.
 *
 * A uniform value is the placeholder of its draw's store. It is taken to be drawn when its
 * statement begins, so that if it is a loop's counter it tells how many passes the loop makes. */
#ifndef PROVER_MEANS_CHANCE_H
#define PROVER_MEANS_CHANCE_H

#include "prover/sums.h"

typedef struct {
    const Draw *draw;
    const Expr *symbol;
    const Block *block; /* in which it is drawn */
    Value low, high;
} Uniform;

/* An arm is taken with this probability, each time that `base` runs. */
typedef struct {
    const Block *base;
    Value probability;
    bool names_a_uniform;
} Share;

typedef struct {
    Summer *summer;
    Interpreter *interpreter;
    const FlowGraph *graph;
    VECTOR(Uniform) uniforms; /* in the order of the text */
    KeyMap claims;            /* the probabilities, by Block.id of their arms */
    KeyMap trips;             /* by Block.id of a header: the Value that a uniform counter gives */
    bool *follows_chance;     /* by Block.id: a draw or a probability may come before it begins */
    bool *has_chance;         /* by RoutineGraph.id: in itself, or in what it calls */
} Chance;

/* Finds the places alone, and reads no formula. NULL if there are none. */
Chance *chance_of(Summer *summer);
/* Reads the ranges of the uniform values. False after reporting an error. */
bool chance_read_uniforms(Chance *chance, Diagnostics *diagnostics);

/* NULL unless the placeholder is one. */
const Uniform *uniform_of(const Chance *chance, const Placeholder *placeholder);
/* False if neither the arm nor the other arm of its test has a probability. */
bool share_of(const Chance *chance, const Block *arm, Share *share);
/* How often a loop goes back to its header, by its bounds or by a uniform counter. */
Value chance_trips(const Chance *chance, const Loop *loop);

/* Whether a draw or a probability may come before a place in a block. */
bool may_follow_chance(const Chance *chance, const Block *block, Span span);

/* As settle, but what may depend on chance is never given a name, and the counters of the loops
 * around the block stay. */
Value chance_expand(Chance *chance, Value value, const Block *block);

#endif
