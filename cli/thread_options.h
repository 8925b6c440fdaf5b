/* The options that concern the parallel and the concurrent Compressor. */
#ifndef CLI_THREAD_OPTIONS_H
#define CLI_THREAD_OPTIONS_H

#include "cli/command.h"
#include "compactors/store.h"

/* The choices of --barrier are in the order of BarrierKind. */
extern const Option option_threads, option_barrier;

/* The value of --threads, or its default. False after reporting. */
bool read_workers(Context *context, Word *workers);

#endif
