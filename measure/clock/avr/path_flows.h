/* Source flows that are finer than a block's count. A compiler that rotates a loop, copies its end
 * into two arms or inlines a routine twice gives one test of the source several branches, and each
 * of those sees only a part of the test's executions. */
#ifndef MEASURE_CLOCK_AVR_PATH_FLOWS_H
#define MEASURE_CLOCK_AVR_PATH_FLOWS_H

#include "flowgraph/graph.h"

typedef enum {
    PATH_FIRST, /* in the first pass of the loop that `other` starts */
    PATH_LAST,  /* in its last pass */
    PATH_FROM,  /* in a call that ends `other` */
    PATH_AFTER, /* when `other` is how the test before it went */
    PATH_KINDS
} PathKind;

enum { LONGEST_PATH = 4 };

/* Some of the executions of a block. */
typedef struct PathFlow {
    size_t id;
    PathKind kind;
    const Block *block, *other;
    /* The flow of which it is the part that has `other` one call or one test further back. */
    const struct PathFlow *whole;
    size_t length; /* of that chain, itself included */
    const char *name, *meaning;
    Span span;
} PathFlow;

typedef struct PathFlows PathFlows;

/* Whether a trace needs this block, which is one where a test's way shows or a routine starts. */
bool path_needs_block(const Block *block);

PathFlows *path_flows_new(Arena *arena, const FlowGraph *graph);

/* Those that have been met so far, by their ids. */
size_t path_flow_count(const PathFlows *flows);
const PathFlow *path_flow_at(const PathFlows *flows, size_t id);

typedef VECTOR(long) PathCounts; /* by id; any beyond its end are 0 */

/* Follows the graph through the needed blocks of one call, which are in the order of the run. False
 * if it cannot, as when the compiler has reordered the calls in an expression. */
bool path_flows_count(PathFlows *flows, BlockList trace, PathCounts *counts);

#endif
