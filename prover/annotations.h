/* Annotations as equations.
 *
 * A name in one is a symbol of that name, unless it is a constant, the index of a for loop around
 * it, a parameter, or a variable that is set only once: those have the values that bounds give
 * them. So a loop's counter or a tally that happens to share a symbol's name changes nothing. */
#ifndef PROVER_ANNOTATIONS_H
#define PROVER_ANNOTATIONS_H

#include "prover/sums.h"

/* Both return false after reporting an error. */
bool state_claims(Summer *summer, EquationList *equations, Diagnostics *diagnostics);
/* A stated cost, as a sum over the run; `weight` is NULL if it changes between executions. */
bool state_cost(Summer *summer, const Charge *charge, Equation *total, const Expr **weight,
                Diagnostics *diagnostics);

#endif
