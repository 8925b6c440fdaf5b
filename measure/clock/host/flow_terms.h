/* The counts that get a cost of their own. Blocks that ran equally often in every run share one, in
 * proportion to their operations; so do all those that together take little of the time. */
#ifndef MEASURE_CLOCK_HOST_FLOW_TERMS_H
#define MEASURE_CLOCK_HOST_FLOW_TERMS_H

#include "measure/clock/host/cost_fit.h"
#include "measure/clock/host/measurements.h"

typedef struct {
    const Block *block;
    bool is_misprediction; /* the lesser of the counts of its two successors, and not its own */
    size_t term;
    double weight; /* its part in the term's count */
} FlowPart;

typedef struct {
    VECTOR(FlowPart) parts;
    VECTOR(CostTerm) terms;
} FlowTerms;

FlowTerms flow_terms_of(Arena *arena, const FlowGraph *graph, const Measurements *measurements);

/* By term. */
double *flow_terms_counts(Arena *arena, const FlowTerms *terms, const Measurement *size);

#endif
