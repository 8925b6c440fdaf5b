/* Expressions as blocks. Operands run from left to right; short circuits and calls add blocks. */
#include "flowgraph/from_pascal/lowering.h"

#include "parser/pascal/walk.h"

/* How many constants deep we look to see that a test is settled. */
enum { CONSTANT_DEPTH = 8 };

typedef struct {
    int depth;
    bool is_settled;
} Settling;

static const Instruction *lower_unannotated(Lowering *lowering, const Expression *expression);

const SourcePart *part_of(Lowering *lowering, const Expression *expression)
{
    const SourcePart part = {expression->span, expression};
    return arena_copy(lowering->builder.arena, &part, sizeof part);
}

static void check_settled(void *context, const Expression *expression)
{
    Settling *settling = context;
    const Declaration *named = expression->kind == EXPRESSION_NAME ? expression->declaration : NULL;
    if (!settling->is_settled || !named || named->is_predefined ||
        named->kind == DECLARATION_ENUM_VALUE)
        return;
    if (named->kind != DECLARATION_CONSTANT || named->type->kind == TYPE_INTEGER ||
        settling->depth == CONSTANT_DEPTH) {
        settling->is_settled = false;
        return;
    }
    settling->depth++;
    visit_expression(&(Visitor){settling, .enter_expression = check_settled}, named->initial);
    settling->depth--;
}

/* A test such as `true` or `Debug`. Not `N > 5`: the user may give N another value. */
static bool is_settled(const Expression *test)
{
    Settling settling = {.is_settled = test->has_value};
    if (settling.is_settled)
        visit_expression(&(Visitor){&settling, .enter_expression = check_settled}, test);
    return settling.is_settled;
}

static bool short_circuits(const Lowering *lowering, const Expression *expression)
{
    return expression->kind == EXPRESSION_BINARY && !expression->is_constant &&
           (expression->op == OPERATOR_AND || expression->op == OPERATOR_OR) &&
           expression_is_logical(expression) && !expression->full_boolean &&
           !lowering->options.full_boolean;
}

/* Lowers all but the right operand, and stands at the start of that. */
static void lower_left_operand(Lowering *lowering, const Expression *expression, Block *if_true,
                               Block *if_false)
{
    Builder *builder = &lowering->builder;
    const Block *start = builder->current;
    Block *operand = block_here(builder, BLOCK_OPERAND, part_of(lowering, expression->right));
    charge_operator(builder, expression, NULL);
    if (expression->op == OPERATOR_AND)
        lower_test(lowering, expression->left, operand, if_false);
    else
        lower_test(lowering, expression->left, if_true, operand);
    builder->current = operand;
    add_claims(builder, expression->right->annotations, operand, NULL, start);
}

void lower_test(Lowering *lowering, const Expression *test, Block *if_true, Block *if_false)
{
    Builder *builder = &lowering->builder;
    const bool was_replaced = builder->is_replaced;
    builder->is_replaced |= charge_stated(builder, test->annotations);
    if (is_settled(test)) {
        block_connect(builder, builder->current, test->value ? if_true : if_false);
    } else if (short_circuits(lowering, test)) {
        lower_left_operand(lowering, test, if_true, if_false);
        lower_test(lowering, test->right, if_true, if_false);
    } else if (test->kind == EXPRESSION_UNARY && test->op == OPERATOR_NOT && !test->is_constant) {
        charge_operator(builder, test, NULL);
        lower_test(lowering, test->left, if_false, if_true);
    } else {
        const Instruction *value = lower_unannotated(lowering, test);
        block_branch(builder, value, if_true, if_false);
    }
    builder->is_replaced = was_replaced;
}

static void lower_operands(Lowering *lowering, const Expression *expression)
{
    const bool names_place = expression->kind == EXPRESSION_INDEX ||
                             expression->kind == EXPRESSION_FIELD ||
                             expression->kind == EXPRESSION_ADDRESS;
    if (names_place)
        lower_target(lowering, expression->left);
    else
        lower_value(lowering, expression->left);
    lower_value(lowering, expression->right);
    for (int i = 0; i < expression->arguments.count; i++) {
        if (expression->kind == EXPRESSION_CALL && call_may_write(expression, i))
            lower_target(lowering, expression->arguments.items[i]);
        else
            lower_value(lowering, expression->arguments.items[i]);
    }
}

static const Instruction *lower_element(Lowering *lowering, const Expression *element)
{
    const Storage *array = storage_of(lowering, element->left);
    const Instruction *value = array ? NULL : value_of(lowering, element->left);
    for (int i = 0; i < element->arguments.count; i++) {
        value = emit(&lowering->builder,
                     (Instruction){.opcode = OP_ELEMENT,
                                   .type = scalar_of(element->type),
                                   .span = element->span,
                                   .left = value,
                                   .right = value_of(lowering, element->arguments.items[i]),
                                   .variable = array && !i ? array->variable : NULL});
        charge(&lowering->builder, OPERATION_SUB1, element->span, value);
    }
    return value;
}

static const Instruction *lower_operation(Lowering *lowering, const Expression *expression)
{
    Builder *builder = &lowering->builder;
    if (expression->kind == EXPRESSION_INDEX)
        return lower_element(lowering, expression);
    if (expression->kind == EXPRESSION_CALL)
        return lower_call(lowering, expression);
    const Instruction *value =
        expression->kind == EXPRESSION_DEREFERENCE
            ? emit_operation(builder, OP_POINTEE, scalar_of(expression->type), expression->span,
                             value_of(lowering, expression->left), NULL)
            : compute(lowering, expression);
    if (expression->kind == EXPRESSION_DEREFERENCE)
        charge(builder, OPERATION_DEREF, expression->span, value);
    else if (expression->kind == EXPRESSION_SET && expression->type->kind == TYPE_SET)
        charge(builder, OPERATION_SETOP, expression->span, value);
    else if (expression->kind == EXPRESSION_UNARY || expression->kind == EXPRESSION_BINARY)
        charge_operator(builder, expression, value);
    else if (expression->kind == EXPRESSION_NAME && lowering->program->uses_unknown_unit &&
             (expression->may_be_field || expression->declaration->kind == DECLARATION_UNDECLARED))
        call_out(lowering, expression);
    return value;
}

/* Where the right operand of a short circuit has not run, the left one decides alone. */
static const Instruction *lower_unannotated(Lowering *lowering, const Expression *expression)
{
    Builder *builder = &lowering->builder;
    if (expression->is_constant)
        return value_of(lowering, expression);
    if (short_circuits(lowering, expression)) {
        Block *join = block_here(builder, BLOCK_LINK, part_of(lowering, expression));
        lower_left_operand(lowering, expression, join, join);
        lower_value(lowering, expression->right);
        block_enter(builder, join);
        return value_of(lowering, expression);
    }
    lower_operands(lowering, expression);
    return lowering->values[expression->id] = lower_operation(lowering, expression);
}

/* The count on an operand that always runs was written for a short circuit, and is ignored. */
const Instruction *lower_value(Lowering *lowering, const Expression *expression)
{
    if (!expression)
        return NULL;
    Builder *builder = &lowering->builder;
    const bool was_replaced = builder->is_replaced;
    builder->is_replaced |= charge_stated(builder, expression->annotations);
    const Instruction *value = lower_unannotated(lowering, expression);
    builder->is_replaced = was_replaced;
    return value;
}

void lower_target(Lowering *lowering, const Expression *target)
{
    if (!storage_of(lowering, target))
        lower_value(lowering, target);
}
