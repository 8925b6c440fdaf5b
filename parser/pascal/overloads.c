/* Choosing among routines of one name, and among overloaded operators.
 *
 * Each argument is some distance from a parameter, and the routine with the least total wins. That
 * follows Free Pascal in the cases that programs rely on; a tie is reported. */
#include "parser/pascal/resolver.h"

#include <stdlib.h>

#include "parser/list.h"

enum {
    SAME = 0,
    ALIKE = 1,
    NARROWED = 16,
    UNCERTAIN = 40,
    PROMOTED = 60,
    CONVERTED = 200,
    UNFIT = 1000000
};

int required_parameters(Signature signature)
{
    int count = signature.parameters.count;
    while (count > 0 && signature.parameters.items[count - 1]->initial)
        count--;
    return count;
}

const Binding *next_overload(const Binding *binding)
{
    const Binding *next = binding->outer;
    while (next && next->is_function_name)
        next = next->outer;
    return next && next->declaration->kind == DECLARATION_ROUTINE &&
                   (next->scope == binding->scope || binding->is_overload)
               ? next
               : NULL;
}

/* Types that are written out in a heading are new each time, so they are compared by their parts.
 */
static bool types_match(const Type *first, const Type *second, bool exactly)
{
    if (first == second || !first || !second)
        return first == second;
    if (first->is_open && second->is_open)
        return types_match(first->element, second->element, exactly);
    if (!exactly)
        return first->kind == second->kind;
    return !first->name && !second->name && first->kind == second->kind &&
           (first->kind == TYPE_ROUTINE || first->is_conformant ||
            (first->kind == TYPE_FILE && first->element == second->element));
}

bool signatures_match(Signature first, Signature second, bool exactly)
{
    if (first.parameters.count != second.parameters.count)
        return false;
    for (int i = 0; i < first.parameters.count; i++)
        if (!types_match(first.parameters.items[i]->type, second.parameters.items[i]->type,
                         exactly))
            return false;
    return types_match(first.result, second.result, exactly);
}

static int integer_distance(const Type *from, const Type *to)
{
    const int growth = abs(to->size - from->size);
    if (!from->has_range || !to->has_range) /* qword, or a size that is not known */
        return ALIKE + growth + (from->has_range && from->minimum >= 0 ? 1 : NARROWED);
    const bool fits = to->minimum <= from->minimum && to->maximum >= from->maximum;
    const bool changes_sign = (to->minimum < 0) != (from->minimum < 0);
    return (fits ? ALIKE : NARROWED) + 2 * growth + changes_sign;
}

static bool is_array_like(const Type *type)
{
    return type->kind == TYPE_ARRAY || type->kind == TYPE_DYNAMIC_ARRAY || type->kind == TYPE_SET;
}

static bool holds_characters(const Type *type)
{
    return type->kind == TYPE_CHAR || (type->element && type->element->kind == TYPE_CHAR &&
                                       type->kind != TYPE_FILE && type->kind != TYPE_SET);
}

/* Enough to tell arrays of integers from arrays of reals or of one record or another. */
static int element_distance(const Type *from, const Type *to)
{
    if (from == to)
        return ALIKE;
    if (from->kind == TYPE_UNKNOWN || to->kind == TYPE_UNKNOWN)
        return UNCERTAIN;
    if (from->kind == to->kind)
        return from->kind == TYPE_RECORD ? UNFIT : NARROWED + abs(to->size - from->size);
    return (from->kind == TYPE_INTEGER && to->kind == TYPE_REAL) ||
                   (from->kind == TYPE_CHAR && to->kind == TYPE_STRING)
               ? PROMOTED
               : UNFIT;
}

static int distance_within_kind(const Type *from, const Type *to)
{
    switch (to->kind) {
    case TYPE_INTEGER:
        return integer_distance(from, to);
    case TYPE_REAL:
        return (to->size >= from->size ? ALIKE : NARROWED) + abs(to->size - from->size);
    case TYPE_ENUM:
    case TYPE_RECORD:
        return from->members.items == to->members.items ? ALIKE : UNFIT;
    case TYPE_ROUTINE:
        return signatures_match(from->signature, to->signature, true) ? ALIKE : UNCERTAIN;
    case TYPE_ARRAY:
        return to->is_conformant ? element_distance(from->element, to->element) : PROMOTED;
    default:
        return to->element ? element_distance(from->element, to->element) : ALIKE;
    }
}

