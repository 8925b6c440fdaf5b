/* What initialisers give to variables and their fields. */
#include "flowgraph/from_c/aliasing.h"
#include "flowgraph/from_c/lowering.h"

#include <string.h>

static const CNode UNCLEAR = {.kind = C_OPAQUE, .type = &(const CType){.kind = C_TYPE_OTHER}};

static const CNode *zero(const CLowering *lowering)
{
    const CNode node = {.kind = C_NUMBER, .is_constant = true, .type = lowering->program->int_type};
    return arena_copy(lowering->builder.arena, &node, sizeof node);
}

const CNode *c_initial_of_static(const CLowering *lowering, const CDeclaration *variable)
{
    if (variable->initial)
        return variable->initial;
    return variable->is_defined && lowering->builder.graph->is_whole_run ? zero(lowering) : NULL;
}

static const CNode *designated_item(const CLowering *lowering, CNodeList items, const char *field)
{
    const CNode *found = zero(lowering);
    for (size_t i = 0; i < items.count; i++) {
        if (items.items[i]->kind != C_DESIGNATED || !items.items[i]->name)
            return &UNCLEAR;
        found = strcmp(items.items[i]->name, field) == 0 ? items.items[i]->left : found;
    }
    return found;
}

/* An aggregate whose braces are left out takes several items, and a field with no name none. */
static bool takes_one_item(const CDeclaration *field, const CNode *item)
{
    const CTypeKind kind = field->type->kind;
    return *field->name && ((kind >= C_TYPE_BOOL && kind <= C_TYPE_POINTER) ||
                            have_one_layout(item->type, field->type));
}

const CNode *c_initial_of_field(const CLowering *lowering, const CNode *initial,
                                const CType *record, const char *field)
{
    if (!initial || initial->kind == C_NUMBER)
        return initial;
    if (initial->kind != C_BRACES)
        return &UNCLEAR;
    const CNodeList items = initial->list;
    for (size_t i = 0; i < items.count; i++)
        if (items.items[i]->kind == C_DESIGNATED)
            return designated_item(lowering, items, field);
    for (size_t i = 0; i < items.count && i < record->fields.count; i++) {
        if (!takes_one_item(record->fields.items[i], items.items[i]))
            return &UNCLEAR;
        if (strcmp(record->fields.items[i]->name, field) == 0)
            return items.items[i];
    }
    return zero(lowering);
}

const Instruction *c_first_value(CLowering *lowering, const CNode *initial, const CType *type,
                                 Span span)
{
    Builder *builder = &lowering->builder;
    Block *current = builder->current;
    builder->current = NULL;
    const Instruction *value = initial && (initial->is_constant || c_function_named(initial))
                                   ? c_convert(lowering, c_lower_value(lowering, initial),
                                               initial->type, type, initial->span)
                                   : emit_unknown(builder, span, NULL);
    builder->current = current;
    return value;
}
