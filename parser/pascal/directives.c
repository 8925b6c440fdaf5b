/* Compiler directives. Those that decide which text is read, or what it means, are obeyed as Free
 * Pascal 3.2.2 obeys them on Linux for x86-64; the others are comments. */
#include "parser/pascal/reader.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "parser/list.h"
#include "parser/pascal/grammar.tab.h"

typedef struct {
    Token *comment;
    Span rest; /* what follows the directive's name */
    bool tests_debugging;
} Directive;

static char peek(const Span *rest)
{
    return (char)(rest->start < rest->end ? rest->source->text[rest->start] : '\0');
}

static void skip_spaces(Span *rest)
{
    while (isspace((unsigned char)peek(rest)))
        rest->start++;
}

static const char *take_word(Reader *reader, Span *rest)
{
    skip_spaces(rest);
    Span word = *rest;
    while (isalnum((unsigned char)peek(rest)) || peek(rest) == '_')
        rest->start++;
    word.end = rest->start;
    return span_text(reader->scratch, word);
}

static Name *take_name(Reader *reader, Span *rest)
{
    return names_intern(&reader->names, take_word(reader, rest));
}

/* "+", "on" or nothing, against "-" or "off". */
static bool take_state(Reader *reader, Span *rest)
{
    skip_spaces(rest);
    return peek(rest) != '-' && strcasecmp(take_word(reader, rest), "off") != 0;
}

/* Reads a switch such as "B+". Returns its letter's index, or -1. */
static int take_switch(Span *rest, bool *is_on)
{
    skip_spaces(rest);
    const char *text = rest->source->text + rest->start;
    if (rest->end - rest->start < 2 || !isalpha((unsigned char)text[0]) || !strchr("+-", text[1]))
        return -1;
    rest->start += 2;
    *is_on = text[1] == '+';
    return toupper((unsigned char)text[0]) - 'A';
}

/* Obeys a list such as "R-,B+". Returns whether the directive is one. */
static bool set_switches(Reader *reader, Span rest)
{
    bool is_on = false;
    int letter = take_switch(&rest, &is_on);
    if (letter < 0)
        return false;
    do {
        if (letter >= 0)
            settings_set_switch(reader, (char)('A' + letter), is_on);
        while (peek(&rest) && peek(&rest) != ',')
            rest.start++;
        rest.start += peek(&rest) == ',';
        letter = take_switch(&rest, &is_on);
    } while (letter >= 0 || peek(&rest));
    return true;
}

/* A directive in a macro has no place of its own in the text. */
static void note_branch(Reader *reader, const Directive *directive, DirectiveOutcome kind)
{
    if (!VECTOR_LAST(reader->conditionals).is_reached || reader->input->macro_use.source)
        return;
    const DirectiveBranch branch = {directive->comment->span, kind, directive->tests_debugging};
    LIST_APPEND(reader->arena, reader->program->branches,
                arena_copy(reader->arena, &branch, sizeof branch));
}

static void open_conditional(Reader *reader, const Directive *directive, bool holds)
{
    const bool is_skipped = reader_is_skipping(reader);
    const Conditional conditional = {.directive = directive->comment->span,
                                     .is_active = holds && !is_skipped,
                                     .was_taken = holds || is_skipped,
                                     .is_reached = !is_skipped};
    VECTOR_PUSH(reader->scratch, reader->conditionals, conditional);
    note_branch(reader, directive, holds ? BRANCH_TAKEN : BRANCH_SKIPPED);
}

static void obey_ifdef(Reader *reader, Directive *directive)
{
    open_conditional(reader, directive, take_name(reader, &directive->rest)->is_defined);
}

static void obey_ifndef(Reader *reader, Directive *directive)
{
    open_conditional(reader, directive, !take_name(reader, &directive->rest)->is_defined);
}

static void obey_if(Reader *reader, Directive *directive)
{
    open_conditional(reader, directive,
                     !reader_is_skipping(reader) && condition_holds(reader, directive->rest));
}

static void obey_ifopt(Reader *reader, Directive *directive)
{
    bool is_on = false;
    int letter = take_switch(&directive->rest, &is_on);
    directive->tests_debugging = letter == 'D' - 'A';
    open_conditional(reader, directive, letter >= 0 && reader->switches.is_on[letter] == is_on);
}

