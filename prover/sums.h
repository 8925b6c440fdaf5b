/* The sum of a value over all executions of a block, as weights on the counts of blocks.
 *
 * A value without placeholders is a weight as it stands. Any other is moved outwards: over the
 * tests between the block and its loop's header or routine's entry, over the passes to the loop's
 * arrivals, and to each call. Where a test cannot be followed, an annotation may say how it goes.
 * Over the calls of a recursion it becomes a recurrence: see recursion/recursive_sum.h.
 */
#ifndef PROVER_SUMS_H
#define PROVER_SUMS_H

#include "kirchhoff/equation.h"
#include "prover/indicators.h"
#include "prover/recursion/cycles.h"

/* An annotation as a step outwards: a block runs `factor` times for each execution of `base`, on
 * average. So it says which executions are taken only as far as the factor names their indices. */
typedef struct {
    const Block *base;
    const Expr *factor;
    bool is_probability;
} Link;

typedef struct Summer {
    Settler *settler;
    Indicators indicators;
    KeyMap links;          /* by the number of the blocks that run in turn */
    bool *is_being_summed; /* by RoutineGraph.id */
    Recursions recursions;

    KeyMap reasons; /* by Construct.id: why the recurrences for a count in it failed */
} Summer;

Summer *summer_new(Settler *settler);
void summer_add_link(Summer *summer, const Block *block, Link link);

/* Adds the sum to the equation's terms, and to its needs what that takes. The cases of
 * the value may overlap. Returns NULL, or why it could not. */
const char *sum_over(Summer *summer, Equation *equation, const Block *block, Value amount);

/* An amount that depends on data, in a region, for each execution of a block. */
typedef struct {
    const Block *block;
    Region where;
    const Expr *amount;
} DataTerm;

typedef VECTOR(DataTerm) DataTerms;

/* The same, but what depends on data is summed only over the loops that leave the data alone, and
 * then added to `left`. */
const char *sum_over_data(Summer *summer, Equation *equation, const Block *block, Value amount,
                          DataTerms *left);
/* As sum_over with recurrences, which that uses only for a proof. */
const char *sum_over_recursions(Summer *summer, Equation *equation, const Block *block,
                                Value amount);

/* The count of the equation's own block, which lies in a recursion, in terms of no other there. */
const char *count_by_recurrences(Summer *summer, Equation *equation);

/* Why a recursion leaves the block's count open; NULL if that is not the reason. */
const char *why_recursion_is_open(const Summer *summer, const Block *block);

/* A value without placeholders as one expression, with indicators. */
const Expr *value_in_one(Summer *summer, Value value, Span span);

/* A block that runs once in each pass that goes back to the header; NULL if there is none. */
const Block *block_of_finished_passes(const Paths *paths, const Loop *loop);

#endif
