/* Declarations. One in a system header is read only if the program names it. */
#include "parser/c/reader.h"

#include <string.h>

CDeclaration *c_declaration_new(Reader *reader, CDeclarationKind kind, const char *name)
{
    CDeclaration *declaration = ARENA_NEW(reader->arena, CDeclaration);
    *declaration = (CDeclaration){.kind = kind,
                                  .id = (uint32_t)reader->program->declarations.count,
                                  .name = name,
                                  .unit = reader->now.unit};
    VECTOR_PUSH(reader->arena, reader->program->declarations, declaration);
    return declaration;
}

static uint64_t key_of(const Reader *reader, CXCursor expanded)
{
    return (uintptr_t)reader->clang->getCanonicalCursor(expanded).data[0];
}

static Span name_span(Reader *reader, Cursor cursor, const char *name)
{
    Span span = c_span_at(reader, reader->clang->getCursorLocation(cursor.written));
    if (span.source && starts_with(span.source->text + span.start, name))
        span.end += (uint32_t)strlen(name);
    return span;
}

/* ---- Attributes, which libclang shows only as text ---- */

static bool attribute_is(const Reader *reader, uint32_t at, const char *name)
{
    const CUnit *unit = reader->now.unit;
    return c_word_is_at(unit, at, name) ||
           c_word_is_at(unit, at, arena_printf(reader->now.scratch, "__%s__", name));
}

static void read_attribute(Reader *reader, CDeclaration *declaration, Cursor attribute)
{
    static const char *const unseen[] = {"constructor", "destructor", "interrupt", "signal"};
    const CUnit *unit = reader->now.unit;
    const uint32_t at = c_offset_of(reader, reader->clang->getCursorLocation(attribute.expanded));
    declaration->never_returns |=
        attribute_is(reader, at, "noreturn") || c_word_is_at(unit, at, "_Noreturn");
    declaration->is_weak |= attribute_is(reader, at, "weak");
    for (size_t i = 0; i < COUNT_OF(unseen); i++)
        declaration->runs_unseen |= attribute_is(reader, at, unseen[i]);
    if (attribute_is(reader, at, "cleanup"))
        c_refuse(reader, c_node_new(reader, C_OPAQUE, attribute), "the cleanup attribute");
    const char *quote = attribute_is(reader, at, "alias") ? strchr(unit->text + at, '"') : NULL;
    if (quote) {
        declaration->is_address_taken = declaration->has_other_name = true;
        VECTOR_PUSH(reader->arena, reader->aliased,
                    arena_strndup(reader->arena, quote + 1, strcspn(quote + 1, "\"")));
    }
}

static void read_attributes(Reader *reader, CDeclaration *declaration, CursorList children)
{
    for (size_t i = 0; i < children.count; i++)
        if (children.items[i].expanded.kind >= CURSOR_FIRST_ATTRIBUTE)
            read_attribute(reader, declaration, children.items[i]);
}

static void read_prototype(Reader *reader, CDeclaration *function, Cursor cursor)
{
    const Libclang *clang = reader->clang;
    const char *type = libclang_string(
        clang, reader->now.scratch,
        clang->getTypeSpelling(clang->getCanonicalType(clang->getCursorType(cursor.expanded))));
    /* One that returns a pointer to such a function ends in the same way. */
    function->never_returns |= ends_with(type, ") __attribute__((noreturn))") &&
                               function->type->target && !c_is_function(function->type->target);
    read_attributes(reader, function, c_children_of(reader, cursor));
}

/* ---- Enumerations ---- */

static CNode *constant_node(Reader *reader, CNodeKind kind, const CDeclaration *enumerator)
{
    const CNode node = {.kind = kind,
                        .is_constant = true,
                        .has_names = kind != C_NUMBER,
                        .span = enumerator->span,
                        .type = enumerator->type};
    return arena_copy(reader->arena, &node, sizeof node);
}

