/* The instructions of an AVR program, from the listing that avr-objdump prints. */
#ifndef MEASURE_CLOCK_AVR_MACHINE_CODE_H
#define MEASURE_CLOCK_AVR_MACHINE_CODE_H

#include "flowgraph/graph.h"

typedef enum {
    MACHINE_PLAIN,
    MACHINE_BRANCH, /* or a skip, whose target is the next instruction but one */
    MACHINE_JUMP,
    MACHINE_CALL,
    MACHINE_INDIRECT_JUMP,
    MACHINE_INDIRECT_CALL,
    MACHINE_RETURN
} MachineKind;

typedef struct {
    const char *name;
    uint32_t address, end;
    const RoutineGraph *routine; /* NULL unless it is a function of the user's */
} MachineLabel;

typedef struct {
    uint32_t address, next, target;
    MachineKind kind;
    int cycles, cycles_if_taken;
    int most_passes; /* of a branch that closes a shift by a variable, for each way out; else 0 */
    const MachineLabel *label; /* the last one before it */
    Span line;                 /* as the line table has it, which is good only for a hint */
} MachineInstruction;

typedef struct {
    KeyMap instructions; /* by address */
    VECTOR(MachineLabel *) labels;
    const MachineLabel *entry; /* NULL if the compiler has left no such function */
    uint32_t data_end;         /* of the static data, above which the stack must stay */
    uint64_t fingerprint;      /* of the entry's and its callees' instructions, operands and all */
} MachineCode;

/* NULL after reporting. */
const MachineCode *machine_code_read(Arena *arena, const FlowGraph *graph, const char *firmware,
                                     Diagnostics *diagnostics);

/* Both return NULL if there is none. */
const MachineInstruction *machine_code_at(const MachineCode *code, uint32_t address);
const MachineLabel *machine_code_label(const MachineCode *code, const char *name);

#endif
