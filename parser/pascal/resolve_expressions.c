/* Expressions: the type of each operation. Nodes change in place, as when a procedural variable
 * turns out to be called. */
#include "parser/pascal/resolver.h"

#include <ctype.h>
#include <string.h>

#include "parser/pascal/fold.h"
#include "support/text.h"

Expression *expression_demote(Resolver *resolver, Expression *node, ExpressionKind kind)
{
    Expression *inner = arena_copy(resolver->arena, node, sizeof *node);
    inner->id = resolver->program->expression_count++;
    inner->annotations = NULL;
    *node = (Expression){.kind = kind,
                         .parenthesized = node->parenthesized,
                         .id = node->id,
                         .height = node->height + 1,
                         .first_token = node->first_token,
                         .span = node->span,
                         .type = node->type,
                         .text = node->text,
                         .annotations = node->annotations};
    return inner;
}

/* The record, array or pointer of a variable that is assigned to is not read either. */
static Use use_of_base(Use use)
{
    return use == USE_TARGET || use == USE_ADDRESS ? USE_TARGET : USE_VALUE;
}

/* Delphi lets p.field stand for p^.field, and p[i] for p^[i]. */
static void dereference_implicitly(Resolver *resolver, Expression *pointer)
{
    Expression *inner = expression_demote(resolver, pointer, EXPRESSION_DEREFERENCE);
    pointer->left = inner;
    pointer->type = inner->type->element;
    pointer->text = NULL;
}

static bool names_type(const Expression *node)
{
    return node->kind == EXPRESSION_NAME && node->declaration->kind == DECLARATION_TYPE;
}

/* What is selected from a string or a number is a helper's routine, as in s.Length. */
static bool is_method(const Expression *base, const Name *name, Use use)
{
    const TypeKind kind = base->type->kind;
    if (use == USE_STATEMENT || name_is(name, "create"))
        return use != USE_TARGET;
    return wants_result(use) && kind != TYPE_UNKNOWN && kind != TYPE_RECORD;
}

static void resolve_field(Resolver *resolver, Expression *node, Use use)
{
    Name *name = node->name;
    Expression *base = node->left;
    node->name = NULL;
    resolve_expression(resolver, base, use_of_base(use));
    if (base->type->kind == TYPE_POINTER && member_find(resolver, base->type->element, name))
        dereference_implicitly(resolver, base);
    node->declaration = member_find(resolver, base->type, name);
    if (node->declaration) {
        node->type = node->declaration->type;
        if (names_type(base) && base->type->kind == TYPE_ENUM) { /* Colour.Red */
            node->kind = EXPRESSION_NAME;
            node->left = NULL;
        }
    } else if (base->type->kind == TYPE_RECORD && base->type->members.count > 0) {
        report_warning(resolver->diagnostics, node->span, "the record has no field '%s'",
                       node->text);
    } else if (is_method(base, name, use)) {
        resolve_undefined_call(resolver, node, name);
    }
}

static void resolve_list(Resolver *resolver, ExpressionList list, Use use)
{
    for (int i = 0; i < list.count; i++)
        resolve_expression(resolver, list.items[i], use);
}

static void resolve_index(Resolver *resolver, Expression *node, Use use)
{
    Expression *base = node->left;
    resolve_expression(resolver, base, use_of_base(use));
    resolve_list(resolver, node->arguments, USE_VALUE);
    if (resolver->program->dialect == DIALECT_DELPHI && base->type->kind == TYPE_POINTER &&
        base->type->element->kind == TYPE_ARRAY)
        dereference_implicitly(resolver, base);
    const Type *type = base->type;
    for (int i = 0; i < node->arguments.count; i++) {
        type = type->element ? type->element : type_of(resolver, STANDARD_UNKNOWN);
        const Expression *index = node->arguments.items[i];
        if (index->kind == EXPRESSION_RANGE)
            type = array_part_of(resolver, type, index->left, index->right);
    }
    node->type = type;
}

