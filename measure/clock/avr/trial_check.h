/* Tests explanations on trials: calls whose data was changed in the simulator.
 *
 * A trial has no source flows, but they are whatever the accepted explanations make them. So if two
 * machine flows are both said to follow from one source flow, they must agree in every trial. That
 * exposes a branch which the compiler has added, as for a sign or a shift by a variable, and which
 * regular data made look like a flow of the source. */
#ifndef MEASURE_CLOCK_AVR_TRIAL_CHECK_H
#define MEASURE_CLOCK_AVR_TRIAL_CHECK_H

#include "measure/clock/avr/terms.h"

typedef struct {
    size_t term;
    long factor;
} TermMultiple;

typedef VECTOR(TermMultiple) TermSum;

typedef struct TrialCheck TrialCheck;

/* Terms may be added later, up to `room` in all. */
TrialCheck *trial_check_new(Arena *arena, const Evidence *evidence, const CycleTerms *terms,
                            size_t room);

/* Whether a count with these values, one for each trial, can be the sum. If so, it is taken to be.
 */
bool trial_check_accept(TrialCheck *self, TermSum sum, const long *values);

/* Whether what was accepted gives the term its value in a trial. */
bool trial_check_knows(TrialCheck *self, size_t term);

#endif