static Conditional *innermost(Reader *reader, const Directive *directive)
{
    if (reader->conditionals.count > 0)
        return &VECTOR_LAST(reader->conditionals);
    reader_stop(reader, directive->comment->span, "no {$if} or {$ifdef} is open here");
    return NULL;
}

static void next_branch(Reader *reader, const Directive *directive, bool is_last)
{
    Conditional *open = innermost(reader, directive);
    if (!open)
        return;
    if (open->has_else)
        reader_stop(reader, directive->comment->span, "this conditional already has an {$else}");
    open->has_else = is_last;
    open->is_active = !open->was_taken && (is_last || condition_holds(reader, directive->rest));
    open->was_taken |= open->is_active;
    note_branch(reader, directive, open->is_active ? BRANCH_TAKEN : BRANCH_SKIPPED);
}

static void obey_else(Reader *reader, Directive *directive)
{
    next_branch(reader, directive, true);
}

static void obey_elseif(Reader *reader, Directive *directive)
{
    next_branch(reader, directive, false);
}

static void obey_endif(Reader *reader, Directive *directive)
{
    const Conditional *open = innermost(reader, directive);
    if (!open)
        return;
    if (open->was_taken && !open->has_else)
        note_branch(reader, directive, BRANCH_NO_ELSE);
    reader->conditionals.count--;
}

static void define(Reader *reader, Span rest, bool takes_value)
{
    Name *name = take_name(reader, &rest);
    name->is_defined = true;
    name->macro = NOWHERE;
    skip_spaces(&rest);
    if (takes_value && strncmp(rest.source->text + rest.start, ":=", 2) == 0)
        name->macro = (Span){rest.source, rest.start + 2, rest.end};
}

static void obey_define(Reader *reader, Directive *directive)
{
    define(reader, directive->rest, reader->has_macros);
}

static void obey_setc(Reader *reader, Directive *directive)
{
    define(reader, directive->rest, true);
}

static void obey_undef(Reader *reader, Directive *directive)
{
    Name *name = take_name(reader, &directive->rest);
    name->is_defined = false;
    name->macro = NOWHERE;
}

static void obey_macro(Reader *reader, Directive *directive)
{
    reader->has_macros = take_state(reader, &directive->rest);
}

static void obey_scopedenums(Reader *reader, Directive *directive)
{
    reader->has_scoped_enums = take_state(reader, &directive->rest);
}

/* A file name in quotes, or up to a space or one of `stops`. */
static const char *take_path(Reader *reader, Span *rest, const char *stops)
{
    skip_spaces(rest);
    if (peek(rest) == '\'' || peek(rest) == '"') {
        stops = "'\"";
        rest->start++;
    }
    Span path = *rest;
    while (peek(rest) && !strchr(stops, peek(rest)))
        rest->start++;
    path.end = rest->start;
    rest->start += peek(rest) != '\0';
    return span_text(reader->scratch, path);
}

static void obey_include(Reader *reader, Directive *directive)
{
    const char *file = take_path(reader, &directive->rest, " \t\n");
    Token *comment = directive->comment;
    if (!*file) /* the compiler passes over a bare {$i} */
        return;
    if (file[0] != '%') {
        input_include(reader, file, comment->span);
    } else if (strcasecmp(file, "%LINENUM%") == 0) {
        comment->kind = TOKEN_INTEGER;
        comment->value = span_line(comment->span);
    } else { /* the date, an environment variable or the like: only its type matters */
        comment->kind = TOKEN_STRING;
        comment->text = "";
    }
}

static void add_folders(Reader *reader, Directive *directive, SearchPath *path)
{
    while (peek(&directive->rest)) {
        const char *folder = take_path(reader, &directive->rest, "; \t\n");
        if (*folder)
            search_add_folder(reader->search, path,
                              source_folder(reader->scratch, reader->program->source), folder);
    }
}

static void obey_includepath(Reader *reader, Directive *directive)
{
    add_folders(reader, directive, &reader->include_path);
}

