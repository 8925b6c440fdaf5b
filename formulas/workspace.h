/* What nearly every function from here up needs: memory, the algebra, and a place for messages.
 * Results live as long as both the arena and the algebra. */
#ifndef FORMULAS_WORKSPACE_H
#define FORMULAS_WORKSPACE_H

#include "parser/options.h"
#include "support/diagnostics.h"
#include "support/vector.h"
#include "symbolic/expr.h"

typedef struct {
    Arena *arena;
    Algebra *algebra;
    Diagnostics *diagnostics;
    ReadOptions reading; /* for the programs that the user names */
} Workspace;

typedef VECTOR(const char *) NameList;

/* A workspace whose algebra is freed with the arena. */
Workspace workspace_new(Arena *arena, Diagnostics *diagnostics);

/* True unless the algebra has failed. If it has, reports "`file`: why" and clears the failure. */
bool workspace_check(const Workspace *work, const char *file);

/* "a, b, c", or "a, b and 7 more" if there are over `limit`. */
const char *names_joined(Arena *arena, NameList names, size_t limit);

#endif
