/* Questions about the resolved tree that several later passes ask. */
#include "parser/pascal/tree.h"

#include <stddef.h>

const Expression *call_argument(const Expression *call, int index)
{
    if (index < call->arguments.count)
        return call->arguments.items[index];
    if (call->call != CALL_ROUTINE)
        return NULL;
    const DeclarationList parameters = call->declaration->routine->signature.parameters;
    return index < parameters.count ? parameters.items[index]->initial : NULL;
}

LibraryId call_library(const Expression *expression)
{
    return expression->call == CALL_LIBRARY ? expression->declaration->library->id : LIBRARY_NONE;
}

static bool writes_parameter(Signature signature, int index)
{
    if (index >= signature.parameters.count)
        return true;
    const PassingMode mode = signature.parameters.items[index]->mode;
    return mode == PASS_VAR || mode == PASS_OUT;
}

bool call_may_write(const Expression *call, int index)
{
    switch (call->call) {
    case CALL_ROUTINE:
        return writes_parameter(call->declaration->routine->signature, index);
    case CALL_VARIABLE:
        return writes_parameter(call->left->type->signature, index);
    case CALL_LIBRARY:
        return call->declaration->library->writes >> (index < 31 ? index : 31) & 1;
    default:
        return true;
    }
}

bool expression_is_logical(const Expression *expression)
{
    return expression->kind == EXPRESSION_BINARY &&
           (expression->op == OPERATOR_AND || expression->op == OPERATOR_OR) &&
           expression->type->kind != TYPE_INTEGER;
}

bool operator_is_comparison(Operator op)
{
    return op >= OPERATOR_EQUAL && op <= OPERATOR_GREATER_EQUAL;
}

const char *operator_spelling(Operator op)
{
    static const char *const spellings[] = {[OPERATOR_NONE] = "",
                                            [OPERATOR_ADD] = "+",
                                            [OPERATOR_SUBTRACT] = "-",
                                            [OPERATOR_MULTIPLY] = "*",
                                            [OPERATOR_DIVIDE] = "/",
                                            [OPERATOR_DIV] = "div",
                                            [OPERATOR_MOD] = "mod",
                                            [OPERATOR_POWER] = "**",
                                            [OPERATOR_SHL] = "shl",
                                            [OPERATOR_SHR] = "shr",
                                            [OPERATOR_AND] = "and",
                                            [OPERATOR_OR] = "or",
                                            [OPERATOR_XOR] = "xor",
                                            [OPERATOR_NOT] = "not",
                                            [OPERATOR_SYMMETRIC_DIFFERENCE] = "><",
                                            [OPERATOR_EQUAL] = "=",
                                            [OPERATOR_NOT_EQUAL] = "<>",
                                            [OPERATOR_LESS] = "<",
                                            [OPERATOR_LESS_EQUAL] = "<=",
                                            [OPERATOR_GREATER] = ">",
                                            [OPERATOR_GREATER_EQUAL] = ">=",
                                            [OPERATOR_IN] = "in"};
    return spellings[op];
}

bool statement_is_loop(const Statement *statement)
{
    return statement->kind >= STATEMENT_WHILE && statement->kind <= STATEMENT_FOR_ALL;
}

bool type_is_ordinal(const Type *type)
{
    return type->kind == TYPE_INTEGER || type->kind == TYPE_BOOLEAN || type->kind == TYPE_CHAR ||
           type->kind == TYPE_ENUM;
}

const char *type_kind_name(TypeKind kind)
{
    static const char *const names[] = {[TYPE_UNKNOWN] = "unknown",
                                        [TYPE_INTEGER] = "integer",
                                        [TYPE_REAL] = "real",
                                        [TYPE_BOOLEAN] = "boolean",
                                        [TYPE_CHAR] = "char",
                                        [TYPE_ENUM] = "enum",
                                        [TYPE_STRING] = "string",
                                        [TYPE_SET] = "set",
                                        [TYPE_POINTER] = "pointer",
                                        [TYPE_ARRAY] = "array",
                                        [TYPE_DYNAMIC_ARRAY] = "dynamic array",
                                        [TYPE_RECORD] = "record",
                                        [TYPE_FILE] = "file",
                                        [TYPE_ROUTINE] = "routine"};
    return names[kind];
}
