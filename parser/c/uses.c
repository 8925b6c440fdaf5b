/* How the whole program uses each variable and function. */
#include "parser/c/reader.h"

#include <string.h>

typedef struct {
    Arena *arena;
    CProgram *program;
} Uses;

static void visit(void *context, CNode *node);

static const CNode *array_in(const CNode *operand)
{
    const CNode *inner = c_without_parentheses(operand);
    return inner->kind == C_CAST && inner->left->type->kind == C_TYPE_ARRAY ? inner->left : NULL;
}

/* Visits the subscripts of a place, and returns the variable that it is a part of, or NULL. */
static CDeclaration *visit_place(Uses *uses, const CNode *place)
{
    place = c_without_parentheses(place);
    if (place->kind == C_NAME)
        return place->declaration;
    if ((place->kind == C_MEMBER && !place->op) ||
        (place->kind == C_UNARY && place->op == C_COMPLEX_PART))
        return visit_place(uses, place->left);
    if (place->kind == C_SUBSCRIPT && array_in(place->left)) {
        visit(uses, place->right);
        return visit_place(uses, array_in(place->left));
    }
    if (place->kind == C_MEMBER || place->kind == C_SUBSCRIPT || place->type->kind == C_TYPE_ARRAY)
        c_visit_parts(place, visit, uses);
    else
        visit(uses, (CNode *)place);
    return NULL;
}

static void visit_written(Uses *uses, const CNode *place)
{
    CDeclaration *variable = visit_place(uses, place);
    const bool is_whole = c_without_parentheses(place)->kind == C_NAME;
    if (variable && (is_whole || variable->type->kind != C_TYPE_ARRAY))
        variable->is_written = true;
}

static void visit_escaping(Uses *uses, const CNode *place)
{
    CDeclaration *named = visit_place(uses, place);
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

static void visit_call(Uses *uses, const CNode *call)
{
    CDeclaration *callee = c_callee(call);
    if (callee)
        callee->is_called = true;
    else
        visit(uses, call->left);
    for (size_t i = 0; i < call->list.count; i++) {
        const CNode *scanned = c_scanned_place(call, i);
        if (scanned)
            visit_written(uses, scanned);
        else
            visit(uses, call->list.items[i]);
    }
}

static void note_signature(const Uses *uses, Map *signatures, const CType *pointer)
{
    const char *signature = pointer->target->signature;
    map_put(uses->arena, signatures, signature ? signature : "", pointer);
}

static void note_conversion(const Uses *uses, const CNode *cast)
{
    CProgram *program = uses->program;
    const CType *from = cast->left->type, *to = cast->type;
    if (to->kind == C_TYPE_VOID || to->kind == C_TYPE_BOOL || from->kind == C_TYPE_FUNCTION ||
        c_types_agree(from, to) || c_without_casts(cast)->is_constant)
        return;
    program->makes_function_pointers |= c_is_function(to) && !c_is_function(from);
    if (c_is_function(to))
        note_signature(uses, &program->cast_to, to);
    CDeclaration *function = c_function_named(cast->left);
    if (function)
        function->is_cast = true;
    else if (c_is_function(from))
        note_signature(uses, &program->cast_from, from);
}

static void visit(void *context, CNode *node)
{
    Uses *uses = context;
    if (node->kind == C_CAST)
        note_conversion(uses, node);
    if (node->kind == C_CALL) {
        visit_call(uses, node);
    } else if (c_is_write(node)) {
        visit_written(uses, node->left);
        if (node->right)
            visit(uses, node->right);
    } else if (node->kind == C_UNARY && node->op == C_ADDRESS) {
        visit_escaping(uses, node->left);
    } else if (node->type && node->kind != C_DECLARATOR &&
               (node->type->kind == C_TYPE_ARRAY ||
                (node->kind == C_NAME && node->type->kind == C_TYPE_FUNCTION))) {
        visit_escaping(uses, node);
    } else if (node->kind == C_SUBSCRIPT) {
        visit_place(uses, node);
    } else if (node->kind != C_SIZE_OF) {
        c_visit_parts(node, visit, uses);
    }
}

void c_note_uses(Arena *arena, CProgram *program)
{
    Uses *uses = &(Uses){arena, program};
    for (size_t i = 0; i < program->declarations.count; i++) {
        const CDeclaration *declaration = program->declarations.items[i];
        if (declaration->body)
            visit(uses, declaration->body);
        else if (declaration->kind == C_STATIC && declaration->initial)
            visit(uses, declaration->initial);
    }
}
