/* The counts and the time of the entry at each size, on this computer. */
#ifndef MEASURE_CLOCK_HOST_MEASUREMENTS_H
#define MEASURE_CLOCK_HOST_MEASUREMENTS_H

#include "measure/clock/clock_formula.h"

/* Counts and times are means over the calls of one run. */
typedef struct {
    const long *point;
    uint64_t calls;
    CallValueList values; /* of the first few distinct calls */
    double *counts;       /* by Block.id */
    double least, median; /* over the rounds, in nanoseconds */
    bool is_repeated;     /* on restored memory */
} Measurement;

typedef struct {
    VECTOR(Measurement) sizes; /* in the order of their points */
    size_t rounds;
} Measurements;

typedef struct {
    const char *const *pascal_flags; /* ends with NULL */
    double seconds;                  /* for all rounds, of which there are at least a few */
} MeasureOptions;

/* Each round runs every size once, in a new order. NULL after reporting an error. */
const Measurements *measurements_take(ClockedProgram *program, MeasureOptions options);

#endif
