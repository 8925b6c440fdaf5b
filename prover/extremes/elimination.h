/* Taking the extreme of a bound over a value that is not steady, at the end of its range. */
#ifndef PROVER_EXTREMES_ELIMINATION_H
#define PROVER_EXTREMES_ELIMINATION_H

#include "prover/extremes/envelope.h"
#include "prover/extremes/situations.h"

typedef enum { TREND_FALLS = -1, TREND_LEVEL, TREND_RISES, TREND_UNKNOWN } Trend;

/* As the symbol grows, within a region whose constraints are lines in it. */
Trend trend_of(Envelopes *envelopes, Region where, const Expr *expr, const Expr *symbol);

/* Over the symbol's values in each case's region. A worst case is unknown if it has no greatest. */
Value bound_without(Envelopes *envelopes, Extreme extreme, Value bound, const Expr *symbol);

/* Over all that is not steady, as far as the question's situations allow. On failure `culprit`,
 * unless it is NULL, gets the symbol that has no bound. */
Value bound_made_steady(Envelopes *envelopes, Knowledge *knowledge, Extreme extreme, Value bound,
                        Question question, const Expr **culprit);

#endif
