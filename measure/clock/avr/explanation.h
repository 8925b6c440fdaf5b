/* Writes each flow of the machine code as a sum of the source's flows, or leaves it open.
 *
 * Kirchhoff's law in the machine's graph leaves one unknown for each branch. Those that never went
 * both ways stay open. For the others an equation is looked for that holds in every call, the
 * simplest kinds first, and it must pass the trials of trial_check.h. */
#ifndef MEASURE_CLOCK_AVR_EXPLANATION_H
#define MEASURE_CLOCK_AVR_EXPLANATION_H

#include "measure/clock/avr/terms.h"

typedef const Expr **TermFactors; /* a number for each term */

typedef struct {
    CycleTerms terms;
    TermFactors time;
    TermFactors *ways; /* by MachineWay.id; NULL inside a TERM_LIBRARY */
    /* How many calls it takes to tell the source's flows apart; the others confirm. With too few of
     * those, only what is constant is explained. */
    size_t calls_needed, call_count;
    bool has_enough_calls;
} Explanation;

Explanation explain_machine_flows(const Evidence *evidence);

#endif
