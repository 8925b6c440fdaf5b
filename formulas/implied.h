/* Conditions that say nothing new. Definitions often turn a dozen conditions in several counts
 * into as many in one parameter, of which two matter. */
#ifndef FORMULAS_IMPLIED_H
#define FORMULAS_IMPLIED_H

#include "formulas/workspace.h"
#include "prover/flows.h"

/* Marks as obvious each `E >= 0` that is another plus a constant, and each polynomial in one symbol
 * that always holds or follows from those that stay unmarked. A long list is left as it is. */
void mark_implied_conditions(const Workspace *work, ConditionList list);

/* The same for each boundary that follows, in integers, from the other boundaries. */
void mark_implied_boundaries(const Flows *flows, ConditionList list);

#endif
