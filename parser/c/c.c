/* From files to the program: preprocessing, the two parses, and clang's errors. */
#include "parser/c/flags.h"
#include "parser/c/reader.h"
#include "support/files.h"
#include "support/nearest.h"
#include "support/process.h"

#include <string.h>
#include <sys/stat.h>

enum { SECONDS_TO_PREPROCESS = 60 };

/* Parsed after the preprocessed text, to learn the target's widths. */
static const char PROBE[] = "\nint *timeformula_probe_;\n";

static void add_words(Arena *arena, WordList *list, WordList words)
{
    for (size_t i = 0; i < words.count; i++)
        VECTOR_PUSH(arena, *list, words.items[i]);
}

/* What newer versions refuse of old C, such as a call with no declaration, is among the warnings.
 */
static WordList arguments_with(Arena *arena, const char *first, WordList flags)
{
    WordList arguments = {0};
    VECTOR_PUSH(arena, arguments, first);
    VECTOR_PUSH(arena, arguments, "-xc");
    VECTOR_PUSH(arena, arguments, "-Wno-everything");
    add_words(arena, &arguments, flags);
    return arguments;
}

/* ---- Preprocessing ---- */

/* The bytes of the character, if it is one of Unicode's that clang takes for a space; else 0. */
static size_t wide_space_at(const char *at)
{
    static const char *const spaces[] = {"\xC2\x85", "\u00A0", "\u1680", "\u180E", "\u2028",
                                         "\u2029",   "\u202F", "\u205F", "\u3000"};
    for (size_t i = 0; i < COUNT_OF(spaces); i++)
        if (starts_with(at, spaces[i]))
            return strlen(spaces[i]);
    return starts_with(at, "\xE2\x80") && at[2] && (unsigned char)at[2] <= 0x8A ? 3 : 0;
}

/* Operators are read from the text, so outside its literals all spaces must be plain. */
static void blank_wide_spaces(char *at)
{
    for (char quote = '\0'; *at; at++) {
        if (quote && *at == '\\' && at[1])
            at++;
        else if (quote ? *at == quote || *at == '\n' : *at == '"' || *at == '\'')
            quote = (char)(quote ? '\0' : *at);
        else if (!quote && (unsigned char)*at > 0x7F)
            memset(at, ' ', wide_space_at(at));
    }
}

static ProcessResult run_preprocessor(const CUnit *unit, WordList more_flags, Text *text,
                                      Text *errors)
{
    WordList arguments = arguments_with(text->arena, unit->clang, unit->clang_flags);
    add_words(text->arena, &arguments, more_flags);
    VECTOR_PUSH(text->arena, arguments, "-fno-crash-diagnostics");
    VECTOR_PUSH(text->arena, arguments, "-E");
    VECTOR_PUSH(text->arena, arguments, unit->path);
    VECTOR_PUSH(text->arena, arguments, NULL);
    const ProcessResult result = process_run(&(Process){.arguments = arguments.items,
                                                        .output = text,
                                                        .errors = errors,
                                                        .timeout = SECONDS_TO_PREPROCESS,
                                                        .capture_limit = SOURCE_SIZE_LIMIT});
    blank_wide_spaces(text->chars);
    return result;
}

static void report_failure(const CUnit *unit, ProcessResult result, const Text *errors,
                           Diagnostics *diagnostics)
{
    const char *message = strstr(errors->chars, "error: ");
    message = message ? message + strlen("error: ") : process_describe(errors->arena, result);
    report_error(diagnostics, NOWHERE, "%s cannot preprocess %s: %.*s", unit->clang,
                 unit->source->name, (int)strcspn(message, "\n"), message);
}

bool c_preprocess(const CUnit *unit, WordList more_flags, Text *text, Diagnostics *diagnostics)
{
    Text errors = text_new(text->arena);
    const ProcessResult result = run_preprocessor(unit, more_flags, text, &errors);
    if (!process_succeeded(result))
        report_failure(unit, result, &errors, diagnostics);
    return process_succeeded(result);
}

