/* The instruction for one node of an expression, with the arithmetic of Free Pascal on a 64-bit
 * machine: operands are widened to 64 bits, but a shift or a square keeps to 32 where it can.
 *
 * The parser's folded value is used only where no named integer is involved, since the user may
 * give those other values. */
#include "flowgraph/from_pascal/lowering.h"
#include "flowgraph/from_pascal/signedness.h"

enum { LONGEST_SET = 16 };

static const ScalarType INT32 = {SCALAR_INTEGER, true, false, 32};
static const ScalarType INT64 = {SCALAR_INTEGER, true, false, 64};
static const ScalarType UINT64 = {SCALAR_INTEGER, false, true, 64};

const Instruction *plus(Lowering *lowering, const Instruction *value, int64_t amount)
{
    Builder *builder = &lowering->builder;
    return emit_operation(builder, OP_ADD, SCALAR_UNBOUNDED, value->span, value,
                          emit_number(builder, amount));
}

static const Instruction *not_followed(Lowering *lowering, const Expression *expression,
                                       const Instruction *left, const Instruction *right)
{
    Builder *builder = &lowering->builder;
    Block *current = builder->current;
    builder->current = expression->is_constant ? NULL : current;
    const Instruction *unknown =
        emit_operation(builder, OP_UNKNOWN, SCALAR_OTHER, expression->span, left, right);
    builder->current = current;
    return unknown;
}

/* ---- Operators ---- */

static bool is_qword(const Instruction *value)
{
    return value->type.bits == 64 && !value->type.is_signed;
}

/* A sum of values that fit 64 bits is taken to fit too, unless it is unsigned. */
static ScalarType type_of_result(Opcode opcode, const Expression *whole, const Instruction *left,
                                 const Instruction *right)
{
    const bool is_constant = !left->block && !right->block;
    if (is_qword(left) || is_qword(right))
        return (ScalarType){SCALAR_INTEGER, false, false, 64};
    if (whole->type->kind == TYPE_UNKNOWN)
        return scalar_of(whole->type);
    if (opcode == OP_SHIFT_LEFT && is_constant)
        return (ScalarType){SCALAR_INTEGER, true, true, 64};
    if (opcode == OP_SHIFT_LEFT)
        return left->type.bits == 64 ? INT64 : INT32;
    return opcode == OP_MULTIPLY && !is_constant ? INT64 : SCALAR_UNBOUNDED;
}

static Opcode opcode_of(const Lowering *lowering, Operator op)
{
    static const Opcode opcodes[OPERATOR_IN + 1] = {[OPERATOR_ADD] = OP_ADD,
                                                    [OPERATOR_SUBTRACT] = OP_SUBTRACT,
                                                    [OPERATOR_MULTIPLY] = OP_MULTIPLY,
                                                    [OPERATOR_DIV] = OP_DIVIDE,
                                                    [OPERATOR_MOD] = OP_REMAINDER,
                                                    [OPERATOR_SHL] = OP_SHIFT_LEFT,
                                                    [OPERATOR_SHR] = OP_SHIFT_RIGHT,
                                                    [OPERATOR_AND] = OP_AND,
                                                    [OPERATOR_OR] = OP_OR,
                                                    [OPERATOR_XOR] = OP_XOR,
                                                    [OPERATOR_EQUAL] = OP_EQUAL,
                                                    [OPERATOR_NOT_EQUAL] = OP_UNEQUAL,
                                                    [OPERATOR_LESS] = OP_LESS,
                                                    [OPERATOR_LESS_EQUAL] = OP_AT_MOST,
                                                    [OPERATOR_GREATER] = OP_LESS,
                                                    [OPERATOR_GREATER_EQUAL] = OP_AT_MOST};
    if (op == OPERATOR_MOD && lowering->program->dialect == DIALECT_ISO)
        return OP_MODULO;
    return opcodes[op] ? opcodes[op] : OP_UNKNOWN;
}

/* `shr` shifts zeros in, at a width that for a negative variable depends on its type. */
static const Instruction *as_unsigned(Builder *builder, const Instruction *value,
                                      const Instruction *count)
{
    const bool is_constant = !value->block && !count->block;
    if (!value->type.is_signed || (value->opcode == OP_NUMBER && value->number >= 0))
        return value;
    return emit_operation(builder, OP_CONVERT, is_constant ? UINT64 : SCALAR_LENGTH, value->span,
                          value, NULL);
}

