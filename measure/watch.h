/* Where a variable's one value in a call of the entry can be seen, if it has one. */
#ifndef MEASURE_WATCH_H
#define MEASURE_WATCH_H

#include "flowgraph/graph.h"

typedef enum {
    WATCH_NOWHERE,
    WATCH_AT_ENTRY,     /* a parameter of the entry, or a variable that the run never changes */
    WATCH_AFTER_READ,   /* its only change is by one read or readln */
    WATCH_AFTER_SETTING /* its only change is by one assignment */
} WatchKind;

typedef struct {
    WatchKind kind;
    const Statement *statement; /* that sets it */
} Watch;

Watch watch_find(const FlowGraph *graph, const Declaration *variable);

/* Whether a routine's own parameters and declarations include this name. */
bool routine_declares(const Routine *routine, const char *name);

#endif
