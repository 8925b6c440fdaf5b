/* A program that has been read, whatever its language. Each from_ folder makes one. */
#ifndef FLOWGRAPH_MODULE_H
#define FLOWGRAPH_MODULE_H

#include "flowgraph/graph.h"

typedef struct {
    bool full_boolean; /* as if the text began with {$B+} */
} GraphOptions;

enum { NO_ROUTINE = -1 };

/* A constant whose declared value has decided which text is read. */
typedef struct {
    const char *name;
    Span span;
    const char *use; /* what else took that value, if no directive did */
} TestedConstant;

typedef struct Module Module;

struct Module {
    const Source *source;
    const void *syntax;
    VECTOR(const char *) routine_names; /* of those that have a body */
    VECTOR(TestedConstant) tested_constants;

    /* The routine of this name, or the default entry for NULL; or NO_ROUTINE. */
    int (*find_routine)(const Module *module, const char *name);
    /* Warns of unreachable code and of loops that cannot end. NULL after reporting errors. */
    FlowGraph *(*lower)(const Module *module, Arena *arena, int entry, GraphOptions options,
                        Diagnostics *diagnostics);
    /* Whether it has a constant of this name, in any letter case. */
    bool (*has_constant)(const Module *module, const char *name);
};

#endif
