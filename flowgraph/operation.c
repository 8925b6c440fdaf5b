#include "flowgraph/operation.h"

#include <strings.h>

static const struct {
    const char *name, *meaning;
} operations[OPERATION_COUNT] = {
    [OPERATION_ASSIGN] = {"ASSIGN", "assignment of a scalar or pointer"},
    [OPERATION_SUB1] = {"SUB1", "one subscript"},
    [OPERATION_ADDITION] = {"ADDITION", "integer +"},
    [OPERATION_SUBTRACT] = {"SUBTRACT", "integer -"},
    [OPERATION_MULT] = {"MULT", "integer *"},
    [OPERATION_DIVIDE] = {"DIVIDE", "div or mod"},
    [OPERATION_COND] = {"COND", "comparison"},
    [OPERATION_AND] = {"AND", "Boolean and"},
    [OPERATION_OR] = {"OR", "Boolean or"},
    [OPERATION_NEGATION] = {"NEGATION", "Boolean not"},
    [OPERATION_XOR] = {"XOR", "Boolean xor"},
    [OPERATION_IFOH] = {"IFOH", "if statement"},
    [OPERATION_CASEOH] = {"CASEOH", "case statement"},
    [OPERATION_WHILEOH] = {"WHILEOH", "test of a while loop"},
    [OPERATION_REPEATOH] = {"REPEATOH", "test of a repeat loop"},
    [OPERATION_FOROH] = {"FOROH", "pass of a for loop"},
    [OPERATION_GOTOOH] = {"GOTOOH", "goto, break, continue or exit"},
    [OPERATION_CALLOH] = {"CALLOH", "call of a defined routine"},
    [OPERATION_DEREF] = {"DEREF", "following a pointer"},
    [OPERATION_SHIFT] = {"SHIFT", "shl or shr"},
    [OPERATION_BITAND] = {"BITAND", "integer and"},
    [OPERATION_BITOR] = {"BITOR", "integer or"},
    [OPERATION_BITXOR] = {"BITXOR", "integer xor"},
    [OPERATION_BITNOT] = {"BITNOT", "integer not"},
    [OPERATION_REALADD] = {"REALADD", "real + or -"},
    [OPERATION_REALMULT] = {"REALMULT", "real *"},
    [OPERATION_REALDIVIDE] = {"REALDIVIDE", "real /"},
    [OPERATION_SETOP] = {"SETOP", "building, combining, comparing or assigning sets"},
    [OPERATION_SETIN] = {"SETIN", "test of membership"},
    [OPERATION_STRINGOP] = {"STRINGOP", "joining, comparing or assigning strings"},
    [OPERATION_ITEMCOPY] = {"ITEMCOPY", "one item of an array or record that is assigned whole"},
};

const char *operation_name(Operation operation)
{
    return operations[operation].name;
}

const char *operation_meaning(Operation operation)
{
    return operations[operation].meaning;
}

bool operation_is_named(const char *name)
{
    for (int operation = 0; operation < OPERATION_COUNT; operation++)
        if (strcasecmp(name, operations[operation].name) == 0)
            return true;
    return false;
}
