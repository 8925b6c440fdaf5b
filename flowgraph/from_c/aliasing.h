/* Which writes may change which memory.
 *
 * Two fields are apart unless they have one name, and a pointer reaches only what has its type and
 * can be pointed to. None of that is trusted for the types that the program converts pointers from
 * or to, or puts in unions. A subscript is taken to stay inside its array. */
#ifndef FLOWGRAPH_FROM_C_ALIASING_H
#define FLOWGRAPH_FROM_C_ALIASING_H

#include "parser/c/tree.h"

typedef enum {
    ACCESS_VARIABLE,
    ACCESS_FIELD,
    ACCESS_ELEMENT,
    ACCESS_POINTEE,
    ACCESS_ANY
} AccessKind;

/* A scalar in memory, by the last step that leads to it. */
typedef struct {
    AccessKind kind;
    bool is_private;              /* no pointer can lead to it */
    uint32_t type;                /* a bit for each kind and size of scalar */
    const CDeclaration *variable; /* that it is plainly a part of; or NULL */
    const struct FieldUses *field;
} Access;

typedef VECTOR(Access) Accesses;
typedef struct Aliasing Aliasing;

/* `is_closed`: all the code that makes pointers is in view. */
Aliasing *aliasing_of(Arena *arena, const CProgram *program, bool is_closed);

/* `variable` is as in Access, and `field` is the name for an ACCESS_FIELD. */
Access access_to(Aliasing *self, AccessKind kind, const CType *type, const CDeclaration *variable,
                 const char *field);
/* Adds what the node itself writes: not its operands, nor a function with a body that it calls. */
void add_writes_of(Aliasing *self, const CNode *node, Accesses *writes);
bool may_change(const Aliasing *self, Access write, Access read);
/* For ACCESS_ANY: whether it, or what it calls, may write all memory. */
bool function_may_change(Aliasing *self, const CDeclaration *function, Access read);

/* Whether they are one type, but for qualifiers and the sign. */
bool have_one_layout(const CType *first, const CType *second);

#endif
