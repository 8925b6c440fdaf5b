/* What counting needs from a language. pascal/ and c/ each give one Instrumenter.
 *
 * A counted program leaves a file of results. Its first line is empty, or starts with '!' and tells
 * of a run-time error. Numbers follow: the ending, the calls of the entry from outside, those for
 * which there was no room, and the number of distinct calls. Then come a row of totals, and for
 * each distinct call which was the first like it, how many there were, and its row. A row is the
 * counters, then a status (1 for a single value) and a value for each watch. */
#ifndef MEASURE_INSTRUMENT_INSTRUMENTER_H
#define MEASURE_INSTRUMENT_INSTRUMENTER_H

#include "measure/instrument/counting.h"

/* What the run reports as its ending: 0 for none of these, or ENDING_HALT + a Construct.id. */
enum { ENDING_NORMAL = 1, ENDING_HALT };

/* Counter i counts counted[i]: a block that `can_count` accepts, the start of a statement, or the
 * test of a while or repeat. */
typedef struct {
    Algebra *algebra;
    const FlowGraph *graph;
    const CounterOptions *options;
    VECTOR(const Block *) counted;
    size_t capacity;     /* how many distinct calls are kept */
    const char *folder;  /* from build_folder_open */
    const char *results; /* the path of that file */
    const char *seed; /* of a file that holds a number for the random generator, if it is there */
} Instrumentation;

typedef struct {
    const char *executable;
    const void *files; /* the language's own, for describe_error */
} CountedProgram;

typedef struct {
    Span span;
    const char *what;   /* to follow "the program" */
    const char *advice; /* or NULL */
} RunTimeError;

typedef struct {
    /* Whether the block's role gives a counter its place. */
    bool (*can_count)(const Block *block);
    bool (*can_watch)(const FlowGraph *graph, Watch watch);
    bool (*can_annotate)(const Block *block); /* NULL if any arm, body or operand can be */
    /* Has no executable after reporting why the program cannot be compiled. */
    CountedProgram (*build)(Arena *arena, const Instrumentation *plan, Diagnostics *diagnostics);
    /* From the first line of the results. NULL if the language's runs never write one. */
    RunTimeError (*describe_error)(Arena *arena, const CountedProgram *program, const char *line,
                                   int status);
    bool doubts_every_call; /* the compiler or linker may send any call elsewhere */
    Brackets brackets;
} Instrumenter;

extern const Instrumenter pascal_instrumenter, c_instrumenter;

/* What a routine's frame tells the run-time support: "entry"; "stranger" if it is not in the graph;
 * "shared" if it is, and is the target of hidden calls too; and else "member". */
const char *frame_kind(const FlowGraph *graph, const RoutineGraph *routine);

/* A start for added names that none of these texts has, in any letter case. */
const char *unused_prefix(Arena *arena, const Source *const *sources, size_t count);

/* The text with that prefix for each "tf_". */
const char *with_prefix(Arena *arena, const char *text, const char *prefix);

/* Adds a #define of the name as a string of C. */
void define_path(Text *text, const char *name, const char *path);

/* Every statement of the routines that have a body, by Construct.id. */
const Construct **constructs_by_id(Arena *arena, const FlowGraph *graph);

#endif