static int plain_distance(const Type *from, const Type *to)
{
    if (from == to)
        return SAME;
    if (from->kind == TYPE_UNKNOWN || to->kind == TYPE_UNKNOWN)
        return UNCERTAIN;
    if (from->kind == to->kind)
        return distance_within_kind(from, to);
    if (to->kind == TYPE_DYNAMIC_ARRAY && is_array_like(from))
        return ALIKE + element_distance(from->element, to->element);
    if (from->kind == TYPE_INTEGER && to->kind == TYPE_REAL)
        return PROMOTED + to->size;
    if (holds_characters(from) && holds_characters(to) && to->kind != TYPE_CHAR)
        return PROMOTED + (to->kind != TYPE_STRING) * NARROWED + to->element->size;
    if (to->is_open) /* one value is an array of one */
        return PROMOTED + NARROWED + element_distance(from, to->element);
    const bool is_address = from->kind == TYPE_POINTER || from->kind == TYPE_ROUTINE;
    return is_address && (to->kind == TYPE_POINTER || to->kind == TYPE_ROUTINE ||
                          to->kind == TYPE_DYNAMIC_ARRAY)
               ? PROMOTED
               : UNFIT;
}

static const Binding *operators_named(Resolver *resolver, const char *sign)
{
    return names_intern(resolver->names, operator_routine_name(resolver->scratch, sign))->binding;
}

/* The overloaded ":=" or "explicit" that makes one type from another, or NULL. */
static Declaration *find_conversion(Resolver *resolver, const char *sign, const Type *from,
                                    const Type *to)
{
    Declaration *best = NULL;
    int least = UNFIT;
    for (const Binding *binding = resolver->has_operators ? operators_named(resolver, sign) : NULL;
         binding; binding = next_overload(binding)) {
        const Signature signature = binding->declaration->routine->signature;
        if (signature.parameters.count != 1 || signature.result->kind != to->kind)
            continue;
        int distance = plain_distance(from, signature.parameters.items[0]->type) +
                       plain_distance(signature.result, to);
        if (distance < least) {
            least = distance;
            best = binding->declaration;
        }
    }
    return best;
}

static int argument_distance(Resolver *resolver, const Expression *argument,
                             const Declaration *parameter)
{
    const Type *from = argument->type, *to = parameter->type;
    const int distance = plain_distance(from, to);
    if (distance >= UNFIT && argument->kind == EXPRESSION_ADDRESS && to->kind == TYPE_POINTER)
        return UNCERTAIN; /* @x fits any pointer */
    if (parameter->mode == PASS_VAR || parameter->mode == PASS_OUT) {
        const bool is_exact = distance == SAME || to->kind == TYPE_UNKNOWN || to->is_open;
        return argument->is_constant ? UNFIT : is_exact ? distance : distance + CONVERTED;
    }
    return distance >= UNFIT && find_conversion(resolver, ":=", from, to) ? CONVERTED : distance;
}

static int call_distance(Resolver *resolver, Signature signature, ExpressionList arguments)
{
    if (arguments.count < required_parameters(signature) ||
        arguments.count > signature.parameters.count)
        return UNFIT;
    int total = 0;
    for (int i = 0; i < arguments.count && total < UNFIT; i++)
        total += argument_distance(resolver, arguments.items[i], signature.parameters.items[i]);
    return total;
}

/* A routine that is declared after the call counts only if no earlier one fits. */
Declaration *choose_overload(Resolver *resolver, const Binding *first, const Expression *call)
{
    const Binding *best = NULL, *rival = NULL;
    int least = UNFIT;
    for (const Binding *binding = first; binding; binding = next_overload(binding)) {
        int distance =
            call_distance(resolver, binding->declaration->routine->signature, call->arguments) +
            (binding->position > call->first_token && !resolver->is_sketch ? UNFIT / 2 : 0);
        if (best && distance == least && binding->scope == best->scope) {
            rival = binding;
        } else if (distance < least) {
            least = distance;
            best = binding;
            rival = NULL;
        }
    }
    if (rival && (best->declaration->routine->body || rival->declaration->routine->body))
        report_warning(resolver->diagnostics, call->span,
                       "cannot tell whether this calls the '%s' at line %u or at line %u; the "
                       "first is taken",
                       best->declaration->name, span_line(best->declaration->span),
                       span_line(rival->declaration->span));
    return best ? best->declaration : NULL;
}

