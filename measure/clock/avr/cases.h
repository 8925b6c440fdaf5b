/* The best and the worst case of one version of the machine code. */
#ifndef MEASURE_CLOCK_AVR_CASES_H
#define MEASURE_CLOCK_AVR_CASES_H

#include "measure/clock/avr/explanation.h"
#include "measure/clock/clock_formula.h"

/* None after reporting an error. */
ClockPieces avr_case(const ClockCases *cases, const Evidence *evidence,
                     const Explanation *explanation, Extreme extreme);

CallValueList evidence_values(const Evidence *evidence);

#endif
