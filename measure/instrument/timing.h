/* How long the entry takes on this computer, found by running the user's program.
 *
 * The copy has no counters, and the entry's code is as the compiler makes it. Only the calls from
 * outside are changed: they go through a routine that reads the clock. A Stopwatch holds a
 * temporary folder (build_folder.h), so its arena should be short-lived. */
#ifndef MEASURE_INSTRUMENT_TIMING_H
#define MEASURE_INSTRUMENT_TIMING_H

#include "measure/instrument/counting.h"

typedef struct Stopwatch Stopwatch;

/* `pascal_flags` end with NULL. Each function returns NULL or false after reporting an error. */
Stopwatch *stopwatch_new(Arena *arena, Algebra *algebra, const FlowGraph *graph,
                         const char *const *pascal_flags, Diagnostics *diagnostics);

/* The path of a copy with these constants, which lasts as long as the stopwatch. */
const char *stopwatch_build(Stopwatch *stopwatch, const CounterOptions *options);

typedef struct {
    uint64_t calls, repeated_calls;
    double nanoseconds; /* of all calls; one that is repeated counts with its mean */
} TimedRun;

/* If `may_repeat`, each call that changes nothing but memory is timed again, on restored memory. */
bool stopwatch_run(const Stopwatch *stopwatch, const char *executable, const RunOptions *options,
                   bool may_repeat, TimedRun *run);

#endif
