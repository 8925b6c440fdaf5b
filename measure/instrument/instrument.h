/* The text that makes a program count its own blocks, with the help of builtin/counters.pas. */
#ifndef MEASURE_INSTRUMENT_INSTRUMENT_H
#define MEASURE_INSTRUMENT_INSTRUMENT_H

#include "measure/instrument/counting.h"
#include "measure/instrument/rewrite.h"

/* What the run reports as its ending: 0 for none of these, or ENDING_HALT + a Construct.id. */
enum { ENDING_NORMAL = 1, ENDING_HALT };

typedef struct {
    const FlowGraph *graph;
    const char *prefix; /* of every name that is added */
    const Block *const *counted;
    size_t counted_count;
    const CounterOptions *options;
} Instrumentation;

/* Whether the block's role gives a counter its place. */
bool instrument_can_count(const Block *block);

/* Counter i counts block counted[i], which may also be the start of a statement or the test of a
 * while or repeat. Returns the calls of halt, by Construct.id. */
const Construct **instrument_program(const Instrumentation *plan, Rewrite *rewrite);

#endif
