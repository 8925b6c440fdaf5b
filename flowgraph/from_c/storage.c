/* Declarations as variables. Each is made when it is first named. */
#include "flowgraph/from_c/lowering.h"

#include <string.h>

enum { MOST_FIELDS = 64 };

ScalarType c_scalar_of(const CLowering *lowering, const CType *type)
{
    if (type->kind == C_TYPE_BOOL)
        return SCALAR_TRUTH;
    if (type->kind == C_TYPE_POINTER)
        return c_is_function(type) ? (ScalarType){.kind = SCALAR_ROUTINE} : SCALAR_UNBOUNDED;
    if (type->kind != C_TYPE_INTEGER || type->size <= 0 || type->size > 8)
        return SCALAR_OTHER;
    const CProgram *program = lowering->program;
    const bool wraps =
        !type->is_signed || type->size < program->int_type->size || program->signed_overflow_wraps;
    return (ScalarType){SCALAR_INTEGER, type->is_signed, wraps, (uint8_t)(type->size * 8)};
}

Variable *c_temporary(CLowering *lowering, const char *name, ScalarType type, Span span)
{
    return builder_add_variable(&lowering->builder, (Variable){.type = type,
                                                               .kind = VARIABLE_TEMPORARY,
                                                               .name = name,
                                                               .span = span,
                                                               .owner = lowering->builder.routine});
}

const char *c_name_in_formulas(Arena *arena, const char *name)
{
    char *copy = arena_strdup(arena, name);
    for (char *at = copy; *at; at++)
        *at = (char)(*at == '$' || (unsigned char)*at > 127 ? '_' : *at);
    return copy;
}

/* The text of a real constant that is a plain decimal, for annotations that name it; or NULL. */
static const char *decimal_of(Arena *arena, const CDeclaration *constant)
{
    const CNode *literal = c_without_casts(constant->initial);
    const char *text = constant->unit->text + literal->start;
    const size_t whole = strspn(text, "0123456789");
    const size_t length =
        whole + (text[whole] == '.' ? 1 + strspn(text + whole + 1, "0123456789") : 0);
    const size_t suffix = strspn(text + length, "fFlL");
    return whole && length > whole + 1 && literal->start + length + suffix == literal->end
               ? arena_strndup(arena, text, length)
               : NULL;
}

static CStorage *storage_new(CLowering *lowering, const CNode *initial, const CType *type,
                             Variable model, int *fields_left)
{
    Arena *arena = lowering->builder.arena;
    CStorage *storage = ARENA_NEW(arena, CStorage);
    storage->type = type;
    model.is_untracked |= type->is_volatile;
    model.type = c_scalar_of(lowering, type);
    model.is_pointer = type->kind == C_TYPE_POINTER;
    model.is_number = type->kind == C_TYPE_INTEGER;
    storage->variable = builder_add_variable(&lowering->builder, model);
    const bool is_real_constant = type->kind == C_TYPE_REAL && model.kind == VARIABLE_CONSTANT;
    if (initial && (model.type.kind != SCALAR_NONE || is_real_constant))
        storage->variable->initial = c_first_value(lowering, initial, type, model.span);
    if (is_real_constant) {
        storage->variable->is_number = true;
        storage->variable->decimal = decimal_of(arena, model.syntax);
    }
    if (type->kind != C_TYPE_STRUCT || model.is_untracked)
        return storage;
    storage->fields = ARENA_ARRAY(arena, CStorage *, type->fields.count);
    for (size_t i = 0; i<type->fields.count && * fields_left> 0; i++) {
        const CDeclaration *field = type->fields.items[i];
        if (field->is_overlaid || !*field->name ||
            (field->type->kind != C_TYPE_STRUCT &&
             c_scalar_of(lowering, field->type).kind == SCALAR_NONE))
            continue;
        Variable part = model;
        part.name =
            arena_printf(arena, "%s_%s", model.name, c_name_in_formulas(arena, field->name));
        part.is_field = true;
        part.syntax = NULL;
        --*fields_left;
        const CNode *item = c_initial_of_field(lowering, initial, type, field->name);
        storage->fields[i] = storage_new(lowering, item, field->type, part, fields_left);
    }
    return storage;
}

CStorage *c_storage_of(CLowering *lowering, const CDeclaration *declaration)
{
    CStorage **storage = &lowering->storage[declaration->id];
    if (*storage)
        return *storage;
    const bool is_constant = c_is_named_constant(declaration),
               is_fixed = declaration->type->is_const;
    const Variable model = {
        .kind = is_constant                        ? VARIABLE_CONSTANT
                : declaration->kind == C_STATIC    ? VARIABLE_STATIC
                : declaration->kind == C_PARAMETER ? VARIABLE_PARAMETER
                                                   : VARIABLE_LOCAL,
        .is_untracked =
            declaration->is_weak || (!is_constant && !is_fixed &&
                                     (declaration->is_address_taken || declaration->is_in_system)),
        .is_exposed = declaration->is_external && !is_fixed &&
                      (!lowering->is_closed || !declaration->is_defined),
        .name = c_name_in_formulas(lowering->builder.arena, declaration->name),
        .span = declaration->span,
        .owner = declaration->owner ? lowering->routines[declaration->owner->id] : NULL,
        .syntax = declaration};
    const CNode *initial = is_constant || declaration->kind == C_STATIC
                               ? c_initial_of_static(lowering, declaration)
                               : NULL;
    return *storage = storage_new(lowering, initial, declaration->type, model, &(int){MOST_FIELDS});
}

/* By name, since each unit has its own copy of a type. */
const CStorage *c_storage_of_field(const CStorage *record, const char *name)
{
    for (size_t i = 0; record && record->fields && i < record->type->fields.count; i++)
        if (strcmp(record->type->fields.items[i]->name, name) == 0)
            return record->fields[i];
    return NULL;
}

static void locate_array(void *context, CNode *node)
{
    CLowering *lowering = context;
    Builder *builder = &lowering->builder;
    c_visit_parts(node, locate_array, context);
    if (node->kind != C_NAME || node->type->kind != C_TYPE_ARRAY ||
        !node->declaration->is_address_taken || node->declaration->is_written)
        return;
    const uint64_t key = key_of_pair(builder->routine->number, node->declaration->id);
    if (keymap_get(&lowering->addresses, key))
        return;
    const Variable *address =
        c_temporary(lowering, node->declaration->name, SCALAR_UNBOUNDED, node->span);
    const char *why =
        arena_printf(builder->arena, "the address of '%s' is not known", node->declaration->name);
    emit_store(builder, address, emit_unknown(builder, NOWHERE, why), node->span);
    keymap_put(builder->arena, &lowering->addresses, key, address);
}

void c_locate_arrays(CLowering *lowering, const CDeclaration *function)
{
    locate_array(lowering, function->body);
}
