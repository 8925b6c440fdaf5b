/* A recursion that treats odd and even sizes apart often comes to one halving: a fast power's
 * T(n - 1) for an odd n is, one call further on, T(floor(n/2)). */
#ifndef PROVER_RECURSION_PARITY_H
#define PROVER_RECURSION_PARITY_H

#include "prover/value.h"

/* The right side of `unknown`, which is a function applied to the symbol `size` alone. Where a
 * term holds for one parity, a call at the next size gives way to its own right side. */
Value calls_by_halves(Solver *solver, Value terms, const Expr *unknown, const Expr *size);

#endif
