/* Where macros are used, and which of them are named constants. */
#include "parser/c/reader.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *name;
    CXCursor definition;
    CXSourceLocation first; /* token of its replacement */
    const char *tokens;     /* of its replacement, run together */
    bool is_bracketed;      /* its last token closes its first */
} Macro;

/* A loop on `done == FALSE` has no formula in FALSE. */
static bool is_truth_value(const char *name)
{
    return strcasecmp(name, "true") == 0 || strcasecmp(name, "false") == 0;
}

static void describe_replacement(Reader *reader, Macro *macro, const CXToken *tokens,
                                 unsigned count)
{
    const Libclang *clang = reader->clang;
    Text text = text_new(reader->now.scratch);
    int depth = 0, outermost = 0;
    for (unsigned i = 1; i < count; i++) {
        const char *token = libclang_string(
            clang, text.arena, clang->getTokenSpelling(reader->now.written, tokens[i]));
        if (starts_with(token, "/*") || starts_with(token, "//"))
            continue;
        if (!text.length)
            macro->first = clang->getTokenLocation(reader->now.written, tokens[i]);
        outermost += depth == 0;
        depth += (*token == '(') - (*token == ')');
        text_add(&text, token);
    }
    macro->tokens = text.chars;
    macro->is_bracketed = text.chars[0] == '(' && outermost == 1;
}

static void note_definition(Reader *reader, CXCursor cursor)
{
    const Libclang *clang = reader->clang;
    if (clang->Cursor_isMacroFunctionLike(cursor))
        return;
    Macro *macro = ARENA_NEW(reader->now.scratch, Macro);
    macro->name = c_spelling_of(reader, cursor);
    macro->definition = cursor;
    CXToken *tokens = NULL;
    unsigned count = 0;
    clang->tokenize(reader->now.written, clang->getCursorExtent(cursor), &tokens, &count);
    describe_replacement(reader, macro, tokens, count);
    clang->disposeTokens(reader->now.written, tokens, count);
    if (*macro->tokens && !is_truth_value(macro->name))
        keymap_put(reader->now.scratch, &reader->now.macros, macro->first.int_data, macro);
}

static bool is_in_condition(Span span)
{
    uint32_t line = span_line(span);
    const char *text = span.source->text;
    while (line > 1 && span.source->line_starts[line - 1] > 1 &&
           text[span.source->line_starts[line - 1] - 2] == '\\')
        line--;
    const char *at = text + span.source->line_starts[line - 1];
    at += strspn(at, " \t");
    if (*at != '#')
        return false;
    at += 1 + strspn(at + 1, " \t");
    at += starts_with(at, "el") ? 2 : 0;
    if (!starts_with(at, "if") || isalpha((unsigned char)at[2]))
        return false;
    uint32_t before = span.start;
    while (before > 0 && strchr(" \t(", text[before - 1]))
        before--;
    return before < 7 || !starts_with(text + before - 7, "defined");
}

static void note_expansion(Reader *reader, CXCursor cursor)
{
    const Libclang *clang = reader->clang;
    const CXSourceRange range = clang->getCursorExtent(cursor);
    const Span span = c_span_of(reader, range);
    if (!span.source)
        return;
    const Span *kept = arena_copy(reader->now.scratch, &span, sizeof span);
    keymap_put(reader->now.scratch, &reader->now.expansions,
               c_place_key(reader, clang->getRangeStart(range)), kept);
    if (is_in_condition(span))
        keymap_put(reader->now.scratch, &reader->now.tested,
                   c_name_key(c_spelling_of(reader, cursor)), kept);
}

static int note_directive(CXCursor cursor, CXCursor parent, void *context)
{
    (void)parent;
    Reader *reader = context;
    if ((cursor.kind != CURSOR_MACRO_DEFINITION && cursor.kind != CURSOR_MACRO_EXPANSION) ||
        c_is_in_system(reader, (Cursor){cursor, cursor}))
        return CX_VISIT_NEXT;
    (cursor.kind == CURSOR_MACRO_DEFINITION ? note_definition : note_expansion)(reader, cursor);
    return CX_VISIT_NEXT;
}

