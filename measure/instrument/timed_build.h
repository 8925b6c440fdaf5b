/* What timing needs from a language. */
#ifndef MEASURE_INSTRUMENT_TIMED_BUILD_H
#define MEASURE_INSTRUMENT_TIMED_BUILD_H

#include "measure/instrument/instrumenter.h"

/* builtin/timer.c, compiled, is in the plan's folder under this name. */
#define TIMER_OBJECT "timer.o"

/* Each returns the path of the executable, or NULL after reporting why there is none. */
const char *c_build_timed(Arena *arena, const Instrumentation *plan, Diagnostics *diagnostics);
const char *pascal_build_timed(Arena *arena, const Instrumentation *plan, const char *const *flags,
                               Diagnostics *diagnostics);

/* c_compile_object, for those who may not see a syntax tree. */
bool c_build_timer(Arena *arena, const char *folder, Text text, Diagnostics *diagnostics);

#endif
