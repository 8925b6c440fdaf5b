/* Lvalues: reading them, taking their addresses, and assigning to them. */
#include "flowgraph/from_c/lowering.h"

static const Instruction *memory_at(CLowering *lowering, Opcode opcode, const CNode *node,
                                    const Instruction *left)
{
    return emit_operation(&lowering->builder, opcode, c_scalar_of(lowering, node->type), node->span,
                          left, NULL);
}

static CPlace lower_element(CLowering *lowering, const CNode *node)
{
    const bool is_reversed = node->right->type->kind == C_TYPE_POINTER; /* as in 2[a] */
    const CNode *array = c_without_casts(is_reversed ? node->right : node->left);
    const int unordered = c_is_unordered(node);
    lowering->unordered += unordered;
    const Instruction *left = c_lower_value(lowering, node->left);
    const Instruction *right = c_lower_value(lowering, node->right);
    lowering->unordered -= unordered;
    CPlace place = {node, .base = is_reversed ? right : left, .index = is_reversed ? left : right};
    const Variable *named = array->kind == C_NAME && array->type->kind == C_TYPE_ARRAY
                                ? c_storage_of(lowering, array->declaration)->variable
                                : NULL;
    place.memory = emit(&lowering->builder, (Instruction){.opcode = OP_ELEMENT,
                                                          .type = c_scalar_of(lowering, node->type),
                                                          .span = node->span,
                                                          .left = named ? NULL : place.base,
                                                          .right = place.index,
                                                          .variable = named});
    c_charge(lowering, OPERATION_SUB1, node->span, place.memory);
    return place;
}

static CPlace lower_pointee(CLowering *lowering, const CNode *node)
{
    const Instruction *pointer = c_lower_value(lowering, node->left);
    const CPlace place = {node, .memory = memory_at(lowering, OP_POINTEE, node, pointer),
                          .base = pointer};
    c_charge(lowering, OPERATION_DEREF, node->span, place.memory);
    return place;
}

const CStorage *c_storage_named(CLowering *lowering, const CNode *node)
{
    node = c_without_parentheses(node);
    if (node->kind == C_NAME)
        return node->declaration->kind == C_FUNCTION ? NULL
                                                     : c_storage_of(lowering, node->declaration);
    return node->kind == C_MEMBER && !node->op
               ? c_storage_of_field(c_storage_named(lowering, node->left), node->name)
               : NULL;
}

static CPlace lower_operands(CLowering *lowering, const CNode *node)
{
    const CStorage *storage = c_storage_named(lowering, node);
    if (storage)
        return (CPlace){node, .storage = storage};
    if (node->kind == C_SUBSCRIPT)
        return lower_element(lowering, node);
    if (node->kind == C_UNARY && node->op == C_DEREFERENCE)
        return lower_pointee(lowering, node);
    if (node->kind != C_MEMBER)
        return (CPlace){node, .memory = c_lower_value(lowering, node)};
    const CPlace record =
        node->op ? lower_pointee(lowering, node) : c_lower_place(lowering, node->left);
    return (CPlace){node, .memory = memory_at(lowering, OP_FIELD, node, c_read(lowering, record))};
}

CPlace c_lower_place(CLowering *lowering, const CNode *node)
{
    CPlace place = lower_operands(lowering, c_without_parentheses(node));
    const CStorage *followed = c_memory_at(lowering, node);
    place.storage = followed ? followed : place.storage;
    return place;
}

const Instruction *c_read(CLowering *lowering, CPlace place)
{
    Builder *builder = &lowering->builder;
    if (!place.storage)
        return place.memory;
    const Variable *variable = place.storage->variable;
    if (place.storage->type->is_volatile)
        return emit_unknown(
            builder, place.node->span,
            arena_printf(builder->arena, "'%s' is volatile or atomic", variable->name));
    if (variable->kind != VARIABLE_CONSTANT)
        return emit_load(builder, variable, place.node->span);
    if (place.node->declaration->is_case_label && variable->initial)
        return variable->initial;
    return emit(builder, (Instruction){.opcode = OP_CONSTANT,
                                       .type = variable->type,
                                       .span = place.node->span,
                                       .variable = variable});
}

