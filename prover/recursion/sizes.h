/* The arguments of a recurrence: lines in placeholders, each of which takes the place of one. */
#ifndef PROVER_RECURSION_SIZES_H
#define PROVER_RECURSION_SIZES_H

#include "prover/placeholders.h"
#include "symbolic/recurrence/recurrence.h"

typedef struct {
    const Expr *symbol; /* that stands for it in the clauses */
    const Expr *line;
    const Expr *replaced; /* a placeholder that no other size has */
    uint32_t rank;        /* the sizes are kept in the order of their variables */
} Size;

typedef struct {
    Size items[MOST_ARGUMENTS];
    size_t count;
} Sizes;

/* Adds the placeholder as a size of its own. False if there are too many. */
bool sizes_add_variable(Placeholders *table, Sizes *sizes, const Placeholder *variable);

/* The lines that the terms test, such as last - first, if any of them is more than a placeholder.
 * A difference of two placeholders gets `offset` added. */
Sizes sizes_tested_by(Placeholders *table, Value terms, long offset);

/* From placeholders to the sizes' symbols, as far as that goes, and back. */
Value value_in_sizes(Solver *solver, const Sizes *sizes, Value value);
Value value_from_sizes(Solver *solver, const Sizes *sizes, Value value);

#endif
