/* The passes that builder_finish runs. Private to this folder. */
#ifndef FLOWGRAPH_PASSES_H
#define FLOWGRAPH_PASSES_H

#include "flowgraph/builder.h"

/* builder.c: has the front end lower a routine. */
void lower_routine(Builder *builder, RoutineGraph *routine, bool is_reached);

/* link.c: marks all that can be reached from this block, lowering callees on the way. */
void link_from(Builder *builder, Block *block);

/* endless.c */
void stop_endless(Builder *builder);

/* replaced.c: also drops the charges of unreachable blocks. */
void settle_replaced_costs(Builder *builder);

/* unreachable.c */
void warn_of_unreachable(const FlowGraph *graph, Diagnostics *diagnostics);

#endif
