/* How the whole program uses each variable and function. */
#include "parser/c/reader.h"

#include <string.h>

static void visit(void *context, CNode *node);

static const CNode *array_in(const CNode *operand)
{
    const CNode *inner = c_without_parentheses(operand);
    return inner->kind == C_CAST && inner->left->type->kind == C_TYPE_ARRAY ? inner->left : NULL;
}

/* Visits the subscripts of a place, and returns the variable that it is a part of, or NULL. */
static CDeclaration *visit_place(CProgram *program, const CNode *place)
{
    place = c_without_parentheses(place);
    if (place->kind == C_NAME)
        return place->declaration;
    if ((place->kind == C_MEMBER && !place->op) ||
        (place->kind == C_UNARY && place->op == C_COMPLEX_PART))
        return visit_place(program, place->left);
    if (place->kind == C_SUBSCRIPT && array_in(place->left)) {
        visit(program, place->right);
        return visit_place(program, array_in(place->left));
    }
    if (place->kind == C_MEMBER || place->kind == C_SUBSCRIPT || place->type->kind == C_TYPE_ARRAY)
        c_visit_parts(place, visit, program);
    else
        visit(program, (CNode *)place);
    return NULL;
}

static void visit_written(CProgram *program, const CNode *place)
{
    CDeclaration *variable = visit_place(program, place);
    const bool is_whole = c_without_parentheses(place)->kind == C_NAME;
    if (variable && (is_whole || variable->type->kind != C_TYPE_ARRAY))
        variable->is_written = true;
}

static void visit_escaping(CProgram *program, const CNode *place)
{
    CDeclaration *named = visit_place(program, place);
    if (named)
        named->is_address_taken = true;
}

const CNode *c_scanned_place(const CNode *call, size_t argument)
{
    static const char *const scanners[] = {"scanf", "fscanf", "sscanf"};
    const CDeclaration *callee = c_callee(call);
    const CNode *address = c_without_parentheses(call->list.items[argument]);
    if (!callee || callee->is_defined || address->kind != C_UNARY || address->op != C_ADDRESS)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(scanners); i++)
        if (strcmp(callee->name, scanners[i]) == 0 && argument > (i > 0) &&
            address->left->type->kind == C_TYPE_INTEGER && address->left->type->size > 1)
            return address->left;
    return NULL;
}

static void visit_call(CProgram *program, const CNode *call)
{
    CDeclaration *callee = c_callee(call);
    if (callee)
        callee->is_called = true;
    else
        visit(program, call->left);
    for (size_t i = 0; i < call->list.count; i++) {
        const CNode *scanned = c_scanned_place(call, i);
        if (scanned)
            visit_written(program, scanned);
        else
            visit(program, call->list.items[i]);
    }
}

static void note_conversion(CProgram *program, const CNode *cast)
{
    const CType *from = cast->left->type, *to = cast->type;
    if (to->kind == C_TYPE_VOID || to->kind == C_TYPE_BOOL || from->kind == C_TYPE_FUNCTION ||
        c_types_agree(from, to))
        return;
    program->makes_function_pointers |=
        c_is_function(to) && !c_is_function(from) && !c_without_casts(cast)->is_constant;
    if (!c_is_function(from))
        return;
    CDeclaration *function = c_function_named(cast->left);
    if (function)
        function->is_cast = true;
    else
        program->casts_function_pointers = true;
}

static void visit(void *context, CNode *node)
{
    CProgram *program = context;
    if (node->kind == C_CAST)
        note_conversion(program, node);
    if (node->kind == C_CALL) {
        visit_call(program, node);
    } else if (node->kind == C_ASSIGN || (node->kind == C_UNARY && node->op >= C_PRE_INCREMENT &&
                                          node->op <= C_POST_DECREMENT)) {
        visit_written(program, node->left);
        if (node->right)
            visit(program, node->right);
    } else if (node->kind == C_UNARY && node->op == C_ADDRESS) {
        visit_escaping(program, node->left);
    } else if (node->type && node->kind != C_DECLARATOR &&
               (node->type->kind == C_TYPE_ARRAY ||
                (node->kind == C_NAME && node->type->kind == C_TYPE_FUNCTION))) {
        visit_escaping(program, node);
    } else if (node->kind == C_SUBSCRIPT) {
        visit_place(program, node);
    } else if (node->kind != C_SIZE_OF) {
        c_visit_parts(node, visit, program);
    }
}

void c_note_uses(CProgram *program)
{
    for (size_t i = 0; i < program->declarations.count; i++) {
        const CDeclaration *declaration = program->declarations.items[i];
        if (declaration->body)
            visit(program, declaration->body);
        else if (declaration->kind == C_STATIC && declaration->initial)
            visit(program, declaration->initial);
    }
}
