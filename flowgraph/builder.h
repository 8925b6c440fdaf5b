/* What the passes that make a flow graph share. Private to this folder.
 *
 * statements.c and expressions.c turn one routine into blocks. link.c follows the run from the
 * entry, has each routine built when a call first reaches it, and joins calls to their returns.
 * endless.c gives a way out to what has none, and graph.c finishes the whole. */
#ifndef FLOWGRAPH_BUILDER_H
#define FLOWGRAPH_BUILDER_H

#include "flowgraph/graph.h"
#include "flowgraph/targets.h"
#include "support/map.h"

typedef struct {
    const Statement *statement;
    Block *again; /* where continue goes */
    Block *after; /* where break goes; made by the first one */
} OpenLoop;

typedef struct {
    Arena *arena;
    FlowGraph *graph;
    GraphOptions options;
    Diagnostics *diagnostics;
    TargetFinder *target_finder; /* made by the first call through a variable */
    KeyMap escapes;              /* by routine and label */
    BlockList reached;           /* blocks whose successors are still to be followed */

    /* Where the routine that is being built has got to. */
    RoutineGraph *routine;
    Block *current;
    const Statement *statement;
    OpenLoop *loop;
    bool is_replaced;
} Builder;

/* block.c */
Block *block_new(Builder *builder, RoutineGraph *owner, BlockRole role, const Statement *statement,
                 const Expression *expression);
Block *block_here(Builder *builder, BlockRole role, const Expression *expression);
void block_connect(Builder *builder, Block *from, Block *to);
/* Goes on from the current block to `next`. */
void block_enter(Builder *builder, Block *next);
/* Leaves for `target`; what follows is unreachable unless it has a label. */
void block_jump(Builder *builder, Block *target);
/* Where control goes in a routine for a label, or for halt if that is NULL. */
Block *block_of_label(Builder *builder, RoutineGraph *routine, const Declaration *label);
Block *block_of_escape(Builder *builder, RoutineGraph *routine, const Declaration *label);

/* costs.c */
void charge(Builder *builder, Operation operation, Span span);
void charge_routine(Builder *builder, const Expression *call);
void charge_operator(Builder *builder, const Expression *expression);
/* `op` is that of "+=" and its like, or OPERATOR_NONE. */
void charge_assignment(Builder *builder, const Declaration *variable, const Type *type, Operator op,
                       Span span);
/* Charges the stated costs among these, and says whether one replaces the modelled cost. */
bool charge_stated(Builder *builder, const Annotation *annotations);

/* expressions.c */
void build_value(Builder *builder, const Expression *expression);
void build_test(Builder *builder, const Expression *test, Block *if_true, Block *if_false);

/* statements.c */
RoutineGraph *build_routine_graph(Builder *builder, const Routine *routine);
/* Records the counts among these annotations. `test` is what a probability is a share of. */
void build_claims(Builder *builder, const Annotation *annotations, const StatementBlocks *blocks,
                  const Block *test);

/* link.c: marks all that can be reached from this block, building callees on the way. */
void link_from(Builder *builder, Block *block);

/* endless.c */
void stop_endless(Builder *builder);

/* replaced.c: also drops the charges of unreachable blocks. */
void settle_replaced_costs(Builder *builder);

/* unreachable.c */
void warn_of_unreachable(const FlowGraph *graph, Diagnostics *diagnostics);

#endif
