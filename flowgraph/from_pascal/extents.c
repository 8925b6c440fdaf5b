/* The bounds of types, and the lengths of arrays and strings. */
#include "flowgraph/from_pascal/lowering.h"

#include "parser/pascal/fold.h"
#include "parser/pascal/predefined.h"

#include <strings.h>

static const Instruction *combine(Lowering *lowering, Opcode opcode, const Instruction *left,
                                  const Instruction *right)
{
    return emit_operation(&lowering->builder, opcode, SCALAR_UNBOUNDED, right->span, left, right);
}

/* A conformant array's bound is a parameter, and is read afresh. */
const Instruction *bound_of(Lowering *lowering, const Type *ordinal, bool upper)
{
    const Expression *written = upper ? ordinal->high : ordinal->low;
    if (written)
        return written->is_constant ? value_of(lowering, written) : compute(lowering, written);
    if (!ordinal->has_range)
        return emit_unknown(&lowering->builder, (Span){0}, "the bounds of a type are not known");
    return emit_number(&lowering->builder, upper ? ordinal->maximum : ordinal->minimum);
}

const Instruction *values_in(Lowering *lowering, const Type *ordinal)
{
    const Instruction *low = bound_of(lowering, ordinal, false);
    return plus(lowering, combine(lowering, OP_SUBTRACT, bound_of(lowering, ordinal, true), low),
                1);
}

/* Remembered, since records of records can hold one type exponentially often. */
const Instruction *items_in(Lowering *lowering, const Type *type)
{
    Builder *builder = &lowering->builder;
    const Instruction *items = keymap_get(&lowering->items, (uintptr_t)type);
    if (items)
        return items;
    items = emit_number(builder, type->kind != TYPE_RECORD);
    if (type->kind == TYPE_ARRAY && type->index) {
        items = values_in(lowering, type->index);
        items = combine(lowering, OP_MULTIPLY, items, items_in(lowering, type->element));
    }
    for (int i = 0; type->kind == TYPE_RECORD && i < type->members.count; i++)
        items = combine(lowering, OP_ADD, items, items_in(lowering, type->members.items[i]->type));
    if (!type->is_conformant)
        keymap_put(builder->arena, &lowering->items, (uintptr_t)type, items);
    return items;
}

static const Instruction *values_in_range(Lowering *lowering, const Expression *range)
{
    Builder *builder = &lowering->builder;
    const Instruction *first = value_of(lowering, range->left);
    const Instruction *count =
        plus(lowering, combine(lowering, OP_SUBTRACT, value_of(lowering, range->right), first), 1);
    const Instruction *is_range = emit_operation(builder, OP_AT_MOST, SCALAR_TRUTH, range->span,
                                                 emit_number(builder, 0), count);
    return emit_operation(builder, OP_PROVIDED, SCALAR_UNBOUNDED, range->span, count, is_range);
}

/* The compiler refuses a set of constants that names a member twice. */
static const Instruction *members_of(Lowering *lowering, const Expression *set)
{
    int64_t singles = 0;
    const Instruction *count = emit_number(&lowering->builder, 0);
    for (int i = 0; i < set->arguments.count; i++) {
        if (set->arguments.items[i]->kind == EXPRESSION_RANGE)
            count = combine(lowering, OP_ADD, count,
                            values_in_range(lowering, set->arguments.items[i]));
        else
            singles++;
    }
    return plus(lowering, count, singles);
}

static bool is_slice_call(const Expression *expression)
{
    return expression->kind == EXPRESSION_CALL && expression->call == CALL_LIBRARY &&
           expression->arguments.count == 2 && strcasecmp(expression->text, "slice") == 0;
}

static bool is_narrow_text(const Type *type)
{
    return type->kind == TYPE_STRING ? type->element->maximum <= UINT8_MAX
                                     : type->kind == TYPE_CHAR && type->maximum <= UINT8_MAX;
}

static bool holds_255_letters(const Lowering *lowering, const Type *type)
{
    const Dialect dialect = lowering->program->dialect;
    return is_narrow_text(type) && (type == standard_type(STANDARD_STRING, dialect) ||
                                    type == standard_type(STANDARD_ANSISTRING, dialect));
}

