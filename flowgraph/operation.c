#include "flowgraph/operation.h"

#include <strings.h>

#define NAMED(operation) [OPERATION_##operation] = #operation

static const char *const names[OPERATION_COUNT] = {
    NAMED(ASSIGN),   NAMED(SUB1),       NAMED(ADDITION), NAMED(SUBTRACT), NAMED(MULT),
    NAMED(DIVIDE),   NAMED(COND),       NAMED(AND),      NAMED(OR),       NAMED(NEGATION),
    NAMED(XOR),      NAMED(IFOH),       NAMED(CASEOH),   NAMED(WHILEOH),  NAMED(REPEATOH),
    NAMED(FOROH),    NAMED(GOTOOH),     NAMED(CALLOH),   NAMED(DEREF),    NAMED(SHIFT),
    NAMED(BITAND),   NAMED(BITOR),      NAMED(BITXOR),   NAMED(BITNOT),   NAMED(REALADD),
    NAMED(REALMULT), NAMED(REALDIVIDE), NAMED(SETOP),    NAMED(SETIN),    NAMED(STRINGOP),
    NAMED(ITEMCOPY),
};

const char *operation_name(Operation operation)
{
    return names[operation];
}

bool operation_is_named(const char *name)
{
    for (int operation = 0; operation < OPERATION_COUNT; operation++)
        if (strcasecmp(name, names[operation]) == 0)
            return true;
    return false;
}
