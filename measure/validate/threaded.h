/* Holds the parallel and the concurrent Compressor, on real threads, against their formulas.
 *
 * validator_run has counted their work on one thread. Here the same work must come out of every
 * schedule, and the second entry, Span or Pause, is validated too. All that is predicted comes from
 * the survey, or from the mutator's script. Times are on the PDP-10, in nanoseconds. */
#ifndef MEASURE_VALIDATE_THREADED_H
#define MEASURE_VALIDATE_THREADED_H

#include "compactors/threads/barrier.h"
#include "measure/validate/validate.h"

typedef struct {
    const Validator *work;
    Validator part; /* of Span or Pause; only `exact` and `priced` are its own */
    uint64_t costs[COUNTED_OPERATIONS];
    BarrierKind barrier; /* any, unless the caller sets it */
} ThreadedValidator;

typedef struct {
    Word count, busiest; /* the latter counted from 0 */
    uint64_t dynamic_span, dynamic_bound;
} WorkersReport;

typedef struct {
    BarrierKind barrier;
    uint64_t accesses, predicted_traps, counted_traps; /* under the scripted schedule */
} MutatorReport;

typedef struct {
    Threading threading;
    const char *error; /* what the system refused; if not NULL, nothing below is known */
    const char *entry; /* Span or Pause */
    /* The pause, or the span of the busiest worker unless another's counts are wrong. */
    const Validation *part;
    uint64_t work_time, part_time, pages;
    WorkersReport workers;
    MutatorReport mutator;
    NameList faults; /* each names its schedule */
    bool passed;
} ThreadedValidation;

/* For a compactor that has threads, and its validator of Compact. NULL after reporting errors. */
ThreadedValidator *threaded_validator_new(const Workspace *work, const Validator *validator);

/* Takes a marked heap, compacted since or not. The result outlives the heap. */
const ThreadedValidation *threaded_validator_run(const Workspace *work,
                                                 const ThreadedValidator *validator, Heap *heap);

/* The names that Span has beside the survey's: the share of the worker that takes longest. */
ParameterValues threaded_busiest_share(const Workspace *work, const ThreadedValidator *validator,
                                       const Heap *heap);

#endif
