/* Holds each call's operations against their best and worst cases. */
#ifndef MEASURE_CHECK_BAND_H
#define MEASURE_CHECK_BAND_H

#include "formulas/derivation.h"
#include "measure/instrument/counting.h"

/* Totals over the calls. An end is NULL if some call has no number for it. */
typedef struct {
    const char *operation;
    const Expr *best, *worst, *counted;
    struct {
        Extreme extreme; /* EXTREME_NONE if no call left the band */
        uint64_t call;
        const Expr *bound, *counted;
    } breach; /* the first */
} BandRow;

typedef VECTOR(BandRow) Band;

typedef struct {
    const Input *subject;
    DeriveOptions options;
    const Bindings *bindings;
    const Flows *flows; /* of the graph that was counted */
    const CounterOptions *counter;
    const CountedRun *run;
} BandRequest;

/* By name; only the operations that have an end, and whose ends differ or were broken. */
Band band_of(const Workspace *work, const BandRequest *request);

#endif
