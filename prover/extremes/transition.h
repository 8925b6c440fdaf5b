/* One pass of a loop, as a change of its counters. */
#ifndef PROVER_EXTREMES_TRANSITION_H
#define PROVER_EXTREMES_TRANSITION_H

#include "prover/extremes/templates.h"
#include "symbolic/substitute.h"

/* The way back to the header from one latch. */
typedef struct {
    Substitution *next; /* of the counters and the pass */
    Question question;
    Disjunction situations;
    Disjunction flagged; /* those after which the loop's flag lets it go on */
} BackArc;

typedef struct {
    Knowledge *knowledge;
    Algebra *algebra;
    LoopKnowledge *loop;
    const Expr *pass;
    Templates counters, tests;
    Substitution *start;
    VECTOR(BackArc) arcs;
} Transition;

/* For the counters that have been asked about, and those that they and the tests depend on. */
Transition transition_of(Knowledge *knowledge, LoopKnowledge *loop);

/* Finds the arcs' situations anew, supposing these invariants. */
void transition_suppose(Transition *self, Invariants invariants);

/* `after` at the next pass plus `before` at this one: its least value, and whether that is at least
 * 0. With `is_flagged`, only where the flag lets the loop go on. */
long transition_least(const Transition *self, const Expr *after, const Expr *before,
                      bool is_flagged);
bool transition_keeps(const Transition *self, const Expr *after, bool is_flagged);

#endif
