/* The mean total of a process that goes from state to state by chance: the passes of a loop, or the
 * calls of a recursion. A state is the values of some placeholders.
 *
 * The total is a recurrence. It is used only where each step lowers a rank that cannot fall below
 * zero, or else leaves the state as it was, with a probability below 1. */
#ifndef PROVER_MEANS_CHAIN_H
#define PROVER_MEANS_CHAIN_H

#include "prover/placeholders.h"

typedef struct {
    Placeholders *table;
    const char *name;
    size_t step_count; /* the ways back to the header, or the recursive calls */
    void *context;
    bool (*is_state)(void *context, const Placeholder *placeholder);
    /* A value in the next state, as it is where the step is taken. */
    Value (*advance)(void *context, size_t step, Value value);
    /* The mean sum of a value over the times that one state takes the step. */
    Value (*lift)(void *context, size_t step, Value value);
} Chain;

/* The mean sum of `amount` over a state and all that follow it. Its hazards are those of the first
 * state. */
Value chain_total(const Chain *chain, Value amount);

#endif
