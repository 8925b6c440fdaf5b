/* Replaces names by what they stand for, in two stages.
 *
 * The first applies the definitions and gives counts. A time-variable that is defined by others
 * expands into them there; one that is given a plain time stays, so that it keeps its count. The
 * second replaces time-variables by those plain times, and by the machine's.
 *
 * A definition is evaluated when it is first needed. Failures are kept and not reported, because a
 * false condition may explain them better. */
#ifndef FORMULAS_EXPANSION_H
#define FORMULAS_EXPANSION_H

#include "formulas/operation_counts.h"
#include "formulas/scope.h"

typedef struct Expansion Expansion;

/* `flows` may be NULL. Returns NULL after reporting a circular definition. */
Expansion *expansion_new(const Workspace *work, const OperationCounts *tally, const Flows *flows,
                         const Bindings *bindings);

/* Chooses the piece that suits the definitions. The first stage then begins by applying it. */
const Piece *expansion_choose_piece(Expansion *expansion, const Flows *flows, Choices forced);

/* The first stage, the second, and both. They return NULL for NULL, and on failure. */
const Expr *expansion_counts(Expansion *expansion, const Expr *expr);
const Expr *expansion_costs(Expansion *expansion, const Expr *expr);
const Expr *expansion_value(Expansion *expansion, const Expr *expr);

/* The first stage, but a failure is not kept for reporting. */
const Expr *expansion_try(Expansion *expansion, const Expr *expr);
/* Whether that fails for want of a value, as 1/0 does, and not at a limit or in a definition. */
bool expansion_is_undefined(Expansion *expansion, const Expr *expr);

/* Reports the first failure since the last report, as one of this file if it has no place. */
void expansion_report(Expansion *expansion, const Workspace *work, const char *file);
bool expansion_passed_limit(const Expansion *expansion);

bool expansion_is_time_variable(const Expansion *expansion, const char *name);
/* The row that gives a time-variable its cost; NULL if a definition does, or nothing. */
const MachineRow *expansion_row(Expansion *expansion, const char *name);

/* Appends to both the conditions of the closed forms that definitions have got so far. */
void expansion_add_conditions(const Expansion *expansion, ConditionList *stated,
                              ConditionList *bound);

/* An entry that the work so far has needed is WALK_DONE. */
Scope *expansion_scope(const Expansion *expansion);

/* The names that the bindings make numbers. NULL after reporting a circular definition. */
Substitution *expansion_numbers(const Workspace *work, const Bindings *bindings);

#endif
