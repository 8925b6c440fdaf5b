/* Bounds as functions of steady symbols: values whose cases need not cover everything. Where a
 * bound has no case no run gets, and in each case it is not negative. None has hazards. */
#ifndef PROVER_EXTREMES_ENVELOPE_H
#define PROVER_EXTREMES_ENVELOPE_H

#include "prover/extremes/count_bound.h"
#include "prover/extremes/merging.h"

Value bound_in(Envelopes *self, Region region, const Expr *expr);
/* Where both have a case. */
Value bound_add(Envelopes *self, Value first, Value second);
/* The greater for the worst case and the less for the best, where either has a case. */
Value bound_either(Envelopes *self, Extreme extreme, Value first, Value second);
/* The first where it has a case, and else the second. */
Value bound_or_else(Envelopes *self, Value first, Value second);
Value bound_or_zero(Envelopes *self, Value bound);
/* 0 where it has a case. */
Value bound_domain(Envelopes *self, Value bound);
/* Only where a value of any sign is not negative. */
Value bound_if_not_negative(Envelopes *self, Value value);
Value bound_scaled(Envelopes *self, Value value, const Expr *factor);
/* One number may as well hold where no run gets, and is then easier to sum. */
Value bound_spread(Envelopes *self, Value bound);

/* Over the first `count` passes, taking 0 where it has no case. */
Value bound_summed(Envelopes *self, Value bound, const Expr *pass, Value count);

#endif
