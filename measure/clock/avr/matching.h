/* Looks for sums of the source's terms that equal the machine's counts in every call. */
#ifndef MEASURE_CLOCK_AVR_MATCHING_H
#define MEASURE_CLOCK_AVR_MATCHING_H

#include "measure/clock/avr/explainer.h"

/* Tries every kind of equation on every quantity, the simplest kinds first. */
void match_all(Explainer *self);

/* A whole multiple of one term, of these kinds. */
void match_multiple(const Explainer *self, Quantity *quantity, TermKind first, TermKind last);

/* Any sum of the terms in the basis, with whole factors. */
void match_sum(const Explainer *self, Quantity *quantity);

/* Of the terms that are no symbols. */
Echelon *basis_of_source(const Explainer *self);

#endif
