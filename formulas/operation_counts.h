/* A subject's time before any name is bound: a count for each operation, and the rest. */
#ifndef FORMULAS_OPERATION_COUNTS_H
#define FORMULAS_OPERATION_COUNTS_H

#include "formulas/bindings.h"
#include "formulas/machine/processor_costs.h"
#include "prover/flows.h"

typedef struct {
    const char *operation; /* as it is charged, and as a machine table has it */
    const Expr *symbol;    /* its time-variable: of the same name, unless a count uses that */
    const Expr *count;
} CountedItem;

typedef struct OperationCounts {
    VECTOR(const CountedItem *) items;
    const Expr *rest;                    /* stated costs; or the entry of a formula file */
    DefinitionList definitions;          /* a formula file's own */
    Map by_operation, by_symbol;         /* to items */
    VECTOR(bool) in_counts;              /* by symbol id */
    SurchargeList surcharges;            /* those that are among the items */
    const struct OperationCounts *plain; /* the tally without them, if there are any */
} OperationCounts;

/* Both return NULL after reporting errors. */
const OperationCounts *operation_counts_of_flows(const Workspace *work, const Flows *flows);
const OperationCounts *operation_counts_of_formulas(const Workspace *work, const FormulaFile *file,
                                                    const char *entry);

/* Whether an operation's count has this name in it. If so it is not a time-variable. */
bool operation_counts_has_parameter(const OperationCounts *tally, const Algebra *algebra,
                                    const char *name);

/* The tally with those optional time-variables that the machine, which may be NULL, has a row for,
 * and with no others. Without flows it stays as it is. */
const OperationCounts *operation_counts_for_machine(const Workspace *work,
                                                    const OperationCounts *tally,
                                                    const Flows *flows, const Machine *machine);

/* The time of one charge in the whole run, in unbound time-variables. */
const Expr *operation_counts_charge_time(const OperationCounts *tally, const Flows *flows,
                                         const Charge *charge);
const Expr *operation_counts_surcharge_time(const OperationCounts *tally, const Flows *flows,
                                            const Surcharge *surcharge);

#endif
