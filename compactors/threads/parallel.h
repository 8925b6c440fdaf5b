/* The parallel Compressor on real threads, one for each of store->workers. */
#ifndef COMPACTORS_THREADS_PARALLEL_H
#define COMPACTORS_THREADS_PARALLEL_H

#include "compactors/page_steps.h"
#include "support/arena.h"

enum { MOST_WORKERS = 256 };

typedef enum {
    STATIC_PARTITION, /* a worker takes its own first page, and every workers-th after it */
    DYNAMIC_CLAIMING, /* after that first page, it takes the next from a shared counter */
    /* The same, but claims are granted in the order of the workers' counted times. That is the run
     * of a machine with a processor for each worker, however this one schedules its threads. */
    CLAIMING_IN_COUNTED_TIME
} Schedule;

typedef struct {
    const ParallelSteps *steps;
    Schedule schedule;
    const uint64_t *costs; /* of each CountedOperation, for CLAIMING_IN_COUNTED_TIME */
} ParallelOptions;

typedef struct {
    Tally serial;      /* before the workers start and after they end */
    Tally *workers;    /* one each */
    const char *error; /* NULL unless a thread could not start, which leaves the heap unfinished */
} ParallelRun;

/* Compacts a marked store. */
ParallelRun parallel_compact(Arena *arena, const Store *store, ParallelOptions options);

uint64_t tally_cost(const Tally *tally, const uint64_t costs[COUNTED_OPERATIONS]);
Tally tally_sum(Tally left, const Tally *right);

#endif
