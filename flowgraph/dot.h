/* A flow graph in Graphviz's language: a box for each straight run of statements, a count on each
 * arc out of a decision, and a dashed arc for each call. */
#ifndef FLOWGRAPH_DOT_H
#define FLOWGRAPH_DOT_H

#include "flowgraph/graph.h"
#include "support/text.h"

/* A block's count, as text for people. */
typedef const char *CountText(void *context, const Block *block);

void dot_write(const FlowGraph *graph, CountText *count_text, void *context, Text *out);

#endif
