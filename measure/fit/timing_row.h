/* What a timed run did: its formula at the run's parameters, as counts of the costs to be fitted.
 */
#ifndef MEASURE_FIT_TIMING_ROW_H
#define MEASURE_FIT_TIMING_ROW_H

#include "formulas/derivation.h"
#include "formulas/machine/processor_costs.h"
#include "measure/fit/fit.h"

/* A table that has only these optional time-variables, so that a derivation counts them. */
const Machine *timing_row_machine(Arena *arena, const bool wanted[SURCHARGE_KINDS]);

/* Adds a row to the timings, with the uses and the known time of a derivation under
 * timing_row_machine, and ties for the time-variables that its definitions give. A program's
 * constants that have no definition take the values in its text. False after reporting, at `place`,
 * what has no value. */
bool timing_row_add(const Workspace *work, const Derivation *derivation, Timing row, Span place,
                    Timings *timings);

#endif
