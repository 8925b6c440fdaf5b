/* A sum of cases that overlap, as the clauses of a recurrence: few, with few conditions, and with
 * the base cases first. */
#ifndef PROVER_RECURSION_CLAUSES_H
#define PROVER_RECURSION_CLAUSES_H

#include "prover/value.h"

/* The same terms within a domain, without the constraints that it makes needless. */
Value terms_within(Solver *solver, Value terms, Region domain);

/* Within the domain, the first case of the result that holds has the sum of the terms. The last
 * holds everywhere. */
Value clauses_of(Solver *solver, Value terms, Region domain);

#endif
