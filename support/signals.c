#include "support/signals.h"

#include "support/arena.h"

#include <errno.h>
#include <poll.h>
#include <sys/time.h>
#include <unistd.h>

enum { BRIEF_MS = 20 };

static const struct {
    int number;
    SignalKinds kind;
} held[] = {{SIGINT, SIGNALS_THAT_END},  {SIGTERM, SIGNALS_THAT_END},  {SIGHUP, SIGNALS_THAT_END},
            {SIGQUIT, SIGNALS_THAT_END}, {SIGTSTP, SIGNALS_THAT_STOP}, {SIGTTIN, SIGNALS_THAT_STOP},
            {SIGTTOU, SIGNALS_THAT_STOP}};

static sigset_t set_of(int number)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    return set;
}

static bool is_pending(int number)
{
    sigset_t pending;
    return sigpending(&pending) == 0 && sigismember(&pending, number) == 1;
}

void signals_hold(SignalKinds kinds, sigset_t *old_mask)
{
    sigset_t blocked = set_of(SIGPIPE);
    for (size_t i = 0; i < COUNT_OF(held); i++) {
        struct sigaction action;
        if ((held[i].kind & kinds) && sigaction(held[i].number, NULL, &action) == 0 &&
            action.sa_handler != SIG_IGN)
            sigaddset(&blocked, held[i].number);
    }
    sigprocmask(SIG_BLOCK, &blocked, old_mask);
}

int signal_pending(SignalKinds kinds)
{
    sigset_t pending;
    if (sigpending(&pending) != 0)
        return 0;
    for (size_t i = 0; i < COUNT_OF(held); i++)
        if ((held[i].kind & kinds) && sigismember(&pending, held[i].number) == 1)
            return held[i].number;
    return 0;
}

void signal_discard(int number)
{
    const sigset_t set = set_of(number);
    if (is_pending(number))
        sigwait(&set, &number);
}

void signal_deliver(int number)
{
    const sigset_t set = set_of(number);
    sigprocmask(SIG_UNBLOCK, &set, NULL);
    sigprocmask(SIG_BLOCK, &set, NULL);
}

static void do_nothing(int number)
{
    (void)number;
}

/* An alarm cuts the write short. O_NONBLOCK would change the descriptor for every process that
 * shares it, and poll does not say how much a terminal will take. */
static ssize_t write_until_alarm(int descriptor, const char *bytes, size_t length)
{
    const struct timeval brief = {.tv_usec = BRIEF_MS * 1000L};
    const sigset_t alarm_only = set_of(SIGALRM);
    struct sigaction action = {.sa_handler = do_nothing}, old_action;
    struct itimerval old_timer;
    sigset_t old_mask;
    sigemptyset(&action.sa_mask);
    sigaction(SIGALRM, &action, &old_action);
    sigprocmask(SIG_UNBLOCK, &alarm_only, &old_mask);
    setitimer(ITIMER_REAL, &(struct itimerval){brief, brief}, &old_timer);
    const ssize_t put = write(descriptor, bytes, length);
    const int failure = errno;
    setitimer(ITIMER_REAL, &old_timer, NULL);
    sigprocmask(SIG_SETMASK, &old_mask, NULL);
    sigaction(SIGALRM, &old_action, NULL);
    errno = failure;
    return put;
}

ssize_t write_briefly(int descriptor, const char *bytes, size_t length)
{
    if (poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, BRIEF_MS) == 0)
        return 0;
    const ssize_t put = write_until_alarm(descriptor, bytes, length);
    return put < 0 && (errno == EINTR || errno == EAGAIN) ? 0 : put;
}
