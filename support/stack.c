/* Raising the limit is not enough, since `ulimit -s` lowers the hard limit too. A thread would do,
 * but it starts more slowly and makes malloc reserve address space. So the one thread moves to a
 * mapping laid out as: guard pages, the stack, the stack for signal handlers, the Call. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for mmap's flags and madvise */
#include "support/stack.h"

#include "support/arena.h"

#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

#if defined(__SANITIZE_ADDRESS__)
#define HAS_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define HAS_ADDRESS_SANITIZER
#endif
#endif

#ifdef HAS_ADDRESS_SANITIZER
#include <sanitizer/common_interface_defs.h>
#endif

/* The guard is larger than any frame. Each size is a whole number of pages. */
enum { GUARD_SIZE = 256 << 10, SIGNAL_STACK_SIZE = 64 << 10, SMALLEST_STACK = 512 << 10 };
enum { SHARE_OF_LIMIT = 4 };

typedef struct {
    char signal_stack[SIGNAL_STACK_SIZE];
    int (*function)(void *);
    void *argument;
    const char *guard;
    struct sigaction earlier_action;
} Call;

/* The kernel remembers where the signal stack is, so no global has to. */
static const Call *current_call(void)
{
    stack_t stack;
    return sigaltstack(NULL, &stack) == 0 && !(stack.ss_flags & SS_DISABLE) ? stack.ss_sp : NULL;
}

/* Any other fault takes the course that it would have taken. */
static void on_fault(int number, siginfo_t *fault, void *context)
{
    (void)context;
    const Call *call = current_call();
    if (call && (uintptr_t)fault->si_addr - (uintptr_t)call->guard < GUARD_SIZE)
        out_of_memory();
    if (call)
        sigaction(number, &call->earlier_action, NULL);
    else
        signal(number, SIG_DFL);
    if (fault->si_code <= 0) /* it was sent, so returning would not cause it again */
        raise(number);
}

static void catch_overflow(Call *call)
{
    const stack_t stack = {.ss_sp = call->signal_stack, .ss_size = sizeof call->signal_stack};
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigemptyset(&action.sa_mask);
    if (sigaltstack(&stack, NULL) != 0 || sigaction(SIGSEGV, &action, &call->earlier_action) != 0)
        out_of_memory();
}

static size_t allowed_size(void)
{
    static const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    size_t size = STACK_SIZE;
    for (size_t i = 0; i < COUNT_OF(resources); i++) {
        struct rlimit limit;
        if (getrlimit(resources[i], &limit) == 0 && limit.rlim_cur / SHARE_OF_LIMIT < size)
            size = limit.rlim_cur / SHARE_OF_LIMIT;
    }
    return size;
}

/* Lowers `size` until the system grants it. */
static char *map_stack(size_t *size)
{
    for (; *size >= SMALLEST_STACK; *size /= 2) {
        *size -= *size % GUARD_SIZE;
        char *start = mmap(NULL, GUARD_SIZE + *size + sizeof(Call), PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (start == MAP_FAILED)
            continue;
        mprotect(start, GUARD_SIZE, PROT_NONE);
#ifdef MADV_NOHUGEPAGE
        /* Clearing a huge page would take longer than a small run. */
        madvise(start + GUARD_SIZE, *size + sizeof(Call), MADV_NOHUGEPAGE);
#endif
        return start;
    }
    out_of_memory();
}

static void make_call(void)
{
#ifdef HAS_ADDRESS_SANITIZER
    __sanitizer_finish_switch_fiber(NULL, NULL, NULL);
#endif
    const Call *call = current_call();
    exit(call->function(call->argument));
}

_Noreturn void exit_after_call_on_large_stack(int (*function)(void *), void *argument)
{
    ucontext_t context;
    getcontext(&context);
    size_t size = allowed_size();
    char *guard = map_stack(&size), *bottom = guard + GUARD_SIZE;
    Call *call = (Call *)(bottom + size);
    call->function = function;
    call->argument = argument;
    call->guard = guard;
    catch_overflow(call);
    context.uc_stack = (stack_t){.ss_sp = bottom, .ss_size = size};
    context.uc_link = NULL;
    makecontext(&context, make_call, 0);
#ifdef HAS_ADDRESS_SANITIZER
    void *frames = NULL; /* asking for them keeps the caller's variables alive */
    __sanitizer_start_switch_fiber(&frames, bottom, size);
#endif
    setcontext(&context);
    abort();
}
