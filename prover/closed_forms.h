/* What each placeholder is: a counter in terms of the pass, a loop's number of passes, the choice
 * at a join, and what a call leaves. Each is in terms of values from outside its own loop, which
 * are left as they are, so it is found once whatever it is used for. */
#ifndef PROVER_CLOSED_FORMS_H
#define PROVER_CLOSED_FORMS_H

#include "prover/loop_shapes.h"

typedef struct {
    Solver *solver;
    Interpreter *interpreter;
    Paths *paths;
    KeyMap summaries;
    const Expr *never;
} ClosedForms;

ClosedForms *closed_forms_new(Paths *paths);

/* Unknown for an entry value, and for data. */
Value definition_of(ClosedForms *forms, Placeholder *placeholder);

/* How many times a loop goes back to its header, for each arrival. */
Value trip_count(ClosedForms *forms, const Loop *loop);

#define NO_PASS_CHANGES_ITS_TEST "no pass changes its test"
#define MAY_NEVER_END "it may never end, or only when a counter overflows"

/* Whether a placeholder can give way to its definition in a block: a pass cannot inside its loop.
 */
bool is_defined_at(ClosedForms *forms, Placeholder *placeholder, const Block *block);

/* Gives the value that a placeholder is to be replaced by; unknown if it is to stay. */
typedef Value Replacement(void *context, Placeholder *placeholder, bool is_in_a_case);

/* Replaces placeholders, the latest first, until all that are left stay. */
Value replace_placeholders(ClosedForms *forms, Value value, Replacement *replacement,
                           void *context);

/* The name under which the callee sees a variable; NULL if it has none, or several. */
const Variable *name_in_callee(const CallSite *site, const Variable *variable);

#endif
