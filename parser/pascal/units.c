/* Reads the interface of a used unit, at the place where it is named, so that the directives which
 * follow can test its constants. resolve_units.c gives its declarations their meaning.
 *
 * A unit has a reader of its own, but shares the program's names. */
#include "parser/pascal/reader.h"

#include <string.h>
#include <strings.h>

#include "parser/pascal/predefined.h"
#include "support/files.h"

/* What a name means to directives, which each file starts afresh. */
typedef struct {
    bool is_defined, is_declared;
    Span macro;
    const Expression *constant;
} NameState;

static NameState *set_names_aside(Arena *arena, Names *names)
{
    NameState *states = ARENA_ARRAY(arena, NameState, names->all.count);
    for (size_t i = 0; i < names->all.count; i++) {
        Name *name = names->all.items[i];
        states[i] = (NameState){name->is_defined, name->is_declared, name->macro, name->constant};
        name->is_defined = false;
        name->macro = NOWHERE;
    }
    return states;
}

static void restore_names(Names *names, const NameState *states, size_t count,
                          bool keeps_declarations)
{
    for (size_t i = 0; i < names->all.count; i++) {
        Name *name = names->all.items[i];
        const NameState state = i < count ? states[i] : (NameState){0};
        name->is_defined = state.is_defined;
        name->macro = state.macro;
        if (!keeps_declarations) {
            name->is_declared = state.is_declared;
            name->constant = state.constant;
        }
    }
}

static void read_interface(Reader *user, Unit *unit, const Source *source)
{
    Diagnostics quiet = diagnostics_silenced(user->diagnostics);
    Program program = {.source = source};
    Reader reader = {.arena = user->arena,
                     .nodes = user->nodes,
                     .scratch = user->scratch,
                     .diagnostics = &quiet,
                     .program = &program,
                     .options = user->options,
                     .names = user->names,
                     .search = user->search,
                     .units_read = user->units_read,
                     .expansions = user->expansions,
                     .expanded_bytes = user->expanded_bytes,
                     .reads_interface_only = true};
    Arena *aside = arena_new();
    const size_t count = reader.names.all.count;
    const NameState *states = set_names_aside(aside, &reader.names);
    read_syntax(&reader);
    const bool is_read = quiet.errors == 0 && program.kind == PROGRAM_UNIT;
    restore_names(&reader.names, states, count, is_read);
    arena_free(aside);
    user->names = reader.names;
    user->expansions = reader.expansions;
    user->expanded_bytes = reader.expanded_bytes;
    unit->interface = is_read ? reader.block : NULL;
    unit->uses = reader.units;
    unit->dialect = program.dialect;
}

static const char *find_unit(Reader *reader, const char *name, const char *file)
{
    FileSearch *search = reader->search;
    SearchPath *own = &reader->units_read->path;
    const char *home = source_folder(reader->scratch, reader->program->source);
    const char *path = file ? search_folder(search, home, file, SEEK_INCLUDE) : NULL;
    if (path)
        search_add_folder(search, own, path_folder(reader->scratch, path), ".");
    if (!path && search->given.folders.count > 0)
        path = search_folder(search, search->given.folders.items[0], name, SEEK_UNIT);
    path = path ? path : search_path(search, own, name, SEEK_UNIT);
    return path ? path : search_path(search, &search->given, name, SEEK_UNIT);
}

void unit_use(Reader *reader, const Expression *name, const char *file)
{
    UnitsRead *units = reader->units_read;
    if (map_get(&units->by_name, name->text) || strcasecmp(name->text, "system") == 0)
        return;
    const char *path = find_unit(reader, name->text, file);
    if (!path) {
        predefined_use_unit(&reader->names, name->text);
        return;
    }
    Unit *unit = ARENA_NEW(reader->scratch, Unit);
    *unit = (Unit){.name = name->text, .path = path, .first_use = name->span};
    map_put(reader->scratch, &units->by_name, unit->name, unit);
    Diagnostics quiet = diagnostics_silenced(reader->diagnostics);
    const Source *source =
        units->depth < PARSER_MAX_UNIT_DEPTH && units->by_name.count <= PARSER_MAX_UNITS
            ? source_read(reader->arena, path, &quiet)
            : NULL;
    units->depth++;
    if (source)
        read_interface(reader, unit, source);
    units->depth--;
    VECTOR_PUSH(reader->scratch, units->in_order, unit);
}
