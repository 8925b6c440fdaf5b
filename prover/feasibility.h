/* Whether some integers make each of a list of expressions not negative.
 *
 * Each product or function in them counts as a variable of its own, with what is plainly known of
 * it. So "no" is always right, and "yes" is right for lines and their floors. */
#ifndef PROVER_FEASIBILITY_H
#define PROVER_FEASIBILITY_H

#include "prover/budget.h"
#include "prover/domains.h"
#include "support/map.h"

typedef struct {
    const Domains *domains;
    Budget *budget;
    struct isl_ctx *isl; /* made when it is first needed, and freed with the domains' arena */
    KeyMap answers;      /* by the hash of a matrix */
    KeyMap terms;        /* of finite sums */
} Feasibility;

bool is_feasible(Feasibility *feasibility, const Expr *const *constraints, size_t count);

#endif