const Instruction *apply_operator(Lowering *lowering, Operator op, const Expression *whole,
                                  const Instruction *left, const Instruction *right)
{
    Builder *builder = &lowering->builder;
    const Opcode opcode = opcode_of(lowering, op);
    const ScalarType type = scalar_of(whole->type);
    if (opcode == OP_UNKNOWN || !scalar_is_integer(type) ||
        (whole->type->kind == TYPE_CHAR && opcode == OP_ADD))
        return not_followed(lowering, whole, left, right);
    if (is_unsigned_operation(opcode, left, right)) {
        left = as_unsigned(builder, left, right);
        right = as_unsigned(builder, right, left);
    }
    if (op == OPERATOR_GREATER || op == OPERATOR_GREATER_EQUAL)
        return emit_operation(builder, opcode, SCALAR_TRUTH, whole->span, right, left);
    if (whole->type->kind == TYPE_BOOLEAN || operator_is_comparison(op))
        return emit_operation(builder, opcode, SCALAR_TRUTH, whole->span, left, right);
    if (opcode != OP_SHIFT_RIGHT)
        return emit_operation(builder, opcode, type_of_result(opcode, whole, left, right),
                              whole->span, left, right);
    const ScalarType width =
        !left->block && !right->block ? (ScalarType){SCALAR_INTEGER, true, true, 64}
        : left->type.bits == 64       ? UINT64
                                      : (ScalarType){SCALAR_INTEGER, false, false, 32};
    return emit_operation(builder, opcode, width, whole->span, as_unsigned(builder, left, right),
                          right);
}

static const Instruction *membership(Lowering *lowering, const Expression *test)
{
    Builder *builder = &lowering->builder;
    const Instruction *item = value_of(lowering, test->left), *found = emit_number(builder, 0);
    const Expression *set = test->right;
    if (set->kind == EXPRESSION_NAME && set->is_constant && set->declaration->initial)
        set = set->declaration->initial;
    if (set->kind != EXPRESSION_SET || !set->is_constant || set->arguments.count > LONGEST_SET ||
        !scalar_is_integer(item->type))
        return not_followed(lowering, test, item, value_of(lowering, test->right));
    for (int i = 0; i < set->arguments.count; i++) {
        const Expression *member = set->arguments.items[i];
        const bool is_range = member->kind == EXPRESSION_RANGE;
        const Instruction *low = value_of(lowering, is_range ? member->left : member);
        const Instruction *holds = emit_operation(builder, is_range ? OP_AT_MOST : OP_EQUAL,
                                                  SCALAR_TRUTH, test->span, low, item);
        if (is_range)
            holds = emit_operation(builder, OP_AND, SCALAR_TRUTH, test->span, holds,
                                   emit_operation(builder, OP_AT_MOST, SCALAR_TRUTH, test->span,
                                                  item, value_of(lowering, member->right)));
        found = emit_operation(builder, OP_OR, SCALAR_TRUTH, test->span, found, holds);
    }
    return found;
}

static const Instruction *unary(Lowering *lowering, const Expression *expression)
{
    Builder *builder = &lowering->builder;
    const Instruction *operand = value_of(lowering, expression->left);
    const ScalarType type = scalar_of(expression->type);
    if (expression->op == OPERATOR_ADD)
        return operand;
    if (expression->op == OPERATOR_SUBTRACT)
        return apply_operator(lowering, OPERATOR_SUBTRACT, expression, emit_number(builder, 0),
                              operand);
    if (expression->type->kind == TYPE_BOOLEAN && type.kind == SCALAR_INTEGER)
        return emit_operation(builder, OP_NOT, SCALAR_TRUTH, expression->span, operand, NULL);
    if (expression->type->kind == TYPE_INTEGER && operand->type.is_signed &&
        (operand->opcode == OP_LOAD || !operand->block))
        return emit_operation(builder, OP_SUBTRACT, SCALAR_UNBOUNDED, expression->span,
                              emit_number(builder, -1), operand);
    return not_followed(lowering, expression, operand, NULL);
}

/* ---- Names, casts and the library ---- */

