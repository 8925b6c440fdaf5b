/* Files of measured times:
 *
 *     source,N,B,time (ms)
 *     insertion.pas:Sort,1000,249750,0.31
 *
 * The columns may come in any order, and the file in any form that formulas/table/ reads. */
#ifndef MEASURE_FIT_TIMINGS_H
#define MEASURE_FIT_TIMINGS_H

#include "measure/fit/timing_row.h"

typedef struct {
    DeriveOptions derive;
    NameList sources;   /* of the command line: "FILE", "FILE:ROUTINE" or "BENCHMARK=SOURCE" */
    const char *column; /* of times, or NULL */
    NameList arguments; /* the parameters that a benchmark's unnamed arguments stand for */
} TimingsOptions;

/* Derives each row's source under the bindings, whose machine is a timing_row_machine, and the
 * row's own values. Returns NULL after reporting errors. */
const Timings *timings_read(const Workspace *work, const Source *source, TimingsOptions options,
                            const Bindings *bindings);

#endif
