/* Equations between counts that depend on the same data.
 *
 * Where n is read in each pass, the sums of n and of n^2 over the passes are not known. But the
 * counts of a row, a square and a triangle of side n are all linear in those two, so one of the
 * three follows from the others. */
#ifndef PROVER_UNKNOWN_SUMS_H
#define PROVER_UNKNOWN_SUMS_H

#include "prover/sums.h"

/* Zeroed at first. */
typedef struct {
    KeyMap symbols; /* by hash: one for the sum of each monomial over a region and a block's runs */
    KeyMap pivots;  /* by such a symbol's id: the equation that gives it */
} UnknownSums;

/* The equation lacks the sum of these terms. True if the equations that were offered before give
 * that sum, which it then has; else it is kept for those to come. */
bool eliminate_unknown_sums(UnknownSums *sums, const Paths *paths, Equation *equation,
                            DataTerms terms);

#endif
