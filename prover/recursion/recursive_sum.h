/* The part of a sum that passes through recursions: terms for each call of a member become totals
 * for each call from outside, and hazards inside become hazards of those calls. */
#ifndef PROVER_RECURSION_RECURSIVE_SUM_H
#define PROVER_RECURSION_RECURSIVE_SUM_H

#include "prover/hazards.h"
#include "prover/recursion/invariant.h"

typedef struct {
    const RoutineGraph *routine;
    Hazard hazard;
} HazardAtEntry;

typedef struct {
    Recursion *recursion;
    const Invariant *invariant;
} SolvedRecursion;

typedef struct {
    Recursions *recursions;
    Equation *equation;
    /* Adds an amount for each execution of a block. Returns NULL, or why it could not. */
    const char *(*add)(void *context, const Block *block, Value amount);
    void *context;
    /* While this is not NULL, `add` must stop at its routine's entry and add the terms here. */
    Value *in_one_call;
    VECTOR(HazardAtEntry) postponed; /* until it is known whether their recursions are solved */
    VECTOR(SolvedRecursion) solved;
} RecursiveSum;

/* Adds terms in a member's entry values for each of its calls. Returns NULL, or why it could not.
 */
const char *recursive_sum_add(RecursiveSum *sum, SolvedRecursion way, const RoutineGraph *routine,
                              Value terms);

/* It takes the hazards that reach the entry of a recursive routine; the finish excludes them. */
HazardHandler recursive_sum_handler(RecursiveSum *sum);
const char *recursive_sum_finish(RecursiveSum *sum);

#endif
