/* A machine table for this computer, from the kernels of builtin/kernels.pas.
 *
 * A copy of the kernels with counters gives their operations, and a copy without gives their times:
 * the least of many, since noise only ever adds. */
#ifndef MEASURE_FIT_CALIBRATE_H
#define MEASURE_FIT_CALIBRATE_H

#include "measure/fit/fit.h"

typedef struct {
    const char *const *flags; /* for fpc, ending with NULL */
    double seconds;           /* spent on repeats; there is always one batch of them */
} CalibrateOptions;

typedef struct {
    const Fit *fit;
    Machine *machine; /* has every operation of the cost model */
} Calibration;

/* Shows its progress. False after reporting errors. */
bool calibrate(const Workspace *work, CalibrateOptions options, Calibration *calibration);

#endif
