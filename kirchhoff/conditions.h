/* Gathering the conditions under which the counts hold. Private to this folder. */
#ifndef KIRCHHOFF_CONDITIONS_H
#define KIRCHHOFF_CONDITIONS_H

#include "kirchhoff/flows.h"

typedef struct {
    Arena *arena;
    Flows *flows;
    Diagnostics *diagnostics;
    KeyMap seen; /* by hash */
} ConditionSet;

/* Drops one that is known, or that always holds. False after reporting one that never does. */
bool conditions_add(ConditionSet *set, Condition condition);

/* Marks those that follow from the lower bounds that the others put on single symbols. */
void conditions_mark_obvious(ConditionSet *set);

#endif
