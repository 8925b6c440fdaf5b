/* A derivation's counts and time in the best or the worst case. */
#ifndef FORMULAS_CASES_H
#define FORMULAS_CASES_H

#include "formulas/expansion.h"
#include "prover/extremes/extremes.h"

typedef struct CaseAnalysis {
    Extreme extreme;
    Extremes *extremes;
    const Flows *flows;
    const OperationCounts *tally; /* its counts are the bounds */
    Map sums, bounds;             /* a WeightedSum and a CountBound for each operation */
    WeightedSum stated;           /* the stated costs */
    UnboundedList unbounded;
} CaseAnalysis;

/* Solves the flows without probabilities and uniform values, since a mean is no bound, and bounds
 * each operation's count, and if asked each block's. NULL after reporting errors. */
const CaseAnalysis *case_analysis_of(const Workspace *work, const FlowGraph *graph,
                                     FlowOptions options, Extreme extreme, bool bounds_blocks);

/* With bounds for the optional time-variables that operation_counts_for_machine has added. */
const OperationCounts *case_surcharges(const Workspace *work, const CaseAnalysis *analysis,
                                       const OperationCounts *tally);

/* The whole time before binding. The operations whose costs are numbers are bounded together, which
 * may be tighter than the sum of their bounds. Call it before a piece is chosen. */
CountBound case_time(const Workspace *work, const CaseAnalysis *analysis,
                     const OperationCounts *tally, Expansion *expansion);

/* "best" or "worst"; NULL for none. */
const char *extreme_name(Extreme extreme);

#endif