static const Instruction *routine_value(Lowering *lowering, const Expression *expression)
{
    const Routine *routine = routine_named_by(expression)->routine;
    return emit(&lowering->builder,
                (Instruction){.opcode = OP_ROUTINE,
                              .type = {SCALAR_ROUTINE, true, false, 0},
                              .span = expression->span,
                              .routine = routine ? lowering->routines[routine->id] : NULL});
}

static const Instruction *constant(Lowering *lowering, const Expression *name)
{
    const Declaration *named = name->declaration;
    const Storage *storage = storage_of_declaration(lowering, named);
    if (storage)
        return emit(&lowering->builder, (Instruction){.opcode = OP_CONSTANT,
                                                      .type = storage->variable->type,
                                                      .span = name->span,
                                                      .variable = storage->variable});
    if (named->initial && type_is_ordinal(named->type))
        return value_of(lowering, named->initial);
    return named->has_value ? emit_number(&lowering->builder, named->value)
                            : not_followed(lowering, name, NULL, NULL);
}

/* The value of an array or string is not its length, so that load has no type. */
static const Instruction *read_place(Lowering *lowering, const Expression *place)
{
    Builder *builder = &lowering->builder;
    const Storage *storage = place->may_be_field ? NULL : storage_of(lowering, place);
    if (storage && storage->variable && builder->current)
        return emit(builder,
                    (Instruction){.opcode = OP_LOAD,
                                  .type = storage->variable->is_length ? SCALAR_OTHER
                                                                       : storage->variable->type,
                                  .span = place->span,
                                  .statement = builder->statement,
                                  .variable = storage->variable});
    if (place->may_be_field)
        return emit_unknown(
            builder, place->span,
            arena_printf(builder->arena,
                         "'%s' on line %u may be a field of a record that we do not "
                         "know",
                         span_text(builder->arena, place->span), span_line(place->span)));
    if (place->kind == EXPRESSION_NAME || storage)
        return not_followed(lowering, place, NULL, NULL);
    return emit_operation(builder, OP_FIELD, scalar_of(place->type), place->span,
                          value_of(lowering, place->left), NULL);
}

static const Instruction *name_value(Lowering *lowering, const Expression *name)
{
    const DeclarationKind kind = name->declaration->kind;
    if (name->may_be_field)
        return read_place(lowering, name);
    if (kind == DECLARATION_CONSTANT || kind == DECLARATION_ENUM_VALUE)
        return constant(lowering, name);
    return routine_named_by(name) ? routine_value(lowering, name) : read_place(lowering, name);
}

static const Instruction *converted(Lowering *lowering, const Expression *whole,
                                    const Instruction *value)
{
    const ScalarType type = scalar_of(whole->type);
    if (!scalar_is_integer(type) || type.kind != value->type.kind)
        return emit_operation(&lowering->builder, OP_CONVERT, SCALAR_OTHER, whole->span, value,
                              NULL);
    return emit_operation(&lowering->builder, OP_CONVERT, type, whole->span, value, NULL);
}

static const Instruction *end_of(Lowering *lowering, const Expression *call, bool upper)
{
    const Expression *argument = call->arguments.items[0];
    const Type *type = argument->type->kind == TYPE_SET ? argument->type->element : argument->type;
    if (argument->may_be_field)
        return not_followed(lowering, call, NULL, NULL);
    if (type->kind == TYPE_DYNAMIC_ARRAY)
        return upper ? plus(lowering, length_of(lowering, argument), -1)
                     : emit_number(&lowering->builder, 0);
    if (type->kind == TYPE_ARRAY && type->index)
        return bound_of(lowering, type->index, upper);
    return type_is_ordinal(type) ? bound_of(lowering, type, upper)
                                 : not_followed(lowering, call, NULL, NULL);
}

