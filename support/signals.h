/* Signals are held back while a child runs or a temporary folder exists, and looked for in between:
 * no handler does any work, so none needs a global. Nothing may then wait without end, not even a
 * write to a standard error that nobody reads. */
#ifndef SUPPORT_SIGNALS_H
#define SUPPORT_SIGNALS_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

typedef enum {
    SIGNALS_THAT_END = 1, /* SIGINT, SIGTERM, SIGHUP, SIGQUIT */
    SIGNALS_THAT_STOP = 2 /* SIGTSTP, SIGTTIN, SIGTTOU */
} SignalKinds;

/* Blocks SIGPIPE, and those of these kinds that are not ignored. */
void signals_hold(SignalKinds kinds, sigset_t *old_mask);

/* A signal of these kinds that is held back, or 0. */
int signal_pending(SignalKinds kinds);

/* Discards a signal, if it is held back. */
void signal_discard(int number);

/* Lets a signal that is held back have its effect, and then holds it again. */
void signal_deliver(int number);

/* Like write, but waits some milliseconds at most, and returns 0 if nothing was taken by then. */
ssize_t write_briefly(int descriptor, const char *bytes, size_t length);

#endif
