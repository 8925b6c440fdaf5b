/* What a front end calls to lower its language to a flow graph.
 *
 * It declares its routines, and calls builder_finish. That follows the run from the entry, and asks
 * for each routine's body when a call first reaches it. The routines that are left are lowered
 * last, only to learn what they may write. */
#ifndef FLOWGRAPH_BUILDER_H
#define FLOWGRAPH_BUILDER_H

#include "flowgraph/graph.h"

/* Lowers a routine's body, from builder->current on. Its last block need not lead anywhere. */
typedef void LowerBody(void *front_end, RoutineGraph *routine);

typedef struct {
    Arena *arena;
    FlowGraph *graph;
    Diagnostics *diagnostics; /* silent in a routine that is not reached */
    LowerBody *lower_body;
    void *front_end;
    KeyMap escapes; /* by routine and label */
    KeyMap numbers;

    /* Where the routine that is being lowered has got to. */
    RoutineGraph *routine;
    Block *current;
    Construct *statement;
    bool is_replaced;
} Builder;

/* ---- The whole ---- */

Builder builder_begin(Arena *arena, const Source *source, Diagnostics *diagnostics,
                      LowerBody *lower_body, void *front_end);
RoutineGraph *builder_add_routine(Builder *builder, RoutineGraph routine);
Variable *builder_add_variable(Builder *builder, Variable variable);
/* Returns NULL if errors were reported. */
FlowGraph *builder_finish(Builder *builder, RoutineGraph *entry);

/* ---- Blocks ---- */

Block *block_new(Builder *builder, RoutineGraph *owner, BlockRole role, const Construct *statement,
                 const SourcePart *part);
Block *block_here(Builder *builder, BlockRole role, const SourcePart *part);
void block_connect(Builder *builder, Block *from, Block *to);
/* Goes on from the current block to `next`. */
void block_enter(Builder *builder, Block *next);
/* Leaves for `target`; what follows is unreachable unless it has a label. */
void block_jump(Builder *builder, Block *target);
/* Ends the current block with a decision. `test` may be NULL. */
void block_branch(Builder *builder, const Instruction *test, Block *if_true, Block *if_false);
/* Where control goes in a routine for a label, or for halt if that is NULL. */
Block *block_of_label(Builder *builder, RoutineGraph *routine, const Label *label);
Block *block_of_escape(Builder *builder, RoutineGraph *routine, const Label *label);

/* ---- Instructions ---- */

/* Adds it to the current block, or to none if it is made of constants alone. */
Instruction *emit(Builder *builder, Instruction instruction);
const Instruction *emit_number(Builder *builder, int64_t number);
const Instruction *emit_operation(Builder *builder, Opcode opcode, ScalarType type, Span span,
                                  const Instruction *left, const Instruction *right);
const Instruction *emit_unknown(Builder *builder, Span span, const char *why);
const Instruction *emit_load(Builder *builder, const Variable *variable, Span span);
Instruction *emit_store(Builder *builder, const Variable *variable, const Instruction *value,
                        Span span);
/* Ends the current block with the call, and goes on in site.returned. */
const Instruction *emit_call(Builder *builder, CallSite site);
const Instruction *emit_call_out(Builder *builder, Span span);
/* The compiler may put this write before or after the reads of the current statement. */
void mark_unsequenced(Builder *builder, const Instruction *write);

/* ---- Charges and annotations ---- */

/* `instruction` is as in Charge. */
void charge(Builder *builder, Operation operation, Span span, const Instruction *instruction);
/* The time-variable is the name in capitals. */
void charge_named(Builder *builder, const char *name, Span span);
/* The same, `length` times. */
void charge_by_length(Builder *builder, const char *name, Span span, const Instruction *length);
/* Charges the stated costs among these, and says whether one replaces the modelled cost. */
bool charge_stated(Builder *builder, const Annotation *annotations);
/* Records the counts among the annotations of a place that begins with `start`. `control` is the
 * place's own, or NULL; `test` is what a probability is a share of. */
void add_claims(Builder *builder, const Annotation *annotations, const Block *start,
                const Control *control, const Block *test);
/* For an ANNOTATION_UNIFORM, once its statement is lowered. `variable` is what it names, or NULL.
 */
void add_draw(Builder *builder, const Annotation *annotation, const Variable *variable);

#endif
