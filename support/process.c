/* One poll loop feeds the child and drains it, so that neither side can block the other. Signals
 * stay blocked while the child runs and are collected with sigwait: no handler, so no global. */
#include "support/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { BUFFER_SIZE = 1 << 14, BUSY_POLL_MS = 20, IDLE_POLL_MS = 1, EXEC_FAILED = 127 };
enum { READ_END, WRITE_END };

/* The first three are numbered as the child's descriptors. START carries the errno of exec. */
typedef enum { PIPE_INPUT, PIPE_OUTPUT, PIPE_ERRORS, PIPE_START, PIPE_COUNT } PipeRole;

static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

typedef struct {
    const Process *process;
    pid_t child;
    int pipes[PIPE_COUNT][2];
    const char *unsent;
    size_t unsent_length;
    bool more_input;
    char relayed[BUFFER_SIZE];
    sigset_t old_mask;
} Run;

double monotonic_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static void close_end(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

static bool open_pipes(Run *run)
{
    for (int role = 0; role < PIPE_COUNT; role++) {
        int ends[2];
        if (pipe(ends) != 0)
            return false;
        /* Kept clear of the standard descriptors, which may have been closed. */
        for (int end = READ_END; end <= WRITE_END; end++) {
            run->pipes[role][end] = fcntl(ends[end], F_DUPFD_CLOEXEC, PIPE_COUNT);
            close(ends[end]);
        }
    }
    return fcntl(run->pipes[PIPE_INPUT][WRITE_END], F_SETFL, O_NONBLOCK) == 0;
}

_Noreturn static void become_child(const Run *run)
{
    const Process *process = run->process;
    setpgid(0, 0);
    signal(SIGPIPE, SIG_DFL);
    sigset_t none; /* not the caller's mask, which may be holding interrupts back */
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    dup2(run->pipes[PIPE_INPUT][READ_END], STDIN_FILENO);
    dup2(run->pipes[PIPE_OUTPUT][WRITE_END], STDOUT_FILENO);
    dup2(run->pipes[process->errors == process->output ? PIPE_OUTPUT : PIPE_ERRORS][WRITE_END],
         STDERR_FILENO);
    if (!process->folder || chdir(process->folder) == 0)
        execvp(process->arguments[0], (char *const *)process->arguments);
    const int failure = errno;
    _exit(write(run->pipes[PIPE_START][WRITE_END], &failure, sizeof failure) < 0 ? 1 : EXEC_FAILED);
}

/* Returns 0, or the errno of what failed. */
static int start(Run *run)
{
    if (!open_pipes(run) || (run->child = fork()) < 0)
        return errno;
    if (run->child == 0)
        become_child(run);
    for (int role = 0; role < PIPE_COUNT; role++)
        close_end(&run->pipes[role][role == PIPE_INPUT ? READ_END : WRITE_END]);
    int failure = 0;
    return read(run->pipes[PIPE_START][READ_END], &failure, sizeof failure) > 0 ? failure : 0;
}

static void take_our_input(Run *run)
{
    const ssize_t got = read(STDIN_FILENO, run->relayed, sizeof run->relayed);
    run->more_input = got > 0;
    run->unsent = run->relayed;
    run->unsent_length = got > 0 ? (size_t)got : 0;
}

static void feed(Run *run)
{
    const ssize_t put = write(run->pipes[PIPE_INPUT][WRITE_END], run->unsent, run->unsent_length);
    if (put >= 0) {
        run->unsent += put;
        run->unsent_length -= (size_t)put;
    } else if (errno != EAGAIN && errno != EINTR) {
        run->unsent_length = 0;
        run->more_input = false;
    }
}

static void drain(Run *run, PipeRole role, Text *kept)
{
    char buffer[BUFFER_SIZE];
    const ssize_t got = read(run->pipes[role][READ_END], buffer, sizeof buffer);
    const size_t limit = run->process->capture_limit;
    if (got <= 0 || (!kept && write(STDERR_FILENO, buffer, (size_t)got) < 0)) {
        close_end(&run->pipes[role][READ_END]);
    } else if (kept && (!limit || kept->length < limit)) {
        text_add_bytes(kept, buffer, (size_t)got);
        text_truncate(kept, limit ? limit : kept->length);
    }
}

/* Moves whatever bytes are ready, and says whether there were any. */
static bool exchange(Run *run, int wait_ms)
{
    if (!run->unsent_length && !run->more_input)
        close_end(&run->pipes[PIPE_INPUT][WRITE_END]);
    struct pollfd watched[] = {
        {run->pipes[PIPE_OUTPUT][READ_END], POLLIN, 0},
        {run->pipes[PIPE_ERRORS][READ_END], POLLIN, 0},
        {run->unsent_length ? run->pipes[PIPE_INPUT][WRITE_END] : -1, POLLOUT, 0},
        {run->more_input && !run->unsent_length ? STDIN_FILENO : -1, POLLIN, 0},
    };
    if (poll(watched, COUNT_OF(watched), wait_ms) <= 0)
        return false;
    if (watched[0].revents)
        drain(run, PIPE_OUTPUT, run->process->output);
    if (watched[1].revents)
        drain(run, PIPE_ERRORS, run->process->errors);
    if (watched[2].revents)
        feed(run);
    if (watched[3].revents)
        take_our_input(run);
    return true;
}

static bool take_signal(int number)
{
    sigset_t set;
    if (sigpending(&set) != 0 || sigismember(&set, number) != 1)
        return false;
    sigemptyset(&set);
    sigaddset(&set, number);
    return sigwait(&set, &number) == 0;
}

/* The child is left unreaped, so that its group's number cannot be reused before the kill. */
static ProcessResult watch(Run *run)
{
    const double timeout = run->process->timeout, deadline = monotonic_seconds() + timeout;
    for (;;) {
        exchange(run, run->pipes[PIPE_OUTPUT][READ_END] < 0 ? IDLE_POLL_MS : BUSY_POLL_MS);
        for (size_t i = 0; i < COUNT_OF(interrupts); i++)
            if (take_signal(interrupts[i]))
                return (ProcessResult){PROCESS_INTERRUPTED, interrupts[i]};
        siginfo_t ended = {0};
        if (waitid(P_PID, (id_t)run->child, &ended, WEXITED | WNOHANG | WNOWAIT) != 0)
            return (ProcessResult){PROCESS_NOT_STARTED, errno};
        if (ended.si_pid)
            return (ProcessResult){ended.si_code == CLD_EXITED ? PROCESS_EXITED : PROCESS_KILLED,
                                   ended.si_status};
        if (timeout > 0 && monotonic_seconds() > deadline)
            return (ProcessResult){PROCESS_TIMED_OUT, 0};
    }
}

static void finish(Run *run)
{
    enum { LAST_READS = 256 }; /* more than a pipe holds; a stray grandchild cannot keep us here */
    if (run->child > 0) {
        kill(-run->child, SIGKILL);
        waitpid(run->child, NULL, 0);
        run->unsent_length = 0;
        run->more_input = false;
        for (int i = 0; i < LAST_READS && exchange(run, 0);)
            i++;
    }
    for (int role = 0; role < PIPE_COUNT; role++) {
        close_end(&run->pipes[role][READ_END]);
        close_end(&run->pipes[role][WRITE_END]);
    }
    take_signal(SIGPIPE);
    sigprocmask(SIG_SETMASK, &run->old_mask, NULL);
}

static void block_signals(sigset_t *old_mask)
{
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGPIPE);
    for (size_t i = 0; i < COUNT_OF(interrupts); i++) {
        struct sigaction action;
        if (sigaction(interrupts[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&blocked, interrupts[i]);
    }
    sigprocmask(SIG_BLOCK, &blocked, old_mask);
}

ProcessResult process_run(const Process *process)
{
    Run run = {.process = process,
               .unsent = process->input,
               .unsent_length = process->input ? process->input_length : 0,
               .more_input = process->shares_input};
    memset(run.pipes, -1, sizeof run.pipes);
    block_signals(&run.old_mask);
    const int failure = start(&run);
    const ProcessOutcome refusal = failure == ENOENT ? PROCESS_NOT_FOUND : PROCESS_NOT_STARTED;
    const ProcessResult result = failure ? (ProcessResult){refusal, failure} : watch(&run);
    finish(&run);
    return result;
}

bool process_succeeded(ProcessResult result)
{
    return result.outcome == PROCESS_EXITED && result.code == 0;
}

const char *process_describe(Arena *arena, ProcessResult result)
{
    switch (result.outcome) {
    case PROCESS_EXITED:
        return arena_printf(arena, "ended with status %d", result.code);
    case PROCESS_KILLED:
        return arena_printf(arena, "was killed by signal %d (%s)", result.code,
                            strsignal(result.code));
    case PROCESS_TIMED_OUT:
        return "ran out of time";
    case PROCESS_INTERRUPTED:
        return "was interrupted";
    case PROCESS_NOT_FOUND:
        return "was not found";
    case PROCESS_NOT_STARTED:
        break;
    }
    return arena_printf(arena, "could not be started: %s", strerror(result.code));
}
