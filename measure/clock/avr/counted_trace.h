/* The source flows of one call, from the trace that the simulator gives of its counters. */
#ifndef MEASURE_CLOCK_AVR_COUNTED_TRACE_H
#define MEASURE_CLOCK_AVR_COUNTED_TRACE_H

#include "measure/instrument/counter.h"

/* As counter_plan, with a counter at every block that path_flows_count needs. */
Counter *trace_counter_plan(Arena *arena, Algebra *algebra, const FlowGraph *graph,
                            const CounterOptions *options, Diagnostics *diagnostics);

typedef struct {
    CountedCall call;
    BlockList blocks; /* for path_flows_count */
} CountedTrace;

/* False after reporting that the call did not follow the graph. */
bool counted_trace_read(const Counter *counter, Arena *arena, const char *text, CountedTrace *trace,
                        Diagnostics *diagnostics);

#endif
