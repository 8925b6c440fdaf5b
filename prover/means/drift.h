/* A value that is a line in what a loop leaves in a counter needs no recurrence: its mean is that
 * at the counter's start, plus the mean of all the counter's steps. */
#ifndef PROVER_MEANS_DRIFT_H
#define PROVER_MEANS_DRIFT_H

#include "prover/means/transfer.h"

typedef struct {
    const Loop *loop;
    Value at_start; /* for each arrival */
    Value slope;    /* of the value, in the counter */
    const Expr *counter;
    bool needs_growth; /* it is right only if no step lowers the counter */
} Drift;

/* False unless one counter is all that the value takes from after `earlier`, in that way. */
bool drift_of(const Walk *walk, Value value, const Block *earlier, Drift *drift);

#endif
