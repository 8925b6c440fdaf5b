/* The cycles of a routine on an AVR, as a formula. Where a varied constant changes the machine
 * code, each version of the code has pieces of its own. */
#ifndef MEASURE_CLOCK_AVR_AVR_FORMULA_H
#define MEASURE_CLOCK_AVR_AVR_FORMULA_H

#include "measure/clock/avr/explanation.h"
#include "measure/clock/clock_formula.h"

/* Consecutive values of the constant that give matching machine graphs. */
typedef struct {
    Evidence evidence;
    Explanation explanation;
    const long *first, *last; /* the points at its ends */
    Boundaries boundaries;
    ConditionList coincidences;
    bool is_exact;
    double *predicted; /* by call */
} CodeVersion;

typedef struct {
    ClockFormula formula;
    const Observations *observations;
    VECTOR(CodeVersion) versions;
    VECTOR(const Expr *) inexact; /* the open flows that are the machine's, and not the source's */
    const Expr *unknown; /* the time where the code may be another, if there is such a place */
    const MachineBranch *unfollowed; /* a jump through a pointer that no run made; or NULL */
    const Expr *constant;            /* the symbol of observations->code_axis */
    size_t misses; /* calls whose cycles the formula does not give, though it should */
} AvrFormula;

/* NULL after reporting. */
AvrFormula *avr_formula_of(const ClockedProgram *program, const Observations *observations,
                           AvrTarget target);

/* Whether it is in the source's flows alone, and runs that it did not need confirm it. */
bool avr_formula_is_exact(const AvrFormula *formula);

#endif
