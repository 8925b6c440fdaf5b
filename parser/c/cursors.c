/* Walking libclang's two trees in step, and finding places in the two texts. */
#include "parser/c/reader.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* ---- Cursors ---- */

static int gather(CXCursor cursor, CXCursor parent, void *context)
{
    (void)parent;
    Reader *reader = context;
    if ((cursor.kind < CURSOR_FIRST_DIRECTIVE || cursor.kind > CURSOR_LAST_DIRECTIVE) &&
        (cursor.kind != CURSOR_VARIABLE || cursor.data[0] != reader->now.probe))
        VECTOR_PUSH(reader->now.scratch, reader->now.children, cursor);
    return CX_VISIT_NEXT;
}

CursorList c_children_of(Reader *reader, Cursor parent)
{
    reader->now.children.count = 0;
    reader->clang->visitChildren(parent.written, gather, reader);
    const size_t count = reader->now.children.count;
    reader->clang->visitChildren(parent.expanded, gather, reader);
    const CXCursor *both = reader->now.children.items;
    reader->now.differ |= reader->now.children.count != 2 * count;
    CursorList children = {ARENA_ARRAY(reader->now.scratch, Cursor, count), count, count};
    for (size_t i = 0; i < count && !reader->now.differ; i++) {
        children.items[i] = (Cursor){both[i], both[count + i]};
        reader->now.differ |= both[i].kind != both[count + i].kind;
    }
    return reader->now.differ ? (CursorList){0} : children;
}

bool c_is_expression(Cursor cursor)
{
    return cursor.expanded.kind >= CURSOR_UNEXPOSED_EXPRESSION &&
           cursor.expanded.kind < CURSOR_UNEXPOSED_STATEMENT;
}

char *c_spelling_of(Reader *reader, CXCursor cursor)
{
    return libclang_string(reader->clang, reader->arena, reader->clang->getCursorSpelling(cursor));
}

bool c_is_in_system(const Reader *reader, Cursor cursor)
{
    return reader->clang->Location_isInSystemHeader(
        reader->clang->getCursorLocation(cursor.written));
}

bool c_evaluate(const Reader *reader, Cursor cursor, int64_t *value)
{
    const Libclang *clang = reader->clang;
    CXEvalResult result = clang->Cursor_Evaluate(cursor.expanded);
    if (!result)
        return false;
    const bool is_integer = clang->EvalResult_getKind(result) == CX_EVALUATED_INTEGER;
    if (is_integer)
        *value = clang->EvalResult_getAsLongLong(result);
    clang->EvalResult_dispose(result);
    return is_integer;
}

uint64_t c_name_key(const char *name)
{
    uint64_t key = 0;
    for (; *name; name++)
        key = hash_mix(key + (unsigned char)*name);
    return key;
}

/* ---- Places in the user's files ---- */

typedef struct {
    uint32_t number;
    bool is_loaded;
    const Source *source;
    const char *bytes; /* as clang has them, if they are not the source's text */
} File;

static File *file_of(Reader *reader, CXFile handle)
{
    File *file = keymap_get(&reader->now.files, (uintptr_t)handle);
    if (!file) {
        file = ARENA_NEW(reader->now.scratch, File);
        file->number = (uint32_t)reader->now.file_count++;
        keymap_put(reader->now.scratch, &reader->now.files, (uintptr_t)handle, file);
    }
    return file;
}

/* A header has one Source, however many units include it and under whatever names. */
static const Source *source_of(Reader *reader, CXFile handle)
{
    const Libclang *clang = reader->clang;
    if (handle == clang->getFile(reader->now.written, reader->now.unit->path))
        return reader->now.unit->source;
    const char *path = libclang_string(clang, reader->arena, clang->getFileName(handle));
    char resolved[PATH_MAX];
    const uint64_t key = c_name_key(realpath(path, resolved) ? resolved : path);
    const Source *source = keymap_get(&reader->sources, key);
    if (!source) {
        const bool is_here = starts_with(path, "./") && path[2] != '-' && path[2] != '/';
        source = source_read(reader->arena, path + (is_here ? 2 : 0), reader->diagnostics);
        keymap_put(reader->arena, &reader->sources, key, source);
    }
    return source;
}

static const File *loaded_file(Reader *reader, CXFile handle)
{
    File *file = file_of(reader, handle);
    if (file->is_loaded || !handle)
        return file;
    file->is_loaded = true;
    file->source = source_of(reader, handle);
    if (!file->source)
        return file;
    size_t size = 0;
    const char *bytes = reader->clang->getFileContents(reader->now.written, handle, &size);
    if (bytes && (size != file->source->length || memcmp(bytes, file->source->text, size) != 0))
        file->bytes = bytes;
    VECTOR_PUSH(reader->now.scratch, reader->now.sources, file->source);
    return file;
}

/* Line ends, a byte-order mark or a code page have made the source's offsets differ from clang's.
 */
static uint32_t decoded_offset(const Reader *reader, const File *file, CXSourceLocation location)
{
    unsigned line = 0, column = 0, offset = 0;
    reader->clang->getFileLocation(location, NULL, &line, &column, &offset);
    const Source *source = file->source;
    if (!line || !column || line > source->line_count)
        return source->length;
    const Span whole = source_line(source, line);
    uint32_t at = whole.start, bytes = column - 1;
    if (line == 1 && source->encoding == ENCODING_UTF8_MARKED)
        bytes = bytes > 3 ? bytes - 3 : 0;
    for (; bytes && at < whole.end; bytes--)
        do
            at++;
        while (source->encoding == ENCODING_EIGHT_BIT && (source->text[at] & 0xC0) == 0x80);
    return at;
}

