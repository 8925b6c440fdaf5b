/* The state of a walk backwards, and how a value is rewritten as it leaves a block behind. */
#ifndef PROVER_MEANS_TRANSFER_H
#define PROVER_MEANS_TRANSFER_H

#include "prover/means/chance.h"

/* A stack of routines. */
typedef struct Frame {
    const RoutineGraph *routine;
    const struct Frame *outer;
} Frame;

typedef struct {
    Chance *chance;
    Interpreter *interpreter;
    Solver *solver;
    Paths *paths;
    const Frame *entered; /* the callers whose calls the walk has gone into */
    bool is_in_chain;     /* the value may hold the unknown of a recurrence */

    /* What it has done so far. */
    bool met_a_uniform, took_a_mean, used_a_share, made_a_chain;
    bool assumed_independence; /* of a probability from an index that it does not name */
} Walk;

/* An amount for each execution of a block. Its cases may overlap, and are added up. */
typedef struct {
    const Block *block;
    Value value;
} Amount;

PlaceholderList used_in(const Walk *walk, Value value, bool with_hazards);
/* Whether the one dominates the other. */
bool is_above(const Walk *walk, const Block *above, const Block *below);
/* The block in which it gets its value. */
const Block *home_of(const Walk *walk, const Placeholder *placeholder);
/* Whether it has its value by the end of the block. One of another routine always has. */
bool is_set_by(const Walk *walk, const Placeholder *placeholder, const Block *block);
bool is_phi_of(const Placeholder *placeholder, const Block *block);
/* Unknown if a case depends on the data. A hazard grows to wherever it may be met, though data is
 * taken not to overflow a wide type. */
Value forget(const Walk *walk, Value value, const Placeholder *data);
/* Hazards go on to `top` without the placeholders that are set after it. */
Value as_far_as(const Walk *walk, Value value, const Block *top);
/* All at once, since a replacement may hold the placeholders that are replaced. */
Value replace_all(const Walk *walk, Value value, const PlaceholderList *replaced, const Value *by);
/* A value at the start of `to`, as it is at the end of a predecessor. */
Value along_arc(const Walk *walk, Value value, const Block *from, const Block *to);
/* The callee's name for what a call leaves; NULL if it is not plain which that is. */
const Variable *left_by(const Placeholder *called);

#endif
