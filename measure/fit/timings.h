/* Files of measured times:
 *
 *     source,N,B,time (ms)
 *     insertion.pas:Sort,1000,249750,0.31
 *
 * The columns may come in any order, and the file in any form that formulas/machine/csv.h reads. */
#ifndef MEASURE_FIT_TIMINGS_H
#define MEASURE_FIT_TIMINGS_H

#include "measure/fit/timing_row.h"

/* Derives each row's source under the bindings, whose machine is a timing_row_machine, and the
 * row's own values. Returns NULL after reporting errors. `files` gets the paths of the sources. */
const Timings *timings_read(const Workspace *work, const Source *source, DeriveOptions options,
                            const Bindings *bindings, NameList *files);

#endif
