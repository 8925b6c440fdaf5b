/* Expressions as instructions, with their charges. Operands run from left to right. */
#include "flowgraph/from_c/lowering.h"

const SourcePart *c_part_of(CLowering *lowering, const CNode *node)
{
    const SourcePart part = {node->span, node};
    return arena_copy(lowering->builder.arena, &part, sizeof part);
}

typedef struct {
    int varying;
    bool has_call;
} Operands;

static void count_operand(void *context, CNode *operand)
{
    Operands *operands = context;
    operands->varying += !operand->is_constant && !c_function_named(operand);
    operands->has_call |= operand->has_call;
}

bool c_is_unordered(const CNode *node)
{
    Operands operands = {0};
    if (node->has_call)
        c_visit_parts(node, count_operand, &operands);
    if (node->kind == C_ASSIGN && !node->op && node->left->kind == C_NAME)
        return false;
    return operands.has_call && operands.varying > 1;
}

static const Instruction *lower_binary(CLowering *lowering, const CNode *node)
{
    const int unordered = node->op != C_COMMA && c_is_unordered(node);
    lowering->unordered += unordered;
    const Instruction *left = c_lower_value(lowering, node->left);
    const Instruction *right = c_lower_value(lowering, node->right);
    lowering->unordered -= unordered;
    if (node->op == C_COMMA)
        return right;
    const CType *first = node->left->type, *second = node->right->type;
    const bool is_on_pointers = first->kind == C_TYPE_POINTER && second->kind == C_TYPE_POINTER;
    const CType *type = node->op >= C_EQUAL || is_on_pointers ? first : node->type;
    if (node->op >= C_EQUAL || is_on_pointers)
        right = c_convert(lowering, right, second, first, node->span);
    const Instruction *result = c_operate(lowering, node->op, type, node->span, left, right);
    c_charge_operator(lowering, node->op, type, node->span, result);
    return result;
}

static const Instruction *lower_arithmetic_unary(CLowering *lowering, const CNode *node)
{
    Builder *builder = &lowering->builder;
    const Instruction *operand = c_lower_value(lowering, node->left), *result = NULL;
    if (node->op == C_PLUS)
        return operand;
    if (node->op == C_COMPLEX_PART)
        return emit_unknown(builder, node->span, NULL);
    const CNode all_ones = {.type = node->type, .span = node->span, .value = -1};
    if (node->op == C_NOT)
        result = emit_operation(builder, OP_NOT, SCALAR_TRUTH, node->span,
                                c_truth(lowering, node->left, operand), NULL);
    else
        result = c_operate(
            lowering, C_SUBTRACT, node->type, node->span,
            node->op == C_MINUS ? emit_number(builder, 0) : c_number(lowering, &all_ones), operand);
    c_charge_operator(lowering, node->op, node->type, node->span, result);
    return result;
}

static const Instruction *lower_unary(CLowering *lowering, const CNode *node)
{
    if (node->op >= C_PRE_INCREMENT && node->op <= C_POST_DECREMENT)
        return c_lower_assignment(lowering, node);
    if (node->op != C_ADDRESS && node->op != C_DEREFERENCE)
        return lower_arithmetic_unary(lowering, node);
    if ((node->op == C_ADDRESS ? node->left : node)->type->kind == C_TYPE_FUNCTION)
        return c_lower_value(lowering, node->left);
    if (node->op == C_DEREFERENCE)
        return c_read(lowering, c_lower_place(lowering, node));
    const CPlace place = c_lower_place(lowering, node->left);
    return node->left->type->kind == C_TYPE_ARRAY
               ? emit_unknown(&lowering->builder, node->span, NULL)
               : c_address_of(lowering, place);
}

/* `(T *)((char *)p + bytes)`, where p is a T *, is a whole number if the bytes are whole Ts. */
static const Instruction *in_whole_elements(CLowering *lowering, const CNode *cast,
                                            const Instruction *bytes)
{
    Builder *builder = &lowering->builder;
    const CType *from = cast->left->type, *to = cast->type;
    if (from->kind != C_TYPE_POINTER || to->kind != C_TYPE_POINTER || from->target->size != 1 ||
        to->target->size <= 1 || (bytes->opcode != OP_ADD && bytes->opcode != OP_SUBTRACT))
        return NULL;
    const Instruction *size = emit_number(builder, to->target->size), *base = bytes->left;
    const Instruction *offset = bytes->right;
    const bool is_whole = offset == size || (offset->opcode == OP_MULTIPLY &&
                                             (offset->left == size || offset->right == size));
    if (base->opcode != OP_MULTIPLY || base->right != size || !is_whole)
        return NULL;
    return emit_operation(builder, OP_DIVIDE, SCALAR_UNBOUNDED, cast->span, bytes, size);
}

