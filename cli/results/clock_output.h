/* What `clock` shows and writes, whichever processor it ran on. */
#ifndef CLI_RESULTS_CLOCK_OUTPUT_H
#define CLI_RESULTS_CLOCK_OUTPUT_H

#include "cli/output.h"
#include "formulas/suited_unit.h"
#include "measure/clock/clock_formula.h"

extern const Option option_clock_chart;

/* One time that was measured, and the formula's for the same counts, in the formula's unit. */
typedef struct {
    const long *point; /* the values of the varied names */
    double measured, predicted;
} ClockedTime;

typedef VECTOR(ClockedTime) ClockedTimes;

/* The unit that suits the longest of them. */
SuitedUnit clock_unit_for(ClockedTimes times, Unit unit);

/* The entry, the time, its best and worst case, the open flows and the notes. */
void clock_as_text(Context *context, const ClockedProgram *program, const ClockFormula *formula);

/* The same and the times, as a document to add to and to pass to output_json. */
json_t *clock_as_json(const Context *context, const ClockedProgram *program,
                      const ClockFormula *formula, ClockedTimes times);

/* Writes the formula to the file of -o, and draws the times: in the file of --chart, or else after
 * the text if gnuplot is there. */
Status clock_deliver(Context *context, const ClockedProgram *program, const ClockFormula *formula,
                     ClockedTimes times);

#endif
