/* One poll loop feeds the child and drains it, so that neither side can block the other. No step of
 * it waits for long, so the deadline and the signals that are held back are always seen. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for F_SETPIPE_SZ */
#include "support/process.h"

#include "support/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

enum { BUFFER_SIZE = 1 << 14, BUSY_POLL_MS = 20, IDLE_POLL_MS = 1, EXEC_FAILED = 127 };
enum { PATIENCE_MS = 500 }; /* with a reader of our standard error, once the run is cut short */
enum { READ_END, WRITE_END };

/* The first three are numbered as the child's descriptors. START carries the errno of exec. */
typedef enum { PIPE_INPUT, PIPE_OUTPUT, PIPE_ERRORS, PIPE_START, PIPE_COUNT } PipeRole;

typedef struct {
    const Process *process;
    pid_t child;
    int pipes[PIPE_COUNT][2];
    const char *unsent;
    size_t unsent_length;
    bool more_input;
    char relayed[BUFFER_SIZE];
    char shown[BUFFER_SIZE]; /* the child's output, on its way to our standard error */
    size_t shown_length;
    double deadline;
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
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL); /* should we be killed, or run out of memory */
#endif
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

/* If our standard error is closed, so is the child's. */
static void show(Run *run)
{
    const ssize_t put = write_briefly(STDERR_FILENO, run->shown, run->shown_length);
    if (put >= 0) {
        run->shown_length -= (size_t)put;
        memmove(run->shown, run->shown + put, run->shown_length);
        return;
    }
    run->shown_length = 0;
    if (!run->process->output)
        close_end(&run->pipes[PIPE_OUTPUT][READ_END]);
    if (!run->process->errors)
        close_end(&run->pipes[PIPE_ERRORS][READ_END]);
}

static void drain(Run *run, PipeRole role, Text *kept)
{
    if (!kept && run->shown_length)
        return;
    char own[BUFFER_SIZE], *buffer = kept ? own : run->shown;
    const ssize_t got = read(run->pipes[role][READ_END], buffer, BUFFER_SIZE);
    const size_t limit = run->process->capture_limit;
    if (got <= 0) {
        close_end(&run->pipes[role][READ_END]);
    } else if (!kept) {
        run->shown_length = (size_t)got;
    } else if (!limit || kept->length < limit) {
        text_add_bytes(kept, buffer, (size_t)got);
        text_truncate(kept, limit ? limit : kept->length);
    }
}

/* While we are a job in the background, what is typed is for another. */
static bool wants_our_input(const Run *run)
{
    if (!run->more_input || run->unsent_length)
        return false;
    const pid_t foreground = tcgetpgrp(STDIN_FILENO);
    return foreground <= 0 || foreground == getpgrp();
}

