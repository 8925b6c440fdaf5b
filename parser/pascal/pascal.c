/* Reading a program: the grammar builds a tree, and if the text is sound the resolver completes
 * it. reader.h describes the stages before the grammar, and resolver.h those after it. */
#include "parser/pascal/pascal.h"

#include <string.h>
#include <strings.h>

#include "parser/list.h"
#include "parser/pascal/grammar.tab.h"
#include "parser/pascal/misspelling.h"
#include "parser/pascal/resolver.h"

void read_syntax(Reader *reader)
{
    const Source *source = reader->program->source;
    keywords_start(reader);
    settings_start(reader);
    predefined_use_unit(&reader->names, "system");
    input_open(reader, (Span){source, 0, source->length}, NOWHERE);
    pascal_yyparse(reader);
    input_close_all(reader);
}

void read_on_trial(Arena *arena, const Reader *original, Trial *trial)
{
    const Source *source = original->program->source;
    Diagnostics quiet = diagnostics_silenced(original->diagnostics);
    Reader reader = {.arena = arena,
                     .nodes = arena,
                     .scratch = arena,
                     .diagnostics = &quiet,
                     .program = &(Program){.source = source},
                     .options = original->options,
                     .names = names_new(arena, arena),
                     .trial = trial,
                     .search = search_new(arena, source, original->options),
                     .units_read = ARENA_NEW(arena, UnitsRead),
                     .nesting = original->first_nesting};
    read_syntax(&reader);
    if (quiet.errors && reader.token_count < trial->failed_at)
        trial->failed_at = reader.token_count;
}

Program *pascal_parse(Arena *arena, const Source *source, Diagnostics *diagnostics)
{
    return pascal_parse_with(arena, source, (ReadOptions){0}, diagnostics);
}

static void list_folders(Arena *arena, Program *program, const Folders *folders, size_t first)
{
    for (size_t i = first; i < folders->count; i++)
        LIST_APPEND(arena, program->folders, arena_strdup(arena, folders->items[i]));
}

void program_free_nodes(Program *program)
{
    arena_free(program->nodes);
    program->nodes = NULL;
}

static void release_nodes(void *program)
{
    program_free_nodes(program);
}

static Program *parse(Arena *arena, const Source *source, ReadOptions options,
                      CommentNesting nesting, Diagnostics *diagnostics)
{
    const size_t earlier_errors = diagnostics->errors;
    const Span start = {source, 0, 0};
    Program *program = ARENA_NEW(arena, Program);
    *program =
        (Program){.source = source, .heading = start, .uses_clause = start, .mode = options.mode};
    program->nodes = arena_new();
    arena_defer(arena, release_nodes, program);
    Arena *scratch = arena_new();
    UnitsRead units = {0};
    Reader reader = {.arena = arena,
                     .nodes = program->nodes,
                     .scratch = scratch,
                     .diagnostics = diagnostics,
                     .program = program,
                     .options = options,
                     .names = names_new(arena, scratch),
                     .search = search_new(scratch, source, options),
                     .units_read = &units,
                     .nesting = nesting,
                     .first_nesting = nesting};
    read_syntax(&reader);
    LIST_APPEND(arena, program->folders, source_folder(arena, source));
    list_folders(arena, program, &units.path.folders, 0);
    list_folders(arena, program, &reader.search->given.folders, 1);
    if (diagnostics->errors == earlier_errors)
        resolve_program(&reader);
    if (diagnostics->errors == earlier_errors && program->kind == PROGRAM_SKETCH &&
        program->routines.count == 0)
        report_error(diagnostics, start, "there is no routine or main program to analyse");
    arena_free(scratch);
    return diagnostics->errors == earlier_errors ? program : NULL;
}

static bool opens_twice(const char *text, const char *opening, const char *closing)
{
    for (const char *at = strstr(text, opening); at;) {
        const char *next = strstr(at + 1, opening), *end = strstr(at + 1, closing);
        if (!next || !end || next < end)
            return next && end;
        at = next;
    }
    return false;
}

static bool parses(const Source *source, ReadOptions options, CommentNesting nesting,
                   const Diagnostics *diagnostics)
{
    Arena *arena = arena_new();
    Diagnostics quiet = diagnostics_silenced(diagnostics);
    const bool is_sound = parse(arena, source, options, nesting, &quiet) != NULL;
    arena_free(arena);
    return is_sound;
}

/* With no mode, comments nest as in Free Pascal, unless only Turbo Pascal's reading makes sense. */
Program *pascal_parse_with(Arena *arena, const Source *source, ReadOptions options,
                           Diagnostics *diagnostics)
{
    const bool is_turbo =
        !options.mode &&
        (opens_twice(source->text, "{", "}") || opens_twice(source->text, "(*", "*)")) &&
        !parses(source, options, NESTING_GUESSED, diagnostics) &&
        parses(source, options, NESTING_OFF, diagnostics);
    return parse(arena, source, options, is_turbo ? NESTING_OFF : NESTING_GUESSED, diagnostics);
}

/* Whether a path such as "Outer.Inner" ends at a routine. */
static bool has_path(const Routine *routine, const char *path, size_t length)
{
    const size_t own = strlen(routine->name);
    if (own > length || strncasecmp(path + length - own, routine->name, own) != 0)
        return false;
    return own == length || (path[length - own - 1] == '.' && routine->parent &&
                             has_path(routine->parent, path, length - own - 1));
}

Routine *program_find_routine(const Program *program, const char *name)
{
    Routine *nested = NULL;
    for (int i = 0; i < program->routines.count; i++) {
        Routine *routine = program->routines.items[i];
        if (!routine->body || !has_path(routine, name, strlen(name)))
            continue;
        if (!routine->parent && (routine != program->main || !nested))
            return routine;
        nested = nested ? nested : routine;
    }
    return nested;
}
