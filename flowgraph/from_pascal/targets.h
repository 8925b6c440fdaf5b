/* Which routines a call through a parameter or variable can reach.
 *
 * Routines are followed through plain variables and value parameters, wherever in the program they
 * are assigned. Once one may have come from elsewhere (an array, a record, a pointer), the call can
 * reach every routine of its shape that is used as a value. */
#ifndef FLOWGRAPH_FROM_PASCAL_TARGETS_H
#define FLOWGRAPH_FROM_PASCAL_TARGETS_H

#include "parser/pascal/tree.h"
#include "support/vector.h"

typedef struct TargetFinder TargetFinder;

typedef struct {
    VECTOR(const Routine *) routines;
    bool has_unknown; /* it can also reach a routine whose text we do not have */
} Targets;

TargetFinder *target_finder_new(Arena *arena, const Program *program, const Routine *entry);
const Targets *targets_of_call(TargetFinder *finder, const Expression *call);
/* Whether the program hands a routine to code that we do not see, as an exit procedure or a driver.
 */
bool library_may_call_back(const TargetFinder *finder);

/* The declaration of the routine that an expression such as f or @f stands for, or NULL. */
const Declaration *routine_named_by(const Expression *expression);

#endif