/* Whether the text is an #ifndef that goes on to define the name that it tests. */
static bool is_guard(Span skipped)
{
    const char *text = skipped.source->text + skipped.start;
    if (!starts_with(text, "#ifndef "))
        return false;
    const char *name = text + strlen("#ifndef "), *next = name + strcspn(name, "\n");
    return starts_with(next, "\n#define ") &&
           strncmp(next + strlen("\n#define "), name, (size_t)(next - name)) == 0;
}

void c_read_directives(Reader *reader)
{
    const Libclang *clang = reader->clang;
    clang->visitChildren(clang->getTranslationUnitCursor(reader->now.written), note_directive,
                         reader);
    CXSourceRangeList *skipped = clang->getAllSkippedRanges(reader->now.written);
    for (unsigned i = 0; i < skipped->count; i++) {
        if (clang->Location_isInSystemHeader(clang->getRangeStart(skipped->ranges[i])))
            continue;
        const Span span = c_span_of(reader, skipped->ranges[i]);
        /* A guarded header is skipped whole when it is included again. */
        if (span.source && !is_guard(span))
            keymap_put(reader->now.scratch, &reader->now.skipped, c_comment_key(span),
                       arena_copy(reader->now.scratch, &span, sizeof span));
    }
    clang->disposeSourceRangeList(skipped);
}

CDeclaration *c_constant_named(Reader *reader, CDeclarationKind kind, const char *name,
                               const CType *type, int64_t value)
{
    const uint64_t key =
        hash_mix(c_name_key(name) + (uint64_t)value) + (uint64_t)type->size * 2 + type->is_signed;
    CDeclaration *constant = keymap_get(&reader->constants, key);
    if (!constant) {
        constant = c_declaration_new(reader, kind, name);
        constant->type = type;
        constant->is_defined = true;
        keymap_put(reader->arena, &reader->constants, key, constant);
    }
    return constant;
}

/* The node starts where the macro does. */
static bool is_all_of(const CUnit *unit, const CNode *node, Cursor cursor, const Macro *macro)
{
    if (macro->is_bracketed)
        return cursor.expanded.kind == CURSOR_PARENTHESES;
    const char *expected = macro->tokens;
    for (uint32_t at = node->start; at < node->end; at = c_next_token(unit, at + 1))
        if (unit->text[at] != *expected++)
            return false;
    return !*expected;
}

static void define_constant(Reader *reader, CDeclaration *constant, const Macro *macro, CNode *node)
{
    constant->initial = node;
    constant->span = c_span_of(reader, reader->clang->getCursorExtent(macro->definition));
    if (constant->span.source) {
        constant->text = (Span){constant->span.source, c_span_at(reader, macro->first).start,
                                constant->span.end};
        constant->span.end = constant->span.start + (uint32_t)strlen(macro->name);
    }
    const Span *tested = keymap_get(&reader->now.tested, c_name_key(macro->name));
    const CNode use = {.kind = C_NAME, .span = tested ? *tested : NOWHERE, .declaration = constant};
    if (tested)
        VECTOR_PUSH(reader->arena, reader->program->tested_constants,
                    arena_copy(reader->arena, &use, sizeof use));
}

CNode *c_as_macro(Reader *reader, CNode *node, Cursor cursor)
{
    const Libclang *clang = reader->clang;
    CXSourceLocation spelling;
    int64_t value = 0;
    if (!node->is_in_macro || !node->is_constant || !c_type_is_integer(node->type) ||
        !c_find_spelling(reader, clang->getRangeStart(clang->getCursorExtent(cursor.written)),
                         &spelling))
        return node;
    const Macro *macro = keymap_get(&reader->now.macros, spelling.int_data);
    if (!macro || !is_all_of(reader->now.unit, node, cursor, macro) ||
        !c_evaluate(reader, cursor, &value))
        return node;
    CDeclaration *constant = c_constant_named(reader, C_MACRO, macro->name, node->type, value);
    if (!constant->initial)
        define_constant(reader, constant, macro, node);
    const CNode name = {.kind = C_NAME,
                        .is_constant = true,
                        .has_names = true,
                        .is_in_macro = true,
                        .start = node->start,
                        .end = node->end,
                        .span = node->span,
                        .type = node->type,
                        .declaration = constant};
    return arena_copy(reader->arena, &name, sizeof name);
}
