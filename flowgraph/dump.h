/* The intermediate form as text, with its dominators, loops and versions. */
#ifndef FLOWGRAPH_DUMP_H
#define FLOWGRAPH_DUMP_H

#include "flowgraph/graph.h"
#include "support/text.h"

void dump_write(const FlowGraph *graph, Text *out);

#endif
