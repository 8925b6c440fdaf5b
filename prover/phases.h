/* Counters that go from one rule to another, as one does that is clamped at a bound, is reset,
 * keeps up with an index, or wraps round. A phase lasts until the counter leaves the region of its
 * rule. The phases end when one lasts for ever, or when one begins as an earlier one did, which
 * makes a cycle. */
#ifndef PROVER_PHASES_H
#define PROVER_PHASES_H

#include "prover/progressions.h"

#define IRREGULAR_COUNTER ((Danger){HAZARD_UNSOLVED, 0, "its counter must change by one rule"})

/* In terms of the counter's true first value. */
Value phase_by_phase(Solver *solver, const Induction *induction);

/* Whether no rule says what a pass does anywhere in the region. */
bool has_no_rule(Solver *solver, const Induction *induction, Region where);

#endif