const Instruction *c_address_of(CLowering *lowering, CPlace place)
{
    Builder *builder = &lowering->builder;
    const CNode *node = place.node;
    const Variable *address =
        node->kind == C_NAME
            ? keymap_get(&lowering->addresses,
                         key_of_pair(builder->routine->number, node->declaration->id))
            : NULL;
    if (node->kind == C_MEMBER && node->type->kind == C_TYPE_ARRAY && place.storage)
        address = place.storage->variable;
    if (address)
        return emit_load(builder, address, node->span);
    if (!place.base || node->type->kind == C_TYPE_ARRAY)
        return emit_operation(builder, OP_UNKNOWN, SCALAR_OTHER, node->span, place.memory, NULL);
    return place.index ? emit_operation(builder, OP_ADD, SCALAR_UNBOUNDED, node->span, place.base,
                                        place.index)
                       : place.base;
}

/* ---- Writes ---- */

Instruction *c_write(CLowering *lowering, const CStorage *storage, const Instruction *value,
                     Span span)
{
    Builder *builder = &lowering->builder;
    if (!storage || storage->variable->kind == VARIABLE_CONSTANT)
        return NULL;
    for (size_t i = 0; storage->fields && i < storage->type->fields.count; i++)
        c_write(lowering, storage->fields[i], NULL, span);
    const ScalarType type = storage->variable->type;
    if (value && value->opcode == OP_CONVERT && type.wraps && scalar_equal(value->type, type))
        value = value->left; /* as the store converts, the prover sees a counter that wraps */
    /* A call beside it may see it or not, and may write the variable earlier or later. */
    const bool is_unordered = lowering->unordered && storage->variable->kind == VARIABLE_STATIC;
    Instruction *store =
        emit_store(builder, storage->variable,
                   value && !is_unordered ? value : emit_unknown(builder, span, NULL), span);
    if (is_unordered)
        mark_unsequenced(builder, store);
    return store;
}

static void copy_struct(CLowering *lowering, const CStorage *to, const CStorage *from, Span span)
{
    if (!to || !from || !to->fields != !from->fields) {
        c_write(lowering, to, NULL, span);
    } else if (!to->fields) {
        c_write(lowering, to, emit_load(&lowering->builder, from->variable, span), span);
    } else {
        for (size_t i = 0; i < to->type->fields.count; i++)
            copy_struct(lowering, to->fields[i],
                        c_storage_of_field(from, to->type->fields.items[i]->name), span);
    }
}

/* The type that `left op= right` computes in. Clang has converted the right operand to it. */
static const CType *type_of_update(const CLowering *lowering, const CNode *node)
{
    const CType *left = node->left->type, *promoted = lowering->program->int_type;
    if (left->kind == C_TYPE_POINTER)
        return left;
    if (node->right && node->op != C_SHIFT_LEFT && node->op != C_SHIFT_RIGHT)
        return node->right->type;
    return left->kind <= C_TYPE_INTEGER && left->size < promoted->size ? promoted : left;
}

static const Instruction *lower_update(CLowering *lowering, const CNode *node, CPlace place,
                                       const Instruction *old, const Instruction *right)
{
    const CType *own = node->left->type, *type = type_of_update(lowering, node);
    const bool falls = node->op == C_PRE_DECREMENT || node->op == C_POST_DECREMENT;
    const COperator op = node->right ? node->op : falls ? C_SUBTRACT : C_ADD;
    const Instruction *amount = right ? right : emit_number(&lowering->builder, 1);
    const Instruction *result = c_operate(lowering, op, type, node->span,
                                          c_convert(lowering, old, own, type, node->span), amount);
    c_charge_operator(lowering, op, type, node->span, result);
    result = c_convert(lowering, result, type, own, node->span);
    Instruction *store = c_write(lowering, place.storage, result, node->span);
    if (store)
        store->is_update = true;
    c_charge(lowering, OPERATION_ASSIGN, node->span, store);
    c_forget_written(lowering, node, place.storage);
    return node->op == C_POST_INCREMENT || node->op == C_POST_DECREMENT ? old : result;
}