/* After one with a written value, an enumerator is the one before it plus 1. */
static CNode *implied_value(Reader *reader, const CDeclaration *enumerator, CDeclaration *before,
                            int64_t value)
{
    CNode *number = constant_node(reader, C_NUMBER, enumerator);
    number->value = value;
    if (!before || !c_types_agree(before->type, enumerator->type))
        return number;
    CNode *sum = constant_node(reader, C_BINARY, enumerator);
    sum->op = C_ADD;
    sum->left = constant_node(reader, C_NAME, enumerator);
    sum->left->declaration = before;
    sum->right = number;
    number->value = 1;
    return sum;
}

static void read_enumeration(Reader *reader, Cursor enumeration)
{
    const Libclang *clang = reader->clang;
    const CursorList members = c_children_of(reader, enumeration);
    CDeclaration *before = NULL;
    for (size_t i = 0; i < members.count; i++) {
        const Cursor member = members.items[i];
        if (member.expanded.kind != CURSOR_ENUMERATOR)
            continue;
        if (keymap_get(&reader->now.declarations, key_of(reader, member.expanded)))
            return;
        const CType *type = c_type_of(reader, member.expanded);
        const int64_t value =
            type->is_signed ? clang->getEnumConstantDeclValue(member.expanded)
                            : (int64_t)clang->getEnumConstantDeclUnsignedValue(member.expanded);
        CDeclaration *enumerator = c_constant_named(
            reader, C_ENUMERATOR, c_spelling_of(reader, member.expanded), type, value);
        keymap_put(reader->now.scratch, &reader->now.declarations, key_of(reader, member.expanded),
                   enumerator);
        const CursorList parts = c_children_of(reader, member);
        const bool is_written = parts.count && c_is_expression(VECTOR_LAST(parts));
        if (!enumerator->initial) {
            enumerator->span = name_span(reader, member, enumerator->name);
            CNode *written = is_written ? c_read_expression(reader, VECTOR_LAST(parts)) : NULL;
            enumerator->initial =
                written && written->is_constant
                    ? written
                    : implied_value(reader, enumerator, written ? NULL : before, value);
        }
        before = is_written || before ? enumerator : NULL;
    }
}

/* ---- Functions and variables ---- */

static CDeclaration *first_sight(Reader *reader, Cursor cursor, const char *name)
{
    const int kind = cursor.expanded.kind;
    CDeclaration *made = c_declaration_new(
        reader,
        kind == CURSOR_FUNCTION                                              ? C_FUNCTION
        : kind == CURSOR_PARAMETER                                           ? C_PARAMETER
        : reader->clang->Cursor_hasVarDeclGlobalStorage(cursor.expanded) > 0 ? C_STATIC
                                                                             : C_LOCAL,
        name);
    made->type = c_type_of(reader, cursor.expanded);
    if (made->kind == C_PARAMETER)
        made->type = c_type_decayed(reader, made->type);
    made->is_in_system = c_is_in_system(reader, cursor) || starts_with(name, "__builtin_") ||
                         starts_with(name, "__sync_");
    made->span = made->is_in_system ? NOWHERE : name_span(reader, cursor, name);
    made->owner = made->kind == C_LOCAL || made->kind == C_PARAMETER ? reader->now.function : NULL;
    return made;
}

CDeclaration *c_declaration_of(Reader *reader, Cursor cursor)
{
    const Libclang *clang = reader->clang;
    const uint64_t key = key_of(reader, cursor.expanded);
    CDeclaration *found = keymap_get(&reader->now.declarations, key);
    if (found)
        return found;
    if (cursor.expanded.kind == CURSOR_ENUMERATOR) {
        if (!c_is_in_system(reader, cursor))
            read_enumeration(reader, (Cursor){clang->getCursorSemanticParent(cursor.written),
                                              clang->getCursorSemanticParent(cursor.expanded)});
        return keymap_get(&reader->now.declarations, key);
    }
    const char *name = c_spelling_of(reader, cursor.expanded);
    const bool is_external = clang->getCursorLinkage(cursor.expanded) == CX_LINKAGE_EXTERNAL;
    found = is_external ? keymap_get(&reader->externals, c_name_key(name)) : NULL;
    if (!found) {
        found = first_sight(reader, cursor, name);
        found->is_external = is_external;
        if (is_external)
            keymap_put(reader->arena, &reader->externals, c_name_key(name), found);
    } else if (found->type->kind != C_TYPE_ARRAY &&
               !c_types_agree(found->type, c_type_of(reader, cursor.expanded))) {
        /* Units that disagree on its type see different values in it. */
        found->is_address_taken |= found->kind != C_FUNCTION;
        found->is_cast = found->has_other_name = true;
    }
    keymap_put(reader->now.scratch, &reader->now.declarations, key, found);
    if (found->kind == C_FUNCTION)
        read_prototype(reader, found, cursor);
    return found;
}

