/* Lists of conditions, each E >= 0, as the solvers build them. */
#ifndef SYMBOLIC_RECURRENCE_REGIONS_H
#define SYMBOLIC_RECURRENCE_REGIONS_H

#include "symbolic/recurrence/definition.h"

typedef VECTOR(SolutionRegion) RegionVector;

/* Makes a new list, without what differs from a stronger condition by a constant. False if the
 * condition fails, or plainly contradicts one of the others. */
bool conditions_add(Algebra *algebra, ExprList *conditions, const Expr *condition);

#endif
