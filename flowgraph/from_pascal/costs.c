/* The cost model: which time-variable each construct is charged. */
#include "flowgraph/from_pascal/lowering.h"

#include <strings.h>

void charge_routine(Builder *builder, const Expression *call)
{
    const char *name = call->declaration ? call->declaration->name : call->text;
    if (!name || !*name)
        name = "indirect_call";
    if (call->call == CALL_LIBRARY && strcasecmp(name, "assign") == 0)
        name = "assignfile"; /* its other name, since ASSIGN is := */
    charge_named(builder, name, call->span);
}

static Operation arithmetic(Operator op, TypeKind kind)
{
    if (kind == TYPE_SET || op == OPERATOR_SYMMETRIC_DIFFERENCE)
        return OPERATION_SETOP;
    if (kind == TYPE_STRING || kind == TYPE_CHAR)
        return OPERATION_STRINGOP;
    const bool real = kind == TYPE_REAL;
    switch (op) {
    case OPERATOR_ADD:
        return real ? OPERATION_REALADD : OPERATION_ADDITION;
    case OPERATOR_SUBTRACT:
        return real ? OPERATION_REALADD : OPERATION_SUBTRACT;
    case OPERATOR_MULTIPLY:
        return real ? OPERATION_REALMULT : OPERATION_MULT;
    case OPERATOR_DIVIDE:
        return OPERATION_REALDIVIDE;
    case OPERATOR_SHL:
    case OPERATOR_SHR:
        return OPERATION_SHIFT;
    default:
        return OPERATION_DIVIDE;
    }
}

static bool has_operand_of(const Expression *expression, TypeKind kind)
{
    return expression->left->type->kind == kind ||
           (expression->right && expression->right->type->kind == kind);
}

static Operation operation_of(const Expression *expression)
{
    const bool on_bits = has_operand_of(expression, TYPE_INTEGER);
    switch (expression->op) {
    case OPERATOR_AND:
        return expression_is_logical(expression) ? OPERATION_AND : OPERATION_BITAND;
    case OPERATOR_OR:
        return expression_is_logical(expression) ? OPERATION_OR : OPERATION_BITOR;
    case OPERATOR_XOR:
        return on_bits ? OPERATION_BITXOR : OPERATION_XOR;
    case OPERATOR_NOT:
        return on_bits ? OPERATION_BITNOT : OPERATION_NEGATION;
    case OPERATOR_IN:
        return OPERATION_SETIN;
    default:
        return operator_is_comparison(expression->op)
                   ? OPERATION_COND
                   : arithmetic(expression->op, expression->type->kind);
    }
}

void charge_operator(Builder *builder, const Expression *expression, const Instruction *result)
{
    const Span span = expression->span;
    if (expression->op == OPERATOR_POWER)
        charge_named(builder, "power", span);
    else if (expression->right || expression->op != OPERATOR_ADD)
        charge(builder, operation_of(expression), span, result);
    if (operator_is_comparison(expression->op) && has_operand_of(expression, TYPE_STRING))
        charge(builder, OPERATION_STRINGOP, span, result);
    else if (operator_is_comparison(expression->op) && has_operand_of(expression, TYPE_SET))
        charge(builder, OPERATION_SETOP, span, result);
}

void charge_assignment(Lowering *lowering, const Declaration *variable, const Type *type,
                       Operator op, Span span, const Instruction *store)
{
    Builder *builder = &lowering->builder;
    if (op != OPERATOR_NONE)
        charge(builder, arithmetic(op, type->kind), span, store ? store->left : NULL);
    if (variable && variable->kind == DECLARATION_RESULT && variable->routine->is_inline)
        return;
    if (type->kind == TYPE_ARRAY || type->kind == TYPE_RECORD)
        charge(builder, OPERATION_ITEMCOPY, span, items_in(lowering, type));
    else if (type->kind == TYPE_STRING || type->kind == TYPE_SET)
        charge(builder, arithmetic(OPERATOR_ADD, type->kind), span, store);
    else
        charge(builder, OPERATION_ASSIGN, span, store);
}
