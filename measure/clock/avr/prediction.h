/* Holds the finished formula, pieces and all, against the calls that were observed. */
#ifndef MEASURE_CLOCK_AVR_PREDICTION_H
#define MEASURE_CLOCK_AVR_PREDICTION_H

#include "measure/clock/avr/avr_formula.h"

/* Fills in version->predicted, and adds to formula->misses. Each call's values get the symbols that
 * only this formula has. */
void predict_calls(AvrFormula *formula, CodeVersion *version);

#endif
