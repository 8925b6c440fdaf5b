#include "flowgraph/instruction.h"

bool scalar_is_integer(ScalarType type)
{
    return type.kind == SCALAR_INTEGER || type.kind == SCALAR_UNTYPED;
}

bool scalar_equal(ScalarType first, ScalarType second)
{
    return first.kind == second.kind && first.is_signed == second.is_signed &&
           first.bits == second.bits;
}

const Instruction *instruction_right(const Instruction *instruction)
{
    const Opcode opcode = instruction->opcode;
    const bool names_statement =
        opcode == OP_LOAD || opcode == OP_STORE || opcode == OP_CALL || opcode == OP_CALL_OUT;
    return names_statement ? NULL : instruction->right;
}

bool store_is_clobber(const Instruction *store)
{
    const Instruction *value = store->left;
    return value->opcode == OP_UNKNOWN && value->span.start == store->span.start;
}

const char *opcode_name(Opcode opcode)
{
    static const char *const names[] = {[OP_NUMBER] = "number",
                                        [OP_CONSTANT] = "constant",
                                        [OP_ROUTINE] = "routine",
                                        [OP_LOAD] = "load",
                                        [OP_STORE] = "store",
                                        [OP_INPUT] = "input",
                                        [OP_UNKNOWN] = "unknown",
                                        [OP_ELEMENT] = "element",
                                        [OP_POINTEE] = "pointee",
                                        [OP_FIELD] = "field",
                                        [OP_CALL] = "call",
                                        [OP_CALL_OUT] = "call out",
                                        [OP_CONVERT] = "convert",
                                        [OP_ADD] = "add",
                                        [OP_SUBTRACT] = "sub",
                                        [OP_MULTIPLY] = "mul",
                                        [OP_DIVIDE] = "div",
                                        [OP_REMAINDER] = "rem",
                                        [OP_MODULO] = "mod",
                                        [OP_SHIFT_LEFT] = "shl",
                                        [OP_SHIFT_RIGHT] = "shr",
                                        [OP_AND] = "and",
                                        [OP_OR] = "or",
                                        [OP_XOR] = "xor",
                                        [OP_MIN] = "min",
                                        [OP_MAX] = "max",
                                        [OP_EQUAL] = "equal",
                                        [OP_UNEQUAL] = "unequal",
                                        [OP_LESS] = "less",
                                        [OP_AT_MOST] = "at most",
                                        [OP_DIVIDE_DOWN] = "div down",
                                        [OP_ROOT] = "root",
                                        [OP_NOT] = "not",
                                        [OP_PROVIDED] = "provided"};
    return names[opcode];
}
