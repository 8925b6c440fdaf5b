/* One run of a user's program, whether it is counted or timed. */
#ifndef MEASURE_INSTRUMENT_EXECUTABLE_H
#define MEASURE_INSTRUMENT_EXECUTABLE_H

#include "measure/instrument/build_folder.h"
#include "measure/instrument/counting.h"

/* In the current folder. The seed is not its concern. */
ProcessResult run_executable(Arena *arena, const char *path, const RunOptions *options);

/* NULL if it came to an end of its own; else what happened, to follow its name. */
const char *run_failure(Arena *arena, ProcessResult result, double timeout);

#endif
