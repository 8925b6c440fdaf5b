/* Conditions that say nothing new. Definitions often turn a dozen conditions in several counts
 * into as many in one parameter, of which two matter. */
#ifndef FORMULAS_IMPLIED_H
#define FORMULAS_IMPLIED_H

#include "formulas/workspace.h"
#include "kirchhoff/flows.h"

/* Marks as obvious each "polynomial in one symbol >= 0" that always holds, or follows from the
 * others that stay unmarked. A long list is left as it is. */
void mark_implied_conditions(const Workspace *work, Condition *conditions, size_t count);

#endif
