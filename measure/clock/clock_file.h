/* A compiled routine's time as text: for people, and as a file of formulas/clocked_file.h. */
#ifndef MEASURE_CLOCK_CLOCK_FILE_H
#define MEASURE_CLOCK_CLOCK_FILE_H

#include "measure/clock/clock_formula.h"

/* "n <= 1 and m >= 2", as both people and formula files read it; "" if it has no boundary. */
const char *clock_piece_condition(const Workspace *work, const ClockPiece *piece);

/* "line 12, then: from 0 to n" */
const char *clock_open_flow_text(const ClockedProgram *program, const ClockOpenFlow *flow);

/* Those that the formulas apply, each a line of a formula file. */
NameList clock_recurrences(const Workspace *work, const ClockFormula *formula);

Text clock_file_text(const ClockedProgram *program, const ClockFormula *formula);

#endif
