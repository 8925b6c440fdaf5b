/* A build's flags may be gcc's, may write files and may load plug-ins, so clang is given only those
 * that are known to bear on what the text means. */
#include "parser/c/flags.h"

#include "support/files.h"

#include <ctype.h>
#include <jansson.h>
#include <string.h>

typedef enum {
    FLAG_PATH,       /* for the preprocessor, with a file or folder */
    FLAG_MACRO,      /* for the preprocessor, with a name */
    FLAG_TARGET,     /* with the name of one */
    FLAG_OUTPUT,     /* with a file that a compiler would write */
    FLAG_OTHER_PAIR, /* with a word that only the user's compiler needs */
    FLAG_ALONE
} FlagKind;

typedef struct {
    const char *prefix;
    FlagKind kind;
} FlagWithValue;

static const FlagWithValue FLAGS_WITH_VALUES[] = {
    {"-I", FLAG_PATH},
    {"-isystem", FLAG_PATH},
    {"-iquote", FLAG_PATH},
    {"-idirafter", FLAG_PATH},
    {"-include", FLAG_PATH},
    {"-imacros", FLAG_PATH},
    {"-isysroot", FLAG_PATH},
    {"--sysroot=", FLAG_PATH},
    {"--sysroot", FLAG_PATH},
    {"-D", FLAG_MACRO},
    {"-U", FLAG_MACRO},
    {"-target", FLAG_TARGET},
    {"-o", FLAG_OUTPUT},
    {"-MF", FLAG_OUTPUT},
    {"-MT", FLAG_OUTPUT},
    {"-MQ", FLAG_OUTPUT},
    {"-MJ", FLAG_OUTPUT},
    {"-Xclang", FLAG_OTHER_PAIR},
    {"-mllvm", FLAG_OTHER_PAIR},
    {"-Xlinker", FLAG_OTHER_PAIR},
    {"--param", FLAG_OTHER_PAIR},
    {"-x", FLAG_OUTPUT},
};

static FlagWithValue flag_of(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(FLAGS_WITH_VALUES); i++)
        if (starts_with(word, FLAGS_WITH_VALUES[i].prefix))
            return FLAGS_WITH_VALUES[i];
    return (FlagWithValue){word, FLAG_ALONE};
}

static bool bears_on_meaning(const char *word)
{
    static const char *const prefixes[] = {"-std=",
                                           "--std=",
                                           "--target=",
                                           "-ansi",
                                           "-m",
                                           "-nostdinc",
                                           "-pthread",
                                           "-trigraphs",
                                           "-fsigned-char",
                                           "-funsigned-char",
                                           "-fno-signed-char",
                                           "-fno-unsigned-char",
                                           "-fshort-enums",
                                           "-fno-short-enums",
                                           "-fshort-wchar",
                                           "-fwrapv",
                                           "-ffreestanding",
                                           "-fpack-struct",
                                           "-fms-extensions",
                                           "-fgnu89-inline",
                                           "-fno-builtin",
                                           "-fbracket-depth="};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (starts_with(word, prefixes[i]))
            return true;
    return false;
}

/* Splits at blanks, and obeys quotes and backslashes as a shell does; nothing is expanded. */
static WordList split_words(Arena *arena, const char *at)
{
    WordList words = {0};
    while (*(at += strspn(at, " \t\r\n"))) {
        Text word = text_new(arena);
        for (char quote = '\0'; *at && (quote || !isspace((unsigned char)*at)); at++) {
            if (*at == '\\' && at[1] && (!quote || (quote == '"' && strchr("\"\\$`", at[1]))))
                text_add_char(&word, *++at);
            else if (quote ? *at == quote : *at == '"' || *at == '\'')
                quote = (char)(quote ? '\0' : *at);
            else
                text_add_char(&word, *at);
        }
        VECTOR_PUSH(arena, words, word.chars);
    }
    return words;
}

