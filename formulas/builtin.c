#include "formulas/builtin.h"

#include "formulas/builtin_includes.h"
#include "support/embedded.h"
#include "support/files.h"
#include "support/nearest.h"

#include <string.h>

static const struct {
    const char *folder, *extension, *noun;
} kinds[] = {
    [BUILTIN_PROGRAM] = {"compactors/", ".pas", "compactor"},
    [BUILTIN_MACHINE] = {"formulas/builtin/", ".csv", "machine"},
    [BUILTIN_ASSUMPTIONS] = {"formulas/builtin/", ".tf", "set of assumptions"},
};

static int by_text(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

NameList builtin_names(Arena *arena, BuiltinKind kind)
{
    NameList names = {0};
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        const char *base = path_base(file->path), *extension = kinds[kind].extension;
        if (starts_with(file->path, kinds[kind].folder) && ends_with(base, extension))
            VECTOR_PUSH(arena, names, arena_strndup(arena, base, strlen(base) - strlen(extension)));
    }
    VECTOR_SORT(names, by_text);
    return names;
}

static const EmbeddedFile *find(Arena *arena, BuiltinKind kind, const char *name)
{
    return embedded_find(
        arena_printf(arena, "%s%s%s", kinds[kind].folder, name, kinds[kind].extension));
}

bool builtin_exists(Arena *arena, BuiltinKind kind, const char *name)
{
    return find(arena, kind, name) != NULL;
}

static void report_unknown(const Workspace *work, BuiltinKind kind, const char *name)
{
    const NameList names = builtin_names(work->arena, kind);
    Nearest nearest = nearest_to(name);
    for (size_t i = 0; i < names.count; i++)
        nearest_offer(&nearest, names.items[i]);
    report_error(work->diagnostics, NOWHERE, "'%s' is neither a file nor a built-in %s%s", name,
                 kinds[kind].noun, nearest_hint(work->arena, &nearest));
    if (!nearest.best)
        report_note(work->diagnostics, NOWHERE, "built in: %s",
                    names_joined(work->arena, names, names.count));
}

const Source *builtin_or_file(const Workspace *work, BuiltinKind kind, const char *name)
{
    const EmbeddedFile *file = find(work->arena, kind, name);
    if (file) {
        const Text text = builtin_expanded(work->arena, file);
        return source_from_bytes(work->arena, path_base(file->path), text.chars, text.length,
                                 work->diagnostics);
    }
    if (strcmp(name, "-") == 0 || strpbrk(name, "./") || file_exists(name))
        return source_read(work->arena, name, work->diagnostics);
    report_unknown(work, kind, name);
    return NULL;
}
