/* Which piece of a bound is printed. A bound has cases for empty ranges and for negative sizes too,
 * but the one that a reader wants is that in which it grows fastest. */
#ifndef PROVER_EXTREMES_USUAL_PIECE_H
#define PROVER_EXTREMES_USUAL_PIECE_H

#include "prover/indicators.h"

typedef VECTOR(const Indicator *) IndicatorList;

/* Copies of a bound's indicators. Those of its cases of the highest degree come first, and only
 * their constraints are marked as usual. */
IndicatorList indicators_by_size(const Indicators *indicators, const Expr *bound);

#endif
