/* What counter.c, which builds a counted program, shares with counting.c, which runs it. */
#ifndef MEASURE_INSTRUMENT_COUNTER_H
#define MEASURE_INSTRUMENT_COUNTER_H

#include "measure/instrument/counting.h"
#include "measure/instrument/fpc.h"

struct Counter {
    Algebra *algebra;
    const FlowGraph *graph;
    const Probes *probes;
    /* The probes that can be counted, in order; then substitutes for the others, and safeguards. */
    VECTOR(const Block *) counted;
    size_t value_count;
    const Construct **halts; /* by Statement.id */
    VECTOR(PascalFile) files;
    const char *executable, *results;
};

#endif