/* ^M, Turbo Pascal's way to write a control character. */
static void resolve_control_character(Resolver *resolver, Expression *node)
{
    const Expression *letter = node->right;
    node->kind = EXPRESSION_STRING;
    node->right = NULL;
    node->type = type_of(resolver, STANDARD_CHAR);
    node->text = "";
    if (letter->kind != EXPRESSION_NAME || strlen(letter->text) != 1) {
        report_error(resolver->diagnostics, node->span, "a '^' goes after its pointer, as in p^");
        return;
    }
    node->has_value = true;
    node->value = toupper((unsigned char)letter->text[0]) ^ 0x40;
    node->text = arena_printf(resolver->arena, "%c", (char)node->value);
}

static void resolve_dereference(Resolver *resolver, Expression *node, Use use)
{
    if (!node->left) {
        resolve_control_character(resolver, node);
        return;
    }
    resolve_expression(resolver, node->left, use_of_base(use));
    if (node->left->type->element)
        node->type = node->left->type->element;
}

static void resolve_address(Resolver *resolver, Expression *node)
{
    resolve_expression(resolver, node->left, USE_ADDRESS);
    if (node->left->type->kind == TYPE_ROUTINE) {
        node->type = node->left->type;
        return;
    }
    Type *pointer = type_new(resolver, TYPE_POINTER, NULL);
    pointer->element = node->left->type;
    node->type = pointer;
}

static bool either_is(const Expression *node, TypeKind kind)
{
    return node->left->type->kind == kind || node->right->type->kind == kind;
}

static const Type *operand_type(const Expression *node, TypeKind kind)
{
    return node->left->type->kind == kind ? node->left->type : node->right->type;
}

/* Of +, - and *. Integers are computed in 64 bits, as on x86-64. */
static const Type *arithmetic_type(const Resolver *resolver, const Expression *node)
{
    if (either_is(node, TYPE_SET))
        return operand_type(node, TYPE_SET);
    if (either_is(node, TYPE_STRING) || either_is(node, TYPE_CHAR))
        return type_of(resolver, STANDARD_STRING);
    if (either_is(node, TYPE_POINTER) && node->left->type->kind != node->right->type->kind)
        return operand_type(node, TYPE_POINTER);
    if (either_is(node, TYPE_REAL))
        return operand_type(node, TYPE_REAL);
    if (either_is(node, TYPE_DYNAMIC_ARRAY))
        return operand_type(node, TYPE_DYNAMIC_ARRAY);
    if (either_is(node, TYPE_ARRAY)) /* of characters */
        return type_of(resolver, STANDARD_STRING);
    return type_of(resolver, either_is(node, TYPE_INTEGER) || either_is(node, TYPE_POINTER)
                                 ? STANDARD_INT64
                                 : STANDARD_UNKNOWN);
}

/* Operations on bits keep a 32-bit operand's type, unless the other is wider. */
static const Type *bitwise_type(const Resolver *resolver, const Type *left, const Type *right)
{
    const bool keeps_left = left->kind == TYPE_INTEGER && left->size == 4 && right->size > 0 &&
                            (right == left || right->size < 4);
    return keeps_left ? left : type_of(resolver, STANDARD_INT64);
}

