/* Constant folding. A value is recorded only when it is certain, since counts are built on it. */
#include "parser/pascal/fold.h"

#include <string.h>

static bool fold_division(Operator op, int64_t left, int64_t right, int64_t *result)
{
    if (right == 0 || (left == INT64_MIN && right == -1))
        return false;
    *result = op == OPERATOR_DIV ? left / right : left % right;
    return op == OPERATOR_DIV || *result >= 0; /* ISO's mod is never negative, Turbo's may be */
}

static bool fold_shift(Operator op, int64_t left, int64_t right, int64_t *result)
{
    if (left < 0 || right < 0 || right > 62)
        return false;
    if (op == OPERATOR_SHL)
        return !__builtin_mul_overflow(left, (int64_t)1 << right, result);
    *result = left >> right;
    return true;
}

static bool compare(Operator op, int64_t left, int64_t right)
{
    if (left == right)
        return op == OPERATOR_EQUAL || op == OPERATOR_LESS_EQUAL || op == OPERATOR_GREATER_EQUAL;
    if (left < right)
        return op == OPERATOR_NOT_EQUAL || op == OPERATOR_LESS || op == OPERATOR_LESS_EQUAL;
    return op == OPERATOR_NOT_EQUAL || op == OPERATOR_GREATER || op == OPERATOR_GREATER_EQUAL;
}

bool fold_binary(Operator op, int64_t left, int64_t right, int64_t *result)
{
    switch (op) {
    case OPERATOR_ADD:
        return !__builtin_add_overflow(left, right, result);
    case OPERATOR_SUBTRACT:
        return !__builtin_sub_overflow(left, right, result);
    case OPERATOR_MULTIPLY:
        return !__builtin_mul_overflow(left, right, result);
    case OPERATOR_DIV:
    case OPERATOR_MOD:
        return fold_division(op, left, right, result);
    case OPERATOR_SHL:
    case OPERATOR_SHR:
        return fold_shift(op, left, right, result);
    case OPERATOR_AND:
        *result = left & right;
        return true;
    case OPERATOR_OR:
        *result = left | right;
        return true;
    case OPERATOR_XOR:
        *result = left ^ right;
        return true;
    default:
        *result = compare(op, left, right);
        return operator_is_comparison(op);
    }
}

static void set_value(Expression *node, int64_t value)
{
    node->has_value = true;
    node->value = value;
}

static void set_result(Expression *node, Operator op, int64_t left, int64_t right)
{
    int64_t value = 0;
    if (fold_binary(op, left, right, &value))
        set_value(node, value);
}

static bool is_unsigned(const Type *type)
{
    return type->has_range && type->minimum >= 0;
}

static void fold_unary(Expression *node)
{
    const Expression *operand = node->left;
    if (node->op != OPERATOR_NOT)
        set_result(node, node->op, 0, operand->value);
    else if (node->type->kind == TYPE_BOOLEAN)
        set_value(node, !operand->value);
    else if (operand->kind == EXPRESSION_INTEGER || !is_unsigned(operand->type))
        set_value(node, ~operand->value);
}

/* A cast to a narrower type keeps the low bits. */
static void fold_cast(Expression *node)
{
    const Type *type = node->type;
    int64_t value = node->left->value;
    if (type->kind == TYPE_INTEGER && type->size > 0 && type->size < 8) {
        const int64_t modulus = (int64_t)1 << (8 * type->size);
        value &= modulus - 1;
        value -= value > type->maximum ? modulus : 0;
    }
    if (type->has_range && value >= type->minimum && value <= type->maximum)
        set_value(node, value);
}

/* The ordinal type whose ends low and high give, if they are fixed when compiling; else NULL. */
static const Type *fixed_range(const Type *type)
{
    if (type->kind == TYPE_ARRAY)
        return type->is_conformant ? NULL : type->index;
    if (type->kind == TYPE_SET)
        return type->element;
    return type_is_ordinal(type) ? type : NULL;
}

static void fold_bound(Expression *node, const Expression *argument, LibraryId id)
{
    const Type *range = fixed_range(argument->type);
    if (id == LIBRARY_LOW && argument->type->kind == TYPE_DYNAMIC_ARRAY) {
        node->is_constant = true;
        set_value(node, 0);
    }
    node->is_constant |= range != NULL;
    if (range && range->has_range)
        set_value(node, id == LIBRARY_LOW ? range->minimum : range->maximum);
}

