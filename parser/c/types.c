/* libclang's canonical types as ours. */
#include "parser/c/reader.h"

#include <string.h>

typedef struct {
    Reader *reader;
    CType *record;
    bool is_anonymous;
} Fields;

static const CType *convert(Reader *reader, CXType written);

static int add_field(CXCursor cursor, void *context)
{
    const Fields *fields = context;
    Reader *reader = fields->reader;
    CType *record = fields->record;
    CDeclaration *field = ARENA_NEW(reader->arena, CDeclaration);
    *field = (CDeclaration){.kind = C_FIELD,
                            .name = c_spelling_of(reader, cursor),
                            .type = c_type_of(reader, cursor),
                            .is_overlaid = record->kind == C_TYPE_UNION || fields->is_anonymous ||
                                           reader->clang->Cursor_isBitField(cursor)};
    VECTOR_PUSH(reader->arena, record->fields, field);
    keymap_put(reader->now.scratch, &reader->now.declarations, (uintptr_t)cursor.data[0], field);
    return CX_VISIT_NEXT;
}

static void fill_record(Reader *reader, CType *type, CXType canonical)
{
    const Libclang *clang = reader->clang;
    const CXCursor declaration = clang->getTypeDeclaration(canonical);
    type->kind = declaration.kind == CURSOR_UNION ? C_TYPE_UNION : C_TYPE_STRUCT;
    clang->Type_visitFields(
        canonical, add_field,
        &(Fields){reader, type, clang->Cursor_isAnonymousRecordDecl(declaration)});
}

static void fill_function(Reader *reader, CType *type, CXType canonical)
{
    const Libclang *clang = reader->clang;
    type->kind = C_TYPE_FUNCTION;
    type->size = 1;
    type->target = convert(reader, clang->getResultType(canonical));
    if (canonical.kind == CX_TYPE_FUNCTION_WITHOUT_PROTOTYPE)
        return;
    char *signature = libclang_string(clang, reader->arena, clang->getTypeSpelling(canonical));
    char *attribute = strstr(signature, " __attribute__");
    if (attribute)
        *attribute = '\0';
    type->signature = signature;
}

static void fill(Reader *reader, CType *type, CXType canonical)
{
    const Libclang *clang = reader->clang;
    const int kind = canonical.kind;
    if (kind == CX_TYPE_VOID || kind == CX_TYPE_BOOL) {
        type->kind = kind == CX_TYPE_VOID ? C_TYPE_VOID : C_TYPE_BOOL;
        type->size = kind == CX_TYPE_VOID ? 1 : type->size; /* as GNU C has it */
    } else if (kind >= CX_TYPE_FIRST_UNSIGNED && kind < CX_TYPE_FLOAT) {
        type->kind = C_TYPE_INTEGER;
        type->is_signed = kind >= CX_TYPE_FIRST_SIGNED;
    } else if ((kind >= CX_TYPE_FLOAT && kind <= CX_TYPE_LONG_DOUBLE) || kind == CX_TYPE_COMPLEX ||
               (kind >= CX_TYPE_FLOAT128 && kind <= CX_TYPE_FLOAT16)) {
        type->kind = C_TYPE_REAL;
    } else if (kind == CX_TYPE_POINTER) {
        type->kind = C_TYPE_POINTER;
        type->target = convert(reader, clang->getPointeeType(canonical));
    } else if (kind == CX_TYPE_ARRAY || kind == CX_TYPE_INCOMPLETE_ARRAY ||
               kind == CX_TYPE_VARIABLE_ARRAY) {
        type->kind = C_TYPE_ARRAY;
        type->target = convert(reader, clang->getArrayElementType(canonical));
    } else if (kind == CX_TYPE_RECORD) {
        fill_record(reader, type, canonical);
    } else if (kind == CX_TYPE_FUNCTION || kind == CX_TYPE_FUNCTION_WITHOUT_PROTOTYPE) {
        fill_function(reader, type, canonical);
    } else if (kind == CX_TYPE_ENUM) {
        const CType *integer =
            convert(reader, clang->getEnumDeclIntegerType(clang->getTypeDeclaration(canonical)));
        type->kind = integer->kind;
        type->is_signed = integer->is_signed;
    } else if (kind == CX_TYPE_ATOMIC) {
        type->is_volatile = true;
        fill(reader, type, clang->getCanonicalType(clang->Type_getValueType(canonical)));
    }
}

static const CType *convert(Reader *reader, CXType written)
{
    const Libclang *clang = reader->clang;
    const CXType canonical = clang->getCanonicalType(written);
    CType *type = keymap_get(&reader->now.types, (uintptr_t)canonical.data[0]);
    if (type)
        return type;
    type = ARENA_NEW(reader->arena, CType);
    keymap_put(reader->now.scratch, &reader->now.types, (uintptr_t)canonical.data[0], type);
    /* Only these kinds are sure to have a layout: to ask for another's may crash. */
    const bool has_layout =
        (canonical.kind > CX_TYPE_VOID && canonical.kind <= CX_TYPE_LONG_DOUBLE) ||
        canonical.kind >= CX_TYPE_FLOAT128;
    const long long size = has_layout ? clang->Type_getSizeOf(canonical) : -1;
    type->size = size < 0 ? -1 : size;
    type->is_const = canonical.kind && clang->isConstQualifiedType(canonical);
    type->is_volatile = canonical.kind && clang->isVolatileQualifiedType(canonical);
    fill(reader, type, canonical);
    return type;
}

const CType *c_type_of(Reader *reader, CXCursor expanded)
{
    return convert(reader, reader->clang->getCursorType(expanded));
}

const CType *c_type_decayed(Reader *reader, const CType *type)
{
    if (type->kind != C_TYPE_ARRAY && type->kind != C_TYPE_FUNCTION)
        return type;
    const CType pointer = {.kind = C_TYPE_POINTER,
                           .size = reader->program->pointer_size,
                           .target = type->kind == C_TYPE_ARRAY ? type->target : type};
    return arena_copy(reader->arena, &pointer, sizeof pointer);
}

bool c_type_is_integer(const CType *type)
{
    return (type->kind == C_TYPE_INTEGER || type->kind == C_TYPE_BOOL) && type->size <= 8;
}

bool c_types_agree(const CType *first, const CType *second)
{
    if (first->kind != second->kind || first->size != second->size ||
        first->is_signed != second->is_signed)
        return false;
    if (first->kind == C_TYPE_FUNCTION)
        return first->signature && second->signature &&
               strcmp(first->signature, second->signature) == 0;
    return first->kind != C_TYPE_POINTER || c_types_agree(first->target, second->target);
}

void c_note_measured(Reader *reader, const CType *type)
{
    if (type->kind == C_TYPE_POINTER || keymap_get(&reader->measured_lengths, (uintptr_t)type))
        return;
    keymap_put(reader->arena, &reader->measured_lengths, (uintptr_t)type, type);
    for (size_t i = 0; i < type->fields.count; i++)
        c_note_measured(reader, type->fields.items[i]->type);
    if (type->kind != C_TYPE_ARRAY || type->target->size <= 0)
        return;
    keymap_put(reader->arena, &reader->measured_lengths,
               (uint64_t)(type->size / type->target->size), type);
    c_note_measured(reader, type->target);
}
