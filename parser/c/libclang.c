#include "parser/c/libclang.h"

#include "support/files.h"
#include "support/process.h"

#include <dlfcn.h>
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { OLDEST_VERSION = 14, NEWEST_VERSION = 25, SECONDS_TO_ANSWER = 30 };

/* Where the links to a program on the PATH lead; or NULL. */
static const char *real_path_of(Arena *arena, const char *program)
{
    for (const char *at = strchr(program, '/') ? NULL : getenv("PATH"); at && *at;) {
        const int length = (int)strcspn(at, ":");
        const char *path = arena_printf(arena, "%.*s/%s", length, at, program);
        if (!length || access(path, X_OK) == 0)
            return length ? realpath(path, ARENA_ARRAY(arena, char, PATH_MAX)) : NULL;
        at += length + (at[length] == ':');
    }
    return NULL;
}

/* PREFIX/bin/clang has PREFIX/lib/clang/VERSION. NULL unless that leaves no choice. */
static const char *resources_beside(Arena *arena, const char *program)
{
    const char *real = real_path_of(arena, program), *found = NULL;
    if (!real || !starts_with(path_base(real), "clang"))
        return NULL;
    const char *prefix = path_folder(arena, path_folder(arena, real));
    glob_t headers = {0};
    if (!strpbrk(prefix, "*?[\\") &&
        !glob(arena_printf(arena, "%s/lib/clang/*/include", prefix), 0, NULL, &headers) &&
        headers.gl_pathc == 1)
        found = path_folder(arena, headers.gl_pathv[0]);
    globfree(&headers);
    return found;
}

/* To ask clang takes a quarter of the time that a small file needs in all. */
static const char *resources_of(Arena *arena, const char *program)
{
    const char *beside = resources_beside(arena, program);
    if (beside)
        return beside;
    Text output = text_new(arena), errors = text_new(arena);
    const char *const arguments[] = {program, "-print-resource-dir", NULL};
    if (!process_succeeded(process_run(&(Process){.arguments = arguments,
                                                  .output = &output,
                                                  .errors = &errors,
                                                  .timeout = SECONDS_TO_ANSWER})))
        return NULL;
    text_truncate(&output, strcspn(output.chars, "\n"));
    return output.chars;
}

/* The resources are in LIB/clang/VERSION. */
static void *open_library(Arena *arena, const char *resources)
{
    const long version = strtol(path_base(resources), NULL, 10);
    const char *const names[] = {
        arena_printf(arena, "libclang-%ld.so.1", version),
        arena_printf(arena, "%s/../../libclang.so.1", resources),
        arena_printf(arena, "%s/../../libclang.so", resources),
        arena_printf(arena, "%s/../../libclang.dylib", resources),
        arena_printf(arena, "libclang.so.%ld", version),
        arena_printf(arena, "libclang.so.%ld.1", version),
    };
    void *library = NULL;
    for (size_t i = 0; !library && i < COUNT_OF(names); i++)
        library = dlopen(names[i], RTLD_LAZY | RTLD_LOCAL);
    return library;
}

static bool bind(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, (const void *)&address, sizeof address);
    return address != NULL;
}

static const Libclang *load_with(Arena *arena, const char *program)
{
    Libclang *clang = ARENA_NEW(arena, Libclang);
    clang->program = program;
    clang->resources = resources_of(arena, program);
    void *library = clang->resources ? open_library(arena, clang->resources) : NULL;
    bool is_whole = library != NULL;
#define BIND(Result, name, ...)                                                                    \
    is_whole = is_whole && bind(library, "clang_" #name, (void *)&clang->name);
    EACH_LIBCLANG_FUNCTION(BIND)
    return is_whole ? clang : NULL;
}

const Libclang *libclang_load(Arena *arena, Diagnostics *diagnostics)
{
    const char *chosen = getenv("TIMEFORMULA_CLANG");
    chosen = chosen && *chosen ? chosen : NULL;
    setenv("LIBCLANG_NOTHREADS", "1", 1); /* so that it parses on our own large stack */
    const Libclang *clang = load_with(arena, chosen ? chosen : "clang");
    for (int version = NEWEST_VERSION; !clang && !chosen && version >= OLDEST_VERSION; version--)
        clang = load_with(arena, arena_printf(arena, "clang-%d", version));
    if (clang)
        return clang;
    report_error(diagnostics, NOWHERE,
                 "reading C needs clang and libclang, version %d or later, and %s", OLDEST_VERSION,
                 chosen ? arena_printf(arena, "TIMEFORMULA_CLANG=%s leads to no such pair", chosen)
                        : "they were not found");
    report_note(diagnostics, NOWHERE,
                "install the packages 'clang' and 'libclang1' on Debian or Ubuntu, 'clang' on "
                "Fedora, or 'llvm' from Homebrew");
    return NULL;
}

char *libclang_string(const Libclang *clang, Arena *arena, CXString string)
{
    const char *chars = clang->getCString(string);
    char *copy = arena_strdup(arena, chars ? chars : "");
    clang->disposeString(string);
    return copy;
}
