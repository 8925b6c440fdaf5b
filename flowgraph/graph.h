/* The intermediate form of one run: the entry routine, and every routine that it can call, as
 * blocks of instructions. It is the same for every language; module.h says how to get one.
 *
 * Only blocks are counted. An arc that no block's count would determine has an empty block on it,
 * so each way out of a decision is a block. A call ends its block, since it may not return. Each
 * routine's graph is closed by arcs from its exits to its entry, so flow is conserved everywhere.
 * Blocks that cannot be reached are kept, with no arcs. */
#ifndef FLOWGRAPH_GRAPH_H
#define FLOWGRAPH_GRAPH_H

#include "flowgraph/construct.h"
#include "flowgraph/operation.h"
#include "parser/annotation.h"
#include "support/diagnostics.h"
#include "support/map.h"
#include "support/vector.h"

typedef struct Escape Escape;

/* What a block's count is the count of. `statement` and `part` are the Block's fields. */
typedef enum {
    BLOCK_ENTRY,     /* calls of the routine; statement is its body */
    BLOCK_THEN,      /* statement->body of an if */
    BLOCK_ELSE,      /* the else part of an if or case, written or not */
    BLOCK_CASE_ARM,  /* statement is the arm's own body */
    BLOCK_LOOP_BODY, /* statement->body */
    BLOCK_LOOP_TEST, /* tests of the loop; a for loop has one per pass and one to leave */
    BLOCK_LABEL,     /* statement->body of a labelled statement */
    BLOCK_OPERAND,   /* part, the right operand of a short-circuit and or or */
    BLOCK_AFTER,     /* statement ends and control goes on to whatever is written next */
    BLOCK_RETURN,    /* the call `part` returns, inside statement */
    BLOCK_TARGET,    /* the call `part`, through a variable, goes to one of its targets */
    BLOCK_ABORT,     /* the call `part` ends in a halt or a goto */
    BLOCK_STOP,      /* the run is stopped from outside, in a loop or recursion that cannot end */
    BLOCK_LINK,      /* an arc, or the meeting of arcs inside statement */
    BLOCK_EXIT,      /* the routine returns */
    BLOCK_ESCAPE     /* the routine is left by halt, or by a goto to one label outside it */
} BlockRole;

typedef VECTOR(Block *) BlockList;

/* An expression that has blocks of its own. */
typedef struct {
    Span span;
    const void *syntax; /* for the instrumenter */
} SourcePart;

/* The values from low to high choose an arm. */
typedef struct CaseLabel {
    const Instruction *low, *high;
    const struct CaseLabel *next;
} CaseLabel;

struct Block {
    uint32_t id;    /* its index in FlowGraph.blocks */
    uint32_t index; /* its index in owner->blocks */
    BlockRole role : 8;
    bool is_reachable : 1;
    bool is_replaced : 1; /* it lies in code whose cost a `cost` annotation replaces */
    bool is_switch : 1;   /* its successors are chosen by their labels */
    RoutineGraph *owner;
    const Construct *statement;
    const SourcePart *part;
    const Instruction *last;
    /* What chooses among its successors: the first is taken if this is not 0, and else the second;
     * or it is the value that a switch looks up, or the routine that is called. NULL if unknown. */
    const Instruction *test;
    BlockList successors;
    CallSite *site; /* the call that ends it, or NULL */
    union {
        Escape *escape;          /* of a BLOCK_ESCAPE */
        const CaseLabel *labels; /* of an arm of a switch; the arm with none takes all the rest */
    };
};

/* One operation that a block performs each time, or one stated cost. */
typedef struct {
    const Block *block;
    const char *operation;      /* a time-variable, in capitals; NULL for a stated cost */
    Span span;                  /* of what is charged */
    const Construct *statement; /* the innermost around it */
    union {
        const Annotation *stated; /* if operation is NULL: the `cost` or `extra cost` */
        /* That performs it; NULL for an overhead. For a copy, the number of items. */
        const Instruction *instruction;
    };
    bool is_by_length; /* a library routine's work on each byte, which counts as a copy */
} Charge;

typedef struct {
    const Variable *parameter;
    const Instruction *value;  /* NULL if it gets none */
    const Variable *reference; /* the variable that a reference parameter stands for, or NULL */
} Argument;

