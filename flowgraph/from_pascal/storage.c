/* Declarations as variables, and Pascal's types as widths and signs. */
#include "flowgraph/from_pascal/lowering.h"

enum { MOST_FIELDS = 64, DEEPEST_RECORD = 3 };

/* Free Pascal keeps a subrange in the least type that holds it. Where a signed and an unsigned one
 * would both do, only the values that they share are relied on. */
static ScalarType scalar_of_range(int64_t least, int64_t most)
{
    for (uint8_t bits = 8; bits < 64; bits *= 2) {
        const int64_t half = (int64_t)1 << (bits - 1);
        if (least < 0 && least >= -half && most < half)
            return (ScalarType){SCALAR_INTEGER, true, false, bits};
        if (least >= 0 && most < 2 * half)
            return (ScalarType){SCALAR_INTEGER, false, false, (uint8_t)(bits - (most < half))};
    }
    return (ScalarType){SCALAR_INTEGER, least < 0, false, (uint8_t)(64 - (least >= 0))};
}

ScalarType scalar_of(const Type *type)
{
    if (type->kind == TYPE_UNKNOWN || type->kind == TYPE_ROUTINE)
        return (ScalarType){type->kind == TYPE_UNKNOWN ? SCALAR_UNTYPED : SCALAR_ROUTINE, true,
                            false, 0};
    if (type->kind == TYPE_BOOLEAN)
        return type->has_range && !type->is_c_boolean ? SCALAR_TRUTH : SCALAR_OTHER;
    if (!type_is_ordinal(type))
        return SCALAR_OTHER;
    if (type->size && !type->low)
        return (ScalarType){SCALAR_INTEGER, type->has_range && type->minimum < 0, true,
                            (uint8_t)(8 * type->size)};
    if (type->kind == TYPE_CHAR)
        return (ScalarType){SCALAR_INTEGER, false, false, type->maximum > UINT8_MAX ? 16 : 8};
    return type->has_range ? scalar_of_range(type->minimum, type->maximum) : SCALAR_UNBOUNDED;
}

static bool has_length(const Type *type)
{
    return type->kind == TYPE_STRING || type->kind == TYPE_DYNAMIC_ARRAY;
}

static Variable with_type(Lowering *lowering, Variable variable, const Type *type)
{
    variable.is_number = type->kind == TYPE_INTEGER || type->kind == TYPE_REAL;
    variable.is_length = has_length(type);
    variable.type = variable.is_length ? SCALAR_LENGTH : scalar_of(type);
    if (type->kind != TYPE_INTEGER || !type->low || !type->low->is_constant ||
        !type->high->is_constant)
        return variable;
    const Instruction *low = value_of(lowering, type->low), *high = value_of(lowering, type->high);
    if (low->opcode != OP_NUMBER || high->opcode != OP_NUMBER) {
        variable.type = SCALAR_UNBOUNDED;
        variable.low = low;
        variable.high = high;
    }
    return variable;
}

/* A constant string or record may be passed by reference too. An open array's length is a copy. */
static bool is_passed_by_reference(const Declaration *declaration)
{
    const TypeKind kind = declaration->type->kind;
    return declaration->kind == DECLARATION_PARAMETER && declaration->mode != PASS_VALUE &&
           !declaration->type->is_open &&
           (declaration->mode != PASS_CONST || kind == TYPE_STRING || kind == TYPE_RECORD);
}

static VariableKind kind_of(const Declaration *declaration)
{
    if (declaration->kind == DECLARATION_CONSTANT)
        return VARIABLE_CONSTANT;
    if (declaration->kind == DECLARATION_PARAMETER || declaration->kind == DECLARATION_BOUND)
        return VARIABLE_PARAMETER;
    return declaration->owner && !declaration->is_static ? VARIABLE_LOCAL : VARIABLE_STATIC;
}

/* The library changes its own variables as it likes, and a name from a unit that we have not read
 * may be a function. */
static Variable variable_for(const Lowering *lowering, const Declaration *declaration)
{
    const Program *program = lowering->program;
    const bool is_undeclared = declaration->kind == DECLARATION_UNDECLARED;
    const bool is_shared = program->kind == PROGRAM_UNIT && program->uses.count &&
                           !declaration->owner && declaration->kind == DECLARATION_VARIABLE;
    return (Variable){
        .kind = kind_of(declaration),
        .is_reference = is_passed_by_reference(declaration),
        .is_untracked = declaration->is_aliased || declaration->is_predefined ||
                        (is_undeclared && program->uses_unknown_unit),
        .is_exposed = declaration->is_imported || is_shared,
        .is_undeclared = is_undeclared,
        .is_setting = declaration->is_static && declaration->type->kind == TYPE_INTEGER,
        .name = declaration->name,
        .span = declaration->span,
        .owner = declaration->owner ? lowering->routines[declaration->owner->id] : NULL,
        .syntax = declaration};
}