/* gcc has -m flags that clang lacks. Says whether any was dropped. */
static bool drop_unknown_flags(Reader *reader, CUnit *unit, const char *errors)
{
    WordList *flags = &unit->clang_flags;
    const size_t count = flags->count;
    flags->count = 0;
    for (size_t i = 0; i < count; i++) {
        const char *flag = flags->items[i];
        if (starts_with(flag, "-m") &&
            (strstr(errors, arena_printf(reader->arena, "unknown argument: '%s'", flag)) ||
             strstr(errors, arena_printf(reader->arena, "unknown argument '%s'", flag))))
            report_warning(reader->diagnostics, NOWHERE,
                           "clang does not know %s, so %s is read without it", flag,
                           unit->source->name);
        else
            flags->items[flags->count++] = flag;
    }
    return flags->count < count;
}

/* Clang reads the file itself if it can, and else a copy of our text. */
static bool choose_path(Reader *reader, CUnit *unit)
{
    const Source *source = unit->source;
    Text bytes = text_new(reader->now.scratch);
    struct stat status;
    if (source->path && stat(source->path, &status) == 0 && S_ISREG(status.st_mode) &&
        file_read(source->path, SOURCE_SIZE_LIMIT, &bytes) && strlen(bytes.chars) == bytes.length &&
        !strchr(bytes.chars, '\x1A') && !strstr(bytes.chars, "\r\r\n")) {
        const bool looks_like_flag = source->path[0] == '-' || source->path[0] == '@';
        unit->path = arena_printf(reader->arena, "%s%s", looks_like_flag ? "./" : "", source->path);
        return true;
    }
    const char *folder = folder_make_temporary(reader->arena, reader->diagnostics);
    if (!folder)
        return false;
    unit->path = arena_printf(reader->arena, "%s/input.c", folder);
    const char *home[] = {"-iquote", path_folder(reader->arena, source->path ? source->path : "")};
    add_words(reader->arena, &unit->flags, (WordList){home, COUNT_OF(home), 0});
    add_words(reader->arena, &unit->clang_flags, (WordList){home, COUNT_OF(home), 0});
    return file_write(unit->path, source->text, source->length, reader->diagnostics);
}

/* ---- Parsing ---- */

static CXTranslationUnit parse(Reader *reader, CXIndex index, WordList flags, CXUnsavedFile *text)
{
    const Libclang *clang = reader->clang;
    Arena *scratch = reader->now.scratch;
    WordList arguments =
        arguments_with(scratch, arena_printf(scratch, "-resource-dir=%s", clang->resources), flags);
    VECTOR_PUSH(scratch, arguments, "-fno-spell-checking");
    /* For some targets, such as the AVR, libclang does not look for its own headers there. */
    VECTOR_PUSH(scratch, arguments,
                arena_printf(scratch, "-idirafter%s/include", clang->resources));
    if (text)
        VECTOR_PUSH(scratch, arguments, "-undef");
    return clang->parseTranslationUnit(index, text ? text->name : reader->now.unit->path,
                                       arguments.items, (int)arguments.count, text, text != NULL,
                                       text ? 0 : CX_RECORD_MACROS);
}

/* clang takes `whle (x) y;` for a call that lacks its semicolon, and `retrun;` for a variable. */
static void hint_at_keyword(Reader *reader, Span error, const char *message)
{
    static const char *const keywords[] = {"while",    "for",  "else", "switch", "return", "break",
                                           "continue", "goto", "case", "do",     "if"};
    if (!error.source)
        return;
    const char *text = error.source->text, *after = text + error.start;
    const bool goes_on =
        !strchr("\r\n}", after[strspn(after, " \t")]) || after[strspn(after, " \t\r\n")] == '{';
    if (!starts_with(message, "use of undeclared") &&
        !(starts_with(message, "expected ';'") && goes_on))
        return;
    uint32_t start = error.start;
    for (int depth = 0;
         start && text[start - 1] != '\n' && (depth || !strchr(";{}", text[start - 1])); start--)
        depth += (text[start - 1] == ')') - (text[start - 1] == '(');
    start += (uint32_t)strspn(text + start, " \t");
    const uint32_t length = (uint32_t)strspn(text + start, "abcdefghijklmnopqrstuvwxyz");
    Nearest nearest = nearest_to(arena_strndup(reader->now.scratch, text + start, length));
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        nearest_offer(&nearest, keywords[i]);
    const char *rest = text + start + length;
    if (nearest.best && nearest.distance == 1 && length > 2 && strchr(" \t\r\n(;{", *rest) &&
        rest[strspn(rest, " \t")] != '=' && (*message == 'e' || start == error.start))
        report_note(reader->diagnostics, (Span){error.source, start, start + length},
                    "did you mean '%s'?", nearest.best);
}

