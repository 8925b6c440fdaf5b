/* The operations of the cost model. Each is a time-variable; see docs/cost-model.md. */
#ifndef FLOWGRAPH_OPERATION_H
#define FLOWGRAPH_OPERATION_H

#include <stdbool.h>

typedef enum {
    OPERATION_ASSIGN,
    OPERATION_SUB1,
    OPERATION_ADDITION,
    OPERATION_SUBTRACT,
    OPERATION_MULT,
    OPERATION_DIVIDE,
    OPERATION_COND,
    OPERATION_AND,
    OPERATION_OR,
    OPERATION_NEGATION,
    OPERATION_XOR,
    OPERATION_IFOH,
    OPERATION_CASEOH,
    OPERATION_WHILEOH,
    OPERATION_REPEATOH,
    OPERATION_FOROH,
    OPERATION_GOTOOH,
    OPERATION_CALLOH,
    OPERATION_DEREF,
    OPERATION_SHIFT,
    OPERATION_BITAND,
    OPERATION_BITOR,
    OPERATION_BITXOR,
    OPERATION_BITNOT,
    OPERATION_REALADD,
    OPERATION_REALMULT,
    OPERATION_REALDIVIDE,
    OPERATION_SETOP,
    OPERATION_SETIN,
    OPERATION_STRINGOP,
    OPERATION_ITEMCOPY,
    OPERATION_COUNT
} Operation;

const char *operation_name(Operation operation);

/* Whether a name, in any letter case, is one of these. */
bool operation_is_named(const char *name);

#endif
