/* Expressions as blocks. Operands run from left to right; &&, ||, ?: and calls add blocks. */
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

static const Instruction *negated(CLowering *lowering, const Instruction *value, Span span)
{
    return emit_operation(&lowering->builder, OP_NOT, SCALAR_TRUTH, span, value, NULL);
}

/* 1 or 0. */
static const Instruction *lower_truth(CLowering *lowering, const CNode *node)
{
    const Instruction *value = c_truth(lowering, node, c_lower_value(lowering, node));
    return value->type.bits == 1
               ? value
               : emit_operation(&lowering->builder, OP_UNEQUAL, SCALAR_TRUTH, node->span, value,
                                emit_number(&lowering->builder, 0));
}

/* ---- Decisions ---- */

static bool short_circuits(const CNode *node)
{
    return node->kind == C_BINARY && (node->op == C_AND || node->op == C_OR);
}

static void enter_operand(CLowering *lowering, Block *block, const CNode *operand,
                          const Block *test)
{
    lowering->builder.current = block;
    add_claims(&lowering->builder, operand->annotations, block, NULL, test);
}

static Block *operand_block(CLowering *lowering, const CNode *operand)
{
    return block_here(&lowering->builder, BLOCK_OPERAND, c_part_of(lowering, operand));
}

void c_lower_test(CLowering *lowering, const CNode *test, Block *if_true, Block *if_false)
{
    Builder *builder = &lowering->builder;
    const Block *start = builder->current;
    test = c_without_parentheses(test);
    if (test->kind == C_NUMBER) {
        block_connect(builder, builder->current, test->value ? if_true : if_false);
    } else if (short_circuits(test) && !test->is_constant) {
        Block *operand = operand_block(lowering, test->right);
        c_charge_operator(lowering, test->op, test->type, test->span, NULL);
        c_lower_test(lowering, test->left, test->op == C_AND ? operand : if_true,
                     test->op == C_AND ? if_false : operand);
        enter_operand(lowering, operand, test->right, start);
        c_lower_test(lowering, test->right, if_true, if_false);
    } else if (test->kind == C_UNARY && test->op == C_NOT && !test->is_constant) {
        c_charge(lowering, OPERATION_NEGATION, test->span, NULL);
        c_lower_test(lowering, test->left, if_false, if_true);
    } else if (test->kind == C_BINARY && test->op == C_COMMA) {
        c_lower_value(lowering, test->left);
        c_lower_test(lowering, test->right, if_true, if_false);
    } else {
        const Instruction *value = c_truth(lowering, test, c_lower_value(lowering, test));
        block_branch(builder, value, if_true, if_false);
    }
}

static const Instruction *lower_logical(CLowering *lowering, const CNode *node)
{
    Builder *builder = &lowering->builder;
    if (node->is_constant) {
        const Instruction *left = lower_truth(lowering, node->left);
        return emit_operation(builder, node->op == C_AND ? OP_AND : OP_OR, SCALAR_TRUTH, node->span,
                              left, lower_truth(lowering, node->right));
    }
    const SourcePart *part = c_part_of(lowering, node);
    const Variable *result = c_temporary(lowering, "truth", SCALAR_TRUTH, node->span);
    Block *arms[] = {block_here(builder, BLOCK_LINK, part), block_here(builder, BLOCK_LINK, part)};
    Block *join = block_here(builder, BLOCK_LINK, part);
    c_lower_test(lowering, node, arms[1], arms[0]);
    for (int value = 0; value < 2; value++) {
        builder->current = arms[value];
        emit_store(builder, result, emit_number(builder, value), node->span);
        block_enter(builder, join);
    }
    return emit_load(builder, result, node->span);
}

/* Whether two expressions without effects are written alike. */
static bool are_alike(const CNode *first, const CNode *second)
{
    if (!first || !second)
        return first == second;
    first = c_without_parentheses(first);
    second = c_without_parentheses(second);
    const CNodeKind kind = first->kind;
    if (kind != second->kind || first->op != second->op ||
        first->type->size != second->type->size || first->type->kind != second->type->kind ||
        first->type->is_signed != second->type->is_signed ||
        first->type->target != second->type->target)
        return false;
    if (kind == C_NUMBER)
        return first->value == second->value;
    if (kind == C_NAME)
        return first->declaration == second->declaration;
    return (kind == C_CAST || kind == C_UNARY || kind == C_BINARY || kind == C_CONDITIONAL ||
            (kind == C_MEMBER && first->declaration &&
             first->declaration == second->declaration)) &&
           are_alike(first->test, second->test) && are_alike(first->left, second->left) &&
           are_alike(first->right, second->right);
}

