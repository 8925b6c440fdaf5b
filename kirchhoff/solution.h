/* The solved system behind a Flows, and the passes that read results from it. Private. */
#ifndef KIRCHHOFF_SOLUTION_H
#define KIRCHHOFF_SOLUTION_H

#include "kirchhoff/analysis.h"
#include "kirchhoff/evaluate.h"

/* For a charge that is not simply one operation each time. */
typedef struct {
    const Expr *weight; /* NULL if it changes between executions */
    Equation total;     /* its terms are the sum over the run */
} WeightedCharge;

typedef struct Solution {
    Conservation law;
    Evaluator *evaluator;
    uint8_t *origins;        /* a CountOrigin for each variable */
    KeyMap weighted_charges; /* by index in the graph's charges */
    long *tallies;           /* by variable; zero between calls of flows_total */
} Solution;

/* open.c: lists the free variables as open flows, and returns room for all values with theirs set.
 */
const Expr **name_open_flows(Analysis *analysis, Solution *solution);

/* verdicts.c: gathers the conditions. False after reporting a contradiction or a negative count. */
bool judge_solution(Analysis *analysis, const Solution *solution);

#endif
