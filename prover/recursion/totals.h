/* What a call of each member of a recursion adds up to, with all the calls that it leads to. */
#ifndef PROVER_RECURSION_TOTALS_H
#define PROVER_RECURSION_TOTALS_H

#include "prover/recursion/invariant.h"
#include "prover/recursion/recurrences.h"

typedef struct {
    RightSide *right_side; /* its functions are the members, in their entry values */
    void *context;
    Span span; /* of what is counted: its line goes into the name of an unsolved recurrence */
} CallAmount;

/* Fills in a total for each member, in its entry values, with the hazard that they lie outside the
 * invariant's domain. Returns NULL, or why it could not. */
const char *recursion_totals(Recursion *recursion, const Invariant *invariant, CallAmount amount,
                             Value *totals);

#endif
