/* The plain C compactors against the clock, beside what their formulas predict.
 *
 * A prediction takes the heap's surveyed parameters and the measured steps, as `validate` does. Its
 * costs come from a given table, or else from a fit to the times of the other compactors. */
#ifndef MEASURE_VALIDATE_TIMED_COMPACTORS_H
#define MEASURE_VALIDATE_TIMED_COMPACTORS_H

#include "compactors/registry.h"
#include "measure/fit/fit.h"

typedef VECTOR(HeapSpec) HeapSpecList;

typedef struct {
    bool is_shown[COMPACTOR_COUNT];
    HeapSpecList heaps;
    const Machine *machine; /* in a unit of time; or NULL */
    size_t repeats;
} TimingOptions;

/* Times are in nanoseconds. */
typedef struct {
    const Compactor *compactor;
    size_t heap; /* its index */
    double predicted, measured;
    double memmove; /* of as many words as are live, from the top of the heap to its bottom */
    double pdp10;   /* of the counted operations */
} TimedRun;

typedef struct {
    const Compactor *compactor;
    double measured, memmove, pdp10; /* means over the heaps */
    size_t place_in_1983;
    Accuracy accuracy;
} Standing;

typedef struct {
    VECTOR(TimedRun) runs;      /* of those shown, by compactor and then by heap */
    VECTOR(Standing) standings; /* the fastest first */
    Accuracy accuracy;
    /* Pairs of runs on one heap that differ by over 10%, and those whose faster is predicted. */
    size_t pairs, pairs_right;
    Machine *fitted; /* to all of them; NULL if a table was given */
} TimedCompactors;

/* Shows its progress. Returns NULL after reporting errors. */
const TimedCompactors *time_compactors(const Workspace *work, const TimingOptions *options);

#endif
