/* The text that makes a C program count its own blocks, with the help of builtin/counters.c. It
 * goes into the preprocessed text, where the code that a macro makes has a place of its own. */
#ifndef MEASURE_INSTRUMENT_C_INSTRUMENT_H
#define MEASURE_INSTRUMENT_C_INSTRUMENT_H

#include "measure/instrument/c/additions.h"

bool c_can_count(const Block *block);
bool c_can_watch(const FlowGraph *graph, Watch watch);

/* `prefix` starts every name that is added. */
Additions c_plan_additions(Arena *arena, const Instrumentation *plan, const char *prefix);

#endif