/* Moves whatever bytes are ready, and says whether there were any. */
static bool exchange(Run *run, int wait_ms)
{
    if (!run->unsent_length && !run->more_input)
        close_end(&run->pipes[PIPE_INPUT][WRITE_END]);
    const bool is_showing = run->shown_length > 0;
    if (is_showing)
        show(run);
    struct pollfd watched[] = {
        {run->pipes[PIPE_OUTPUT][READ_END], POLLIN, 0},
        {run->pipes[PIPE_ERRORS][READ_END], POLLIN, 0},
        {run->unsent_length ? run->pipes[PIPE_INPUT][WRITE_END] : -1, POLLOUT, 0},
        {wants_our_input(run) ? STDIN_FILENO : -1, POLLIN, 0},
    };
    if (poll(watched, COUNT_OF(watched), is_showing ? 0 : wait_ms) <= 0)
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

/* The child's group does not get the terminal's Ctrl-Z. It stops and goes on with us, and the time
 * between is not counted against it. */
static void stop_together(Run *run, int number)
{
    const double before = monotonic_seconds();
    kill(-run->child, SIGSTOP);
    signal_deliver(number);
    kill(-run->child, SIGCONT);
    run->deadline += monotonic_seconds() - before;
}

/* Acts on signals and the deadline. True if they end the run, and then `result` says how. */
static bool is_cut_short(Run *run, ProcessResult *result)
{
    const int stop = signal_pending(SIGNALS_THAT_STOP);
    if (stop)
        stop_together(run, stop);
    const int interrupt = signal_pending(SIGNALS_THAT_END);
    if (interrupt) {
        signal_discard(interrupt);
        *result = (ProcessResult){PROCESS_INTERRUPTED, interrupt};
        return true;
    }
    if (run->process->timeout <= 0 || monotonic_seconds() <= run->deadline)
        return false;
    *result = (ProcessResult){PROCESS_TIMED_OUT, 0};
    return true;
}

/* Takes what a dead child left in its pipes. A stray grandchild cannot keep us here. */
static ProcessResult take_last_output(Run *run, ProcessResult result)
{
    enum { LAST_READS = 256 }; /* more than a pipe holds */
    run->unsent_length = 0;
    run->more_input = false;
    for (int i = 0; i < LAST_READS && exchange(run, 0); i++)
        while (run->shown_length) {
            show(run);
            if (run->shown_length && is_cut_short(run, &result))
                return result;
        }
    return result;
}

/* The child is left unreaped, so that its group's number cannot be reused before the kill. */
static ProcessResult watch(Run *run)
{
    run->deadline = monotonic_seconds() + run->process->timeout;
    ProcessResult result;
    do {
        exchange(run, run->pipes[PIPE_OUTPUT][READ_END] < 0 ? IDLE_POLL_MS : BUSY_POLL_MS);
        siginfo_t ended = {0};
        if (waitid(P_PID, (id_t)run->child, &ended, WEXITED | WNOHANG | WNOWAIT) != 0)
            return (ProcessResult){PROCESS_NOT_STARTED, errno};
        if (ended.si_pid) {
            kill(-run->child, SIGKILL);
            const bool exited = ended.si_code == CLD_EXITED;
            return take_last_output(
                run, (ProcessResult){exited ? PROCESS_EXITED : PROCESS_KILLED, ended.si_status});
        }
    } while (!is_cut_short(run, &result));
    return result;
}

static bool can_report(int wait_ms)
{
    return poll(&(struct pollfd){STDERR_FILENO, POLLOUT, 0}, 1, wait_ms) != 0;
}

/* The child may have filled a standard error that nobody reads, and the message that it was stopped
 * must not keep us waiting. A pipe is enlarged to hold it; failing that, messages are dropped. */
static void make_room_to_report(void)
{
    if (can_report(0))
        return;
#ifdef F_SETPIPE_SZ
    const int size = fcntl(STDERR_FILENO, F_GETPIPE_SZ);
    if (size > 0)
        fcntl(STDERR_FILENO, F_SETPIPE_SZ, 2L * size);
#endif
    int nowhere = can_report(PATIENCE_MS) ? -1 : open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere >= 0)
        dup2(nowhere, STDERR_FILENO);
    close_end(&nowhere);
}

static void finish(Run *run, ProcessResult result)
{
    if (run->child > 0) {
        kill(-run->child, SIGKILL);
        waitpid(run->child, NULL, 0);
    }
    if (run->shown_length)
        show(run);
    if (result.outcome == PROCESS_TIMED_OUT || result.outcome == PROCESS_INTERRUPTED)
        make_room_to_report();
    for (int role = 0; role < PIPE_COUNT; role++) {
        close_end(&run->pipes[role][READ_END]);
        close_end(&run->pipes[role][WRITE_END]);
    }
    signal_discard(SIGPIPE);
    sigprocmask(SIG_SETMASK, &run->old_mask, NULL);
}

ProcessResult process_run(const Process *process)
{
    Run run = {.process = process,
               .unsent = process->input,
               .unsent_length = process->input ? process->input_length : 0,
               .more_input = process->shares_input};
    memset(run.pipes, -1, sizeof run.pipes);
    signals_hold(SIGNALS_THAT_END | SIGNALS_THAT_STOP, &run.old_mask);
    const int failure = start(&run);
    const ProcessOutcome refusal = failure == ENOENT ? PROCESS_NOT_FOUND : PROCESS_NOT_STARTED;
    const ProcessResult result = failure ? (ProcessResult){refusal, failure} : watch(&run);
    finish(&run, result);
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
