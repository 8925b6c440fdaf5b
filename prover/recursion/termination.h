/* Showing that a recursion reaches its base, by ranking functions: a line in each member's entry
 * values that no step raises, so that the steps which lower it above a floor are taken only so
 * often. The other steps are then ranked in the same way. */
#ifndef PROVER_RECURSION_TERMINATION_H
#define PROVER_RECURSION_TERMINATION_H

#include "prover/recursion/steps.h"

typedef struct {
    const Steps *steps;
    ExprVector guards[MOST_MEMBERS];   /* lines that the steps take as not negative */
    ExprVector measures[MOST_MEMBERS]; /* the lines to try, without their constants */
} Rankings;

Rankings rankings_of(const Steps *steps);

/* Whether every chain of steps ends that stays within a region for each member. */
bool steps_terminate(const Rankings *rankings, const Region *domains);

#endif
