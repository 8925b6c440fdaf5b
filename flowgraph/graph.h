/* The flow graph of one run: the entry routine, and every routine that it can call.
 *
 * Only blocks are counted. An arc that no block's count would determine has an empty block on it,
 * so each way out of a decision is a block. A call ends its block, since it may not return. Each
 * routine's graph is closed by arcs from its exits to its entry, so flow is conserved everywhere.
 * Blocks that cannot be reached are kept, with no arcs. */
#ifndef FLOWGRAPH_GRAPH_H
#define FLOWGRAPH_GRAPH_H

#include "flowgraph/operation.h"
#include "parser/pascal/tree.h"
#include "support/diagnostics.h"
#include "support/map.h"
#include "support/vector.h"

typedef struct Block Block;
typedef struct CallSite CallSite;
typedef struct Escape Escape;
typedef struct RoutineGraph RoutineGraph;

/* What a block's count is the count of. `statement` and `expression` are the Block's fields. */
typedef enum {
    BLOCK_ENTRY,     /* calls of the routine; statement is its body */
    BLOCK_THEN,      /* statement->body of an if */
    BLOCK_ELSE,      /* statement->otherwise of an if or case, which is NULL if not written */
    BLOCK_CASE_ARM,  /* statement is the arm's own body */
    BLOCK_LOOP_BODY, /* statement->body */
    BLOCK_LOOP_TEST, /* tests of the loop; a for loop has one per pass and one to leave */
    BLOCK_LABEL,     /* statement->body of a labelled statement */
    BLOCK_OPERAND,   /* expression, the right operand of a short-circuit and or or */
    BLOCK_AFTER,     /* statement ends and control goes on to whatever is written next */
    BLOCK_RETURN,    /* the call `expression` returns, inside statement */
    BLOCK_TARGET,    /* the call `expression`, through a variable, goes to one of its targets */
    BLOCK_ABORT,     /* the call `expression` ends in a halt or a goto */
    BLOCK_STOP,      /* the run is stopped from outside, in a loop or recursion that cannot end */
    BLOCK_LINK,      /* an arc, or the meeting of arcs inside statement */
    BLOCK_EXIT,      /* the routine returns */
    BLOCK_ESCAPE     /* the routine is left by halt, or by a goto to one label outside it */
} BlockRole;

typedef VECTOR(Block *) BlockList;

struct Block {
    uint32_t id; /* its index in FlowGraph.blocks */
    BlockRole role : 8;
    bool is_reachable : 1;
    bool is_replaced : 1; /* it lies in code whose cost a `cost` annotation replaces */
    RoutineGraph *owner;
    const Statement *statement;
    const Expression *expression;
    BlockList successors; /* a test's true outcome comes first */
    CallSite *site;       /* the call that ends it, or NULL */
    Escape *escape;       /* of a BLOCK_ESCAPE */
};

/* One operation that a block performs each time, or one stated cost. */
typedef struct {
    const Block *block;
    const char *operation;      /* a time-variable, in capitals; NULL for a stated cost */
    Span span;                  /* of what is charged */
    const Statement *statement; /* the innermost around it */
    union {
        const Annotation *stated; /* if operation is NULL: the `cost` or `extra cost` */
        const Type *copied;       /* else NULL, or what ITEMCOPY is charged for each item of */
    };
} Charge;

struct CallSite {
    Block *block; /* its count is the number of these calls */
    Block *returned;
    const Routine *routine;
    RoutineGraph *callee;
    const Expression *call;
    const Statement *statement;
    bool is_replaced; /* a `cost` annotation stands for all that the call does */
};

/* A way out of a routine other than returning. */
struct Escape {
    const Declaration *label; /* NULL for halt */
    Block *block;
    BlockList aborts; /* in the callers, one for each call that can end this way */
};

struct RoutineGraph {
    uint32_t id; /* its index in FlowGraph.routines */
    const Routine *routine;
    Block *entry, *exit;
    BlockList blocks;
    VECTOR(Escape *) escapes;
    VECTOR(CallSite *) calls, callers; /* reachable ones only */
    bool has_hidden_callers;           /* directly or through others; see hidden_calls */
};

/* The blocks of a statement. All are NULL in a routine that is not in the graph. */
typedef struct {
    Block *start;     /* counts its executions; for a label, arrivals by goto too */
    Block *test;      /* of a loop */
    Block *body;      /* of a loop; the then arm of an if */
    Block *otherwise; /* the else arm of an if or case, written or not; a repeat's way back */
    Block *done;      /* of a loop: its test lets it go */
} StatementBlocks;

/* An annotation that gives a count: block = formula * base, or = formula if base is NULL. */
typedef struct {
    const Annotation *annotation;
    const Block *block, *base;
    const Statement *statement; /* that it hangs on, or that holds the operand */
} Claim;

typedef struct {
    const Program *program;
    RoutineGraph *entry;
    VECTOR(RoutineGraph *) routines; /* the entry is the first */
    RoutineGraph **by_routine;       /* by Routine.id; NULL if the entry cannot call it */
    BlockList blocks;
    StatementBlocks *statements; /* by Statement.id */
    VECTOR(Charge) charges;      /* of reachable blocks, less what `cost` replaces */
    Map called_operations;       /* the time-variables of library and undefined routines */
    VECTOR(Claim) claims;
    /* Calls whose cost is replaced, of routines that are costed elsewhere. They are not among the
     * callee's entries, so a counter in the callee would see more than the graph says. */
    VECTOR(CallSite *) hidden_calls;
} FlowGraph;

typedef struct {
    bool full_boolean; /* as if the text began with {$B+} */
} GraphOptions;

/* Warns of unreachable code and of loops that cannot end. Returns NULL after reporting errors. */
FlowGraph *flowgraph_build(Arena *arena, const Program *program, const Routine *entry,
                           GraphOptions options, Diagnostics *diagnostics);

/* Where to point a user for this block. */
Span block_span(const Block *block);

/* Compares blocks by file and place, as qsort wants. */
int block_order(const Block *left, const Block *right);

/* Whether it leaves its routine, so that its one arc is the one that closes the graph. */
bool block_is_ending(const Block *block);

/* Whether it is an arm, a loop's body or an operand: a count that an annotation could give. */
bool block_is_outcome(const Block *block);

/* What it counts, in a few words: "then", "implicit else", "loop body". */
const char *block_description(const Block *block);

#endif
