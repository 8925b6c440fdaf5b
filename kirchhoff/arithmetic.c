/* The value of a Pascal expression as a formula. Integers are taken not to overflow, except where a
 * number is seen not to fit. */
#include "kirchhoff/analysis.h"

#include "flowgraph/targets.h"
#include "flowgraph/walk.h"
#include "kirchhoff/floors.h"
#include "parser/pascal/fold.h"

enum { LONGEST_QUOTE = 40, WIDEST_SHIFT = 31, SIZE_OF_LONGINT = 4 };

static Value not_followed(Analysis *analysis, const Expression *expression)
{
    Span span = expression->span;
    const char *text = span.source ? span.source->text : "";
    uint32_t end = span.start;
    while (end < span.end && end - span.start < LONGEST_QUOTE && text[end] >= ' ' &&
           text[end] < 0x7F)
        end++;
    return unknown(analysis, "the value of '%.*s%s' on line %u is not known",
                   (int)(end - span.start), text + span.start, end < span.end ? "..." : "",
                   span_line(span));
}

/* Pascal's div rounds towards zero, which is the floor while nothing is negative. */
static Value quotient(Analysis *analysis, Value dividend, Value divisor)
{
    Algebra *algebra = analysis->algebra;
    long top = 0, bottom = 0;
    if (!dividend.expr || !divisor.expr)
        return dividend.expr ? divisor : dividend;
    if (expr_get_long(dividend.expr, &top) && expr_get_long(divisor.expr, &bottom) && bottom > 0)
        return made_from(analysis, expr_integer(algebra, top / bottom), dividend, divisor);
    divisor = needing(analysis, divisor, expr_sub(algebra, divisor.expr, expr_one()));
    return value_apply(analysis, floor_quotient, needing(analysis, dividend, dividend.expr),
                       divisor);
}

/* ISO and Free Pascal disagree about the remainder of a negative number. */
static Value remainder_of(Analysis *analysis, Value dividend, Value divisor)
{
    dividend = dividend.expr ? needing(analysis, dividend, dividend.expr) : dividend;
    const Value whole =
        value_apply(analysis, expr_mul, quotient(analysis, dividend, divisor), divisor);
    return value_apply(analysis, expr_sub, dividend, whole);
}

static Value power_of_two(Analysis *analysis, Value exponent)
{
    long number = 0;
    if (exponent.expr && expr_get_long(exponent.expr, &number) && number >= WIDEST_SHIFT)
        return unknown(analysis, "a shift by %ld may overflow", number);
    exponent = exponent.expr ? needing(analysis, exponent, exponent.expr) : exponent;
    return value_apply(analysis, expr_pow, known(expr_integer(analysis->algebra, 2)), exponent);
}

static Value binary_value(Analysis *analysis, const Expression *expression, Point point)
{
    const Value left = value_of(analysis, expression->left, point);
    const Value right = left.expr ? value_of(analysis, expression->right, point) : left;
    if (!right.expr)
        return right;
    switch (expression->op) {
    case OPERATOR_ADD:
        return value_apply(analysis, expr_add, left, right);
    case OPERATOR_SUBTRACT:
        return value_apply(analysis, expr_sub, left, right);
    case OPERATOR_MULTIPLY:
        return value_apply(analysis, expr_mul, left, right);
    case OPERATOR_DIV:
        return quotient(analysis, left, right);
    case OPERATOR_MOD:
        return remainder_of(analysis, left, right);
    case OPERATOR_SHL:
        return value_apply(analysis, expr_mul, left, power_of_two(analysis, right));
    case OPERATOR_SHR:
        return quotient(analysis, needing(analysis, left, left.expr),
                        power_of_two(analysis, right));
    default:
        return not_followed(analysis, expression);
    }
}

Value bound_of(Analysis *analysis, const Type *ordinal, bool upper, Point point)
{
    const Expression *written = upper ? ordinal->high : ordinal->low;
    if (written)
        return value_of(analysis, written, point);
    if (!ordinal->has_range)
        return unknown(analysis, "the bounds of a type are not known");
    return known(expr_integer(analysis->algebra, upper ? ordinal->maximum : ordinal->minimum));
}

Value values_in(Analysis *analysis, const Type *ordinal, Point point)
{
    const Value low = bound_of(analysis, ordinal, false, point);
    return value_plus(
        analysis, value_apply(analysis, expr_sub, bound_of(analysis, ordinal, true, point), low),
        1);
}

