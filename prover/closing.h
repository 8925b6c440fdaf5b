/* Loops that must end exactly at their bound, as one does that steps either of two indices. The net
 * change of their counters is known, though data decides the steps. */
#ifndef PROVER_CLOSING_H
#define PROVER_CLOSING_H

#include "prover/counters.h"

bool net_change_at_exit(Summer *summer, const Loop *loop, Equation *equation);

#endif
