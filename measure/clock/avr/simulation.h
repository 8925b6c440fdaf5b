/* One run of an AVR program under builtin/simulator.c, which describes what it reports. */
#ifndef MEASURE_CLOCK_AVR_SIMULATION_H
#define MEASURE_CLOCK_AVR_SIMULATION_H

#include "measure/clock/avr/machine_code.h"
#include "measure/instrument/counting.h"

typedef struct {
    const char *chip;
    long hertz;
} AvrTarget;

/* How often control went from one instruction to another in one call. */
typedef struct {
    uint32_t site, from, to;
    long times;
    long least, most; /* cycles, where it went into the library */
} MachineArc;

typedef struct {
    long cycles;
    VECTOR(MachineArc) arcs;
} MachineCall;

typedef VECTOR(MachineCall) MachineCalls;

typedef struct {
    MachineCalls calls;
    MachineCalls trials;         /* some of the calls again, each with its data changed */
    VECTOR(const char *) traces; /* one for each call, if the program counts its source flows */
    bool was_stopped;            /* after as many calls as are wanted */
} Simulation;

typedef struct {
    AvrTarget target;
    const FlowGraph *graph;
    const char *program;
} Simulator;

/* Compiles it in the folder. Its `program` is NULL after reporting why it cannot be. */
Simulator simulator_build(Arena *arena, const char *folder, AvrTarget target,
                          const FlowGraph *graph, Diagnostics *diagnostics);

typedef struct {
    const char *path;
    const MachineCode *code;
} Firmware;

/* NULL after reporting that the program hung, crashed or overflowed its stack. */
const Simulation *simulator_run(const Simulator *simulator, Arena *arena, Firmware firmware,
                                const RunOptions *options, Diagnostics *diagnostics);

#endif
