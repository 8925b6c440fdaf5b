/* A read barrier made of virtual memory: pages that trap when touched, until they are opened with
 * their contents. A page goes from closed to complete in one step, so nobody sees it half filled.
 */
#ifndef COMPACTORS_THREADS_BARRIER_H
#define COMPACTORS_THREADS_BARRIER_H

#include "support/arena.h"

#include <stdatomic.h>
#include <stdbool.h>

typedef enum { BARRIER_ANY, BARRIER_USERFAULTFD, BARRIER_MPROTECT, BARRIER_KINDS } BarrierKind;

extern const char *const barrier_names[BARRIER_KINDS];

typedef struct Barrier Barrier;

typedef struct {
    size_t pages, page_bytes; /* at least one page, a multiple of the system's */
    /* Must see to it that the page is opened, now or soon; until then it may be called again. It
     * runs in a signal handler or on a thread of the barrier's, one call at a time. */
    void (*on_trap)(void *context, size_t page);
    void *context;
} BarrierSpec;

/* One way of trapping. Functions that return an int give 0 or an error number. */
typedef struct {
    int (*create)(Arena *arena, Barrier *barrier); /* sets `view` and `state` */
    int (*open_page)(Barrier *barrier, size_t offset, const void *bytes);
    void (*lift)(Barrier *barrier); /* lets every access through */
    int (*run)(Barrier *barrier, void (*mutator)(void *), void *argument);
    void (*destroy)(Barrier *barrier); /* also after a `create` that failed */
} BarrierMechanism;

extern const BarrierMechanism userfaultfd_mechanism, mprotect_mechanism;

struct Barrier {
    BarrierSpec spec;
    BarrierKind kind;
    char *view; /* the pages, as the mutator sees them */
    void *state;
    char *short_page;
    atomic_int error;
};

/* BARRIER_ANY is the first that the system allows. Returns NULL after setting *why. */
Barrier *barrier_new(Arena *arena, BarrierKind kind, BarrierSpec spec, const char **why);

/* From any thread, once for each page. Only one page may have fewer than page_bytes. */
void barrier_open_page(Barrier *barrier, size_t page, const void *bytes, size_t length);

/* Calls the mutator on this thread, the only one that may touch closed pages. Under mprotect it
 * borrows the process's handlers of SIGSEGV and SIGBUS, so two must not run at once. */
void barrier_run(Barrier *barrier, void (*mutator)(void *), void *argument);

/* Records an error and lifts the barrier, so that no thread is left waiting for a page. */
void barrier_fail(Barrier *barrier, int error);

/* Returns 0, or the first error since it was made. */
int barrier_free(Barrier *barrier);

/* NULL if the system allows such a barrier, or else why not. */
const char *barrier_refusal(Arena *arena, BarrierKind kind);

#endif
