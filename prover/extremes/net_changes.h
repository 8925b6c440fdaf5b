/* Counters obey Kirchhoff's law: the steps of what a loop tests, each times its block's count, add
 * up to a net change that the invariants bound. So pops are bounded by pushes, and loops that share
 * a counter share its range. */
#ifndef PROVER_EXTREMES_NET_CHANGES_H
#define PROVER_EXTREMES_NET_CHANGES_H

#include "prover/extremes/longest_path.h"

/* The sum plus the constant is not negative, where the constant has a case. */
typedef struct {
    WeightedSum sum;
    Value constant;
} FlowInequality;

typedef VECTOR(FlowInequality) FlowInequalities;

FlowInequalities net_changes(ProgramBounds *program);

#endif
