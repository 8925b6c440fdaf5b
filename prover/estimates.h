/* Bounds on a constraint that cannot be solved for the pass. */
#ifndef PROVER_ESTIMATES_H
#define PROVER_ESTIMATES_H

#include "prover/region.h"

/* From first to last, a polynomial lies between the least and the greatest of its Bernstein
 * coefficients. There are none for a line, for what is no polynomial, or if `last` is NULL. */
ExprList bernstein(Solver *solver, const Expr *constraint, const Expr *pass, const Expr *first,
                   const Expr *last);

/* 1 if it never falls as the pass grows, -1 if it never rises, and 0 if that is not plain. */
int direction_of(Solver *solver, Region where, const Expr *constraint, const Expr *pass);

/* An expression that is no smaller, with one floor fewer; or the same one. */
const Expr *without_floors_at_least(Solver *solver, Region where, const Expr *constraint,
                                    const Expr *pass);

#endif
