/* What counter.c, which builds a counted program, shares with counting.c, which runs it. */
#ifndef MEASURE_INSTRUMENT_COUNTER_H
#define MEASURE_INSTRUMENT_COUNTER_H

#include "measure/instrument/instrumenter.h"

struct Counter {
    const Instrumenter *language;
    const Probes *probes;
    /* It counts the probes that can be counted, in order; then substitutes for the others, and
     * safeguards. */
    Instrumentation plan;
    size_t value_count;
    CountedProgram program;
};

#endif