/* sqr and abs of 32 bits or fewer are computed in 32. */
static const Instruction *ordinal_function(Lowering *lowering, const Expression *call,
                                           const Instruction *first)
{
    Builder *builder = &lowering->builder;
    const Span span = call->span;
    const LibraryId id = call_library(call);
    const ScalarType type = !first->block                        ? SCALAR_UNBOUNDED
                            : first->type.kind == SCALAR_UNTYPED ? first->type
                            : first->type.bits == 64             ? INT64
                                                                 : INT32;
    switch (id) {
    case LIBRARY_ORD:
        return first;
    case LIBRARY_CHR:
        return converted(lowering, call, first);
    case LIBRARY_SUCC:
    case LIBRARY_PRED:
        return emit_operation(
            builder, OP_ADD,
            (ScalarType){first->type.kind, first->type.is_signed, false, first->type.bits}, span,
            first, emit_number(builder, id == LIBRARY_SUCC ? 1 : -1));
    case LIBRARY_SQR:
        return emit_operation(builder, OP_MULTIPLY, type, span, first, first);
    case LIBRARY_ABS:
        return emit_operation(builder, OP_MAX, type, span, first,
                              emit_operation(builder, OP_SUBTRACT, SCALAR_UNBOUNDED, span,
                                             emit_number(builder, 0), first));
    case LIBRARY_ODD:
        return emit_operation(builder, OP_MODULO, SCALAR_TRUTH, span, first,
                              emit_number(builder, 2));
    default:
        break;
    }
    const Instruction *rounded = rounded_real(lowering, call);
    return rounded ? rounded : not_followed(lowering, call, first, NULL);
}

static const Instruction *library_value(Lowering *lowering, const Expression *call)
{
    const LibraryId id = call_library(call);
    const ExpressionList arguments = call->arguments;
    if (!arguments.count || arguments.count > 2)
        return not_followed(lowering, call, NULL, NULL);
    if (id == LIBRARY_LOW || id == LIBRARY_HIGH)
        return end_of(lowering, call, id == LIBRARY_HIGH);
    if (id == LIBRARY_LENGTH)
        return length_of(lowering, arguments.items[0]);
    if (id == LIBRARY_SIZEOF)
        return call->has_value ? emit_number(&lowering->builder, call->value)
                               : not_followed(lowering, call, NULL, NULL);
    const Instruction *first = value_of(lowering, arguments.items[0]);
    if (arguments.count == 1)
        return ordinal_function(lowering, call, first);
    const Instruction *second = value_of(lowering, arguments.items[1]);
    if (id != LIBRARY_MIN && id != LIBRARY_MAX)
        return not_followed(lowering, call, first, second);
    return emit_operation(&lowering->builder, id == LIBRARY_MIN ? OP_MIN : OP_MAX, SCALAR_UNBOUNDED,
                          call->span, first, second);
}

const Instruction *compute(Lowering *lowering, const Expression *expression)
{
    switch (expression->kind) {
    case EXPRESSION_NAME:
        return name_value(lowering, expression);
    case EXPRESSION_FIELD:
        return read_place(lowering, expression);
    case EXPRESSION_ADDRESS:
        if (routine_named_by(expression))
            return routine_value(lowering, expression);
        take_address(lowering, expression->left);
        return not_followed(lowering, expression, NULL, NULL);
    case EXPRESSION_CAST:
        return converted(lowering, expression, value_of(lowering, expression->left));
    case EXPRESSION_UNARY:
        return unary(lowering, expression);
    case EXPRESSION_BINARY:
        if (expression->op == OPERATOR_IN)
            return membership(lowering, expression);
        const Instruction *left = value_of(lowering, expression->left);
        const Instruction *right = value_of(lowering, expression->right);
        const Instruction *exact = comparison_with_real(lowering, expression);
        return exact ? exact : apply_operator(lowering, expression->op, expression, left, right);
    case EXPRESSION_CALL:
        return expression->call == CALL_LIBRARY ? library_value(lowering, expression)
                                                : not_followed(lowering, expression, NULL, NULL);
    default:
        return expression->has_value ? emit_number(&lowering->builder, expression->value)
                                     : not_followed(lowering, expression, NULL, NULL);
    }
}

static bool is_number(const Instruction *value)
{
    return !value || value->opcode == OP_NUMBER;
}

/* What a constant only mentions, as low(a) does a, is not read. */
const Instruction *value_of(Lowering *lowering, const Expression *expression)
{
    const Instruction **value = &lowering->values[expression->id];
    if (*value)
        return *value;
    Builder *builder = &lowering->builder;
    Block *current = builder->current;
    builder->current = expression->is_constant ? NULL : current;
    *value = compute(lowering, expression);
    builder->current = current;
    if (expression->has_value && (*value)->opcode >= OP_CONVERT && is_number((*value)->left) &&
        is_number((*value)->right))
        *value = emit_number(builder, expression->value);
    return *value;
}