bool fold_string_length(const Expression *string, int64_t *length)
{
    if (string->kind == EXPRESSION_NAME && string->is_constant && string->declaration->initial)
        string = string->declaration->initial;
    if (string->kind != EXPRESSION_STRING)
        return false;
    const char *text = string->span.source->text;
    for (uint32_t at = string->span.start; at < string->span.end; at++)
        if (text[at] & 0x80 || text[at] == '#' || text[at] == '{')
            return false;
    *length = (int64_t)strlen(string->text);
    return text[string->span.start] == '\'';
}

static void fold_length(Expression *node, const Expression *argument)
{
    const Type *range = argument->type->kind == TYPE_ARRAY ? fixed_range(argument->type) : NULL;
    int64_t length = 0, last = 0;
    node->is_constant |= range != NULL;
    if (!range && fold_string_length(argument, &length))
        set_value(node, length);
    else if (range && range->has_range &&
             fold_binary(OPERATOR_SUBTRACT, range->maximum, range->minimum, &last))
        set_result(node, OPERATOR_ADD, last, 1);
}

static void fold_ordinal_function(Expression *node, LibraryId id, int64_t value)
{
    if (id == LIBRARY_ORD || id == LIBRARY_CHR)
        set_value(node, value);
    else if (id == LIBRARY_SUCC || id == LIBRARY_PRED)
        set_result(node, OPERATOR_ADD, value, id == LIBRARY_SUCC ? 1 : -1);
    else if (id == LIBRARY_ABS)
        set_result(node, value < 0 ? OPERATOR_SUBTRACT : OPERATOR_ADD, 0, value);
    else if (id == LIBRARY_SQR)
        set_result(node, OPERATOR_MULTIPLY, value, value);
    else if (id == LIBRARY_ODD)
        set_value(node, value & 1);
}

static void fold_library_call(Expression *node)
{
    const LibraryId id = call_library(node);
    if (node->arguments.count != 1)
        return;
    const Expression *argument = node->arguments.items[0];
    const Type *type = argument->type;
    if (id == LIBRARY_LOW || id == LIBRARY_HIGH) {
        fold_bound(node, argument, id);
    } else if (id == LIBRARY_LENGTH) {
        fold_length(node, argument);
    } else if (id == LIBRARY_SIZEOF) {
        node->is_constant = !type->is_open && !type->is_conformant;
        if (type->size > 0 && (argument->kind == EXPRESSION_NAME && !argument->has_value))
            set_value(node, type->size);
    } else if (argument->has_value) {
        fold_ordinal_function(node, id, argument->value);
    }
}

static bool has_constant_parts(const Expression *node)
{
    for (int i = 0; i < node->arguments.count; i++)
        if (!node->arguments.items[i]->is_constant)
            return false;
    return (!node->left || node->left->is_constant) && (!node->right || node->right->is_constant);
}

static void fold_name(Expression *node)
{
    const Declaration *declaration = node->declaration;
    node->is_constant = declaration->kind == DECLARATION_CONSTANT ||
                        declaration->kind == DECLARATION_ENUM_VALUE ||
                        declaration->kind == DECLARATION_TYPE;
    if (declaration->has_value)
        set_value(node, declaration->value);
}

void fold_expression(Expression *node)
{
    node->is_constant = has_constant_parts(node);
    switch (node->kind) {
    case EXPRESSION_NAME:
        fold_name(node);
        break;
    case EXPRESSION_DEREFERENCE:
    case EXPRESSION_ADDRESS:
        node->is_constant = false;
        break;
    case EXPRESSION_CALL:
        node->is_constant &= node->call == CALL_LIBRARY && node->declaration->library->is_folded;
        if (node->call == CALL_LIBRARY)
            fold_library_call(node);
        break;
    case EXPRESSION_CAST:
        if (node->left->has_value)
            fold_cast(node);
        break;
    case EXPRESSION_UNARY:
        if (node->left->has_value)
            fold_unary(node);
        break;
    case EXPRESSION_BINARY:
        if (node->left->has_value && node->right->has_value && type_is_ordinal(node->type))
            set_result(node, node->op, node->left->value, node->right->value);
        break;
    default:
        break;
    }
}