/* Of strings and characters, joined by "+"; NULL if it is anything else. */
static const Instruction *letters_in(Lowering *lowering, const Expression *text)
{
    int64_t letters = 1;
    if (fold_string_length(text, &letters) ||
        (text->type->kind == TYPE_CHAR && text->kind != EXPRESSION_BINARY &&
         is_narrow_text(text->type)))
        return emit_number(&lowering->builder, letters);
    if (text->kind != EXPRESSION_BINARY || text->op != OPERATOR_ADD)
        return is_narrow_text(text->type) ? length_of(lowering, text) : NULL;
    const Instruction *left = letters_in(lowering, text->left);
    const Instruction *right = left ? letters_in(lowering, text->right) : NULL;
    return right ? combine(lowering, OP_ADD, left, right) : NULL;
}

/* A `string` may be a short one, which holds 255 letters. */
static const Instruction *length_of_text(Lowering *lowering, const Expression *text,
                                         const Type *type)
{
    const bool is_made = text->kind == EXPRESSION_BINARY || text->kind == EXPRESSION_STRING;
    const Instruction *letters =
        is_made && holds_255_letters(lowering, type) ? letters_in(lowering, text) : NULL;
    return letters ? emit_operation(&lowering->builder, OP_CONVERT,
                                    (ScalarType){SCALAR_INTEGER, false, false, 8}, text->span,
                                    letters, NULL)
                   : NULL;
}

/* It does nothing unless its index lies in the string and its count is positive. */
const Instruction *length_after_delete(Lowering *lowering, const Expression *call)
{
    Builder *builder = &lowering->builder;
    const Instruction *length = length_of(lowering, call->arguments.items[0]),
                      *index = value_of(lowering, call->arguments.items[1]),
                      *zero = emit_number(builder, 0);
    const Instruction *to_the_end =
        plus(lowering, combine(lowering, OP_SUBTRACT, length, index), 1);
    const Instruction *most =
        combine(lowering, OP_MIN, value_of(lowering, call->arguments.items[2]), to_the_end);
    const Instruction *deleted =
        combine(lowering, OP_MULTIPLY,
                emit_operation(builder, OP_LESS, SCALAR_TRUTH, call->span, zero, index),
                combine(lowering, OP_MAX, most, zero));
    return emit_operation(builder, OP_CONVERT, SCALAR_UNBOUNDED, call->span,
                          combine(lowering, OP_SUBTRACT, length, deleted), NULL);
}

const Instruction *length_of(Lowering *lowering, const Expression *array)
{
    Builder *builder = &lowering->builder;
    const Expression *last_index =
        array->kind == EXPRESSION_INDEX ? array->arguments.items[array->arguments.count - 1] : NULL;
    int64_t letters = 0;
    if (last_index && last_index->kind == EXPRESSION_RANGE) /* a slice has its array's type */
        return values_in_range(lowering, last_index);
    if (is_slice_call(array))
        return value_of(lowering, array->arguments.items[1]);
    if (fold_string_length(array, &letters))
        return emit_number(builder, letters);
    if (array->kind == EXPRESSION_SET && array->is_constant)
        return members_of(lowering, array);
    if (array->type->kind == TYPE_ARRAY && array->type->index && !array->may_be_field)
        return values_in(lowering, array->type->index);
    const Storage *storage = array->may_be_field ? NULL : storage_of(lowering, array);
    if (storage && storage->variable && storage->variable->is_length)
        return emit_load(builder, storage->variable, array->span);
    return emit_unknown(
        builder, array->span,
        arena_printf(builder->arena, "a length on line %u is not known", span_line(array->span)));
}

static bool has_plain_items(const Expression *list)
{
    for (int i = 0; i < list->arguments.count; i++)
        if (list->arguments.items[i]->kind == EXPRESSION_RANGE)
            return false;
    return true;
}

/* A string of another type may be cut short, and a list given to an open array is no set. */
const Instruction *value_as(Lowering *lowering, const Expression *expression, const Type *type)
{
    Builder *builder = &lowering->builder;
    if (type->is_open && expression->kind == EXPRESSION_SET && has_plain_items(expression))
        return emit_number(builder, expression->arguments.count);
    if (type->kind == TYPE_DYNAMIC_ARRAY && expression->kind == EXPRESSION_NIL)
        return emit_number(builder, 0);
    const Instruction *letters =
        type->kind == TYPE_STRING ? length_of_text(lowering, expression, type) : NULL;
    if (letters)
        return letters;
    if ((type->kind == TYPE_STRING && expression->type != type) ||
        (type->kind == TYPE_DYNAMIC_ARRAY &&
         (expression->type->kind == TYPE_STRING || expression->kind == EXPRESSION_AGGREGATE)))
        return emit_unknown(builder, expression->span, NULL);
    if (type->kind == TYPE_DYNAMIC_ARRAY || type->kind == TYPE_STRING)
        return length_of(lowering, expression);
    return value_of(lowering, expression);
}