static const char *path_from(Arena *arena, const char *folder, const char *path)
{
    return folder && path[0] != '/' ? arena_printf(arena, "%s/%s", folder, path) : path;
}

static void add_word(Arena *arena, CUnit *unit, const char *word, bool is_for_clang)
{
    VECTOR_PUSH(arena, unit->flags, word);
    if (is_for_clang)
        VECTOR_PUSH(arena, unit->clang_flags, word);
}

/* `folder` is where a database's command runs, and NULL for the user's own flags. */
static void add_flags(Arena *arena, CUnit *unit, WordList words, const char *folder)
{
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        const FlagWithValue flag = flag_of(word);
        if (flag.kind == FLAG_ALONE) {
            const bool is_operand = folder && word[0] != '-';
            if (!is_operand && strcmp(word, "-c") != 0 && strcmp(word, "--") != 0 &&
                !starts_with(word, "-M"))
                add_word(arena, unit, word, bears_on_meaning(word));
            continue;
        }
        const char *value = word + strlen(flag.prefix);
        value = *value || i + 1 == words.count ? value : words.items[++i];
        if (flag.kind == FLAG_OUTPUT)
            continue;
        const bool is_for_clang = flag.kind != FLAG_OTHER_PAIR;
        add_word(arena, unit, arena_strndup(arena, flag.prefix, strcspn(flag.prefix, "=")),
                 is_for_clang);
        add_word(arena, unit,
                 flag.kind == FLAG_PATH ? path_from(arena, folder, value)
                                        : value + (flag.kind == FLAG_OTHER_PAIR && *value == '='),
                 is_for_clang);
    }
}

WordList flags_after_preprocessing(Arena *arena, WordList clang_flags)
{
    WordList kept = {0};
    for (size_t i = 0; i < clang_flags.count; i++) {
        const FlagKind kind = flag_of(clang_flags.items[i]).kind;
        if (kind == FLAG_PATH || kind == FLAG_MACRO)
            i++;
        else if (strcmp(clang_flags.items[i], "-pthread") != 0)
            VECTOR_PUSH(arena, kept, clang_flags.items[i]);
    }
    return kept;
}

/* A cross compiler has its target in its name, and only an AVR has -mmcu without one. */
static void add_implied_target(Arena *arena, CUnit *unit)
{
    const char *name = unit->compiler ? path_base(unit->compiler) : "";
    const char *suffix = strstr(name, "-gcc");
    const char *target = suffix ? arena_strndup(arena, name, (size_t)(suffix - name)) : NULL;
    for (size_t i = 0; i < unit->clang_flags.count; i++) {
        const char *word = unit->clang_flags.items[i];
        if (starts_with(word, "--target=") || strcmp(word, "-target") == 0)
            return;
        if (!target && starts_with(word, "-mmcu="))
            target = starts_with(word, "-mmcu=msp430") ? "msp430" : "avr";
    }
    if (target && strcmp(target, "musl") != 0 && !starts_with(target, "c"))
        VECTOR_PUSH(arena, unit->clang_flags, arena_printf(arena, "--target=%s", target));
}

/* ---- compile_commands.json ---- */

typedef struct {
    const char *file, *folder;
    WordList words;
} CompileCommand;

typedef VECTOR(CompileCommand) CompileCommands;

static bool read_command(Arena *arena, const json_t *entry, const char *home,
                         CompileCommand *command)
{
    const char *file = json_string_value(json_object_get(entry, "file"));
    const char *folder = json_string_value(json_object_get(entry, "directory"));
    const char *line = json_string_value(json_object_get(entry, "command"));
    const json_t *arguments = json_object_get(entry, "arguments");
    if (!file || !folder)
        return false;
    command->folder = path_from(arena, home, arena_strdup(arena, folder));
    command->file = path_from(arena, command->folder, arena_strdup(arena, file));
    for (size_t i = 0; i < json_array_size(arguments); i++) {
        const char *word = json_string_value(json_array_get(arguments, i));
        if (!word)
            return false;
        VECTOR_PUSH(arena, command->words, arena_strdup(arena, word));
    }
    if (!command->words.count && line)
        command->words = split_words(arena, line);
    return command->words.count > 0;
}

