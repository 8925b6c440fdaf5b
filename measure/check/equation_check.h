/* Holds equations against counts, one call of the entry at a time.
 *
 * Each call is a run of its own: it has its own arguments, and its own values of the parameters. */
#ifndef MEASURE_CHECK_EQUATION_CHECK_H
#define MEASURE_CHECK_EQUATION_CHECK_H

#include "formulas/workspace.h"
#include "measure/check/deviations.h"
#include "measure/instrument/counting.h"
#include "prover/flows.h"
#include "support/map.h"

/* Over several calls, the last of these that applies to any. */
typedef enum {
    FINDING_NOT_REACHED, /* it says only that 0 = 0, whatever its formula */
    FINDING_SOLVES,      /* it was used up to find a parameter, and so was not tested */
    FINDING_HOLDS,
    FINDING_FITS, /* a mean that several runs agree with */
    FINDING_AVERAGE,
    FINDING_UNCHECKED,
    FINDING_FALSE
} FindingKind;

/* How the count is to compare with the equation's right side. */
typedef enum { COUNT_EQUAL, COUNT_AT_LEAST, COUNT_AT_MOST } CountRelation;

typedef struct {
    Equation equation;
    CountRelation relation;
    FindingKind kind;
    const Expr *predicted, *counted; /* over all calls; `predicted` is NULL if it has no value */
    const Expr *gives;               /* the symbol that was solved from it, or NULL */
    const char *obstacle;            /* why it is unchecked */
    Deviations deviations;           /* of a mean */
    const Expr *earlier_deviation;   /* over the runs that have ended */
    struct {
        uint64_t call;
        const Expr *predicted, *counted; /* the first holds an unknown if no value of that fits */
        VECTOR(struct Parameter) uses;
    } failure; /* the first */
} Finding;

typedef enum {
    PARAMETER_SEEN,      /* an argument or a variable, as the run had it */
    PARAMETER_SOLVED,    /* from an exact equation */
    PARAMETER_ESTIMATED, /* from an average */
    PARAMETER_UNKNOWN    /* in some call, the counts do not settle it */
} ParameterKind;

typedef struct Parameter {
    const Expr *symbol;
    ParameterKind kind;
    const Expr *least, *greatest; /* over the calls; NULL if it never had a value */
    Span source;                  /* the equation that gave it */
} Parameter;

typedef struct {
    const Workspace *work;
    const CountedRun *run;
    const Pieces *pieces; /* of the equations */
    /* An expression under the user's definitions; NULL if it has no value. */
    const Expr *(*define)(void *context, const Expr *expr);
    void *context;
    VECTOR(Finding) findings;
    VECTOR(Parameter *) parameters;
    KeyMap by_symbol;
    bool left_a_range; /* in some call, an equation's needs were not met */
} EquationCheck;

/* All that the user has defined must have been substituted into the equation already. */
void equation_check_add_equation(EquationCheck *holding, Equation equation, CountRelation relation);

/* `seen` has the values that were watched in the call. Returns those that are found from it. */
Substitution *equation_check_add_call(EquationCheck *holding, const CountedCall *call,
                                      Substitution *seen);

/* After the last call of each run. */
void equation_check_end_run(EquationCheck *holding);
/* After several runs that were not all alike: finds each mean to fit them, or to be false. */
void equation_check_test_means(EquationCheck *holding);

/* sum + times * value, or NULL if either is NULL. */
const Expr *add_times(Algebra *algebra, const Expr *sum, uint64_t times, const Expr *value);

#endif
