/* Several runs of one counted program, each with a seed of its own, taken together. */
#ifndef MEASURE_CHECK_RUNS_H
#define MEASURE_CHECK_RUNS_H

#include "formulas/workspace.h"
#include "measure/instrument/counting.h"

typedef struct {
    CountedRun all;      /* the calls of one run after another, and their total */
    VECTOR(size_t) ends; /* by run: the index in `all.calls` after its last */
    bool do_vary;        /* some count is not the same in every run */
} Runs;

/* Runs it with the seeds from 1 to `count`, or if that is 0 once and with no seed. Only the first
 * run's output is shown. NULL after reporting a run that failed. */
Runs *runs_make(const Workspace *work, const Counter *counter, const FlowGraph *graph,
                RunOptions options, uint32_t count);

#endif