static bool read_database(Arena *arena, const char *database, CompileCommands *commands,
                          Diagnostics *diagnostics)
{
    const char *path = ends_with(database, ".json")
                           ? database
                           : arena_printf(arena, "%s/compile_commands.json", database);
    const Source *source = source_read(arena, path, diagnostics);
    if (!source)
        return false;
    json_error_t error;
    json_t *root = json_loadb(source->text, source->length, 0, &error);
    if (!root) {
        const uint32_t at = error.position > 0 ? (uint32_t)error.position - 1 : 0;
        report_error(diagnostics, (Span){source, at, at}, "this is not JSON: %s", error.text);
        return false;
    }
    bool is_read = json_is_array(root);
    for (size_t i = 0; is_read && i < json_array_size(root); i++) {
        CompileCommand command = {0};
        is_read = read_command(arena, json_array_get(root, i), path_folder(arena, path), &command);
        VECTOR_PUSH(arena, *commands, command);
    }
    json_decref(root);
    if (!is_read)
        report_error(diagnostics, NOWHERE,
                     "%s must be a list of objects, each with a \"directory\", a \"file\", and a "
                     "\"command\" or \"arguments\"",
                     path);
    return is_read;
}

WordList c_database_files(Arena *arena, const char *database, Diagnostics *diagnostics)
{
    CompileCommands commands = {0};
    WordList files = {0};
    if (!read_database(arena, database, &commands, diagnostics))
        return files;
    for (size_t i = 0; i < commands.count; i++)
        if (ends_with(commands.items[i].file, ".c"))
            VECTOR_PUSH(arena, files, commands.items[i].file);
    if (!files.count)
        report_error(diagnostics, NOWHERE, "-p: %s lists no C file", database);
    return files;
}

static bool add_from_database(Arena *arena, CUnit *unit, const char *database,
                              Diagnostics *diagnostics)
{
    CompileCommands commands = {0};
    if (!read_database(arena, database, &commands, diagnostics))
        return false;
    for (size_t i = 0; unit->source->path && i < commands.count; i++) {
        const CompileCommand *command = &commands.items[i];
        if (!file_is_same(command->file, unit->source->path))
            continue;
        const char *first = path_base(command->words.items[0]);
        const bool is_wrapped = command->words.count > 1 &&
                                (ends_with(first, "ccache") || strcmp(first, "distcc") == 0);
        unit->compiler = command->words.items[is_wrapped];
        add_flags(arena, unit, command->words, command->folder);
        return true;
    }
    report_warning(diagnostics, NOWHERE, "-p: %s has no command for %s", database,
                   unit->source->name);
    return true;
}

bool flags_choose(Arena *arena, CUnit *unit, ReadOptions options, Diagnostics *diagnostics)
{
    for (size_t i = 0; i < options.folder_count; i++) {
        add_word(arena, unit, "-I", true);
        add_word(arena, unit, options.folders[i], true);
    }
    if (options.database && !add_from_database(arena, unit, options.database, diagnostics))
        return false;
    WordList words = {0};
    for (size_t i = 0; i < options.flag_count; i++) {
        const WordList more = split_words(arena, options.flags[i]);
        for (size_t j = 0; j < more.count; j++)
            VECTOR_PUSH(arena, words, more.items[j]);
    }
    add_flags(arena, unit, words, NULL);
    for (size_t i = 0; i < options.definition_count; i++) {
        add_word(arena, unit, "-D", true);
        add_word(arena, unit, options.definitions[i], true);
    }
    add_implied_target(arena, unit);
    return true;
}
