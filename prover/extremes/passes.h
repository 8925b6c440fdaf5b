/* The most passes that a loop can finish for one arrival, and the fewest before each exit, in the
 * steady symbols around it. */
#ifndef PROVER_EXTREMES_PASSES_H
#define PROVER_EXTREMES_PASSES_H

#include "kirchhoff/conditions.h"
#include "prover/extremes/envelope.h"
#include "prover/extremes/situations.h"

typedef struct {
    Value fewest;      /* it has no case where the exit is never taken */
    Value latest;      /* by the exit's own tests; often unknown */
    bool is_premature; /* the pass that takes it could have been finished */
} ExitBounds;

typedef struct {
    Value most;        /* if it is unknown, `why` says so for the user */
    ExitBounds *exits; /* as the loop lists them */
    bool is_exact;     /* the fewest are the most */
    bool is_counted;   /* no invariant was needed: its tests are of steady symbols or of data */
} LoopBounds;

/* Adds to `needs` the conditions under which it ends. */
LoopBounds bounds_of_loop(Envelopes *envelopes, Knowledge *knowledge, const Loop *loop,
                          ConditionList *needs);

/* The last pass in which an exit can be taken, where it can be at all. */
Value latest_pass(Envelopes *envelopes, const LoopBounds *bounds, const ExitBounds *exit);

#endif
