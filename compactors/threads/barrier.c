/* What the two mechanisms have in common, and the choice between them. */
#include "compactors/threads/barrier.h"

#include <string.h>
#include <unistd.h>

const char *const barrier_names[BARRIER_KINDS] = {"any", "userfaultfd", "mprotect"};

static const BarrierMechanism *mechanism_of(const Barrier *barrier)
{
    return barrier->kind == BARRIER_USERFAULTFD ? &userfaultfd_mechanism : &mprotect_mechanism;
}

static Barrier *create(Arena *arena, BarrierKind kind, BarrierSpec spec, const char **why)
{
    Barrier *barrier = ARENA_NEW(arena, Barrier);
    *barrier =
        (Barrier){.spec = spec, .kind = kind, .short_page = arena_alloc(arena, spec.page_bytes)};
    const int error = mechanism_of(barrier)->create(arena, barrier);
    if (!error)
        return barrier;
    mechanism_of(barrier)->destroy(barrier);
    *why = arena_printf(arena, "%s (%s)", barrier_names[kind], strerror(error));
    return NULL;
}

Barrier *barrier_new(Arena *arena, BarrierKind kind, BarrierSpec spec, const char **why)
{
    if (spec.page_bytes % (size_t)sysconf(_SC_PAGESIZE) != 0) {
        *why = arena_printf(arena, "cannot protect pages of %zu bytes", spec.page_bytes);
        return NULL;
    }
    const char *first = NULL, *second = NULL;
    Barrier *barrier =
        create(arena, kind == BARRIER_ANY ? BARRIER_USERFAULTFD : kind, spec, &first);
    if (!barrier && kind == BARRIER_ANY)
        barrier = create(arena, BARRIER_MPROTECT, spec, &second);
    if (!barrier)
        *why = arena_printf(arena, "cannot protect pages with %s%s%s", first,
                            second ? " or with " : "", second ? second : "");
    return barrier;
}

void barrier_fail(Barrier *barrier, int error)
{
    int none = 0;
    if (atomic_compare_exchange_strong(&barrier->error, &none, error))
        mechanism_of(barrier)->lift(barrier);
}

void barrier_open_page(Barrier *barrier, size_t page, const void *bytes, size_t length)
{
    if (length < barrier->spec.page_bytes)
        bytes = memcpy(barrier->short_page, bytes, length);
    const int error =
        mechanism_of(barrier)->open_page(barrier, page * barrier->spec.page_bytes, bytes);
    if (error)
        barrier_fail(barrier, error);
}

void barrier_run(Barrier *barrier, void (*mutator)(void *), void *argument)
{
    const int error = mechanism_of(barrier)->run(barrier, mutator, argument);
    if (error)
        barrier_fail(barrier, error);
}

int barrier_free(Barrier *barrier)
{
    mechanism_of(barrier)->destroy(barrier);
    return barrier->error;
}

const char *barrier_refusal(Arena *arena, BarrierKind kind)
{
    const char *why = NULL;
    const BarrierSpec spec = {.pages = 1, .page_bytes = (size_t)sysconf(_SC_PAGESIZE)};
    Barrier *barrier = barrier_new(arena, kind, spec, &why);
    if (barrier)
        barrier_free(barrier);
    return why;
}
