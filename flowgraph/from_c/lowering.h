/* What the files that lower C share. Private to this folder.
 *
 * A pointer to data is an integer: its address over the size of what it points to. So a step is 1,
 * and a difference counts elements. The address of an array is an unknown that is the same
 * throughout a call, and so cancels. Whether a pointer is null is never known. */
#ifndef FLOWGRAPH_FROM_C_LOWERING_H
#define FLOWGRAPH_FROM_C_LOWERING_H

#include "flowgraph/builder.h"
#include "parser/c/tree.h"

/* A variable; or for a struct, one of these for each of its fields, or NULL if that is memory. */
typedef struct CStorage {
    Variable *variable;
    const CType *type;
    struct CStorage **fields;
} CStorage;

typedef struct CMemory CMemory;

/* What an lvalue designates, once its operands have run. */
typedef struct {
    const CNode *node;
    const CStorage *storage;         /* or if that is NULL, it is only: */
    const Instruction *memory;       /* what reading it gives */
    const Instruction *base, *index; /* its address is their sum; either may be NULL */
} CPlace;

/* A loop or a switch whose body is being lowered. */
typedef struct CEnclosing {
    Construct *construct;
    Block *after;  /* where `break` goes; made by the first */
    Block *again;  /* where `continue` goes; NULL for a switch */
    Block *choice; /* that a switch ends; NULL for a loop */
    bool has_default;
    struct CEnclosing *outer;
} CEnclosing;

typedef struct {
    Builder builder;
    const CProgram *program;
    bool is_closed;                /* nothing but the system's library is out of view */
    bool sees_all_function_values; /* a pointer can lead only to a function that we see */
    bool library_has_effects;      /* on our variables: it may call back, or own some of them */
    bool values_may_halt;          /* a pointer may lead to exit or its like */
    RoutineGraph **routines;       /* by CDeclaration.id, as is the next */
    CStorage **storage;
    CDeclarationList function_values; /* defined functions whose address is taken */
    KeyMap addresses;                 /* of arrays, by routine and declaration */
    KeyMap labels, last_children;     /* constructs */
    KeyMap memories;                  /* by CDeclaration.id */
    struct Aliasing *aliasing;        /* made when it is first needed */

    CMemory *memory; /* of this function; NULL if it follows none */
    CEnclosing *enclosing;
    const Block *after_jump;       /* nothing leads to it */
    const CNode *whole;            /* the expression that is the current statement */
    const Instruction *last_value; /* of the latest such expression */
    bool is_free;                  /* inside a constant expression, which costs nothing */
    int unordered; /* operators around here whose operands, a call among them, run in any order */
    VECTOR(Construct *) unordered_statements; /* those inside such operands, by GNU's ({ }) */
} CLowering;

/* ---- storage.c ---- */

ScalarType c_scalar_of(const CLowering *lowering, const CType *type);
/* C's names may hold characters that those of formulas may not. */
const char *c_name_in_formulas(Arena *arena, const char *name);
CStorage *c_storage_of(CLowering *lowering, const CDeclaration *declaration);
const CStorage *c_storage_of_field(const CStorage *record, const char *name);
Variable *c_temporary(CLowering *lowering, const char *name, ScalarType type, Span span);
/* Gives each array that the function takes the address of its unknown address. */
void c_locate_arrays(CLowering *lowering, const CDeclaration *function);

/* ---- initial.c ---- */

/* The expression that a static or a constant starts with; NULL if the run may start with any. */
const CNode *c_initial_of_static(const CLowering *lowering, const CDeclaration *variable);
/* The same for a field, from that of its struct. It is a C_OPAQUE if the braces do not plainly say.
 */
const CNode *c_initial_of_field(const CLowering *lowering, const CNode *initial,
                                const CType *record, const char *field);
/* Lowers it outside any block. It is unknown unless it is constant. */
const Instruction *c_first_value(CLowering *lowering, const CNode *initial, const CType *type,
                                 Span span);

/* ---- memory.c ---- */

void c_enter_memory(CLowering *lowering, const RoutineGraph *routine);
/* In a whole run the statics start with their initial values, and are no symbols. */
void c_initialise_memory(CLowering *lowering, Span span);
/* What stands for this place in memory, or for a field of this variable; or NULL. */
const CStorage *c_memory_at(CLowering *lowering, const CNode *place);
const CStorage *c_memory_of_field(CLowering *lowering, const CDeclaration *record,
                                  const char *field);