uint32_t c_offset_of(const Reader *reader, CXSourceLocation location)
{
    unsigned offset = 0;
    reader->clang->getFileLocation(location, NULL, NULL, NULL, &offset);
    return offset;
}

Span c_span_at(Reader *reader, CXSourceLocation location)
{
    CXFile handle = NULL;
    unsigned offset = 0;
    reader->clang->getFileLocation(location, &handle, NULL, NULL, &offset);
    const File *file = loaded_file(reader, handle);
    if (!file->source)
        return NOWHERE;
    offset = file->bytes ? decoded_offset(reader, file, location) : offset;
    offset = offset < file->source->length ? offset : file->source->length;
    return (Span){file->source, offset, offset};
}

Span c_span_of(Reader *reader, CXSourceRange range)
{
    Span span = c_span_at(reader, reader->clang->getRangeStart(range));
    const Span end = c_span_at(reader, reader->clang->getRangeEnd(range));
    if (end.source == span.source && end.start > span.start)
        span.end = end.start;
    return span;
}

uint64_t c_place_key(Reader *reader, CXSourceLocation location)
{
    CXFile handle = NULL;
    unsigned offset = 0;
    reader->clang->getFileLocation(location, &handle, NULL, NULL, &offset);
    return key_of_pair(file_of(reader, handle)->number, offset);
}

/* Version 14 has no call for this, but its lexer works on spellings. */
bool c_find_spelling(const Reader *reader, CXSourceLocation location, CXSourceLocation *spelling)
{
    const Libclang *clang = reader->clang;
    CXToken *tokens = NULL;
    unsigned count = 0;
    clang->tokenize(reader->now.written, clang->getRange(location, location), &tokens, &count);
    if (count)
        *spelling = clang->getTokenLocation(reader->now.written, tokens[0]);
    clang->disposeTokens(reader->now.written, tokens, count);
    return count > 0;
}

/* ---- Nodes ---- */

CNode *c_node_new(Reader *reader, CNodeKind kind, Cursor cursor)
{
    const Libclang *clang = reader->clang;
    const CXSourceRange written = clang->getCursorExtent(cursor.written);
    const CXSourceRange expanded = clang->getCursorExtent(cursor.expanded);
    CNode *node = ARENA_NEW(reader->arena, CNode);
    node->kind = kind;
    node->start = c_offset_of(reader, clang->getRangeStart(expanded));
    node->end = c_offset_of(reader, clang->getRangeEnd(expanded));
    node->span = c_span_of(reader, written);
    const Span *use =
        keymap_get(&reader->now.expansions, c_place_key(reader, clang->getRangeStart(written)));
    node->is_in_macro = use != NULL;
    if (use && use->end > node->span.end)
        node->span.end = use->end;
    return node;
}

static void inherit(void *context, CNode *part)
{
    CNode *node = context;
    node->has_effects |= part->has_effects;
    node->has_call |= part->has_call;
    node->has_names |= part->has_names;
    if (part->span.source == node->span.source && part->span.end > node->span.end)
        node->span.end = part->span.end;
}

CNode *c_node_finish(CNode *node)
{
    c_visit_parts(node, inherit, node);
    node->has_names &= node->is_constant;
    return node;
}

void c_note_spelling(Reader *reader, CNode *node, Cursor cursor)
{
    const Libclang *clang = reader->clang;
    CXSourceLocation spelling;
    if (!node->is_in_macro ||
        !c_find_spelling(reader, clang->getRangeStart(clang->getCursorExtent(cursor.written)),
                         &spelling) ||
        clang->Location_isInSystemHeader(spelling))
        return;
    const Span span = c_span_at(reader, spelling);
    node->spelling = span.source ? arena_copy(reader->arena, &span, sizeof span) : NULL;
}

void c_refuse(Reader *reader, const CNode *node, const char *what)
{
    CDeclaration *function = reader->now.function;
    if (function && !function->refusal) {
        function->refusal = what;
        function->refusal_span = node->span;
    }
}

/* ---- The preprocessed text, in which only line markers and pragmas come between tokens ---- */

uint32_t c_next_token(const CUnit *unit, uint32_t offset)
{
    const char *text = unit->text;
    while (offset < unit->length && (isspace((unsigned char)text[offset]) || text[offset] == '#'))
        offset += text[offset] == '#' ? (uint32_t)strcspn(text + offset, "\n") : 1;
    return offset;
}

uint32_t c_previous_character(const CUnit *unit, uint32_t offset)
{
    const char *text = unit->text;
    while (offset > 0 && isspace((unsigned char)text[--offset])) {
        if (text[offset] != '\n')
            continue;
        uint32_t line = offset;
        while (line > 0 && text[line - 1] != '\n')
            line--;
        offset = text[line + strspn(text + line, " ")] == '#' ? line : offset;
    }
    return offset;
}

bool c_word_is_at(const CUnit *unit, uint32_t offset, const char *word)
{
    const char *at = unit->text + offset;
    if (!starts_with(at, word))
        return false;
    const char after = at[strlen(word)];
    return !isalnum((unsigned char)after) && after != '_';
}
