/* A machine table from measured times, and its error on the times that it was not fitted to.
 *
 * Each timing is one linear equation in the costs, divided by its time so that the errors made
 * least are relative ones. No cost is negative. */
#ifndef MEASURE_FIT_FIT_H
#define MEASURE_FIT_FIT_H

#include "formulas/machine/machine.h"

enum { FIT_MOST_VARIABLES = 100 };

typedef struct {
    const char *name; /* a time-variable */
    double count;
} CostCount;

typedef struct {
    const char *source;     /* the timings of one source are left out together */
    const char *label;      /* tells it from the others of its source */
    double time;            /* positive */
    double known;           /* the part of it that needs no fitting */
    VECTOR(CostCount) uses; /* a name may come more than once */
} Timing;

/* A time-variable that is not fitted: a number, or a formula in those that are. */
typedef struct {
    const char *name;
    const Expr *value;
} Tie;

typedef struct {
    Unit unit;
    VECTOR(Timing) rows;
    VECTOR(Tie) ties;
} Timings;

/* Gives one time-variable the cost of another, in the rows that are there so far. */
void timings_tie(const Workspace *work, Timings *timings, const char *name, const char *other);

typedef struct {
    const char *name;
    double time, error; /* the standard error is NaN if no timing was to spare */
    /* Where the data cannot tell costs apart, one of them carries the time of a sum, and the others
     * have the time 0. */
    const char *sum;   /* "ASSIGN + 2*COND", or NULL if the time is this variable's alone */
    NameList carriers; /* whose sums hold this one */
} FittedCost;

typedef enum {
    LEFT_OUT_NOTHING, /* every timing is in the fit */
    LEFT_OUT_ROW,     /* each is predicted from the others */
    LEFT_OUT_SOURCE,  /* each is predicted from those of the other sources */
    LEFT_OUT_KINDS
} LeftOut;

typedef struct {
    double median, worst; /* of the relative errors, without their signs */
} Accuracy;

typedef struct {
    const char *name;
    Accuracy accuracy; /* when it is left out, or else when its rows are, or else as fitted */
    NameList own;      /* time-variables that no other source uses, and so cost nothing then */
} FittedSource;

typedef struct {
    const Timings *timings;
    VECTOR(FittedCost) costs; /* by name */
    VECTOR(FittedSource) sources;
    double *predicted[LEFT_OUT_KINDS]; /* for each row; NULL if there is too little to leave out */
    Accuracy accuracy[LEFT_OUT_KINDS];
    LeftOut strictest; /* of those that have predictions */
} Fit;

/* Returns NULL after reporting that there is nothing to fit, or too much. */
const Fit *fit_timings(const Workspace *work, const Timings *timings);

/* The costs and ties, rounded, with the errors as facts. A cost that is not determined alone is
 * marked as an estimate, and its note says what is. */
Machine *fit_machine(const Workspace *work, const Fit *fit, const char *title);

/* To four digits; 0 if it is not finite. */
const Expr *rounded_cost(const Workspace *work, double time);

/* Sorts the errors, of which there must be at least one. */
Accuracy accuracy_of(double *errors, size_t count);

/* "median 1.2%, worst 8.0%" */
const char *accuracy_text(Arena *arena, Accuracy accuracy);

/* "each source left out" */
const char *left_out_text(LeftOut left_out);

#endif