static bool has_plain_items(const Expression *list)
{
    for (int i = 0; i < list->arguments.count; i++)
        if (list->arguments.items[i]->kind == EXPRESSION_RANGE)
            return false;
    return true;
}

static bool names_a_variable(const Expression *expression)
{
    if (expression->kind != EXPRESSION_NAME)
        return false;
    const DeclarationKind kind = expression->declaration->kind;
    return kind == DECLARATION_VARIABLE || kind == DECLARATION_PARAMETER ||
           kind == DECLARATION_RESULT || kind == DECLARATION_BOUND ||
           kind == DECLARATION_UNDECLARED;
}

static Value values_in_range(Analysis *analysis, const Expression *range, Point point)
{
    const Value first = value_of(analysis, range->left, point);
    const Value count = value_plus(
        analysis, value_apply(analysis, expr_sub, value_of(analysis, range->right, point), first),
        1);
    return count.expr ? needing(analysis, count, count.expr) : count;
}

/* The compiler refuses a set of constants that names a member twice. */
static Value members_of(Analysis *analysis, const Expression *set, Point point)
{
    Value count = known(expr_zero());
    for (int i = 0; i < set->arguments.count; i++) {
        const Expression *item = set->arguments.items[i];
        count = value_apply(analysis, expr_add, count,
                            item->kind == EXPRESSION_RANGE ? values_in_range(analysis, item, point)
                                                           : known(expr_one()));
    }
    return count;
}

Value length_of(Analysis *analysis, const Expression *array, Point point)
{
    const Type *type = array->type;
    const Expression *last_index =
        array->kind == EXPRESSION_INDEX ? array->arguments.items[array->arguments.count - 1] : NULL;
    if (last_index && last_index->kind == EXPRESSION_RANGE) /* a slice has its array's type */
        return values_in_range(analysis, last_index, point);
    int64_t letters = 0;
    if (fold_string_length(array, &letters))
        return known(expr_integer(analysis->algebra, letters));
    if (array->kind == EXPRESSION_SET && array->is_constant)
        return members_of(analysis, array, point);
    if (type->kind == TYPE_ARRAY && type->index)
        return values_in(analysis, type->index, point);
    if ((type->kind == TYPE_DYNAMIC_ARRAY || type->kind == TYPE_STRING) && names_a_variable(array))
        return variable_value(analysis, array->declaration, point);
    return unknown(analysis, "a length on line %u is not known", span_line(array->span));
}

static Value end_of(Analysis *analysis, const Expression *call, bool upper, Point point)
{
    const Expression *argument = call->arguments.items[0];
    const Type *type = argument->type;
    if (type->kind == TYPE_DYNAMIC_ARRAY)
        return upper ? value_plus(analysis, length_of(analysis, argument, point), -1)
                     : known(expr_zero());
    if (type->kind == TYPE_ARRAY && type->index)
        return bound_of(analysis, type->index, upper, point);
    return type_is_ordinal(type) ? bound_of(analysis, type, upper, point)
                                 : not_followed(analysis, call);
}

static const Expr *least(Algebra *algebra, const Expr *left, const Expr *right)
{
    return expr_call(algebra, FUNCTION_MIN, left, right);
}

static const Expr *greatest(Algebra *algebra, const Expr *left, const Expr *right)
{
    return expr_call(algebra, FUNCTION_MAX, left, right);
}

static Value square(Analysis *analysis, Value value)
{
    return value_apply(analysis, expr_mul, value, value);
}

static Value call_value(Analysis *analysis, const Expression *call, Point point)
{
    const LibraryId id = call->arguments.count ? call_library(call) : LIBRARY_NONE;
    const Expression *first = id ? call->arguments.items[0] : NULL;
    switch (id) {
    case LIBRARY_LOW:
    case LIBRARY_HIGH:
        return end_of(analysis, call, id == LIBRARY_HIGH, point);
    case LIBRARY_LENGTH:
        return length_of(analysis, first, point);
    case LIBRARY_ORD:
    case LIBRARY_CHR:
        return value_fitted(analysis, value_of(analysis, first, point), call->type);
    case LIBRARY_SUCC:
    case LIBRARY_PRED:
        return value_plus(analysis, value_of(analysis, first, point), id == LIBRARY_SUCC ? 1 : -1);
    case LIBRARY_SQR:
        return square(analysis, value_of(analysis, first, point));
    case LIBRARY_MIN:
    case LIBRARY_MAX:
        return call->arguments.count != 2
                   ? not_followed(analysis, call)
                   : value_apply(analysis, id == LIBRARY_MIN ? least : greatest,
                                 value_of(analysis, first, point),
                                 value_of(analysis, call->arguments.items[1], point));
    default:
        return not_followed(analysis, call);
    }
}

