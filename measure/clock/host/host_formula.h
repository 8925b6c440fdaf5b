/* The costs of a program's flows, as formulas in nanoseconds. */
#ifndef MEASURE_CLOCK_HOST_HOST_FORMULA_H
#define MEASURE_CLOCK_HOST_HOST_FORMULA_H

#include "measure/clock/host/host_model.h"

/* It has no notes yet. NULL after reporting an error. */
ClockFormula *host_formula_of(const ClockedProgram *program, const HostModel *model);

#endif