/* Says whether there were any. Those of the preprocessed text have no place for the user. */
static bool report_errors(Reader *reader, CXTranslationUnit parsed)
{
    const Libclang *clang = reader->clang;
    bool found = false;
    for (unsigned i = 0; i < clang->getNumDiagnostics(parsed); i++) {
        CXDiagnostic diagnostic = clang->getDiagnostic(parsed, i);
        const char *message =
            libclang_string(clang, reader->now.scratch, clang->getDiagnosticSpelling(diagnostic));
        if (clang->getDiagnosticSeverity(diagnostic) >= CX_SEVERITY_ERROR &&
            !starts_with(message, "too many errors")) {
            const Span span = parsed == reader->now.written
                                  ? c_span_at(reader, clang->getDiagnosticLocation(diagnostic))
                                  : NOWHERE;
            report_error(reader->diagnostics, span, "%s",
                         encoding_repair(reader->now.scratch, message));
            hint_at_keyword(reader, span, message);
            if (ends_with(message, "' file not found"))
                report_note(reader->diagnostics, NOWHERE,
                            "name its folder with -I, or that of compile_commands.json with -p");
            found = true;
        }
        clang->disposeDiagnostic(diagnostic);
    }
    return found;
}

static bool parse_twice(Reader *reader, CXIndex index, CUnit *unit)
{
    Text text = text_new(reader->arena), errors = text_new(reader->now.scratch);
    ProcessResult result = run_preprocessor(unit, (WordList){0}, &text, &errors);
    if (!process_succeeded(result) && drop_unknown_flags(reader, unit, errors.chars)) {
        text_truncate(&text, 0);
        text_truncate(&errors, 0);
        result = run_preprocessor(unit, (WordList){0}, &text, &errors);
    }
    /* What hangs or crashes clang would do so to us. */
    if (result.outcome == PROCESS_EXITED && result.code <= 1 && text.length < SOURCE_SIZE_LIMIT &&
        !strstr(errors.chars, "Stack dump"))
        reader->now.written = parse(reader, index, unit->clang_flags, NULL);
    if (reader->now.written && report_errors(reader, reader->now.written))
        return false;
    if (!reader->now.written || !process_succeeded(result)) {
        report_failure(unit, result, &errors, reader->diagnostics);
        return false;
    }
    unit->length = (uint32_t)text.length;
    text_add(&text, PROBE);
    reader->now.expanded =
        parse(reader, index, flags_after_preprocessing(reader->now.scratch, unit->clang_flags),
              &(CXUnsavedFile){"preprocessed.c", text.chars, text.length});
    text_truncate(&text, unit->length);
    unit->text = text.chars;
    reader->now.differ = !reader->now.expanded;
    return reader->now.expanded && !report_errors(reader, reader->now.expanded);
}

static int read_probe(CXCursor cursor, CXCursor parent, void *context)
{
    (void)parent;
    Reader *reader = context;
    if (cursor.kind == CURSOR_VARIABLE &&
        c_offset_of(reader, reader->clang->getCursorLocation(cursor)) > reader->now.unit->length) {
        reader->now.probe = cursor.data[0];
        reader->program->pointer_size = c_type_of(reader, cursor)->size;
        reader->program->int_type = c_type_of(reader, cursor)->target;
    }
    return CX_VISIT_NEXT;
}

