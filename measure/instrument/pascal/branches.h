/* Makes the compiler prove that it reads the same text as we did. */
#ifndef MEASURE_INSTRUMENT_PASCAL_BRANCHES_H
#define MEASURE_INSTRUMENT_PASCAL_BRANCHES_H

#include "measure/instrument/rewrite.h"
#include "parser/pascal/tree.h"

/* Puts a {$fatal} in each branch of a conditional directive that we left out, written or not. */
void branches_guard(const Program *program, Rewrite *rewrite);

/* Turns on debugging information, for the line of a run-time error, in a way that neither the
 * program's {$ifopt D+} nor those of its units can see. */
void branches_hide_debugging(const Program *program, Rewrite *rewrite);

#endif
