/* Values of variables and of sums of them, in an eliminated system.
 *
 * Writing every variable out is quadratic on bad graphs, so past an allowance only short values are
 * kept. A sum passes its weights down the definitions of the others, each once. On the arcs of a
 * spanning tree those weights are cost potentials, and the whole formula takes linear time. */
#ifndef KIRCHHOFF_EVALUATE_H
#define KIRCHHOFF_EVALUATE_H

#include "kirchhoff/system.h"
#include "support/queue.h"

typedef struct {
    const System *system;
    const Expr **values; /* by variable; NULL if too long to keep */
    const Expr **weights;
    Queue waiting; /* the ranks of the variables that have a weight and no value */
    ExprSum *sum;
} Evaluator;

/* `values` has those of the free variables, and room for all the others and the constant. */
Evaluator *evaluator_new(const System *system, const Expr **values);

void evaluator_add(Evaluator *evaluator, FlowId variable, const Expr *weight);
/* The sum of what has been added since the last call. */
const Expr *evaluator_total(Evaluator *evaluator);

const Expr *evaluator_value(Evaluator *evaluator, FlowId variable);

#endif
