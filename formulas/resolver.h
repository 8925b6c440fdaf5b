/* Replaces names by what they stand for, in two stages.
 *
 * The first applies the definitions and gives counts. A time-variable that is defined by others
 * expands into them there; one that is given a plain time stays, so that it keeps its count. The
 * second replaces time-variables by those plain times, and by the machine's.
 *
 * A definition is evaluated when it is first needed. Failures are kept and not reported, because a
 * false condition may explain them better. */
#ifndef FORMULAS_RESOLVER_H
#define FORMULAS_RESOLVER_H

#include "formulas/scope.h"
#include "formulas/tally.h"

typedef struct Resolver Resolver;

/* `flows` may be NULL. Returns NULL after reporting a circular definition. */
Resolver *resolver_new(const Workspace *work, const Tally *tally, const Flows *flows,
                       const Bindings *bindings);

/* The first stage, the second, and both. They return NULL for NULL, and on failure. */
const Expr *resolver_counts(Resolver *resolver, const Expr *expr);
const Expr *resolver_costs(Resolver *resolver, const Expr *expr);
const Expr *resolver_value(Resolver *resolver, const Expr *expr);

/* Reports the first failure since the last report, as one of this file if it has no place. */
void resolver_report(Resolver *resolver, const Workspace *work, const char *file);
bool resolver_passed_limit(const Resolver *resolver);

bool resolver_is_time_variable(const Resolver *resolver, const char *name);
/* The row that gives a time-variable its cost; NULL if a definition does, or nothing. */
const MachineRow *resolver_row(Resolver *resolver, const char *name);

/* An entry that the work so far has needed is WALK_DONE. */
Scope *resolver_scope(const Resolver *resolver);

/* The names that the bindings make numbers. NULL after reporting a circular definition. */
Substitution *resolver_numbers(const Workspace *work, const Bindings *bindings);

#endif
