/* The flow graph of a compiled routine and its callees, reduced to the places where control can go
 * more than one way. Each way has the cycles of all that surely follows it, so the time of a call
 * is the sum of each way's cycles times its count.
 *
 * The library's code is copied for each place that calls it, and such a call is a branch with one
 * way. Way 0 is the call of the entry. */
#ifndef MEASURE_CLOCK_AVR_MACHINE_GRAPH_H
#define MEASURE_CLOCK_AVR_MACHINE_GRAPH_H

#include "measure/clock/avr/simulation.h"

typedef struct MachineBranch MachineBranch;

typedef struct {
    size_t id;                   /* its index in MachineGraph.ways */
    const MachineBranch *branch; /* NULL for way 0 */
    uint32_t to;
    long cycles;
    VECTOR(MachineBranch *) reaches; /* several if a call leads to one and its return to another */
    bool never_returns;
} MachineWay;

struct MachineBranch {
    size_t id;
    const MachineInstruction *instruction;
    MachineBranch *site; /* in the library: the user's call that led there */
    Span line;
    VECTOR(MachineWay *) ways;
    const char *callee; /* of a call into the library */
    size_t inner_count; /* of such a call: the branches whose site it is */
    bool is_unknown;    /* it jumps or calls through a pointer, and no run has shown where to */
};

typedef struct {
    VECTOR(MachineWay *) ways;
    VECTOR(MachineBranch *) branches;
    KeyMap by_place;
} MachineGraph;

/* An address in any build of the program. */
typedef struct {
    const char *label; /* NULL for none */
    uint32_t offset;
} CodePlace;

/* Where a jump or call through a pointer has been seen to go. */
typedef struct {
    CodePlace site, from, to;
} IndirectArc;

typedef VECTOR(IndirectArc) IndirectArcs;

void indirect_arcs_add(Arena *arena, IndirectArcs *arcs, const MachineCode *code,
                       const MachineCall *call);

const MachineGraph *machine_graph_of(Arena *arena, const MachineCode *code, IndirectArcs indirect);

/* Whether they have the same branches, on the same lines, with the same cycles between them. */
bool machine_graphs_match(const MachineGraph *left, const MachineGraph *right);

/* NULL if the graph has no such way. */
const MachineWay *machine_graph_way(const MachineGraph *graph, MachineArc arc);

/* The count of each way. NULL unless these obey Kirchhoff's law and give the call's cycles. */
long *machine_graph_counts(Arena *arena, const MachineGraph *graph, const MachineCall *call);

#endif
