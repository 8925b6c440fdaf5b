/* From a tally to a formula: each operation's count times its cost. */
#ifndef FORMULAS_PRICING_H
#define FORMULAS_PRICING_H

#include "formulas/derivation.h"

/* Fills in the unit, operations, `other` and formula. False after reporting an error. */
bool pricing_apply(const Workspace *work, Derivation *derivation);

/* What a time in the machine's own unit, or in that of a clocked file, is multiplied by; NULL if it
 * cannot be converted. */
const Expr *pricing_factor(Algebra *algebra, const Derivation *derivation);

#endif
