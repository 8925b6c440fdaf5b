/* The barrier by Linux's userfaultfd. Touching a missing page puts the mutator to sleep and sends a
 * message to a thread of ours. Copying the page in maps it and wakes the mutator. */
#define _DEFAULT_SOURCE /* NOLINT: for syscall and MAP_ANONYMOUS */
#include "compactors/threads/barrier.h"

#include <errno.h>

#if defined __linux__ && __has_include(<linux/userfaultfd.h>)

#include <fcntl.h>
#include <linux/userfaultfd.h>
#include <poll.h>
#include <pthread.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

typedef struct {
    int faults;
    int stop[2]; /* a pipe: closing it ends the server */
    struct uffdio_range range;
} State;

static int open_faults(void)
{
    int faults = -1;
#ifdef UFFD_USER_MODE_ONLY /* needs no privilege, from Linux 5.11 */
    faults = (int)syscall(SYS_userfaultfd, O_CLOEXEC | O_NONBLOCK | UFFD_USER_MODE_ONLY);
#endif
    return faults >= 0 ? faults : (int)syscall(SYS_userfaultfd, O_CLOEXEC | O_NONBLOCK);
}

static int create(Arena *arena, Barrier *barrier)
{
    State *state = barrier->state = ARENA_NEW(arena, State);
    struct uffdio_api api = {.api = UFFD_API};
    state->faults = open_faults();
    if (state->faults < 0 || ioctl(state->faults, UFFDIO_API, &api) != 0)
        return errno;
    const size_t bytes = barrier->spec.pages * barrier->spec.page_bytes;
    void *view = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (view == MAP_FAILED)
        return errno;
    barrier->view = view;
    state->range = (struct uffdio_range){(uintptr_t)view, bytes};
    struct uffdio_register missing = {.range = state->range, .mode = UFFDIO_REGISTER_MODE_MISSING};
    return ioctl(state->faults, UFFDIO_REGISTER, &missing) != 0 ? errno : 0;
}

static int open_page(Barrier *barrier, size_t offset, const void *bytes)
{
    const State *state = barrier->state;
    struct uffdio_copy copy = {.dst = state->range.start + offset,
                               .src = (uintptr_t)bytes,
                               .len = barrier->spec.page_bytes};
    return ioctl(state->faults, UFFDIO_COPY, &copy) != 0 ? errno : 0;
}

static void lift(Barrier *barrier)
{
    State *state = barrier->state;
    ioctl(state->faults, UFFDIO_UNREGISTER, &state->range);
}

static void *serve_faults(void *context)
{
    Barrier *barrier = context;
    const State *state = barrier->state;
    struct pollfd events[] = {{state->faults, POLLIN, 0}, {state->stop[0], POLLIN, 0}};
    while (!events[1].revents) {
        struct uffd_msg message;
        if (poll(events, COUNT_OF(events), -1) < 0 ||
            read(state->faults, &message, sizeof message) < 0) {
            /* A fault is withdrawn when its page is opened first. */
            if (errno == EAGAIN || errno == EINTR)
                continue;
            barrier_fail(barrier, errno);
            break;
        }
        const size_t offset = (size_t)(message.arg.pagefault.address - state->range.start);
        barrier->spec.on_trap(barrier->spec.context, offset / barrier->spec.page_bytes);
    }
    return NULL;
}

static int run(Barrier *barrier, void (*mutator)(void *), void *argument)
{
    State *state = barrier->state;
    if (pipe(state->stop) != 0)
        return errno;
    pthread_t server;
    const int error = pthread_create(&server, NULL, serve_faults, barrier);
    if (!error)
        mutator(argument);
    close(state->stop[1]);
    if (!error)
        pthread_join(server, NULL);
    close(state->stop[0]);
    return error;
}

static void destroy(Barrier *barrier)
{
    const State *state = barrier->state;
    if (barrier->view)
        munmap(barrier->view, state->range.len);
    if (state->faults >= 0)
        close(state->faults);
}

const BarrierMechanism userfaultfd_mechanism = {create, open_page, lift, run, destroy};

#else

static int create(Arena *arena, Barrier *barrier)
{
    (void)arena, (void)barrier;
    return ENOSYS;
}

static void destroy(Barrier *barrier)
{
    (void)barrier;
}

const BarrierMechanism userfaultfd_mechanism = {.create = create, .destroy = destroy};

#endif
