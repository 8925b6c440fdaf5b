/* Counters obey Kirchhoff's law too: a variable's net change is the sum of each step times its
 * block's count. That is an equation even where nothing is known of the data. */
#ifndef PROVER_COUNTERS_H
#define PROVER_COUNTERS_H

#include "prover/sums.h"

/* An equation for a block that has no terms yet. */
Equation proved_equation(const Block *block, Span span);

/* What each write in a loop adds to a variable. False unless each adds the same every time. */
bool find_steps(Summer *summer, const Loop *loop, const Variable *variable, WeightedSum *steps);

/* Begins the equation "the steps add up to some terms", solved for the first step that is a number.
 * Returns what those terms are to be multiplied by, or NULL. */
const Expr *begin_balance(Solver *solver, WeightedSum steps, Span span, Equation *equation);

/* Begins the equation "the steps from `*base` to the version add up to some terms", where the
 * version is read in `reader`. Returns what those terms are to be multiplied by, or NULL. */
const Expr *begin_net_change(Summer *summer, const Version *version, const Block *reader, Span span,
                             const Version **base, Equation *equation);

/* A named value that is its first value plus the steps, if the run gets to `block`. */
typedef struct {
    const Expr *symbol, *start;
    const Block *block;
    WeightedSum steps;
    size_t equation; /* its index */
} TallyValue;

typedef VECTOR(TallyValue) TallyValues;

bool net_change_of_tally(Summer *summer, NamedValue named, TallyValue *tally, Equation *equation);

#endif
