/* Finds the parameters of annotations from the counts of a run, exactly. */
#ifndef MEASURE_CHECK_UNKNOWNS_H
#define MEASURE_CHECK_UNKNOWNS_H

#include "formulas/workspace.h"
#include "symbolic/substitute.h"

typedef struct {
    const Expr *symbol;
    const Expr *value; /* in terms of other unknowns, if the equations leave those free */
    size_t equation;   /* that was used up to find it */
    bool is_ambiguous; /* another value does as well */
} Unknown;

typedef struct {
    VECTOR(Unknown) found;
    bool *is_impossible; /* by equation: no value of its one unknown satisfies it */
    size_t failures;     /* equations that are impossible, or false at these values */
} Unknowns;

/* Each equation says that an expression is zero; NULL ones are skipped. Earlier equations are used
 * first. If they cannot all hold, the values are those that leave the fewest false.
 *
 * A polynomial may have any rational root; under a function or in an exponent, an unknown is taken
 * to be a whole number that is not negative. */
Unknowns unknowns_solve(const Workspace *work, const Expr *const *equations, size_t count);

/* substitution_apply, but NULL for NULL and where the result is undefined. */
const Expr *value_under(Algebra *algebra, Substitution *values, const Expr *expr);

/* The same, under the values that were seen in a call and then those that were solved. */
const Expr *value_in_call(Algebra *algebra, Substitution *seen, Substitution *solved,
                          const Expr *expr);

/* Whether an expression has no symbols and is provably not zero. */
bool is_surely_nonzero(Algebra *algebra, const Expr *expr);

#endif
