/* A subject's time before any name is bound: a count for each operation, and the rest. */
#ifndef FORMULAS_TALLY_H
#define FORMULAS_TALLY_H

#include "formulas/bindings.h"
#include "kirchhoff/flows.h"

typedef struct {
    const char *operation; /* as it is charged, and as a machine table has it */
    const Expr *symbol;    /* its time-variable: of the same name, unless a count uses that */
    const Expr *count;
} TallyItem;

typedef struct Tally {
    VECTOR(const TallyItem *) items;
    const Expr *rest;            /* stated costs; or the entry of a formula file */
    DefinitionList definitions;  /* a formula file's own */
    Map by_operation, by_symbol; /* to items */
    VECTOR(bool) in_counts;      /* by symbol id */
} Tally;

/* Both return NULL after reporting errors. */
const Tally *tally_of_flows(const Workspace *work, const Flows *flows);
const Tally *tally_of_formulas(const Workspace *work, const FormulaFile *file, const char *entry);

/* Whether an operation's count has this name in it. If so it is not a time-variable. */
bool tally_has_parameter(const Tally *tally, const Algebra *algebra, const char *name);

/* The time of one charge in the whole run, in unbound time-variables. */
const Expr *tally_charge_time(const Tally *tally, const Flows *flows, const Charge *charge);

#endif