/* OP_MIN for `a < b ? a : b` and its like, OP_MAX for theirs, and else OP_UNKNOWN. */
static Opcode extremum_of(const CNode *node)
{
    const CNode *test = c_without_parentheses(node->test);
    if (node->has_effects || test->kind != C_BINARY || test->op < C_LESS || test->op > C_AT_LEAST)
        return OP_UNKNOWN;
    const bool is_less = test->op == C_LESS || test->op == C_AT_MOST;
    if (are_alike(test->left, node->left) && are_alike(test->right, node->right))
        return is_less ? OP_MIN : OP_MAX;
    if (are_alike(test->left, node->right) && are_alike(test->right, node->left))
        return is_less ? OP_MAX : OP_MIN;
    return OP_UNKNOWN;
}

static const Instruction *lower_constant_choice(CLowering *lowering, const CNode *node)
{
    Builder *builder = &lowering->builder;
    const Instruction *test = lower_truth(lowering, node->test);
    const Instruction *first = c_lower_value(lowering, node->left);
    const Instruction *second = c_lower_value(lowering, node->right);
    if (extremum_of(node) != OP_UNKNOWN)
        return emit_operation(builder, extremum_of(node), c_scalar_of(lowering, node->type),
                              node->span, first, second);
    const Instruction *gain =
        emit_operation(builder, OP_SUBTRACT, SCALAR_UNBOUNDED, node->span, first, second);
    return emit_operation(
        builder, OP_ADD, SCALAR_UNBOUNDED, node->span, second,
        emit_operation(builder, OP_MULTIPLY, SCALAR_UNBOUNDED, node->span, test, gain));
}

static const Instruction *lower_choice(CLowering *lowering, const CNode *node)
{
    Builder *builder = &lowering->builder;
    const SourcePart *part = c_part_of(lowering, node);
    const CNode *operands[] = {node->left ? node->left : node->test, node->right};
    const Block *start = builder->current;
    Block *arms[] = {node->left ? operand_block(lowering, node->left)
                                : block_here(builder, BLOCK_LINK, part),
                     operand_block(lowering, node->right)};
    Block *join = block_here(builder, BLOCK_LINK, part);
    const Variable *result =
        c_temporary(lowering, "choice", c_scalar_of(lowering, node->type), node->span);
    const Opcode extremum = extremum_of(node);
    c_charge(lowering, OPERATION_IFOH, node->span, NULL);
    const Instruction *tested = NULL;
    if (node->left && extremum == OP_UNKNOWN) {
        c_lower_test(lowering, node->test, arms[0], arms[1]);
    } else {
        tested = c_lower_value(lowering, node->test);
        block_branch(builder, c_truth(lowering, node->test, tested), arms[0], arms[1]);
    }
    for (int i = 0; i < 2; i++) {
        enter_operand(lowering, arms[i], operands[i], start);
        const Instruction *value = i || node->left ? c_lower_value(lowering, operands[i]) : tested;
        emit_store(builder, result,
                   c_convert(lowering, value, operands[i]->type, node->type, node->span),
                   node->span);
        block_enter(builder, join);
    }
    if (tested && extremum != OP_UNKNOWN && tested->opcode != OP_UNKNOWN)
        return emit_operation(builder, extremum, result->type, node->span, tested->left,
                              tested->right);
    return emit_load(builder, result, node->span);
}

/* ---- Operators ---- */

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
        result = negated(lowering, c_truth(lowering, node->left, operand), node->span);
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
    return emit_unknown(&lowering->builder, node->span, NULL);
}

static const Instruction *lower_statements(CLowering *lowering, const CNode *node)
{
    const CNode *whole = lowering->whole;
    const int unordered = lowering->unordered;
    c_lower_statement(lowering, node->body, NULL);
    lowering->whole = whole;
    const CNodeList inside = node->body->list;
    const bool has_value = inside.count && VECTOR_LAST(inside)->kind == C_EXPRESSION && !unordered;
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
        return short_circuits(node) ? lower_logical(lowering, node) : lower_binary(lowering, node);
    case C_ASSIGN:
        return c_lower_assignment(lowering, node);
    case C_CONDITIONAL:
        return (node->is_constant ? lower_constant_choice : lower_choice)(lowering, node);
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
