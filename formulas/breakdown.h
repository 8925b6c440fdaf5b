/* Where the time goes: by operation, routine or line, largest first.
 *
 * Times that hold symbols have no order of their own. They are weighed at an example (example.h).
 */
#ifndef FORMULAS_BREAKDOWN_H
#define FORMULAS_BREAKDOWN_H

#include "formulas/derivation.h"

typedef enum { BY_OPERATION, BY_ROUTINE, BY_LINE } BreakdownKind;

typedef struct {
    const char *name;               /* of the operation, "(other)", or the routine */
    const OperationTime *operation; /* by operation; NULL for "(other)" */
    Span span;                      /* the routine's name, or the whole line */
    const Expr *count;              /* of the operation, the routine's calls; else NULL */
    const Expr *time;               /* a routine's is its own, without its callees' */
    double share;                   /* of the whole, at the example; NaN if there is none */
} BreakdownRow;

typedef struct {
    BreakdownKind kind;
    VECTOR(BreakdownRow) rows; /* their times add up to the formula */
    NameList example;          /* "N = 100" for each parameter */
    bool assumes_costs;        /* some time-variable was taken as 1 */
} Breakdown;

/* NULL after reporting an error, as for the routines or lines of a formula file. */
const Breakdown *breakdown_of(const Workspace *work, const Derivation *derivation,
                              BreakdownKind kind);

#endif
