/* Pieces as they are shown: those with the same counts merged, and with no needless condition. */
#ifndef FORMULAS_REGIONS_H
#define FORMULAS_REGIONS_H

#include "formulas/phrases.h"
#include "formulas/piecewise.h"

typedef struct {
    const Derivation *derivation; /* its formula and counts hold in the whole region */
    ListedConditions conditions;
} FormulaRegion;

typedef VECTOR(FormulaRegion) FormulaRegions;

/* Pieces that have no time are left out. */
FormulaRegions regions_of(const Workspace *work, const Piecewise *piecewise);

/* "1 <= n <= m, m >= 2", or "all values". */
const char *region_phrase(const Workspace *work, const FormulaRegion *region);

/* Whether the boundaries of the derivation's piece show that an expression is negative in it. */
bool is_negative_in_piece(const Workspace *work, const Derivation *derivation, const Expr *expr);

#endif
