/* The outline of the source: a tree with a node for each statement, in no language in particular.
 * It gives places to listings and messages, and names to open flows. No proof rests on its shape.
 */
#ifndef FLOWGRAPH_CONSTRUCT_H
#define FLOWGRAPH_CONSTRUCT_H

#include "flowgraph/instruction.h"

typedef enum {
    CONSTRUCT_EMPTY,
    CONSTRUCT_SIMPLE, /* an assignment, a call or a jump */
    CONSTRUCT_SEQUENCE,
    CONSTRUCT_SCOPE, /* a heading and a body that runs once, such as "with" */
    CONSTRUCT_LABEL,
    CONSTRUCT_IF,
    CONSTRUCT_CASE,
    CONSTRUCT_WHILE,
    CONSTRUCT_REPEAT, /* its test comes after its body */
    CONSTRUCT_FOR
} ConstructKind;

/* A write that the compiler may put before or after the reads of its statement. */
typedef struct Unsequenced {
    const Instruction *write;
    const struct Unsequenced *next;
} Unsequenced;

/* What only an if, a case or a loop has. */
typedef struct {
    Span test_span;
    const Construct *otherwise; /* the else part, if it is written; it is the last child */
    const Variable *index;      /* of a for loop that counts */
    bool has_fixed_bounds;      /* a for loop whose test does not wait for data */
    Block *test;                /* of a loop */
    Block *body;                /* of a loop; the then arm of an if */
    Block *other_arm;           /* the else arm, written or not; a repeat's way back */
    Block *done;                /* of a loop: its test lets it go */
} Control;

struct Construct {
    ConstructKind kind : 8;
    bool is_bare : 1;     /* a sequence with no brackets of its own */
    bool may_be_dead : 1; /* as a macro's parts often are: it gets no warning if it cannot run */
    uint32_t id;          /* below FlowGraph.construct_count */
    uint32_t position;    /* the id of its first instruction, or of the next if it has none */
    uint32_t heading_end; /* its own text, less the statements inside it, ends here */
    Span span;
    const Construct *parent, *next;
    const Construct *body; /* the first child */
    Block *start;          /* counts its executions; for a label, arrivals by goto too */
    Control *control;
    const Unsequenced *unsequenced;
    const void *syntax; /* its statement, for the instrumenter */
};

static inline bool construct_is_loop(const Construct *construct)
{
    return construct->kind >= CONSTRUCT_WHILE;
}

/* The innermost loop whose body or test holds it; NULL if there is none. */
static inline const Construct *construct_loop_around(const Construct *construct)
{
    do
        construct = construct->parent;
    while (construct && !construct_is_loop(construct));
    return construct;
}

#endif
