/* Fewer and plainer regions for the same counts. */
#ifndef FORMULAS_MERGING_H
#define FORMULAS_MERGING_H

#include "formulas/constraints.h"
#include "formulas/derivation.h"

/* Where a derivation's counts hold. */
typedef struct {
    const Derivation *derivation; /* NULL once others have taken all of it */
    ConstraintList constraints;
    ConditionList others; /* conditions that are no constraints on integers */
} Area;

/* The areas do not overlap, before or after, and cover the same points. */
void areas_merge(Inquiry *inquiry, Area *areas, size_t count);

#endif
