/* Library routines that are priced by the length of what they work on. */
#ifndef PROVER_LENGTHS_H
#define PROVER_LENGTHS_H

#include "prover/sums.h"

/* Gives `total` the sum of a charge's lengths over the run. Returns the length, or NULL if that
 * varies. Lengths that cannot be summed get a symbol for their mean. */
const Expr *sum_lengths(Summer *summer, const Charge *charge, Equation *total);

#endif
