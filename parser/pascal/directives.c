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

static const char predefined_symbols[] =
    "FPC VER3 VER3_2 VER3_2_2 LINUX UNIX HASUNIX CONSOLE CPU64 CPUX86_64 CPUAMD64 CPUX64 "
    "ENDIAN_LITTLE FPC_LITTLE_ENDIAN FPC_HAS_TYPE_SINGLE FPC_HAS_TYPE_DOUBLE FPC_HAS_TYPE_EXTENDED "
    "FPC_HAS_CPSTRING FPC_HAS_UNICODESTRING FPC_HAS_CONSTREF FPC_HAS_RESSTRINITS "
    "FPC_HAS_OPERATOR_ENUMERATOR FPC_WIDESTRING_EQUAL_UNICODESTRING FPC_HAS_FEATURE_SUPPORT "
    "FPC_HAS_FEATURE_HEAP FPC_HAS_FEATURE_TEXTIO FPC_HAS_FEATURE_CONSOLEIO FPC_HAS_FEATURE_FILEIO "
    "FPC_HAS_FEATURE_RANDOM FPC_HAS_FEATURE_ANSISTRINGS FPC_HAS_FEATURE_WIDESTRINGS "
    "FPC_HAS_FEATURE_DYNARRAYS FPC_HAS_FEATURE_COMMANDARGS FPC_HAS_FEATURE_EXITCODE "
    "FPC_VERSION FPC_RELEASE FPC_PATCH FPC_FULLVERSION";

static bool set_mode(Reader *reader, const char *word);

void directives_start(Reader *reader)
{
    const char *list = predefined_symbols;
    for (Name *name; (name = names_take_word(&reader->names, &list));)
        name->is_defined = true;
    for (const char *letter = "GIJX"; *letter; letter++)
        reader->switches.is_on[*letter - 'A'] = true;
    reader->switches.is_on['B' - 'A'] = reader->options.full_boolean;
    if (reader->options.mode)
        set_mode(reader, reader->options.mode);
}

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
            reader->switches.is_on[letter] = is_on;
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

static void obey_includepath(Reader *reader, Directive *directive)
{
    while (peek(&directive->rest)) {
        const char *folder = take_path(reader, &directive->rest, "; \t\n");
        if (*folder)
            VECTOR_PUSH(reader->scratch, reader->include_folders, folder);
    }
}

static bool set_mode(Reader *reader, const char *word)
{
    static const struct {
        const char *name;
        Dialect dialect;
        const char *symbol;
    } modes[] = {{"fpc", DIALECT_FPC, "FPC"},
                 {"default", DIALECT_FPC, "FPC"},
                 {"objfpc", DIALECT_OBJFPC, "FPC_OBJFPC"},
                 {"delphi", DIALECT_DELPHI, "FPC_DELPHI"},
                 {"delphiunicode", DIALECT_DELPHI, "FPC_DELPHI"},
                 {"tp", DIALECT_TURBO, "FPC_TP"},
                 {"iso", DIALECT_ISO, "FPC_ISO"},
                 {"extendedpascal", DIALECT_ISO, "FPC_EXTENDEDPASCAL"},
                 {"macpas", DIALECT_MACPAS, "FPC_MACPAS"}};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        if (strcasecmp(word, modes[i].name) != 0)
            continue;
        Dialect dialect = modes[i].dialect;
        reader->program->dialect = dialect;
        reader->nesting =
            dialect == DIALECT_FPC || dialect == DIALECT_OBJFPC ? NESTING_ON : NESTING_OFF;
        names_intern(&reader->names, modes[i].symbol)->is_defined = true;
        return true;
    }
    return false;
}

static void obey_mode(Reader *reader, Directive *directive)
{
    const char *word = take_word(reader, &directive->rest);
    if (!set_mode(reader, word))
        report_warning(reader->diagnostics, directive->comment->span, "'%s' is not a known mode",
                       word);
}

static void obey_modeswitch(Reader *reader, Directive *directive)
{
    const char *word = take_word(reader, &directive->rest);
    bool is_on = take_state(reader, &directive->rest);
    if (strcasecmp(word, "nestedcomments") == 0)
        reader->nesting = is_on ? NESTING_ON : NESTING_OFF;
    else if (strcasecmp(word, "result") == 0)
        reader->has_result_switch = is_on;
}

static void obey_push(Reader *reader, Directive *directive)
{
    (void)directive;
    VECTOR_PUSH(reader->scratch, reader->saved_switches, reader->switches);
}

static void obey_pop(Reader *reader, Directive *directive)
{
    if (reader->saved_switches.count > 0)
        reader->switches = VECTOR_POP(reader->saved_switches);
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
    {"mode", obey_mode, false},
    {"modeswitch", obey_modeswitch, false},
    {"push", obey_push, false},
    {"pop", obey_pop, false},
    {"error", obey_error, false},
    {"fatal", obey_error, false},
};

/* The long names of switches, as in {$booleval on}. */
static void set_named_switch(Reader *reader, const char *name, Span rest)
{
    static const struct {
        const char *name;
        char letter;
    } switches[] = {{"booleval", 'B'},    {"assertions", 'C'},     {"longstrings", 'H'},
                    {"iochecks", 'I'},    {"writeableconst", 'J'}, {"overflowchecks", 'Q'},
                    {"rangechecks", 'R'}, {"typedaddress", 'T'},   {"extendedsyntax", 'X'}};
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        if (strcasecmp(name, switches[i].name) == 0)
            reader->switches.is_on[switches[i].letter - 'A'] = take_state(reader, &rest);
}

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
    if (!is_skipping)
        set_named_switch(reader, name, directive.rest);
    return comment->kind != TOKEN_COMMENT;
}