static const Instruction *assign(CLowering *lowering, const CStorage *target, const CType *type,
                                 const CNode *source, const Instruction *value, Span span)
{
    if (type->kind != C_TYPE_STRUCT)
        return c_write(lowering, target, c_convert(lowering, value, source->type, type, span),
                       span);
    copy_struct(lowering, target, c_storage_named(lowering, source), span);
    return NULL;
}

const Instruction *c_lower_assignment(CLowering *lowering, const CNode *node)
{
    const int unordered = c_is_unordered(node);
    lowering->unordered += unordered;
    const CPlace place = c_lower_place(lowering, node->left);
    const Instruction *right = node->right ? c_lower_value(lowering, node->right) : NULL;
    const Instruction *old = node->op ? c_read(lowering, place) : NULL;
    lowering->unordered -= unordered; /* its own store comes after both operands */
    if (node->op || !node->right)
        return lower_update(lowering, node, place, old, right);
    c_charge_assignment(
        lowering, node->type, NULL, node->span,
        assign(lowering, place.storage, node->left->type, node->right, right, node->span));
    c_forget_written(lowering, node, place.storage);
    const bool may_be_bit_field =
        place.node->kind == C_MEMBER &&
        (!place.node->declaration || place.node->declaration->is_overlaid);
    return may_be_bit_field ? emit_unknown(&lowering->builder, node->span, NULL) : right;
}

/* Follows a struct's fields as far as it is plain which item is for which. */
static void initialise_fields(CLowering *lowering, const CNode *declarator)
{
    const CNode *braces = declarator->left;
    const CStorage *record = c_storage_of(lowering, declarator->declaration);
    const Instruction **values =
        ARENA_ARRAY(lowering->builder.arena, const Instruction *, braces->list.count);
    const int unordered = c_is_unordered(braces);
    lowering->unordered += unordered;
    for (size_t i = 0; i < braces->list.count; i++)
        values[i] = c_lower_value(lowering, braces->list.items[i]);
    lowering->unordered -= unordered;
    c_write(lowering, record, NULL, braces->span);
    c_forget_written(lowering, declarator, NULL);
    for (size_t i = 0; i < record->type->fields.count; i++) {
        const char *name = record->type->fields.items[i]->name;
        const CStorage *field = record->fields
                                    ? record->fields[i]
                                    : c_memory_of_field(lowering, declarator->declaration, name);
        if (!field || c_scalar_of(lowering, field->type).kind == SCALAR_NONE)
            continue;
        const CNode *item = c_initial_of_field(lowering, braces, record->type, name);
        const Instruction *value = item->kind == C_NUMBER ? c_number(lowering, item) : NULL;
        for (size_t j = 0; j < braces->list.count; j++) {
            const CNode *listed = braces->list.items[j];
            value =
                item == (listed->kind == C_DESIGNATED ? listed->left : listed) ? values[j] : value;
        }
        if (value)
            assign(lowering, field, field->type, item, value, braces->span);
    }
}

void c_lower_declarator(CLowering *lowering, const CNode *declarator)
{
    const CDeclaration *variable = declarator->declaration;
    for (size_t i = 0; i < declarator->list.count; i++)
        c_lower_value(lowering, declarator->list.items[i]);
    if (!declarator->left || variable->kind != C_LOCAL || c_is_named_constant(variable))
        return;
    const CStorage *storage = c_storage_in_function(lowering, variable);
    const CNode *source = declarator->left;
    const Instruction *store = NULL;
    if (source->kind == C_BRACES && source->list.count == 1 &&
        storage->variable->type.kind != SCALAR_NONE)
        source = source->list.items[0];
    if (source->kind == C_BRACES && variable->type->kind == C_TYPE_STRUCT) {
        initialise_fields(lowering, declarator);
    } else {
        store = assign(lowering, storage, variable->type, source, c_lower_value(lowering, source),
                       declarator->span);
        c_forget_written(lowering, declarator, storage);
    }
    c_charge_assignment(lowering, variable->type, variable, declarator->span, store);
}
