/* The recursive calls that a member makes, as amounts to sum over its blocks. */
#ifndef PROVER_RECURSION_CALLS_H
#define PROVER_RECURSION_CALLS_H

#include "prover/recursion/cycles.h"

typedef struct {
    const Block *block;
    Value amount;
} BlockAmount;

typedef VECTOR(BlockAmount) BlockAmounts;

/* Each call's amount is the callee's unknown at its arguments. Calls that come to the same are put
 * before the tests that choose among them, if each way makes as many, so that those tests need not
 * be followed. */
BlockAmounts calls_of_member(const Recursion *recursion, size_t member,
                             const Expr *const *unknowns);

#endif