/* Other constants are replaced by their definitions. */
static bool stays_symbolic(const Declaration *constant)
{
    const TypeKind kind = constant->type->kind;
    return !constant->is_predefined &&
           (kind == TYPE_INTEGER || kind == TYPE_REAL || kind == TYPE_UNKNOWN);
}

static bool is_variable(const Declaration *declaration)
{
    switch (declaration->kind) {
    case DECLARATION_CONSTANT:
        return stays_symbolic(declaration);
    case DECLARATION_PARAMETER:
    case DECLARATION_BOUND:
    case DECLARATION_RESULT:
        return declaration->owner && declaration->owner->body;
    default:
        return declaration->kind == DECLARATION_VARIABLE ||
               declaration->kind == DECLARATION_UNDECLARED;
    }
}

static void declare(Lowering *lowering, const Declaration *declaration)
{
    const Expression *initial =
        declaration->kind == DECLARATION_PARAMETER ? NULL : declaration->initial;
    Variable variable = with_type(lowering, variable_for(lowering, declaration), declaration->type);
    if (variable.kind == VARIABLE_CONSTANT && variable.type.kind == SCALAR_INTEGER)
        variable.type = SCALAR_UNBOUNDED;
    if (initial && initial->kind == EXPRESSION_REAL)
        variable.decimal = initial->text;
    if (initial)
        variable.initial = value_as(lowering, initial, declaration->type);
    Storage *storage = lowering->storage[declaration->id] =
        ARENA_NEW(lowering->builder.arena, Storage);
    *storage = (Storage){builder_add_variable(&lowering->builder, variable), declaration->type,
                         storage, NULL, false};
    if (declaration->kind == DECLARATION_RESULT)
        lowering->routines[declaration->routine->id]->result = storage->variable;
}

/* In the order of the text, so that a long chain of constants needs no deep recursion. */
void declare_variables(Lowering *lowering)
{
    const DeclarationList all = lowering->program->declarations;
    for (int i = 0; i < all.count; i++) {
        if (is_variable(all.items[i]) && !lowering->storage[i])
            declare(lowering, all.items[i]);
        else if (all.items[i]->kind == DECLARATION_CONSTANT && all.items[i]->initial)
            value_of(lowering, all.items[i]->initial);
    }
}

/* ---- Records ---- */

/* The fields of a record with a first value are not followed into that value. */
static void split(Lowering *lowering, Storage *record, const char *name, int depth, int *room)
{
    const DeclarationList members = record->type->members;
    Arena *arena = lowering->builder.arena;
    record->is_split = true;
    if (record->type->kind != TYPE_RECORD || record->type->has_variants ||
        depth == DEEPEST_RECORD || !members.count || members.count > *room)
        return;
    *room -= members.count;
    record->fields = ARENA_ARRAY(arena, Storage, (size_t)members.count);
    for (int i = 0; i < members.count; i++) {
        const Type *type = members.items[i]->type;
        Storage *field = &record->fields[i];
        *field = (Storage){.type = type, .root = record->root};
        Variable variable = *record->root->variable;
        variable.name = arena_printf(arena, "%s_%s", name, members.items[i]->name);
        variable.is_field = true;
        variable.syntax = NULL;
        split(lowering, field, variable.name, depth + 1, room);
        if (has_length(type) || (type_is_ordinal(type) && !type->low))
            field->variable =
                builder_add_variable(&lowering->builder, with_type(lowering, variable, type));
    }
}

Storage *storage_of_declaration(Lowering *lowering, const Declaration *declaration)
{
    if (!lowering->storage[declaration->id] && is_variable(declaration))
        declare(lowering, declaration);
    Storage *storage = lowering->storage[declaration->id];
    if (storage && !storage->is_split)
        split(lowering, storage, declaration->name, 0, &(int){MOST_FIELDS});
    return storage;
}

static Storage *field_of(const Storage *record, const Declaration *field)
{
    for (int i = 0; record && record->fields && i < record->type->members.count; i++)
        if (record->type->members.items[i] == field)
            return &record->fields[i];
    return NULL;
}

Storage *storage_of(Lowering *lowering, const Expression *expression)
{
    const Declaration *named = expression->declaration;
    if (expression->kind == EXPRESSION_FIELD)
        return field_of(storage_of(lowering, expression->left), named);
    if (expression->kind != EXPRESSION_NAME || named->kind == DECLARATION_CONSTANT)
        return NULL;
    if (named->kind == DECLARATION_FIELD)
        return expression->with_record
                   ? field_of(storage_of(lowering, expression->with_record), named)
                   : NULL;
    return storage_of_declaration(lowering, named);
}
