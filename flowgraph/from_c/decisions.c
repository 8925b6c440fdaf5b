/* The expressions that have blocks of their own: tests, &&, || and ?:. */
#include "flowgraph/from_c/lowering.h"

/* 1 or 0. */
static const Instruction *lower_truth(CLowering *lowering, const CNode *node)
{
    const Instruction *value = c_truth(lowering, node, c_lower_value(lowering, node));
    return value->type.bits == 1
               ? value
               : emit_operation(&lowering->builder, OP_UNEQUAL, SCALAR_TRUTH, node->span, value,
                                emit_number(&lowering->builder, 0));
}

bool c_short_circuits(const CNode *node)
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
    } else if (c_short_circuits(test) && !test->is_constant) {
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

const Instruction *c_lower_logical(CLowering *lowering, const CNode *node)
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

const Instruction *c_lower_choice(CLowering *lowering, const CNode *node)
{
    if (node->is_constant)
        return lower_constant_choice(lowering, node);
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
