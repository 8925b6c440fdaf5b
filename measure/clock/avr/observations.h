/* Runs a program on the simulated chip at each size, twice: as it is, for its cycles and machine
 * branches, and with counters, for the source flows of the same calls. */
#ifndef MEASURE_CLOCK_AVR_OBSERVATIONS_H
#define MEASURE_CLOCK_AVR_OBSERVATIONS_H

#include "measure/clock/avr/machine_graph.h"
#include "measure/clock/avr/path_flows.h"
#include "measure/clock/clocked_program.h"

enum { COUNT_UNSEEN = -1 };

/* The calls of one run that took the same path. */
typedef struct {
    const long *point;
    size_t times;
    MachineCall machine;
    const MachineGraph *graph;
    long *ways;   /* by MachineWay.id */
    long *blocks; /* by Block.id; see CountedRun for those that are COUNT_UNSEEN */
    PathCounts paths;
    Substitution *values; /* from clocked_program_values */
} ObservedCall;

typedef VECTOR(ObservedCall *) ObservedCalls;

typedef struct {
    const long *point;
    const MachineCode *code;
    const MachineGraph *graph;
    ObservedCalls calls;
    ObservedCalls trials; /* which have only their machine's counts */
} ObservedRun;

/* Whether the compiler makes the code of the last run for a larger value of a constant. */
typedef struct {
    long value;
    bool is_same;
} LargerBuild;

typedef struct {
    VECTOR(ObservedRun) runs;
    PathFlows *paths;      /* NULL if some call could not be followed */
    const char *more_flag; /* that was needed to keep all calls of the entry; or NULL */
    bool was_stopped;      /* some run made more calls than are looked at */
    /* The first varied name that tells apart all runs whose code differs in any way. */
    const VariedName *code_axis;
    VECTOR(LargerBuild) larger; /* along it, ascending, as far as the first that is not the same */
} Observations;

/* NULL after reporting. */
const Observations *observations_take(ClockedProgram *program, AvrTarget target);

#endif
