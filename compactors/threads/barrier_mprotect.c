/* The barrier by mprotect, for any Unix. The pages are mapped twice: the collector writes through
 * one mapping while the mutator's is still closed.
 *
 * A signal handler gets no argument of ours, and there is no global to hold one. So the mutator
 * takes its signals on a stack that starts with a header, and the handler asks where its stack is.
 */
#define _GNU_SOURCE /* NOLINT: for memfd_create */
#include "compactors/threads/barrier.h"

#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Some systems answer a closed page with SIGBUS. */
static const int fault_signals[] = {SIGSEGV, SIGBUS};

enum { STACK_BYTES = 1 << 18 };

/* The low end of the signal stack, which grows towards it. */
typedef struct State {
    const struct State *self; /* tells this stack from anybody else's */
    Barrier *barrier;
    char *alias;
    size_t bytes;
    struct sigaction previous[COUNT_OF(fault_signals)];
} State;

/* A file with no name, or -1. */
static int open_shared_memory(void)
{
#if defined __linux__ && defined MFD_CLOEXEC
    return memfd_create("to-space", MFD_CLOEXEC);
#else
    FILE *stream = tmpfile();
    const int file = stream ? dup(fileno(stream)) : -1;
    if (stream)
        fclose(stream);
    return file;
#endif
}

static char *map_file(int file, size_t bytes)
{
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

static int create(Arena *arena, Barrier *barrier)
{
    State *state = barrier->state = arena_alloc(arena, STACK_BYTES);
    *state = (State){state, barrier, .bytes = barrier->spec.pages * barrier->spec.page_bytes};
    const int file = open_shared_memory();
    if (file < 0)
        return errno;
    if (ftruncate(file, (off_t)state->bytes) == 0)
        state->alias = map_file(file, state->bytes);
    if (state->alias)
        barrier->view = map_file(file, state->bytes);
    const bool is_closed = barrier->view && mprotect(barrier->view, state->bytes, PROT_NONE) == 0;
    const int error = is_closed ? 0 : errno;
    close(file);
    return error;
}

static int open_page(Barrier *barrier, size_t offset, const void *bytes)
{
    const State *state = barrier->state;
    const size_t length = barrier->spec.page_bytes;
    memcpy(state->alias + offset, bytes, length);
    return mprotect(barrier->view + offset, length, PROT_READ | PROT_WRITE) != 0 ? errno : 0;
}

/* Opening one page fails when it would make too many mappings. Opening all of them makes one. */
static void lift(Barrier *barrier)
{
    const State *state = barrier->state;
    mprotect(barrier->view, state->bytes, PROT_READ | PROT_WRITE);
}

static void restore_handlers(const State *state)
{
    for (size_t i = 0; i < COUNT_OF(fault_signals); i++)
        sigaction(fault_signals[i], &state->previous[i], NULL);
}

/* NULL on any thread but the mutator's. */
static const State *state_of_this_thread(void)
{
    stack_t stack;
    if (sigaltstack(NULL, &stack) != 0 || stack.ss_flags & SS_DISABLE ||
        stack.ss_size != STACK_BYTES)
        return NULL;
    const State *state = stack.ss_sp;
    return state->self == state ? state : NULL;
}

/* A fault that is not the barrier's happens again on return, and then takes its usual course. */
static void on_fault(int number, siginfo_t *fault, void *registers)
{
    (void)registers;
    const int saved = errno;
    const State *state = state_of_this_thread();
    if (state) {
        const Barrier *barrier = state->barrier;
        const size_t offset = (uintptr_t)fault->si_addr - (uintptr_t)barrier->view;
        if (offset < state->bytes)
            barrier->spec.on_trap(barrier->spec.context, offset / barrier->spec.page_bytes);
        else
            restore_handlers(state);
    } else {
        signal(number, SIG_DFL);
    }
    errno = saved;
}

static int run(Barrier *barrier, void (*mutator)(void *), void *argument)
{
    State *state = barrier->state;
    const stack_t stack = {.ss_sp = state, .ss_size = STACK_BYTES};
    stack_t previous_stack;
    if (sigaltstack(&stack, &previous_stack) != 0)
        return errno;
    struct sigaction action = {.sa_flags = SA_SIGINFO | SA_ONSTACK};
    action.sa_sigaction = on_fault;
    sigemptyset(&action.sa_mask);
    sigset_t faults;
    sigemptyset(&faults);
    for (size_t i = 0; i < COUNT_OF(fault_signals); i++) {
        sigaction(fault_signals[i], &action, &state->previous[i]);
        sigaddset(&faults, fault_signals[i]);
    }
    sigset_t previous_mask;
    pthread_sigmask(SIG_UNBLOCK, &faults, &previous_mask);
    mutator(argument);
    pthread_sigmask(SIG_SETMASK, &previous_mask, NULL);
    restore_handlers(state);
    sigaltstack(&previous_stack, NULL);
    return 0;
}

static void destroy(Barrier *barrier)
{
    const State *state = barrier->state;
    if (state->alias)
        munmap(state->alias, state->bytes);
    if (barrier->view)
        munmap(barrier->view, state->bytes);
}

const BarrierMechanism mprotect_mechanism = {create, open_page, lift, run, destroy};