static const Type *binary_type(const Resolver *resolver, const Expression *node)
{
    switch (node->op) {
    case OPERATOR_ADD:
    case OPERATOR_SUBTRACT:
    case OPERATOR_MULTIPLY:
    case OPERATOR_POWER:
        return arithmetic_type(resolver, node);
    case OPERATOR_DIVIDE:
        return either_is(node, TYPE_REAL) ? operand_type(node, TYPE_REAL)
                                          : type_of(resolver, STANDARD_DOUBLE);
    case OPERATOR_MOD:
        return type_of(resolver, either_is(node, TYPE_REAL) ? STANDARD_DOUBLE : STANDARD_INT64);
    case OPERATOR_DIV:
    case OPERATOR_SHL:
        return type_of(resolver, STANDARD_INT64);
    case OPERATOR_SHR:
        return bitwise_type(resolver, node->left->type, node->left->type);
    case OPERATOR_AND:
    case OPERATOR_OR:
    case OPERATOR_XOR:
        if (either_is(node, TYPE_INTEGER) && !either_is(node, TYPE_BOOLEAN))
            return bitwise_type(resolver, node->left->type, node->right->type);
        if (node->left->type->is_c_boolean || node->right->type->is_c_boolean)
            return type_of(resolver, STANDARD_C_BOOLEAN);
        return type_of(resolver,
                       either_is(node, TYPE_BOOLEAN) ? STANDARD_BOOLEAN : STANDARD_UNKNOWN);
    case OPERATOR_SYMMETRIC_DIFFERENCE:
        return type_of(resolver, STANDARD_SET);
    default:
        return type_of(resolver, STANDARD_BOOLEAN);
    }
}

static bool is_routine_value(const Expression *node)
{
    return node->kind == EXPRESSION_NIL || node->kind == EXPRESSION_ADDRESS;
}

/* A procedural variable that is compared with nil or an address is not called. */
static Use use_of_operand(const Expression *node, const Expression *other, Use use)
{
    if (node->op == OPERATOR_AND || node->op == OPERATOR_OR || node->op == OPERATOR_NOT)
        return use == USE_CONDITION ? USE_CONDITION : USE_VALUE;
    return other && operator_is_comparison(node->op) && is_routine_value(other) ? USE_POINTER
                                                                                : USE_VALUE;
}

static void resolve_binary(Resolver *resolver, Expression *node, Use use)
{
    resolve_expression(resolver, node->left, use_of_operand(node, node->right, use));
    resolve_expression(resolver, node->right, use_of_operand(node, node->left, use));
    if (resolver->has_operators && apply_overloaded_operator(resolver, node))
        return;
    node->type = binary_type(resolver, node);
    if (expression_is_logical(node))
        place_on_operand(resolver, node->right);
}

static void resolve_unary(Resolver *resolver, Expression *node, Use use)
{
    resolve_expression(resolver, node->left, use_of_operand(node, NULL, use));
    if (resolver->has_operators && apply_overloaded_operator(resolver, node))
        return;
    const Type *type = node->left->type;
    node->type = type->kind == TYPE_INTEGER && node->op == OPERATOR_SUBTRACT
                     ? type_of(resolver, STANDARD_INT64)
                     : type;
}

/* The narrowest that holds it, which is how Free Pascal chooses among overloads. */
static const Type *integer_type(const Resolver *resolver, int64_t value)
{
    StandardType id = STANDARD_SHORTINT;
    while (value < type_of(resolver, id)->minimum || value > type_of(resolver, id)->maximum)
        id++;
    return type_of(resolver, id);
}

/* An accented letter counts as one in every encoding, so that the encoding changes no cost. */
static bool is_character(const Expression *string)
{
    return string->has_value || utf8_width(string->text, strlen(string->text)) == 1;
}

static void resolve_set(Resolver *resolver, Expression *node)
{
    resolve_list(resolver, node->arguments, USE_VALUE);
    node->type = type_of(resolver, STANDARD_SET);
    if (node->arguments.count > 0) {
        Type *set = type_new(resolver, TYPE_SET, NULL);
        set->element = node->arguments.items[0]->type;
        node->type = set;
    }
}

/* A range, a width or an aggregate has no type of its own. */
static void resolve_grouping(Resolver *resolver, Expression *node)
{
    if (node->left) {
        resolve_expression(resolver, node->left, USE_VALUE);
        node->type = node->left->type;
    }
    if (node->right)
        resolve_expression(resolver, node->right, USE_VALUE);
    resolve_list(resolver, node->arguments,
                 node->kind == EXPRESSION_AGGREGATE ? USE_ROUTINE : USE_VALUE);
}

