/* The compiler's state that directives change and test: its mode, symbols and switches. */
#include "parser/pascal/reader.h"

#include <string.h>
#include <strings.h>

#include "parser/pascal/grammar.tab.h"

/* A value is kept as a macro, whose text needs a source. */
static void set_symbols(Reader *reader, const char *list, bool is_defined)
{
    while (*list) {
        const size_t length = strcspn(list, "= "), whole = strcspn(list, " ");
        Name *name = names_intern(&reader->names, arena_strndup(reader->arena, list, length));
        name->is_defined = is_defined;
        name->macro = NOWHERE;
        if (is_defined && length < whole) {
            const Source *value = source_from_bytes(reader->arena, name->text, list + length + 1,
                                                    whole - length - 1, reader->diagnostics);
            name->macro = (Span){value, 0, value->length};
        }
        list += whole + (list[whole] == ' ');
    }
}

static void set_letters(Reader *reader, const char *letters, bool is_on)
{
    for (; *letters; letters++)
        reader->switches.is_on[*letters - 'A'] = is_on;
}

void settings_start(Reader *reader)
{
    set_symbols(reader, fpc_symbols, true);
    set_letters(reader, fpc_switches, true);
    set_letters(reader, "B", reader->options.full_boolean);
    if (reader->options.mode)
        settings_set_mode(reader, reader->options.mode);
}

bool settings_set_mode(Reader *reader, const char *name)
{
    const Mode *mode = fpc_modes;
    while (strcasecmp(name, "default") != 0 && mode->name && strcasecmp(name, mode->name) != 0)
        mode++;
    if (!mode->name)
        return false;
    if (reader->mode)
        set_symbols(reader, reader->mode->symbols, false);
    set_symbols(reader, mode->symbols, true);
    set_letters(reader, mode->turns_on, true);
    set_letters(reader, mode->turns_off, false);
    reader->mode = mode;
    reader->string_kind = strstr(mode->symbols, "UNICODE") ? STRINGS_UNICODE
                          : strchr(mode->turns_on, 'H')    ? STRINGS_ANSI
                                                           : STRINGS_SHORT;
    reader->program->dialect = mode->dialect;
    reader->has_result_switch = mode->dialect == DIALECT_OBJFPC || mode->dialect == DIALECT_DELPHI;
    reader->nesting =
        mode->dialect == DIALECT_FPC || mode->dialect == DIALECT_OBJFPC ? NESTING_ON : NESTING_OFF;
    return true;
}

/* Of the two kinds of long string, at most one is the default. */
static void set_string_kind(Reader *reader, StringKind kind, bool is_on)
{
    if (is_on || reader->string_kind == kind)
        reader->string_kind = is_on ? kind : STRINGS_SHORT;
    set_letters(reader, "H", reader->string_kind != STRINGS_SHORT);
    if (reader->string_kind != STRINGS_ANSI)
        set_symbols(reader, "FPC_UNICODESTRINGS UNICODE", reader->string_kind == STRINGS_UNICODE);
}

void settings_set_mode_switch(Reader *reader, const char *name, bool is_on)
{
    const bool is_unicode = strcasecmp(name, "unicodestrings") == 0;
    if (strcasecmp(name, "nestedcomments") == 0)
        reader->nesting = is_on ? NESTING_ON : NESTING_OFF;
    else if (strcasecmp(name, "result") == 0)
        reader->has_result_switch = is_on;
    else if (is_unicode || strcasecmp(name, "ansistrings") == 0)
        set_string_kind(reader, is_unicode ? STRINGS_UNICODE : STRINGS_ANSI, is_on);
}

void settings_set_switch(Reader *reader, char letter, bool is_on)
{
    if (strchr(fpc_settable_switches, letter) &&
        (reader->heading != HEADING_PAST || !strchr(fpc_global_switches, letter)))
        reader->switches.is_on[letter - 'A'] = is_on;
}

char settings_switch_named(const char *name)
{
    static const struct {
        const char *name;
        char letter;
    } switches[] = {{"booleval", 'B'},
                    {"assertions", 'C'},
                    {"debuginfo", 'D'},
                    {"importeddata", 'G'},
                    {"longstrings", 'H'},
                    {"iochecks", 'I'},
                    {"writeableconst", 'J'},
                    {"typeinfo", 'M'},
                    {"openstrings", 'P'},
                    {"overflowchecks", 'Q'},
                    {"ov", 'Q'},
                    {"rangechecks", 'R'},
                    {"typedaddress", 'T'},
                    {"varstringchecks", 'V'},
                    {"stackframes", 'W'},
                    {"extendedsyntax", 'X'}};
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        if (strcasecmp(name, switches[i].name) == 0)
            return switches[i].letter;
    return '\0';
}

void settings_restore(Reader *reader, Switches saved)
{
    for (const char *letter = fpc_global_switches; *letter; letter++)
        saved.is_on[*letter - 'A'] = reader->switches.is_on[*letter - 'A'];
    reader->switches = saved;
}

void settings_note_token(Reader *reader, const Token *token)
{
    if (reader->heading == HEADING_WITHIN)
        reader->heading = token->kind == ';' ? HEADING_BEFORE : HEADING_WITHIN;
    else if (reader->heading == HEADING_PAST)
        return;
    else if (token->kind == TOKEN_PROGRAM || name_is(token->name, "unit") ||
             name_is(token->name, "library"))
        reader->heading = HEADING_WITHIN;
    else if (!name_is(token->name, "interface"))
        reader->heading = HEADING_PAST;
}
