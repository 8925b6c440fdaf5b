/* The steps of the parallel and the concurrent Compressor, in both builds, for threads/ to run on
 * real threads. Their entry points in algorithms.h run the same steps on one. */
#ifndef COMPACTORS_PAGE_STEPS_H
#define COMPACTORS_PAGE_STEPS_H

#include "compactors/store.h"

#include <stdbool.h>

/* Dynamic claiming: `next` gives the calling worker a page that no other has. */
typedef struct {
    Word (*next)(void *context);
    void *context;
} PageClaimer;

typedef struct {
    Word (*prepare)(const Store *s); /* makes the tables, updates the roots, counts the pages */
    /* Workers are numbered from 1. With no claimer, each takes every s->workers-th page. */
    void (*work)(const Store *s, Word first_worker, Word last_worker, Word pages,
                 const PageClaimer *claimer);
    void (*finish)(const Store *s);
} ParallelSteps;

/* The sweep calls `before` ahead of each page, and `filled` for each that no trap has taken. */
typedef struct {
    void (*before)(void *context, Word page);
    void (*filled)(void *context, Word page);
    void *context;
} SweepHooks;

typedef struct {
    Word (*pause)(const Store *s); /* as `prepare` */
    void (*sweep)(const Store *s, Word pages, const SweepHooks *hooks);
    bool (*trap)(const Store *s, Word page); /* fills the page, or is false if another took it */
    void (*finish)(const Store *s);
} ConcurrentSteps;

extern const ParallelSteps parallel_steps_plain, parallel_steps_counting;
extern const ConcurrentSteps concurrent_steps_plain, concurrent_steps_counting;

#endif
