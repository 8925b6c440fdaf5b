/* Each question gets an allowance of steps and of depth, so that no program makes us hang. */
#ifndef PROVER_BUDGET_H
#define PROVER_BUDGET_H

#include "symbolic/expr.h"

#define TOO_MUCH_WORK "its bounds take too much work to follow"

typedef struct {
    const Algebra *algebra; /* its failure ends the question too */
    int depth;
    long fuel, reserve;
    bool is_exhausted; /* a sum has passed one of the algebra's limits: only easy ones are tried */
} Budget;

Budget budget_new(const Algebra *algebra);
void budget_begin_question(Budget *budget);

/* False once the allowance is spent. */
bool budget_spend(Budget *budget, long steps);
/* The same for one step down. If it is true, call budget_leave on the way back. */
bool budget_enter(Budget *budget);
void budget_leave(Budget *budget);

#endif