static const Instruction *lower_cast(CLowering *lowering, const CNode *node)
{
    if (node->left->type->kind == C_TYPE_ARRAY) {
        const Instruction *address = c_address_of(lowering, c_lower_place(lowering, node->left));
        const CType pointer = {.kind = C_TYPE_POINTER, .target = node->left->type->target};
        return c_convert(lowering, address, &pointer, node->type, node->span);
    }
    const Instruction *value = c_lower_value(lowering, node->left);
    const Instruction *whole = in_whole_elements(lowering, node, value);
    return whole ? whole : c_convert(lowering, value, node->left->type, node->type, node->span);
}

static const Instruction *lower_size(CLowering *lowering, const CNode *node)
{
    const CDeclaration *array = node->left->declaration;
    if (!array->length || array->type->kind != C_TYPE_ARRAY)
        return c_number(lowering, node);
    return c_operate(lowering, C_MULTIPLY, node->type, node->span,
                     c_lower_value(lowering, array->length),
                     emit_number(&lowering->builder, array->type->target->size));
}

static const Instruction *lower_opaque(CLowering *lowering, const CNode *node)
{
    const int unordered = c_is_unordered(node);
    lowering->unordered += unordered;
    for (size_t i = 0; i < node->list.count; i++)
        c_lower_value(lowering, node->list.items[i]);
    lowering->unordered -= unordered;
    if (node->kind == C_OPAQUE && node->name)
        c_charge_routine(lowering, node->name, node->span);
    c_forget_written(lowering, node, NULL);
    return emit_unknown(&lowering->builder, node->span, NULL);
}

static const Instruction *lower_statements(CLowering *lowering, const CNode *node)
{
    const CNode *whole = lowering->whole;
    c_lower_statement(lowering, node->body, NULL);
    lowering->whole = whole;
    const CNodeList inside = node->body->list;
    const bool has_value = inside.count && VECTOR_LAST(inside)->kind == C_EXPRESSION;
    return has_value ? lowering->last_value : emit_unknown(&lowering->builder, node->span, NULL);
}

static const Instruction *lower_any(CLowering *lowering, const CNode *node)
{
    switch (node->kind) {
    case C_NUMBER:
        return c_number(lowering, node);
    case C_NAME:
        if (node->declaration->kind != C_FUNCTION)
            return c_read(lowering, c_lower_place(lowering, node));
        return emit(&lowering->builder,
                    (Instruction){.opcode = OP_ROUTINE,
                                  .type = {.kind = SCALAR_ROUTINE},
                                  .span = node->span,
                                  .routine = lowering->routines[node->declaration->id]});
    case C_SUBSCRIPT:
    case C_MEMBER:
        return c_read(lowering, c_lower_place(lowering, node));
    case C_PARENTHESES:
    case C_DESIGNATED:
        return c_lower_value(lowering, node->left);
    case C_CAST:
        return lower_cast(lowering, node);
    case C_UNARY:
        return lower_unary(lowering, node);
    case C_BINARY:
        return c_short_circuits(node) ? c_lower_logical(lowering, node)
                                      : lower_binary(lowering, node);
    case C_ASSIGN:
        return c_lower_assignment(lowering, node);
    case C_CONDITIONAL:
        return c_lower_choice(lowering, node);
    case C_CALL:
        return c_lower_call(lowering, node);
    case C_SIZE_OF:
        return lower_size(lowering, node);
    case C_STATEMENTS:
        return lower_statements(lowering, node);
    default:
        return lower_opaque(lowering, node);
    }
}

const Instruction *c_lower_value(CLowering *lowering, const CNode *node)
{
    const bool was_free = lowering->is_free;
    lowering->is_free |= node->is_constant || !lowering->builder.current;
    const Instruction *value = lower_any(lowering, node);
    lowering->is_free = was_free;
    return value;
}
