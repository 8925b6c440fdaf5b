/* What is left when the equations are solved: contradictions, and conditions. */
#ifndef KIRCHHOFF_CONTRADICTIONS_H
#define KIRCHHOFF_CONTRADICTIONS_H

#include "kirchhoff/solution.h"

typedef struct {
    Diagnostics *diagnostics;
    /* An expression at the values that the user gives, for warning of bounds that an annotation
     * overrules; NULL for no such warning. */
    const Expr *(*as_given)(void *context, const Expr *expr);
    void *context;
} Judge;

/* Adds the needs of the equations that count, and that no count is negative. False after reporting
 * a contradiction or a condition that cannot hold. */
bool judge_solution(const Solution *solution, const Judge *judge, ConditionList *conditions);

#endif
