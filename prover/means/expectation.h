/* The mean sum of a value over the executions of a block, as weights on the counts of blocks.
 *
 * The value is carried backwards, up the dominator tree. It is multiplied by the condition or the
 * probability of each arm, averaged where a uniform value is drawn, summed over the passes of a
 * loop that has a count, and made a recurrence at any other loop and at a recursion. Nothing is
 * ever replaced by its mean before that, so products and functions of what is drawn come out exact.
 */
#ifndef PROVER_MEANS_EXPECTATION_H
#define PROVER_MEANS_EXPECTATION_H

#include "prover/means/chance.h"

typedef struct {
    const char *why;      /* it failed, or NULL */
    bool met_a_uniform;   /* on its way */
    bool rests_on_chance; /* in a way that sum_over cannot follow */
} Expectation;

/* Adds the sum to the equation's terms, and to its needs what that takes. */
Expectation expected_sum(Chance *chance, Equation *equation, const Block *block, Value amount);
/* The same for the count of the equation's own block, in terms of earlier ones. */
Expectation expected_count(Chance *chance, Equation *equation);

/* Whether a call of it can lead to another. */
bool routine_recurs(Chance *chance, const RoutineGraph *routine);

#endif
