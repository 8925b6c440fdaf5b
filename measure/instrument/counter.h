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

/* Chooses the blocks, and builds nothing. More may be added to them. NULL after reporting. */
Counter *counter_plan(Arena *arena, Algebra *algebra, const FlowGraph *graph,
                      const CounterOptions *options, Diagnostics *diagnostics);

/* One call, from a row as instrumenter.h describes it. False after reporting a broken law. */
bool counter_read_call(const Counter *counter, Arena *arena, const char *row, CountedCall *call,
                       Diagnostics *diagnostics);

#endif
