/* Runs a program, and holds its annotations and loop bounds against what was counted. */
#ifndef MEASURE_CHECK_CHECK_H
#define MEASURE_CHECK_CHECK_H

#include "formulas/derivation.h"
#include "measure/check/band.h"
#include "measure/check/equation_check.h"
#include "measure/check/runs.h"

/* Both are totals over the calls of the entry. Either is NULL if it is not known. */
typedef struct {
    const Expr *predicted, *counted;
} Pair;

/* The first statement of a line, or a branch, loop test or operand later in the line. */
typedef struct {
    Span span;
    const Block *block;
    const char *place; /* "statement", "then", "right operand" */
    Pair count;
} LineCount;

typedef struct {
    const char *name;
    Pair count;
} OperationCount;

typedef struct {
    OpenFlow flow;
    const Expr *counted;
} OpenCount;

typedef struct {
    const FlowGraph *graph;
    const Runs *runs;
    const CountedRun *run; /* all of them together */
    EquationCheck holding;
    VECTOR(LineCount) lines;           /* in the order of the text */
    VECTOR(OperationCount) operations; /* by name, as `derive` has them */
    VECTOR(OpenCount) open;            /* as `derive` names them */
    Band band;                         /* where flows are open or counts are means */
    Pair time;
    Unit unit;
    bool has_averages;
} Check;

/* Returns NULL after reporting why there are no counts. A false annotation is not such a reason.
 * `seeds` is as the count of runs_make. */
Check *check_program(const Workspace *work, const Input *subject, DeriveOptions options,
                     const Bindings *bindings, const RunOptions *run_options, uint32_t seeds);

/* Reports each false count as an error, and warns of all that could not be checked. Returns whether
 * no prediction was contradicted. */
bool check_report(const Workspace *work, const Check *check);

#endif
