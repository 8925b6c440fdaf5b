/* The values of tests and variables, for reasoning about bounds. Where the interpreter gives up on
 * data, the data becomes a placeholder, so that `a[i] mod 3` is still known to be small.
 *
 * Values are taken at their word, and their hazards are noted. overflow.h then excludes those, or
 * has the values distrusted. */
#ifndef PROVER_EXTREMES_OPERANDS_H
#define PROVER_EXTREMES_OPERANDS_H

#include "prover/settle.h"

/* A value whose hazards lie at the start of a block or within it. */
typedef struct {
    uint64_t key;
    const Hazard *hazards;
    const Block *block;
    bool is_distrusted;
} RiskyValue;

typedef struct {
    Settler *settler;
    Interpreter *interpreter;
    Solver *solver;
    KeyMap values, data; /* data is by instruction */
    KeyMap drawn;        /* the Value of each store that `uniform` has made, by its id */
    KeyMap risks_by_key;
    VECTOR(RiskyValue *) risks;
} Operands;

/* Under which control comes to an arm from its fork; unknown if that says nothing. */
Value arm_condition(Operands *self, const Block *fork, const Block *arm);
Value value_at_start(Operands *self, const Variable *variable, const Block *block);
Value value_at_end(Operands *self, const Variable *variable, const Block *block);
/* Of a placeholder that is neither a phi nor an entry value. For a pass it is the trip count. */
Value value_of_placeholder(Operands *self, Placeholder *placeholder);
/* What a call gives to an entry value of its callee. */
Value value_of_argument(Operands *self, const Variable *variable, const CallSite *site);

/* With the entry routine's entry values as the run begins with them. */
Value value_from_start(Operands *self, Value value);

/* A symbol for the value in a block, or its formula if it has just one. */
const Expr *value_as_expr(Operands *self, Value value, const Block *block);

#endif
