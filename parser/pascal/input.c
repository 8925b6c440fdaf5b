/* The stack of files and macros being read. Its tokens come out numbered, without comments and
 * without the parts that conditional directives leave out. */
#include "parser/pascal/reader.h"

#include "parser/list.h"
#include "parser/pascal/grammar.tab.h"
#include "parser/pascal/misspelling.h"

/* Includes and macros can double the text at each level, so their total is limited as well. */
enum { MOST_EXPANSIONS = 50000, MOST_EXPANDED_BYTES = 16 << 20 };

void reader_stop(Reader *reader, Span span, const char *format, ...)
{
    if (reader->has_stopped)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(reader->scratch, format, arguments);
    va_end(arguments);
    report_error(reader->diagnostics, span, "%s", message);
    reader->has_stopped = true;
}

void input_open(Reader *reader, Span text, Span macro_use)
{
    InputFrame *input = ARENA_NEW(reader->scratch, InputFrame);
    *input = (InputFrame){.reader = reader, .outer = reader->input, .macro_use = macro_use};
    input->depth = input->outer ? input->outer->depth + 1 : 0;
    scanner_open(input, text);
    reader->input = input;
}

static void input_close(Reader *reader)
{
    scanner_close(reader->input);
    reader->input = reader->input->outer;
}

void input_close_all(Reader *reader)
{
    while (reader->input)
        input_close(reader);
}

static bool may_expand(Reader *reader, Span at, size_t bytes)
{
    reader->expanded_bytes += bytes;
    if (reader->input->depth >= PARSER_MAX_INCLUDE_DEPTH)
        reader_stop(reader, at, "includes and macros are nested more than %d deep",
                    PARSER_MAX_INCLUDE_DEPTH);
    else if (++reader->expansions > MOST_EXPANSIONS)
        reader_stop(reader, at, "includes and macros are expanded more than %d times",
                    MOST_EXPANSIONS);
    else if (reader->expanded_bytes > MOST_EXPANDED_BYTES)
        reader_stop(reader, at, "includes and macros add more than %d MiB of text",
                    MOST_EXPANDED_BYTES >> 20);
    return !reader->has_stopped;
}

static const char *find_include(Reader *reader, const char *file, const Source *includer)
{
    FileSearch *search = reader->search;
    const char *home = source_folder(reader->scratch, reader->program->source);
    const char *path =
        search_folder(search, source_folder(reader->scratch, includer), file, SEEK_INCLUDE);
    path = path ? path : search_path(search, &reader->include_path, file, SEEK_INCLUDE);
    path = path ? path : search_folder(search, home, file, SEEK_INCLUDE);
    return path ? path : search_path(search, &search->given, file, SEEK_INCLUDE);
}

void input_include(Reader *reader, const char *file, Span directive)
{
    const char *path = find_include(reader, file, directive.source);
    if (search_is_exhausted(reader->search)) {
        reader_stop(reader, directive, "files are sought in folders more than %d times",
                    SEARCH_MOST_TRIES);
        return;
    }
    if (!path) {
        reader_stop(reader, directive, "cannot find the include file '%s'%s", file,
                    reader->options.is_confined
                        ? " within the source's folder or those of -I, as --confine demands"
                        : "; -I names a folder to search");
        return;
    }
    const Source *source = source_read(reader->arena, path, reader->diagnostics);
    if (!source) {
        reader_stop(reader, directive, "cannot include '%s'", file);
        return;
    }
    if (!may_expand(reader, directive, source->length))
        return;
    Include *include = ARENA_NEW(reader->arena, Include);
    *include = (Include){directive, source};
    LIST_APPEND(reader->arena, reader->program->includes, include);
    keymap_put(reader->scratch, &reader->includes, (uintptr_t)source, include);
    input_open(reader, (Span){source, 0, source->length}, NOWHERE);
}

/* The directive that brought a span's file in; nowhere for the main file. */
static Span including_span(const Reader *reader, Span span)
{
    const Include *include = keymap_get(&reader->includes, (uintptr_t)span.source);
    return include ? include->directive : NOWHERE;
}

Span span_across_files(const Reader *reader, Span first, Span last)
{
    for (Span start = first; start.source; start = including_span(reader, start))
        for (Span end = last; end.source; end = including_span(reader, end))
            if (start.source == end.source)
                return (Span){start.source, start.start, end.end};
    return first;
}

/* Returns whether the end of the input is the end of the whole text. */
static bool finish_input(Reader *reader)
{
    if (reader->input->outer) {
        input_close(reader);
        return false;
    }
    if (reader->conditionals.count > 0)
        reader_stop(reader, VECTOR_LAST(reader->conditionals).directive,
                    "this directive has no {$endif}");
    return true;
}

/* Returns whether a token is for the grammar, after dealing with it if it is not. */
static bool passes(Reader *reader, Token *token)
{
    if (token->kind == TOKEN_YYEOF)
        return finish_input(reader);
    if (token->kind == TOKEN_COMMENT && token->inside.source->text[token->inside.start] == '$')
        return directive_obey(reader, token);
    if (reader_is_skipping(reader))
        return false;
    if (token->kind == TOKEN_COMMENT || token->kind == TOKEN_LINE_COMMENT) {
        comment_read(reader, token);
        return false;
    }
    if (!reader->has_macros || !token->name || !token->name->macro.source)
        return true;
    Span body = token->name->macro;
    if (may_expand(reader, token->span, body.end - body.start))
        input_open(reader, body, token->span);
    return false;
}

void input_next(Reader *reader, Token *token)
{
    do {
        if (reader->has_stopped || reader->is_finished) {
            *token = (Token){.kind = TOKEN_YYEOF, .span = reader->input->token};
            break;
        }
        scanner_next(reader->input, token);
        if (reader->input->macro_use.source)
            token->span = reader->input->macro_use;
    } while (!passes(reader, token));
    settings_note_token(reader, token);
    token->ordinal = reader->token_count++;
    if (reader->trial)
        trial_see_token(reader, token);
    token->full_boolean = reader->switches.is_on['B' - 'A'];
    token->checks_assertions = reader->switches.is_on['C' - 'A'];
}
