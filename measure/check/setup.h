/* What `check` and `infer` both do before they run a program. */
#ifndef MEASURE_CHECK_SETUP_H
#define MEASURE_CHECK_SETUP_H

#include "formulas/derivation.h"
#include "measure/instrument/counting.h"

/* The graph of the entry. NULL after reporting errors, of which a formula file is one. */
const FlowGraph *setup_graph(const Workspace *work, const Input *subject, DeriveOptions options);

/* A numeric constant, or an initialised variable that nothing changes, and its name in formulas. */
typedef struct {
    const Variable *variable;
    const Expr *symbol;
} Adjustable;

typedef VECTOR(Adjustable) AdjustableList;

AdjustableList setup_constants(const Workspace *work, const Flows *flows);

/* Adds the constant of this name that the list leaves out because another thing has the name in
 * formulas, as the parameter n does beside `#define N`. False if there is none. */
bool setup_add_hidden_constant(const Workspace *work, const Flows *flows, const Expr *symbol,
                               AdjustableList *constants);

/* Options that give each constant the value which `numbers` has for it, if any. */
CounterOptions setup_counter(const Workspace *work, AdjustableList constants,
                             const Substitution *numbers, DeriveOptions options);

#endif