static void obey_unitpath(Reader *reader, Directive *directive)
{
    add_folders(reader, directive, &reader->units_read->path);
}

static void obey_mode(Reader *reader, Directive *directive)
{
    const char *word = take_word(reader, &directive->rest);
    if (!settings_set_mode(reader, word))
        report_warning(reader->diagnostics, directive->comment->span, "'%s' is not a known mode",
                       word);
}

static void obey_modeswitch(Reader *reader, Directive *directive)
{
    const char *word = take_word(reader, &directive->rest);
    settings_set_mode_switch(reader, word, take_state(reader, &directive->rest));
}

/* {$Z+} stands for enumerations of four bytes. */
static void obey_packenum(Reader *reader, Directive *directive)
{
    const char *size = take_word(reader, &directive->rest);
    settings_set_switch(reader, 'Z', strcmp(size, "1") != 0 && strcmp(size, "2") != 0);
}

static void obey_small_enums(Reader *reader, Directive *directive)
{
    (void)directive;
    settings_set_switch(reader, 'Z', false);
}

static void obey_large_enums(Reader *reader, Directive *directive)
{
    (void)directive;
    settings_set_switch(reader, 'Z', true);
}

static void obey_push(Reader *reader, Directive *directive)
{
    (void)directive;
    VECTOR_PUSH(reader->scratch, reader->saved_switches, reader->switches);
}

static void obey_pop(Reader *reader, Directive *directive)
{
    if (reader->saved_switches.count > 0)
        settings_restore(reader, VECTOR_POP(reader->saved_switches));
    else
        reader_stop(reader, directive->comment->span, "this {$pop} has no {$push}");
}

static void obey_error(Reader *reader, Directive *directive)
{
    reader_stop(reader, directive->comment->span, "the program stops its own compilation here");
}

static const struct {
    const char *name;
    void (*obey)(Reader *reader, Directive *directive);
    bool even_when_skipping;
} handlers[] = {
    {"ifdef", obey_ifdef, true},
    {"ifndef", obey_ifndef, true},
    {"if", obey_if, true},
    {"ifc", obey_if, true},
    {"ifopt", obey_ifopt, true},
    {"else", obey_else, true},
    {"elsec", obey_else, true},
    {"elseif", obey_elseif, true},
    {"elifc", obey_elseif, true},
    {"endif", obey_endif, true},
    {"ifend", obey_endif, true},
    {"endc", obey_endif, true},
    {"define", obey_define, false},
    {"setc", obey_setc, false},
    {"undef", obey_undef, false},
    {"macro", obey_macro, false},
    {"scopedenums", obey_scopedenums, false},
    {"i", obey_include, false},
    {"include", obey_include, false},
    {"includepath", obey_includepath, false},
    {"unitpath", obey_unitpath, false},
    {"mode", obey_mode, false},
    {"modeswitch", obey_modeswitch, false},
    {"packenum", obey_packenum, false},
    {"minenumsize", obey_packenum, false},
    {"z1", obey_small_enums, false},
    {"z2", obey_small_enums, false},
    {"z4", obey_large_enums, false},
    {"push", obey_push, false},
    {"pop", obey_pop, false},
    {"error", obey_error, false},
    {"fatal", obey_error, false},
    {"stop", obey_error, false},
};

bool directive_obey(Reader *reader, Token *comment)
{
    Directive directive = {.comment = comment, .rest = comment->inside};
    directive.rest.start++;
    const bool is_skipping = reader_is_skipping(reader);
    if (isspace((unsigned char)peek(&directive.rest)) ||
        (!is_skipping && set_switches(reader, directive.rest)))
        return false;
    const char *name = take_word(reader, &directive.rest);
    for (size_t i = 0; i < COUNT_OF(handlers); i++)
        if (strcasecmp(name, handlers[i].name) == 0 &&
            (!is_skipping || handlers[i].even_when_skipping))
            handlers[i].obey(reader, &directive);
    if (!is_skipping && settings_switch_named(name))
        settings_set_switch(reader, settings_switch_named(name),
                            take_state(reader, &directive.rest));
    return comment->kind != TOKEN_COMMENT;
}
