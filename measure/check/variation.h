/* Runs of one program at several sizes: what --vary changes in its constants and its input. */
#ifndef MEASURE_CHECK_VARIATION_H
#define MEASURE_CHECK_VARIATION_H

#include "measure/check/exact_fit.h"
#include "measure/check/setup.h"

/* A constant of the program, or a {NAME} in its input, and the values that it takes. */
typedef struct {
    const char *name; /* as the user spelled it, which the symbol need not be */
    const Expr *symbol;
    const long *values; /* distinct and ascending; NULL for all from `low` on */
    long low;
    size_t count;
} VariedName;

typedef struct {
    DeriveOptions derive;
    RunOptions run; /* its input is a pattern, and is never shared */
    VECTOR(VariedName) axes;
    size_t most_runs; /* beyond this, a seeded sample of the combinations is run */
} Variation;

long varied_value(const VariedName *axis, size_t index);

/* The symbols of the axes, with no points yet. */
Samples variation_axes(Arena *arena, const Variation *variation);
/* All combinations in order, or a sample that has the first and the last. */
Samples variation_points(Arena *arena, const Variation *variation);

/* The constants that a run can change. False after reporting a name that nothing varies. */
bool variation_constants(const Workspace *work, const Variation *variation, const Flows *flows,
                         AdjustableList *constants);

/* The names that are numbers at a point. Definitions such as --set M=2*N follow it. NULL after
 * reporting a circle. */
Substitution *variation_numbers(const Workspace *work, const Variation *variation,
                                const Bindings *bindings, const long *point);

/* How to build the program for a point. False after reporting. */
bool variation_counter(const Workspace *work, const Variation *variation, const Bindings *bindings,
                       AdjustableList constants, const long *point, CounterOptions *options);
bool counter_has_same_changes(const CounterOptions *left, const CounterOptions *right);

/* With the point's values in the input and the arguments. */
RunOptions variation_run(Arena *arena, const Variation *variation, const long *point);

/* Adds to an error: "in the run with N = 3". */
void variation_note_point(const Workspace *work, const Variation *variation, const long *point);

#endif
