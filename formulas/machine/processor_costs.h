/* The optional time-variables: what processors add to the cost model.
 *
 * Each is counted only if the machine table has a row for it, so without one no count changes.
 * Like every other count they follow from the flows, and none divides by a flow. */
#ifndef FORMULAS_MACHINE_PROCESSOR_COSTS_H
#define FORMULAS_MACHINE_PROCESSOR_COSTS_H

#include "flowgraph/graph.h"
#include "symbolic/expr.h"

typedef enum {
    SURCHARGE_TAKEN,
    SURCHARGE_MISPREDICT,
    SURCHARGE_LOOPEXIT,
    SURCHARGE_CHASE,
    SURCHARGE_CACHEMISS,
    SURCHARGE_VARSHIFT,
    SURCHARGE_KINDS
} SurchargeKind;

const char *surcharge_name(SurchargeKind kind);

typedef struct {
    SurchargeKind kind;
    const Block *block; /* that incurs it; for a misprediction, the decision */
    Span span;
} Surcharge;

typedef VECTOR(Surcharge) SurchargeList;

/* Those of every kind, in reachable code whose cost no annotation replaces. */
SurchargeList surcharges_of(Arena *arena, const FlowGraph *graph);

/* Gives a block's count, as a formula or from a run. */
typedef const Expr *BlockCounter(const void *context, const Block *block);

/* How often it is incurred. */
const Expr *surcharge_count(Algebra *algebra, const Surcharge *surcharge, BlockCounter *count_of,
                            const void *context);

#endif
