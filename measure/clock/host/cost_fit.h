/* A cost for each of some counts, from the times of runs. Knows nothing of programs.
 *
 * Counts that grow together cannot be told apart by a few noisy times, and plain least squares
 * would give all their cost to one of them. So each cost is also drawn, weakly, towards the same
 * time for each unit of count, and the caller scales its counts to make that a fair guess. */
#ifndef MEASURE_CLOCK_HOST_COST_FIT_H
#define MEASURE_CLOCK_HOST_COST_FIT_H

#include "support/vector.h"

#include <stdbool.h>

typedef struct {
    double slack;     /* a time by which its cost may well differ, beyond the usual share */
    bool is_optional; /* these are used only if together they help */
} CostTerm;

typedef struct {
    const double *counts; /* by term */
    double time;
    double size; /* by which the runs may be split into ranges; all equal for none */
} CostRun;

typedef struct {
    const CostTerm *terms;
    size_t term_count;
    const CostRun *runs; /* in ascending size */
    size_t run_count;
} CostData;

typedef struct {
    size_t first, end;   /* its runs */
    double greatest;     /* size; the last range has no end */
    const double *costs; /* by term; not negative */
} CostRange;

typedef VECTOR(CostRange) CostModel;

/* One range, or up to three where the costs change with the size. */
CostModel cost_fit(Arena *arena, const CostData *data);

double cost_range_time(const CostRange *range, const double *counts, size_t term_count);
double cost_model_time(CostModel model, const CostRun *run, size_t term_count);

/* The time of each run by a model that was chosen and fitted without it. */
double *cost_fit_left_out(Arena *arena, const CostData *data);

#endif
