/* The unit in which people would read a time: 8.34 s, and not 8336072 us. It is for text and
 * pictures; data keeps the unit of the derivation. */
#ifndef FORMULAS_SUITED_UNIT_H
#define FORMULAS_SUITED_UNIT_H

#include "formulas/derivation.h"

typedef struct {
    Unit unit;
    double factor; /* what a time is multiplied by to be in that unit */
} SuitedUnit;

/* For a time in `own`. That unit stays if it reads well enough, or cannot be converted. */
SuitedUnit unit_suiting_time(Unit own, double time);

/* For the formulas of derivations that share a unit. It stays if another would make a coefficient
 * tiny, or if a cost is still a name, since that is in the table's unit. */
Unit unit_suiting_formulas(const Workspace *work, DerivationList derivations);

/* A copy whose times are converted, only to be shown. The unit is one that suits it. */
const Derivation *derivation_shown_in(const Workspace *work, const Derivation *derivation,
                                      Unit unit);

#endif
