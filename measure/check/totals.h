/* The state of a check, and its last step: from the sums over the calls to the tables. */
#ifndef MEASURE_CHECK_TOTALS_H
#define MEASURE_CHECK_TOTALS_H

#include "formulas/expansion.h"
#include "measure/check/check.h"

/* A formula for one call, and its sum over the calls so far. */
typedef struct {
    const Expr *formula, *sum;
} Forecast;

typedef struct {
    const Workspace *work;
    const Input *subject;
    Check *check;
    const Flows *named, *pinned;
    const OperationCounts *tally;
    Bindings bindings; /* the user's, over the program's own values */
    Expansion *expansion;
    Substitution *anonymous; /* the pinned open flows, to symbols that no definition can name */
    bool failed;

    CounterOptions counter;
    VECTOR(const Expr *) watched_symbols;
    Forecast *lines, *items; /* the last item is the stated costs */
    const Expr **weights;    /* by charge, bound; NULL if it changes between executions */
    const Expr **charged;    /* by charge: its counted total */
} Checker;

/* Fills in the lines, the open flows, the operations and the time. False after reporting. */
bool checker_add_totals(Checker *checker);

#endif
