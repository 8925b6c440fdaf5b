#include "support/stack.h"
#include "tests/unit.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FRAME = 16 << 10, REACHED = 42 };

static int descend(size_t levels)
{
    volatile char frame[FRAME];
    frame[levels % FRAME] = 0;
    return levels ? descend(levels - 1) + frame[levels % FRAME] : REACHED;
}

/* Leaves by _exit, since what the parent allocated would count as leaked. */
static int use_stack(void *bytes)
{
    _exit(descend(*(size_t *)bytes / FRAME));
}

static int raise_fault(void *unused)
{
    (void)unused;
    raise(SIGSEGV);
    _exit(0);
}

/* Returns the wait status, and what was said in `message`. */
static int in_child(int (*function)(void *), size_t bytes, char message[100])
{
    int ends[2], status = 0;
    assert_int_equal(pipe(ends), 0);
    const pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDERR_FILENO);
        signal(SIGSEGV, SIG_DFL);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_STACK, &(struct rlimit){1 << 20, 1 << 20});
        exit_after_call_on_large_stack(function, &bytes);
    }
    close(ends[1]);
    waitpid(child, &status, 0);
    assert_true(read(ends[0], message, 99) >= 0);
    close(ends[0]);
    return status;
}

static void the_stack_is_far_deeper_than_the_limit(void **state)
{
    const int status = in_child(use_stack, STACK_SIZE / 2, arena_alloc(*state, 100));
    assert_true(WIFEXITED(status));
    assert_int_equal(WEXITSTATUS(status), REACHED);
}

static void an_overflow_is_the_end_of_memory(void **state)
{
    char *message = arena_alloc(*state, 100);
    const int status = in_child(use_stack, 2 * (size_t)STACK_SIZE, message);
    assert_true(WIFEXITED(status));
    assert_int_equal(WEXITSTATUS(status), 1);
    assert_string_equal(message, "timeformula: error: out of memory\n");
}

static void another_fault_is_not_disguised(void **state)
{
    const int status = in_child(raise_fault, 0, arena_alloc(*state, 100));
    assert_true(WIFSIGNALED(status));
    assert_int_equal(WTERMSIG(status), SIGSEGV);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(the_stack_is_far_deeper_than_the_limit),
        ARENA_TEST(an_overflow_is_the_end_of_memory),
        ARENA_TEST(another_fault_is_not_disguised),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