static void read_tree(Reader *reader)
{
    const Libclang *clang = reader->clang;
    const Cursor top = {clang->getTranslationUnitCursor(reader->now.written),
                        clang->getTranslationUnitCursor(reader->now.expanded)};
    clang->visitChildren(top.expanded, read_probe, reader);
    c_read_directives(reader);
    const CursorList declarations = c_children_of(reader, top);
    for (size_t i = 0; i < declarations.count && !reader->now.differ; i++)
        if (!c_is_in_system(reader, declarations.items[i]))
            c_read_declaration(reader, declarations.items[i]);
    if (reader->now.differ)
        return;
    c_read_comments(reader);
    c_place_annotations(reader);
}

static void read_unit(Reader *reader, CXIndex index, const Source *source, ReadOptions options)
{
    CUnit *unit = ARENA_NEW(reader->arena, CUnit);
    *unit = (CUnit){.source = source, .clang = reader->clang->program};
    VECTOR_PUSH(reader->arena, reader->program->units, unit);
    reader->now = (struct UnitState){.scratch = arena_new(), .unit = unit};
    if (flags_choose(reader->arena, unit, options, reader->diagnostics) &&
        choose_path(reader, unit) && parse_twice(reader, index, unit))
        read_tree(reader);
    if (reader->now.differ)
        report_error(reader->diagnostics, NOWHERE,
                     "libclang does not read %s as it reads the output of '%s -E'", source->name,
                     unit->clang);
    for (size_t i = 0; i < unit->clang_flags.count; i++)
        reader->program->signed_overflow_wraps |=
            strcmp(unit->clang_flags.items[i], "-fwrapv") == 0;
    reader->clang->disposeTranslationUnit(reader->now.written);
    reader->clang->disposeTranslationUnit(reader->now.expanded);
    arena_free(reader->now.scratch);
}

/* ---- The whole program ---- */

static void link_program(Reader *reader)
{
    CProgram *program = reader->program;
    c_note_uses(reader->arena, program);
    for (size_t i = 0; i < reader->aliased.count; i++)
        for (size_t j = 0; j < program->declarations.count; j++) {
            CDeclaration *declaration = program->declarations.items[j];
            if (strcmp(declaration->name, reader->aliased.items[i]) == 0)
                declaration->is_address_taken = declaration->has_other_name = true;
        }
    KeyMap listed = {0};
    for (size_t i = 0; i < reader->sizing.count; i++) {
        const SizingConstant use = reader->sizing.items[i];
        if (keymap_get(&reader->measured_lengths, (uint64_t)use.length) &&
            !keymap_get(&listed, use.name->declaration->id)) {
            keymap_put(reader->arena, &listed, use.name->declaration->id, use.name);
            VECTOR_PUSH(reader->arena, program->sizing_constants, use.name);
        }
    }
}

static bool is_read_already(const CProgram *program, const char *path)
{
    for (size_t i = 0; i < program->units.count; i++) {
        const char *earlier = program->units.items[i]->source->path;
        if (earlier && file_is_same(earlier, path))
            return true;
    }
    return false;
}

const CProgram *c_parse(Arena *arena, const Source *source, ReadOptions options,
                        Diagnostics *diagnostics)
{
    if (options.is_confined) {
        report_error(diagnostics, NOWHERE,
                     "--confine cannot be kept for C: clang opens whatever %s includes",
                     source->name);
        return NULL;
    }
    const size_t earlier_errors = diagnostics->errors;
    Reader reader = {.arena = arena,
                     .diagnostics = diagnostics,
                     .clang = libclang_load(arena, diagnostics),
                     .program = ARENA_NEW(arena, CProgram)};
    if (!reader.clang)
        return NULL;
    CXIndex index = reader.clang->createIndex(0, 0);
    reader.clang->toggleCrashRecovery(0); /* its signal handlers would replace ours */
    read_unit(&reader, index, source, options);
    for (size_t i = 0; i < options.more_file_count; i++) {
        if (is_read_already(reader.program, options.more_files[i]))
            continue;
        const Source *other = source_read(arena, options.more_files[i], diagnostics);
        if (other)
            read_unit(&reader, index, other, options);
    }
    reader.clang->disposeIndex(index);
    if (diagnostics->errors > earlier_errors)
        return NULL;
    link_program(&reader);
    return reader.program;
}
