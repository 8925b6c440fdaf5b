/* A formula that has a value only at some passes, extended to the others. */
#ifndef PROVER_EXTENSION_H
#define PROVER_EXTENSION_H

#include "prover/region.h"

/* It has a value throughout the region, and is equal to `expr` wherever that has one: roots and
 * logarithms get a least argument. NULL if a divisor may be 0. */
const Expr *extended(Solver *solver, Region where, const Expr *expr);

#endif
