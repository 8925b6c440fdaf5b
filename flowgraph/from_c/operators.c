/* C's operators and conversions as instructions. */
#include "flowgraph/from_c/lowering.h"

static bool is_integer(const CLowering *lowering, const CType *type)
{
    return type->kind != C_TYPE_POINTER && scalar_is_integer(c_scalar_of(lowering, type));
}

static bool points_to_data(const CType *type)
{
    return type->kind == C_TYPE_POINTER && !c_is_function(type);
}

/* It keeps its operands, so that what it depends on can still be seen. */
static const Instruction *not_followed(CLowering *lowering, Span span, const Instruction *left,
                                       const Instruction *right)
{
    return emit_operation(&lowering->builder, OP_UNKNOWN, SCALAR_OTHER, span, left, right);
}

const Instruction *c_number(CLowering *lowering, const CNode *number)
{
    const Instruction *value = emit_number(&lowering->builder, number->value);
    return number->value >= 0 || number->type->is_signed
               ? value
               : emit_operation(&lowering->builder, OP_CONVERT, c_scalar_of(lowering, number->type),
                                number->span, value, NULL);
}

/* Only a pointer to something as large, or to an equal part of it, is sure to be a whole number. */
static const Instruction *convert_pointer(CLowering *lowering, const Instruction *value,
                                          const CType *from, const CType *to, Span span)
{
    Builder *builder = &lowering->builder;
    if (from == to || (from->size == to->size && from->size > 0))
        return value;
    if (from->size <= 0 || to->size <= 0 || from->size % to->size || from->kind == C_TYPE_ARRAY)
        return not_followed(lowering, span, value, NULL);
    return emit_operation(builder, OP_MULTIPLY, SCALAR_UNBOUNDED, span, value,
                          emit_number(builder, from->size / to->size));
}

const Instruction *c_convert(CLowering *lowering, const Instruction *value, const CType *from,
                             const CType *to, Span span)
{
    Builder *builder = &lowering->builder;
    if (value->opcode == OP_UNKNOWN || value->opcode == OP_INPUT ||
        (c_is_function(from) && c_is_function(to)))
        return value;
    if (points_to_data(from) && points_to_data(to))
        return convert_pointer(lowering, value, from->target, to->target, span);
    if (to->kind == C_TYPE_POINTER && value->opcode == OP_NUMBER && !value->number)
        return emit_unknown(builder, span, "it is not known which pointers are null");
    if (!is_integer(lowering, from) || !is_integer(lowering, to))
        return from == to ? value : not_followed(lowering, span, value, NULL);
    const ScalarType source = c_scalar_of(lowering, from);
    ScalarType target = c_scalar_of(lowering, to);
    const bool holds_all = target.is_signed == source.is_signed
                               ? target.bits >= source.bits
                               : target.is_signed && target.bits > source.bits;
    if (holds_all || value->type.bits == 1)
        return value;
    if (to->kind == C_TYPE_BOOL)
        return emit_operation(builder, OP_UNEQUAL, SCALAR_TRUTH, span, value,
                              emit_number(builder, 0));
    if (value->opcode == OP_NUMBER && value->number >= 0 && value->number <= INT8_MAX)
        return value;
    target.wraps = true;
    return emit_operation(builder, OP_CONVERT, target, span, value, NULL);
}

const Instruction *c_truth(CLowering *lowering, const CNode *node, const Instruction *value)
{
    return is_integer(lowering, node->type) ? value
                                            : not_followed(lowering, node->span, value, NULL);
}

const Instruction *c_operate(CLowering *lowering, COperator op, const CType *type, Span span,
                             const Instruction *left, const Instruction *right)
{
    static const Opcode opcodes[] = {[C_ADD] = OP_ADD,
                                     [C_SUBTRACT] = OP_SUBTRACT,
                                     [C_MULTIPLY] = OP_MULTIPLY,
                                     [C_DIVIDE] = OP_DIVIDE,
                                     [C_REMAINDER] = OP_REMAINDER,
                                     [C_SHIFT_LEFT] = OP_SHIFT_LEFT,
                                     [C_SHIFT_RIGHT] = OP_SHIFT_RIGHT,
                                     [C_BIT_AND] = OP_AND,
                                     [C_BIT_OR] = OP_OR,
                                     [C_BIT_XOR] = OP_XOR,
                                     [C_EQUAL] = OP_EQUAL,
                                     [C_UNEQUAL] = OP_UNEQUAL,
                                     [C_LESS] = OP_LESS,
                                     [C_AT_MOST] = OP_AT_MOST,
                                     [C_GREATER] = OP_LESS,
                                     [C_AT_LEAST] = OP_AT_MOST};
    const ScalarType scalar = c_scalar_of(lowering, type);
    if (!scalar_is_integer(scalar) || (type->kind == C_TYPE_POINTER && !type->target->size))
        return not_followed(lowering, span, left, right);
    const bool swaps = op == C_GREATER || op == C_AT_LEAST;
    return emit_operation(&lowering->builder, opcodes[op], op >= C_EQUAL ? SCALAR_TRUTH : scalar,
                          span, swaps ? right : left, swaps ? left : right);
}
