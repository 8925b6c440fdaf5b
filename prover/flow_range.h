/* An annotation's range, summed over the run. */
#ifndef PROVER_FLOW_RANGE_H
#define PROVER_FLOW_RANGE_H

#include "kirchhoff/solution.h"

/* The count of the claim's block lies between the right sides of the two equations. */
typedef struct {
    const Claim *claim;
    Equation least, most;
} FlowRange;

typedef VECTOR(FlowRange) FlowRanges;

/* Adds the conditions that each count lies in its range. False after reporting one that cannot. */
bool require_ranges(const Solution *solution, FlowRanges ranges, ConditionList *conditions,
                    Diagnostics *diagnostics);

#endif
