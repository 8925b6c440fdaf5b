/* Bounds a sum of terms by one in the source's blocks, from the fact that no way of the machine
 * code is taken a negative number of times. */
#ifndef MEASURE_CLOCK_AVR_TERM_BOUNDS_H
#define MEASURE_CLOCK_AVR_TERM_BOUNDS_H

#include "measure/clock/avr/explanation.h"
#include "prover/extremes/count_bound.h"

/* What is left of the symbols in it has no bound. With `for_cases` a TERM_ENTERED goes too, if it
 * has open flows in it. */
TermFactors term_bound(const Evidence *evidence, const Explanation *explanation, TermFactors sum,
                       Extreme extreme, bool for_cases);

#endif