/* The variable's own storage, unless this function follows it as memory. */
const CStorage *c_storage_in_function(CLowering *lowering, const CDeclaration *variable);
/* After a write or a call, for all that it may have changed; but it is known to have set `set`. */
void c_forget_written(CLowering *lowering, const CNode *node, const CStorage *set);
void c_pass_memory(CLowering *lowering, const CNode *call, const CDeclaration *callee,
                   ArgumentList *arguments);

/* ---- places.c ---- */

CPlace c_lower_place(CLowering *lowering, const CNode *node);
const Instruction *c_read(CLowering *lowering, CPlace place);
/* Of the first element, if it is an array. */
const Instruction *c_address_of(CLowering *lowering, CPlace place);
/* A value of NULL is unknown. Returns the store, if it is of one variable. */
Instruction *c_write(CLowering *lowering, const CStorage *storage, const Instruction *value,
                     Span span);
/* The storage that holds the value of an expression that has been lowered, or NULL. */
const CStorage *c_storage_named(CLowering *lowering, const CNode *node);
const Instruction *c_lower_assignment(CLowering *lowering, const CNode *node);
void c_lower_declarator(CLowering *lowering, const CNode *declarator);

/* ---- operators.c: instructions for operands that are lowered already ---- */

const Instruction *c_number(CLowering *lowering, const CNode *number);
const Instruction *c_convert(CLowering *lowering, const Instruction *value, const CType *from,
                             const CType *to, Span span);
/* A value that is 0 if and only if the node's is. */
const Instruction *c_truth(CLowering *lowering, const CNode *node, const Instruction *value);
/* `type` is the one that it computes in, and for a comparison that of the left operand. */
const Instruction *c_operate(CLowering *lowering, COperator op, const CType *type, Span span,
                             const Instruction *left, const Instruction *right);

/* ---- tiles.c ---- */

void c_pin_tile_size(CLowering *lowering, const CNode *loop);

/* ---- costs.c ---- */

void c_charge(CLowering *lowering, Operation operation, Span span, const Instruction *instruction);
void c_charge_operator(CLowering *lowering, COperator op, const CType *type, Span span,
                       const Instruction *result);
/* `variable` is the one that is given the whole value, if that is known; or NULL. */
void c_charge_assignment(CLowering *lowering, const CType *type, const CDeclaration *variable,
                         Span span, const Instruction *store);
/* Charges a routine that we do not see, and returns the name that it goes by. */
const char *c_charge_routine(CLowering *lowering, const char *name, Span span);

/* ---- decisions.c ---- */

bool c_short_circuits(const CNode *node);
void c_lower_test(CLowering *lowering, const CNode *test, Block *if_true, Block *if_false);
const Instruction *c_lower_logical(CLowering *lowering, const CNode *node);
const Instruction *c_lower_choice(CLowering *lowering, const CNode *node);

/* ---- outline.c ---- */

/* A child of the current statement; or, if there is none, the routine's body. */
Construct *c_open_construct(CLowering *lowering, const CNode *statement);
/* It has its `start` before it is opened. */
Construct *c_construct_of_label(CLowering *lowering, const CNode *label_or_goto);

/* ---- expressions.c, calls.c, library.c, statements.c ---- */

const SourcePart *c_part_of(CLowering *lowering, const CNode *node);
const Instruction *c_lower_value(CLowering *lowering, const CNode *node);
/* Whether a call may run before or after another of the node's operands. */
bool c_is_unordered(const CNode *node);

const Instruction *c_lower_call(CLowering *lowering, const CNode *node);
void c_call_out(CLowering *lowering, Span span);

/* Whether a function with no body is one of the system's, which know nothing of our variables. */
bool c_is_library(const CDeclaration *function);
/* Whether such a call can write only what its arguments point to. */
bool c_writes_only_arguments(const CNode *call);
/* For a function with no body, once the arguments have run. */
const Instruction *c_call_undefined(CLowering *lowering, const CNode *call,
                                    const Instruction *const *arguments);

void c_lower_statement(CLowering *lowering, const CNode *statement, const Block *test);
void c_lower_body(void *lowering, RoutineGraph *routine);
void c_jump(CLowering *lowering, Block *target);

#endif
