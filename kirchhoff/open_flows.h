/* Names for the counts that nothing determines: the kind of statement, and its line. */
#ifndef KIRCHHOFF_OPEN_FLOWS_H
#define KIRCHHOFF_OPEN_FLOWS_H

#include "flowgraph/graph.h"
#include "symbolic/expr.h"

typedef struct {
    const Expr *symbol; /* IF_12, WHILE_7: a total for the run */
    const Block *block;
    Span span;
    const char *reason; /* why a loop's bounds did not give it; NULL for other flows */
} OpenFlow;

typedef VECTOR(OpenFlow) OpenFlows;

/* The names that are taken in one program's counts. They ignore case. */
typedef struct {
    Arena *arena;
    Algebra *algebra;
    const FlowGraph *graph;
    Map holders; /* the variable that has first claim on each name */
    Map in_use;
    Map repeats; /* how many numbered forms each name has had */
} SymbolNames;

const Expr *names_plain(SymbolNames *names, const char *name);
/* `name`, or the first of name_2, name_3 and so on that is free. */
const Expr *names_unused(SymbolNames *names, const char *name);

/* Where to point the user for a block's flow, and its name if no other on its line has that. */
Span open_flow_span(const Block *block);
const char *open_flow_name(Arena *arena, const Block *block);

/* Ranks a block by how readily a user can put a number to it. */
uint8_t ease_of_naming(const Block *block);

#endif
