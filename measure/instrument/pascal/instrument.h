/* The text that makes a program count its own blocks, with the help of builtin/counters.pas. */
#ifndef MEASURE_INSTRUMENT_PASCAL_INSTRUMENT_H
#define MEASURE_INSTRUMENT_PASCAL_INSTRUMENT_H

#include "measure/instrument/instrumenter.h"
#include "measure/instrument/rewrite.h"

bool instrument_can_count(const Block *block);

/* `prefix` starts every name that is added. */
void instrument_program(const Instrumentation *plan, const char *prefix, Rewrite *rewrite);

#endif
