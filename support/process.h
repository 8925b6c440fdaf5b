/* Child processes, started from an argument list and never through a shell.
 *
 * A child leads its own process group, and the whole group is killed when the child ends, runs out
 * of time, or this process is interrupted. An interrupt is returned as an outcome and not acted on,
 * so that callers unwind and remove their temporary files. The group stops while we are stopped.
 * Output that goes to our standard error must be taken from there before the time runs out. */
#ifndef SUPPORT_PROCESS_H
#define SUPPORT_PROCESS_H

#include "support/text.h"

typedef struct {
    const char *const *arguments; /* ends with NULL; the first is looked up on PATH */
    const char *folder;           /* where it runs; NULL for here */
    const char *input;            /* its standard input; NULL for none */
    size_t input_length;
    bool shares_input;    /* in place of `input`, it is fed our standard input as it reads */
    Text *output;         /* collects its standard output; NULL sends that to our standard error */
    Text *errors;         /* the same for its standard error; may be the same Text as `output` */
    double timeout;       /* in seconds; 0 for none */
    size_t capture_limit; /* bytes kept in each Text, the rest being dropped; 0 for no limit */
} Process;

typedef enum {
    PROCESS_EXITED,      /* code is its exit status */
    PROCESS_KILLED,      /* code is the signal */
    PROCESS_TIMED_OUT,   /* and was killed */
    PROCESS_INTERRUPTED, /* code is the signal that we received */
    PROCESS_NOT_FOUND,   /* no such program */
    PROCESS_NOT_STARTED  /* code is the errno */
} ProcessOutcome;

typedef struct {
    ProcessOutcome outcome;
    int code;
} ProcessResult;

ProcessResult process_run(const Process *process);

bool process_succeeded(ProcessResult result);

/* How it ended, to follow the program's name: "ended with status 2". */
const char *process_describe(Arena *arena, ProcessResult result);

/* Seconds on a clock that never jumps. */
double monotonic_seconds(void);

#endif
