/* The concurrent Compressor on real threads: the caller's sweeps, while another runs a mutator. */
#ifndef COMPACTORS_THREADS_CONCURRENT_H
#define COMPACTORS_THREADS_CONCURRENT_H

#include "compactors/page_steps.h"
#include "compactors/threads/barrier.h"
#include "compactors/threads/mutator.h"

typedef struct {
    const ConcurrentSteps *steps;
    BarrierKind barrier;
    Script script;
    bool is_scripted; /* the two take turns; otherwise they race, after the mutator's first turn */
} ConcurrentOptions;

typedef struct {
    Tally pause, sweep, trapped; /* together, all the work */
    uint64_t traps;              /* every fault, even on a page that the sweep was filling */
    BarrierKind barrier;         /* the one that was used */
    const char *fault;           /* the first wrong word that the mutator met, or NULL */
    const char *error;           /* what the system refused, or NULL */
} ConcurrentRun;

/* Compacts a marked store. Afterwards the mutator's writes are taken back, and the to-space is as
 * the mutator then sees it, ready for verify_compaction. */
ConcurrentRun concurrent_compact(Arena *arena, const Store *store, ConcurrentOptions options);

#endif
