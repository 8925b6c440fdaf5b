/* What the files that lower Pascal share. Private to this folder.
 *
 * statements.c and expressions.c make blocks, in the order of execution. calls.c does so for calls.
 * operators.c, extents.c and reals.c make the instruction for a value whose operands are lowered
 * already, storage.c maps declarations to variables, writes.c finds what a write changes, and
 * costs.c is the cost model. */
#ifndef FLOWGRAPH_FROM_PASCAL_LOWERING_H
#define FLOWGRAPH_FROM_PASCAL_LOWERING_H

#include "flowgraph/builder.h"
#include "flowgraph/from_pascal/targets.h"
#include "flowgraph/module.h"

typedef struct {
    const Construct *statement;
    Block *again; /* where continue goes */
    Block *after; /* where break goes; made by the first one */
} OpenLoop;

/* A declared variable, or a field of one. */
typedef struct Storage {
    Variable *variable; /* NULL for a field that is not followed, and for an inner record */
    const Type *type;
    struct Storage *root;
    struct Storage *fields; /* by member, if it is a record whose fields are followed */
    bool is_split;          /* its fields have been made, if it has any */
} Storage;

typedef struct {
    Builder builder;
    const Program *program;
    const Routine *entry;
    GraphOptions options;
    RoutineGraph **routines;    /* by Routine.id; NULL if it has no body */
    Construct *constructs;      /* by Statement.id */
    Storage **storage;          /* by Declaration.id */
    const Instruction **values; /* by Expression.id, once it is lowered */
    KeyMap labels, items;
    TargetFinder *target_finder; /* made when it is first needed */
    bool has_routine_values;
    OpenLoop *loop;
} Lowering;

/* statements.c */
void lower_body(void *lowering, RoutineGraph *routine);

/* expressions.c */
const SourcePart *part_of(Lowering *lowering, const Expression *expression);
/* NULL for NULL. */
const Instruction *lower_value(Lowering *lowering, const Expression *expression);
/* Evaluates the subscripts and pointers of what is to be written. */
void lower_target(Lowering *lowering, const Expression *target);
void lower_test(Lowering *lowering, const Expression *test, Block *if_true, Block *if_false);

/* calls.c */
const Instruction *lower_call(Lowering *lowering, const Expression *call);
void call_out(Lowering *lowering, const Expression *call);

/* operators.c: the value of an expression that has been lowered, or is constant. */
const Instruction *value_of(Lowering *lowering, const Expression *expression);
/* Its instruction, from the values of its operands. */
const Instruction *compute(Lowering *lowering, const Expression *expression);
const Instruction *apply_operator(Lowering *lowering, Operator op, const Expression *whole,
                                  const Instruction *left, const Instruction *right);
const Instruction *plus(Lowering *lowering, const Instruction *value, int64_t amount);

/* extents.c */
const Instruction *bound_of(Lowering *lowering, const Type *ordinal, bool upper);
const Instruction *values_in(Lowering *lowering, const Type *ordinal);
const Instruction *items_in(Lowering *lowering, const Type *type);
const Instruction *length_of(Lowering *lowering, const Expression *array);
/* What a variable of this type holds once it is given the expression: a value, or a length. */
const Instruction *value_as(Lowering *lowering, const Expression *expression, const Type *type);

/* What `delete` leaves as its string's length. */
const Instruction *length_after_delete(Lowering *lowering, const Expression *call);

/* reals.c: NULL for any other call or comparison. */
const Instruction *rounded_real(Lowering *lowering, const Expression *call);
const Instruction *comparison_with_real(Lowering *lowering, const Expression *test);

/* storage.c */
ScalarType scalar_of(const Type *type);
void declare_variables(Lowering *lowering);
/* Both return NULL for what is not a whole variable or a field of one. */
Storage *storage_of_declaration(Lowering *lowering, const Declaration *declaration);
Storage *storage_of(Lowering *lowering, const Expression *expression);

/* writes.c. A value of NULL is unknown. Returns the store, if there is just one. */
Instruction *write_to(Lowering *lowering, const Expression *expression, const Instruction *value,
                      Span span);
void copy_record(Lowering *lowering, const Storage *to, const Storage *from, Span span);
/* Unseen code gets to write the argument, and so all that lies beside it in its record. */
void overwrite(Lowering *lowering, const Expression *argument, const Expression *call);
/* Unseen code may keep its address, and write it in any later call. */
void lend(Lowering *lowering, const Expression *argument);
void take_address(Lowering *lowering, const Expression *addressed);
/* Whether a call is a statement by itself, so that it comes after all of its reads. */
bool is_whole_statement(const Lowering *lowering, const Expression *call);

/* costs.c */
void charge_routine(Builder *builder, const Expression *call);
void charge_operator(Builder *builder, const Expression *expression, const Instruction *result);
/* `op` is that of "+=" and its like, or OPERATOR_NONE. */
void charge_assignment(Lowering *lowering, const Declaration *variable, const Type *type,
                       Operator op, Span span, const Instruction *store);

#endif
