/* The value of an instruction within one pass of each loop around it. It follows stores and
 * arithmetic back to phis, calls and the routine's entry, and leaves placeholders for those. */
#ifndef PROVER_INTERPRETER_H
#define PROVER_INTERPRETER_H

#include "prover/placeholders.h"
#include "prover/symbols.h"

typedef struct {
    Solver *solver;
    Ssa *ssa;
    Symbols *symbols;
    Placeholders placeholders;
    KeyMap versions, exits, results;
} Interpreter;

Interpreter *interpreter_new(Symbols *symbols, Ssa *ssa);

Value instruction_value(Interpreter *interpreter, const Instruction *instruction);
Value version_value(Interpreter *interpreter, const Version *version);
/* Before the instruction with this id. */
Value variable_value(Interpreter *interpreter, const Variable *variable, const Block *block,
                     uint32_t id);
/* The same where an instruction reads it: the rest of its statement may run before or after. */
Value variable_read_by(Interpreter *interpreter, const Variable *variable,
                       const Instruction *reader);

/* Whether a byte or a word is tested for equality to end the loop. Passing the end of its type is
 * then followed, and is no hazard. `loop` may be NULL. */
bool is_meant_to_wrap(const Loop *loop, const Variable *variable);

/* As the variable holds it. */
Value value_stored(Interpreter *interpreter, Value value, const Variable *variable);
/* Unknown, with the reason that this write may change the variable. */
Value changed_by(Interpreter *interpreter, const Variable *variable, const Instruction *write);

/* What a routine's variable holds on entry, as a call has it. */
Value value_passed(Interpreter *interpreter, const Variable *variable, const CallSite *site);
/* Replaces the callee's entry values by those. */
Value value_at_call(Interpreter *interpreter, Value value, const CallSite *site);

#endif
