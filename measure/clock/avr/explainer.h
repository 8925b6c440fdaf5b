/* The system of equations that explanation.c sets up and reads, and that matching.c adds to. */
#ifndef MEASURE_CLOCK_AVR_EXPLAINER_H
#define MEASURE_CLOCK_AVR_EXPLAINER_H

#include "measure/clock/avr/explanation.h"
#include "measure/clock/avr/trial_check.h"

enum { CONFIRMING_CALLS = 3 };

/* What an equation is sought for: the count of one way, or of all ways of a branch. */
typedef struct {
    const MachineBranch *branch;
    const MachineWay *way; /* or NULL */
    long *values, *in_trials;
    bool *is_refuted; /* a trial has contradicted an equation that held in all calls */
    bool is_known;
} Quantity;

typedef struct {
    const Evidence *evidence;
    Arena *arena, *scratch;
    Algebra *algebra;
    Explanation result;
    size_t room;                 /* for terms */
    VECTOR(Quantity) quantities; /* of each branch its ways, and then their sum */
    const Block **deciders;      /* by Block.id: the block whose test chooses it */
    Echelon *system;             /* sums of ways and terms that are zero */
    Echelon *basis;              /* of the terms' values in the calls */
    Echelon *source_basis;       /* the same, without those that are symbols */
    TrialCheck *trials;
    size_t distinct_calls;
} Explainer;

EchelonRow quantity_row(Echelon *system, const Quantity *quantity);

/* Whether the equations so far determine it. */
bool quantity_is_known(const Explainer *self, Quantity *quantity);

/* States that the row is zero. */
void explainer_state(const Explainer *self, EchelonRow row);

/* Both state the equation, unless a trial refutes it. */
bool quantity_try_sum(const Explainer *self, Quantity *quantity, TermSum sum);
bool quantity_try_multiple(const Explainer *self, Quantity *quantity, size_t term, long factor);

/* Of one value for each call. */
long explainer_total(const Explainer *self, const long *values);

#endif