/* A cast to a narrow type is there to cut bits off. */
static Value cast_value(Analysis *analysis, const Expression *cast, Point point)
{
    const Value value = value_of(analysis, cast->left, point);
    const bool narrows = cast->type->size < SIZE_OF_LONGINT && cast->type->kind != TYPE_ENUM &&
                         cast->type->size < cast->left->type->size;
    if (value.expr && narrows && !expr_is_number(value.expr))
        return not_followed(analysis, cast);
    return value_fitted(analysis, value, cast->type);
}

static Value name_value(Analysis *analysis, const Expression *name, Point point)
{
    const Declaration *named = name->declaration;
    if (named->kind == DECLARATION_CONSTANT || named->kind == DECLARATION_ENUM_VALUE)
        return constant_value(analysis, named);
    return names_a_variable(name) && point.routine ? variable_value(analysis, named, point)
                                                   : not_followed(analysis, name);
}

static Value ordinal_value(Analysis *analysis, const Expression *expression, Point point)
{
    switch (expression->kind) {
    case EXPRESSION_NAME:
        return name_value(analysis, expression, point);
    case EXPRESSION_BINARY:
        return binary_value(analysis, expression, point);
    case EXPRESSION_CALL:
        return call_value(analysis, expression, point);
    case EXPRESSION_CAST:
        return cast_value(analysis, expression, point);
    case EXPRESSION_UNARY:
        if (expression->op == OPERATOR_NOT)
            return not_followed(analysis, expression);
        return value_apply(analysis, expression->op == OPERATOR_ADD ? expr_add : expr_sub,
                           known(expr_zero()), value_of(analysis, expression->left, point));
    default:
        return not_followed(analysis, expression);
    }
}

static void find_symbolic_part(void *found, const Expression *expression)
{
    const Declaration *named = expression->kind == EXPRESSION_NAME ? expression->declaration : NULL;
    const TypeKind kind = expression->type->kind;
    *(bool *)found |=
        named && !named->is_predefined &&
        (kind == TYPE_INTEGER || kind == TYPE_REAL || kind == TYPE_ARRAY || kind == TYPE_RECORD);
}

/* The compiler's value will do, unless the user could change it by setting a constant. */
static bool is_plain_number(const Expression *expression)
{
    bool is_symbolic = false;
    if (expression->has_value)
        walk_expression(expression, find_symbolic_part, &is_symbolic);
    return expression->has_value && !is_symbolic;
}

Value value_of(Analysis *analysis, const Expression *expression, Point point)
{
    if (!type_is_ordinal(expression->type) && expression->type->kind != TYPE_UNKNOWN)
        return not_followed(analysis, expression);
    if (!step_in(analysis))
        return too_involved(analysis);
    const Value value = is_plain_number(expression)
                            ? known(expr_integer(analysis->algebra, expression->value))
                            : ordinal_value(analysis, expression, point);
    step_out(analysis);
    return value;
}

static Value routine_value(Analysis *analysis, const Expression *expression, Point point)
{
    if (routine_named_by(expression))
        return known(routine_symbol(analysis, routine_named_by(expression)));
    return names_a_variable(expression) && expression->type->kind == TYPE_ROUTINE
               ? variable_value(analysis, expression->declaration, point)
               : not_followed(analysis, expression);
}

/* A string of another type may be cut short, and a list given to an open array is no set. */
Value value_as(Analysis *analysis, const Expression *expression, const Type *type, Point point)
{
    if (type->kind == TYPE_ROUTINE)
        return routine_value(analysis, expression, point);
    if (type->is_open && expression->kind == EXPRESSION_SET && has_plain_items(expression))
        return known(expr_integer(analysis->algebra, expression->arguments.count));
    if (type->kind == TYPE_STRING && expression->type != type)
        return not_followed(analysis, expression);
    if (type->kind == TYPE_DYNAMIC_ARRAY && expression->type->kind == TYPE_STRING)
        return not_followed(analysis, expression);
    if (type->kind == TYPE_DYNAMIC_ARRAY || type->kind == TYPE_STRING)
        return length_of(analysis, expression, point);
    return value_fitted(analysis, value_of(analysis, expression, point), type);
}
