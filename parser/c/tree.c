#include "parser/c/tree.h"

#include <string.h>

void c_visit_parts(const CNode *node, void (*visit)(void *context, CNode *part), void *context)
{
    const bool is_for = node->kind == C_FOR, is_do = node->kind == C_DO;
    for (size_t i = 0; node->kind == C_DECLARATOR && i < node->list.count; i++)
        visit(context, node->list.items[i]);
    CNode *const parts[] = {is_for  ? node->left
                            : is_do ? node->body
                                    : node->test,
                            is_for || is_do ? node->test : node->left, node->right,
                            is_do ? NULL : node->body, node->otherwise};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i])
            visit(context, parts[i]);
    for (size_t i = 0; node->kind != C_DECLARATOR && i < node->list.count; i++)
        visit(context, node->list.items[i]);
}

const CNode *c_without_parentheses(const CNode *node)
{
    while (node->kind == C_PARENTHESES)
        node = node->left;
    return node;
}

const CNode *c_without_casts(const CNode *node)
{
    while (node->kind == C_PARENTHESES || node->kind == C_CAST)
        node = node->left;
    return node;
}

const CDeclaration *c_field_of(const CType *record, const char *name)
{
    for (size_t i = 0; i < record->fields.count; i++)
        if (strcmp(record->fields.items[i]->name, name) == 0)
            return record->fields.items[i];
    return NULL;
}

bool c_is_function(const CType *type)
{
    return (type->kind == C_TYPE_POINTER ? type->target : type)->kind == C_TYPE_FUNCTION;
}

bool c_is_named_constant(const CDeclaration *declaration)
{
    if (declaration->kind == C_ENUMERATOR || declaration->kind == C_MACRO)
        return true;
    const CType *type = declaration->type;
    return declaration->initial && declaration->initial->is_constant && type->is_const &&
           !type->is_volatile && !declaration->is_weak && type->kind >= C_TYPE_BOOL &&
           type->kind <= C_TYPE_REAL;
}

CDeclaration *c_function_named(const CNode *node)
{
    while (c_is_function(node->type) &&
           (node->kind == C_PARENTHESES || node->kind == C_CAST ||
            (node->kind == C_UNARY && (node->op == C_ADDRESS || node->op == C_DEREFERENCE))))
        node = node->left;
    return node->kind == C_NAME && node->declaration->kind == C_FUNCTION ? node->declaration : NULL;
}

CDeclaration *c_callee(const CNode *call)
{
    /* A built-in function has no type that a program can name. */
    const CNode *name = c_without_casts(call->left);
    return c_function_named(name->kind == C_NAME ? name : call->left);
}