static void resolve_operation(Resolver *resolver, Expression *node, Use use)
{
    switch (node->kind) {
    case EXPRESSION_INTEGER:
        node->type = node->has_value ? integer_type(resolver, node->value)
                                     : type_of(resolver, STANDARD_QWORD);
        break;
    case EXPRESSION_REAL:
        node->type = type_of(resolver, STANDARD_SOME_REAL);
        break;
    case EXPRESSION_STRING:
        node->type = type_of(resolver, is_character(node) ? STANDARD_CHAR : STANDARD_STRING);
        break;
    case EXPRESSION_NIL:
        node->type = type_of(resolver, STANDARD_POINTER);
        break;
    case EXPRESSION_FIELD:
        resolve_field(resolver, node, use);
        break;
    case EXPRESSION_INDEX:
        resolve_index(resolver, node, use);
        break;
    case EXPRESSION_DEREFERENCE:
        resolve_dereference(resolver, node, use);
        break;
    case EXPRESSION_ADDRESS:
        resolve_address(resolver, node);
        break;
    case EXPRESSION_CALL:
        resolve_call(resolver, node, use);
        break;
    case EXPRESSION_UNARY:
        resolve_unary(resolver, node, use);
        break;
    case EXPRESSION_BINARY:
        resolve_binary(resolver, node, use);
        break;
    case EXPRESSION_SET:
        resolve_set(resolver, node);
        break;
    default:
        resolve_grouping(resolver, node);
        break;
    }
}

/* A procedural variable or parameter is called, too, without parentheses. */
static bool calls_through_value(const Resolver *resolver, const Expression *node, Use use)
{
    if (node->kind == EXPRESSION_CALL || node->kind == EXPRESSION_ADDRESS ||
        (node->kind == EXPRESSION_NAME &&
         (node->declaration->routine || node->is_constant || node->declaration->library)))
        return false;
    if (node->type->kind != TYPE_ROUTINE)
        return use == USE_STATEMENT && node->type->kind == TYPE_UNKNOWN &&
               node->kind != EXPRESSION_BINARY && node->kind != EXPRESSION_UNARY;
    return use == USE_STATEMENT ||
           ((use == USE_VALUE || use == USE_CONDITION) && !has_fpc_rules(resolver) &&
            node->type->signature.result && required_parameters(node->type->signature) == 0);
}

static bool rests_on_possible_field(const Expression *node)
{
    while (!node->may_be_field &&
           (node->kind == EXPRESSION_FIELD || node->kind == EXPRESSION_INDEX ||
            node->kind == EXPRESSION_DEREFERENCE))
        node = node->left;
    return node->may_be_field;
}

/* A field would have another value, and another type for high, length and sizeof to measure. */
static bool may_fold(const Expression *node)
{
    return !node->may_be_field && !(node->call == CALL_LIBRARY && node->arguments.count == 1 &&
                                    rests_on_possible_field(node->arguments.items[0]));
}

void resolve_expression(Resolver *resolver, Expression *node, Use use)
{
    node->id = resolver->program->expression_count++;
    node->type = type_of(resolver, STANDARD_UNKNOWN);
    Meaning meaning;
    if (scope_meaning(resolver, node, &meaning))
        resolve_name(resolver, node, meaning, use);
    else
        resolve_operation(resolver, node, use);
    if (may_fold(node))
        fold_expression(node);
    warn_of_miscounted_operand(resolver, node);
    if (node->has_value && node->type == type_of(resolver, STANDARD_INT64) &&
        node->kind != EXPRESSION_CAST && node->kind != EXPRESSION_NAME)
        node->type = integer_type(resolver, node->value);
    if (calls_through_value(resolver, node, use)) {
        Expression *callee = expression_demote(resolver, node, EXPRESSION_CALL);
        node->left = callee;
        resolve_variable_call(resolver, node);
    }
}
