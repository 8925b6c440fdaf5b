/* Reading a program: the grammar builds a tree, and if the text is sound the resolver completes
 * it. reader.h describes the stages before the grammar, and resolver.h those after it. */
#include "parser/pascal/pascal.h"

#include <string.h>
#include <strings.h>

#include "parser/list.h"
#include "parser/pascal/grammar.tab.h"
#include "parser/pascal/resolver.h"
#include "support/files.h"

static void read_syntax(Reader *reader)
{
    const Source *source = reader->program->source;
    keywords_start(reader);
    directives_start(reader);
    predefined_use_unit(&reader->names, "system");
    input_open(reader, (Span){source, 0, source->length}, NOWHERE);
    pascal_yyparse(reader);
    input_close_all(reader);
}

Program *pascal_parse(Arena *arena, const Source *source, Diagnostics *diagnostics)
{
    return pascal_parse_with(arena, source, (ReadOptions){0}, diagnostics);
}

Program *pascal_parse_with(Arena *arena, const Source *source, ReadOptions options,
                           Diagnostics *diagnostics)
{
    const size_t earlier_errors = diagnostics->errors;
    const Span start = {source, 0, 0};
    Program *program = ARENA_NEW(arena, Program);
    *program =
        (Program){.source = source, .heading = start, .uses_clause = start, .mode = options.mode};
    LIST_APPEND(arena, program->folders, source->path ? path_folder(arena, source->path) : ".");
    for (size_t i = 0; i < options.folder_count; i++)
        LIST_APPEND(arena, program->folders, options.folders[i]);
    Reader reader = {.arena = arena,
                     .scratch = arena_new(),
                     .diagnostics = diagnostics,
                     .program = program,
                     .options = options,
                     .names = {.arena = arena}};
    read_syntax(&reader);
    if (diagnostics->errors == earlier_errors)
        resolve_program(&reader);
    if (diagnostics->errors == earlier_errors && program->kind == PROGRAM_SKETCH &&
        program->routines.count == 0)
        report_error(diagnostics, start, "there is no routine or main program to analyse");
    arena_free(reader.scratch);
    return diagnostics->errors == earlier_errors ? program : NULL;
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
