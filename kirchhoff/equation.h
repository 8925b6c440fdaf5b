/* A linear fact about the counts of blocks, and the conditions on symbols under which it holds. */
#ifndef KIRCHHOFF_EQUATION_H
#define KIRCHHOFF_EQUATION_H

#include "flowgraph/graph.h"
#include "kirchhoff/conditions.h"

typedef struct {
    const Block *block;
    const Expr *weight;
} Weighted;

typedef VECTOR(Weighted) WeightedSum;

typedef enum {
    EQUATION_COUNT,   /* an annotation that each run must meet */
    EQUATION_AVERAGE, /* a probability, or a count that was summed through one */
    EQUATION_BOUNDS   /* proved from the text */
} EquationKind;

/* count(block) = constant + the sum of weight * count(block) over `terms`, in a run that calls the
 * entry once. Over several calls the constant is multiplied by their number, if its symbols keep
 * their values. These are what `check` holds against a run. */
typedef struct {
    EquationKind kind;
    Span span;
    const Block *block;
    const Expr *constant;
    WeightedSum terms;
    ConditionList needs;
    bool is_proved;     /* it is no annotation, though it may rest on a probability */
    bool is_true_mean;  /* an average that is proved, and that cannot make a count negative */
    bool names_a_value; /* it ties counts to a symbol that the user may give any value */
    /* It is used after the open flows have their names, so that it changes none of them. */
    bool is_advanced;
} Equation;

typedef VECTOR(Equation) EquationList;

#endif
