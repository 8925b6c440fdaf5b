/* How often each block of a flow graph runs, found by running the user's program.
 *
 *     Counter *counter = counter_build(arena, algebra, graph, &(CounterOptions){0}, diagnostics);
 *     CountedRun *run = counter_run(counter, results, &(RunOptions){.timeout = 60}, diagnostics);
 *     const Expr *count = run->total.blocks[block->id];
 *
 * A copy of the program gets counters at the probes, and Kirchhoff's law gives the other counts.
 * A Counter holds a temporary folder (build_folder.h), so its arena should be short-lived. */
#ifndef MEASURE_INSTRUMENT_COUNTING_H
#define MEASURE_INSTRUMENT_COUNTING_H

#include "kirchhoff/probes.h"

/* A constant, typed constant or initialised variable that gets another value in the copy. */
typedef struct {
    const Variable *variable;
    const Expr *value; /* a number */
} ConstantChange;

/* An integer whose value is to be noted in each call of the entry. */
typedef struct {
    const Variable *variable;
    const Construct *after; /* NULL for when the call begins */
} Watch;

/* Whether the variable is an integer that can be named at that place, and has its value there. */
bool watch_is_possible(const FlowGraph *graph, Watch watch);

/* How the program's language opens and closes these. */
typedef struct {
    const char *comment[2], *sequence[2];
} Brackets;

/* NULL if the block has no text of its own for a comment to stand before, as inside a macro. */
const Brackets *brackets_at(const FlowGraph *graph, const Block *block);

typedef struct {
    bool full_boolean; /* as the graph was built */
    VECTOR(ConstantChange) changes;
    VECTOR(Watch) watched;
} CounterOptions;

typedef struct Counter Counter;

/* Returns NULL after reporting why the program cannot be compiled. */
Counter *counter_build(Arena *arena, Algebra *algebra, const FlowGraph *graph,
                       const CounterOptions *options, Diagnostics *diagnostics);

typedef struct {
    const char *input; /* the program's standard input, or NULL for none */
    size_t input_length;
    bool shares_input; /* in place of `input`, it reads ours */
    Text *output;      /* collects all that it writes; NULL sends that to our standard error */
    double timeout;    /* in seconds; 0 for none */
    uint32_t
        seed; /* unless it is 0, it decides the library's random numbers, in place of the clock */
    const char *const *arguments; /* its command line, after its own name */
    size_t argument_count;
} RunOptions;

/* Calls of the entry from outside that were alike in every count and watched value. */
typedef struct {
    Counts counts;       /* of one such call */
    const Expr **values; /* by index in `watched`; NULL where there was no single value */
    uint64_t first;      /* which call was the first of them, counted from 1 */
    uint64_t times;
} CountedCall;

/* Counts are whole numbers, with two exceptions that no counter can see: which of several calls
 * through variables went to which routine, and which of the calls in one expression did not return.
 * Such counts are in terms of the symbols in `unseen`, which cancel in most sums. */
typedef struct {
    Counts total; /* over all calls of the entry */
    VECTOR(CountedCall) calls;
    uint64_t call_count;
    uint64_t calls_not_kept; /* in `total`, but there was no room for them in `calls` */
    VECTOR(const Expr *) unseen;
    size_t probe_count;
    const Construct *halt; /* that ended the program, or NULL */
    int exit_status;
} CountedRun;

/* The count of a block in a `Counts`, as surcharge_count asks for it. */
const Expr *counted_flow(const void *counts, const Block *block);

/* Runs the program in the current folder; the result is in `arena`. Returns NULL after reporting a
 * run-time error, a signal, a timeout, or that the entry was not called. */
CountedRun *counter_run(const Counter *counter, Arena *arena, const RunOptions *options,
                        Diagnostics *diagnostics);

#endif