static void make_call(Expression *node, Declaration *callee, ExpressionList arguments)
{
    node->kind = EXPRESSION_CALL;
    node->call = CALL_ROUTINE;
    node->op = OPERATOR_NONE;
    node->left = node->right = NULL;
    node->arguments = arguments;
    node->declaration = callee;
    node->text = callee->name;
    node->type = callee->routine->signature.result;
}

static bool is_number(const Type *type)
{
    return type->kind == TYPE_INTEGER || type->kind == TYPE_REAL;
}

/* Whether the language itself gives the operation a meaning, which cannot be overloaded. */
static bool is_built_in(const Expression *node)
{
    const Type *left = node->left->type, *right = node->right ? node->right->type : left;
    const bool compares = operator_is_comparison(node->op);
    if (node->op == OPERATOR_POWER)
        return false;
    if (node->op == OPERATOR_IN)
        return right->kind == TYPE_SET || right->kind == TYPE_UNKNOWN;
    if (is_number(left) && is_number(right))
        return (left->kind == TYPE_INTEGER && right->kind == TYPE_INTEGER) || compares ||
               node->op <= OPERATOR_DIVIDE;
    if (holds_characters(left) && holds_characters(right))
        return compares || node->op == OPERATOR_ADD;
    if (left->kind == TYPE_UNKNOWN || right->kind == TYPE_UNKNOWN)
        return !left->name && !right->name;
    if (left->kind == TYPE_BOOLEAN || left->kind == TYPE_SET || left->kind == TYPE_POINTER)
        return left->kind == right->kind || left->kind == TYPE_POINTER;
    return left->kind == TYPE_ENUM && right->kind == TYPE_ENUM && compares;
}

static bool call_operator(Resolver *resolver, Expression *node, Operator op)
{
    Expression call = {.span = node->span, .first_token = node->left->first_token};
    LIST_APPEND(resolver->arena, call.arguments, node->left);
    if (node->right)
        LIST_APPEND(resolver->arena, call.arguments, node->right);
    Declaration *callee =
        choose_overload(resolver, operators_named(resolver, operator_spelling(op)), &call);
    if (!callee)
        return false;
    make_call(node, callee, call.arguments);
    for (int i = 0; i < call.arguments.count; i++)
        convert_to(resolver, call.arguments.items[i],
                   callee->routine->signature.parameters.items[i]->type);
    return true;
}

bool apply_overloaded_operator(Resolver *resolver, Expression *node)
{
    if (!resolver->has_operators || is_built_in(node))
        return false;
    if (call_operator(resolver, node, node->op))
        return true;
    if (node->op != OPERATOR_NOT_EQUAL || !call_operator(resolver, node, OPERATOR_EQUAL))
        return false;
    Expression *equality = expression_demote(resolver, node, EXPRESSION_UNARY);
    node->op = OPERATOR_NOT;
    node->left = equality;
    return true;
}

static void choose_routine_value(Resolver *resolver, Expression *name, Signature wanted)
{
    if (name->kind != EXPRESSION_NAME || name->declaration->kind != DECLARATION_ROUTINE)
        return;
    for (const Binding *binding = names_intern(resolver->names, name->declaration->name)->binding;
         binding; binding = next_overload(binding)) {
        Declaration *candidate = binding->declaration;
        if (candidate->kind == DECLARATION_ROUTINE &&
            candidate->owner == name->declaration->owner &&
            signatures_match(candidate->routine->signature, wanted, true)) {
            name->declaration = candidate;
            name->type = candidate->type;
            candidate->routine->is_used_as_value = true;
            return;
        }
    }
}

void convert_with(Resolver *resolver, const char *sign, Expression *value, const Type *type)
{
    if (!resolver->has_operators || plain_distance(value->type, type) < UNFIT)
        return;
    Declaration *conversion = find_conversion(resolver, sign, value->type, type);
    if (conversion) {
        ExpressionList arguments = {0};
        LIST_APPEND(resolver->arena, arguments,
                    expression_demote(resolver, value, EXPRESSION_CALL));
        make_call(value, conversion, arguments);
    }
}

void convert_to(Resolver *resolver, Expression *value, const Type *type)
{
    if (type->kind == TYPE_ROUTINE)
        choose_routine_value(resolver, value->kind == EXPRESSION_ADDRESS ? value->left : value,
                             type->signature);
    convert_with(resolver, ":=", value, type);
}