static void report_second_definition(Reader *reader, const CDeclaration *first, Cursor cursor)
{
    report_error(reader->diagnostics, name_span(reader, cursor, first->name),
                 "'%s' is defined twice", first->name);
    report_note(reader->diagnostics, first->span, "the first definition is here");
}

static void take_definition(Reader *reader, CDeclaration *declaration, Cursor cursor)
{
    declaration->is_defined = true;
    declaration->is_in_system = false;
    declaration->unit = reader->now.unit;
    declaration->span = name_span(reader, cursor, declaration->name);
    declaration->type = c_type_of(reader, cursor.expanded);
}

/* Whether this definition is to be read: an inline or a weak one gives way to another. */
static bool claims_function(Reader *reader, CDeclaration *function, Cursor cursor,
                            CursorList children)
{
    CDeclaration own = {0};
    read_attributes(reader, &own, children);
    if (function->body && function->is_weak && !own.is_weak) {
        CDeclarationList *functions = &reader->program->functions;
        size_t kept = 0;
        for (size_t i = 0; i < functions->count; i++)
            if (functions->items[i] != function)
                functions->items[kept++] = functions->items[i];
        functions->count = kept;
        function->body = NULL;
        function->refusal = NULL;
        function->parameters.count = 0;
    }
    if (function->body && !own.is_weak && !function->is_inline &&
        !reader->clang->Cursor_isFunctionInlined(cursor.expanded))
        report_second_definition(reader, function, cursor);
    function->is_weak = own.is_weak && (!function->body || function->is_weak);
    return !function->body;
}

static void read_function(Reader *reader, Cursor cursor)
{
    const Libclang *clang = reader->clang;
    if (!clang->isCursorDefinition(cursor.expanded))
        return;
    const uint64_t name = c_name_key(c_spelling_of(reader, cursor.expanded));
    const CDeclaration *earlier = keymap_get(&reader->externals, name);
    const bool was_weak = earlier && earlier->body && earlier->is_weak;
    CDeclaration *function = c_declaration_of(reader, cursor);
    const CursorList children = c_children_of(reader, cursor);
    function->is_weak = was_weak;
    if (!children.count || VECTOR_LAST(children).expanded.kind != CURSOR_COMPOUND ||
        !claims_function(reader, function, cursor, children))
        return;
    take_definition(reader, function, cursor);
    read_attributes(reader, function, children);
    const CNode *whole = c_node_new(reader, C_OPAQUE, cursor);
    function->text = whole->span;
    function->start = whole->start;
    function->is_inline = clang->Cursor_isFunctionInlined(cursor.expanded);
    reader->now.function = function;
    for (int i = 0; i < clang->Cursor_getNumArguments(cursor.expanded); i++) {
        const Cursor parameter = {clang->Cursor_getArgument(cursor.written, (unsigned)i),
                                  clang->Cursor_getArgument(cursor.expanded, (unsigned)i)};
        VECTOR_PUSH(reader->arena, function->parameters, c_declaration_of(reader, parameter));
        CNode sizes = {0};
        c_read_lengths(reader, c_children_of(reader, parameter), &sizes, NULL);
        for (size_t j = 0; j < sizes.list.count; j++)
            if (sizes.list.items[j]->has_effects)
                c_refuse(reader, sizes.list.items[j], "a side effect in the type of a parameter");
    }
    function->body = c_read_statement(reader, VECTOR_LAST(children));
    reader->now.function = NULL;
    VECTOR_PUSH(reader->arena, reader->program->functions, function);
}