typedef VECTOR(Argument) ArgumentList;

struct CallSite {
    Block *block; /* its count is the number of these calls */
    Block *returned;
    RoutineGraph *callee;
    const Instruction *call;
    const SourcePart *part;
    ArgumentList arguments;
    bool is_indirect; /* through a variable */
    bool is_replaced; /* a `cost` annotation stands for all that the call does */
};

typedef struct {
    uint32_t id; /* above 0 */
    const RoutineGraph *owner;
    Construct *statement;
} Label;

/* A way out of a routine other than returning. */
struct Escape {
    const Label *label; /* NULL for halt */
    Block *block;
    BlockList aborts; /* in the callers, one for each call that can end this way */
};

struct RoutineGraph {
    uint32_t id;     /* its index in FlowGraph.routines, if it is reached */
    uint32_t number; /* its index in FlowGraph.all_routines */
    const char *name;
    Span name_span;
    const RoutineGraph *parent; /* that it is nested in */
    const Construct *body;
    const Variable *result;
    const void *syntax;
    bool is_reached;         /* the entry can call it. Else its blocks are in no list but its own */
    bool is_used_as_value;   /* so a call through a variable, or unseen code, may reach it */
    bool is_exposed;         /* unseen code may call it by name */
    bool takes_a_routine;    /* as an argument */
    bool has_hidden_callers; /* directly or through others; see hidden_calls */
    Block *entry, *exit;
    BlockList blocks;
    VECTOR(Escape *) escapes;
    VECTOR(CallSite *) calls, callers; /* reachable ones only */
};

/* An annotation that gives a count: block = formula * base, or = formula if base is NULL. */
typedef struct {
    const Annotation *annotation;
    const Block *block, *base;
    const Construct *statement; /* that it hangs on, or that holds the operand */
} Claim;

/* After its statement, the annotation's variable is written with a value that is uniform. */
typedef struct {
    const Annotation *annotation;
    const Instruction *store; /* of an OP_UNKNOWN; its statement is the annotated one */
} Draw;

typedef enum { LANGUAGE_PASCAL, LANGUAGE_C } SourceLanguage;

typedef struct {
    const Source *source;
    SourceLanguage language;
    const void *syntax; /* the whole program, for the instrumenter */
    RoutineGraph *entry;
    bool is_whole_run;                   /* the entry is the main program, and nothing ran before */
    VECTOR(RoutineGraph *) routines;     /* those that are reached; the entry is the first */
    VECTOR(RoutineGraph *) all_routines; /* that have a body, in the order of the text */
    BlockList blocks;
    uint32_t construct_count, instruction_count;
    VECTOR(Variable *) variables;
    VECTOR(const Instruction *) writes; /* every store and call, in all routines, by id */
    VECTOR(Charge) charges;             /* of reachable blocks, less what `cost` replaces */
    Map called_operations;              /* the time-variables of library and undefined routines */
    VECTOR(Claim) claims;               /* equations, "E..E" among them */
    VECTOR(Claim) ranges;               /* the block lies between formula * base and upper * base */
    VECTOR(Draw) draws;
    KeyMap annotated_names; /* from the address of a name in an annotation to its Variable */
    /* Calls whose cost is replaced, of routines that are costed elsewhere. They are not among the
     * callee's entries, so a counter in the callee would see more than the graph says. */
    VECTOR(CallSite *) hidden_calls;
} FlowGraph;

/* Where to point a user for this block. */
Span block_span(const Block *block);

/* Compares blocks by file and place, as qsort wants. */
int block_order(const Block *left, const Block *right);

/* Whether it leaves its routine, so that its one arc is the one that closes the graph. */
bool block_is_ending(const Block *block);

/* NULL unless it is a BLOCK_ESCAPE. */
Escape *block_escape(const Block *block);

/* Whether it is an arm, a loop's body or an operand: a count that an annotation could give. */
bool block_is_outcome(const Block *block);

/* What it counts, in a few words: "then", "implicit else", "loop body". */
const char *block_description(const Block *block);

/* Whether it is charged once for each of a number of items. */
bool charge_is_copy(const Charge *charge);

#endif
