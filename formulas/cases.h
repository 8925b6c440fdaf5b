/* A derivation's counts and time in the best or the worst case. */
#ifndef FORMULAS_CASES_H
#define FORMULAS_CASES_H

#include "formulas/expansion.h"
#include "prover/extremes/extremes.h"

typedef struct CaseAnalysis {
    Extreme extreme;
    Extremes *extremes;
    const Flows *flows;
    Map sums, bounds;   /* a WeightedSum and a CountBound for each operation */
    WeightedSum stated; /* the stated costs */
    UnboundedList unbounded;
} CaseAnalysis;

/* The graph without its probabilities and uniform values: a mean is no bound. */
const FlowGraph *graph_without_means(Arena *arena, const FlowGraph *graph);

/* Replaces each count of the tally by its bound, and with `bounds_each_block` each block's. */
CaseAnalysis *case_analysis_new(const Workspace *work, Flows *flows, const OperationCounts **tally,
                                const Map *given, Extreme extreme, bool bounds_each_block);

/* The whole time before binding. The operations whose costs are numbers are bounded together, which
 * may be tighter than the sum of their bounds. Call it before a piece is chosen. */
CountBound case_time(const Workspace *work, const CaseAnalysis *analysis,
                     const OperationCounts *tally, Expansion *expansion);

/* "best" or "worst"; NULL for none. */
const char *extreme_name(Extreme extreme);

#endif