typedef struct {
    Reader *reader;
    int64_t length;
} Sizing;

static void note_sizing(void *context, CNode *node)
{
    const Sizing *sizing = context;
    if (node->kind == C_NAME)
        VECTOR_PUSH(sizing->reader->arena, sizing->reader->sizing,
                    (SizingConstant){node, sizing->length});
    c_visit_parts(node, note_sizing, context);
}

void c_read_lengths(Reader *reader, CursorList children, CNode *holder, CDeclaration *array)
{
    const Libclang *clang = reader->clang;
    const CUnit *unit = reader->now.unit;
    for (size_t i = 0; i < children.count; i++) {
        const Cursor child = children.items[i];
        const uint32_t start =
            c_is_expression(child)
                ? c_offset_of(reader, clang->getRangeStart(clang->getCursorExtent(child.expanded)))
                : 0;
        if (!start || unit->text[c_previous_character(unit, start)] != '[')
            continue;
        CNode *length = c_read_expression(reader, child);
        Sizing sizing = {reader, 0};
        if (!length->is_constant)
            VECTOR_PUSH(reader->arena, holder->list, length);
        else if (length->has_names && c_evaluate(reader, child, &sizing.length))
            note_sizing(&sizing, length);
        /* The outermost length comes last. */
        if (array && array->type->kind == C_TYPE_ARRAY)
            array->length = length->is_constant ? length : NULL;
    }
}

static void read_variable(Reader *reader, Cursor cursor, CNode *declarator)
{
    const Libclang *clang = reader->clang;
    CDeclaration *variable = declarator->declaration = c_declaration_of(reader, cursor);
    const Cursor initial = {clang->Cursor_getVarDeclInitializer(cursor.written),
                            clang->Cursor_getVarDeclInitializer(cursor.expanded)};
    const bool has_initial = !clang->Cursor_isNull(initial.expanded);
    const CursorList children = c_children_of(reader, cursor);
    read_attributes(reader, variable, children);
    if (!has_initial && clang->Cursor_hasVarDeclExternalStorage(cursor.expanded) > 0) {
        c_read_lengths(reader, children, declarator, variable);
        return;
    }
    if (has_initial && variable->initial && !variable->is_weak)
        report_second_definition(reader, variable, cursor);
    if (has_initial || !variable->is_defined)
        take_definition(reader, variable, cursor);
    variable->owner = reader->now.function;
    c_read_lengths(reader, children, declarator, variable);
    if (has_initial && !reader->now.differ)
        variable->initial = declarator->left = c_read_expression(reader, initial);
}

CNode *c_read_declaration(Reader *reader, Cursor cursor)
{
    const int kind = cursor.expanded.kind;
    if (kind == CURSOR_FUNCTION) {
        read_function(reader, cursor);
    } else if (kind == CURSOR_ENUM) {
        read_enumeration(reader, cursor);
    } else if (kind == CURSOR_STRUCT || kind == CURSOR_UNION) {
        const CursorList members = c_children_of(reader, cursor);
        for (size_t i = 0; i < members.count; i++)
            c_read_declaration(reader, members.items[i]);
    } else if (kind == CURSOR_VARIABLE || kind == CURSOR_TYPEDEF || kind == CURSOR_FIELD) {
        CNode *declarator = c_node_new(reader, C_DECLARATOR, cursor);
        if (kind == CURSOR_VARIABLE)
            read_variable(reader, cursor, declarator);
        else
            c_read_lengths(reader, c_children_of(reader, cursor), declarator, NULL);
        declarator->type = c_type_of(reader, cursor.expanded);
        return declarator->declaration || declarator->list.count ? c_node_finish(declarator) : NULL;
    }
    return NULL;
}
