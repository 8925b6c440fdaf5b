/* Pascal as a Module. In its graphs, each `syntax` is the node of the tree that the thing was
 * lowered from: a Program, Routine, Statement, Expression or Declaration. */
#ifndef FLOWGRAPH_FROM_PASCAL_MODULE_H
#define FLOWGRAPH_FROM_PASCAL_MODULE_H

#include "flowgraph/module.h"
#include "parser/options.h"

/* Parses the source. Returns NULL after reporting errors. */
const Module *pascal_module(Arena *arena, const Source *source, ReadOptions options,
                            Diagnostics *diagnostics);

#endif
