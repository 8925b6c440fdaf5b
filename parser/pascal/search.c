/* Confinement is by real path, so neither a link nor ".." leads out. What lies outside is taken not
 * to exist, so that no message tells whether it does. */
#include "parser/pascal/search.h"

#include <ctype.h>
#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "support/files.h"

typedef enum { AS_WRITTEN, LOWER_CASE, CAPITALS, SPELLINGS } Spelling;

const char *source_folder(Arena *arena, const Source *source)
{
    return source->path ? path_folder(arena, source->path) : ".";
}

static bool may_read(const FileSearch *search, const char *path)
{
    char real[PATH_MAX];
    if (!search->is_confined)
        return true;
    if (!realpath(path, real))
        return false;
    for (size_t i = 0; i < search->roots.count; i++) {
        const char *root = search->roots.items[i];
        const size_t length = strcmp(root, "/") == 0 ? 0 : strlen(root);
        if (strncmp(real, root, length) == 0 && (real[length] == '/' || !real[length]))
            return true;
    }
    return false;
}

/* Writes "folder/name.extension". False if it is too long to be a path. */
static bool spell(char path[PATH_MAX], const char *folder, const char *name, const char *extension,
                  Spelling spelling)
{
    const bool is_whole = name[0] == '/' || name[0] == '\\' || strcmp(folder, ".") == 0;
    const int length = snprintf(path, PATH_MAX, "%s%s%s%s", is_whole ? "" : folder,
                                is_whole ? "" : "/", name, extension);
    if (length < 0 || length >= PATH_MAX)
        return false;
    for (char *at = path + (is_whole ? 0 : strlen(folder) + 1); *at; at++) {
        const int byte = *at == '\\' ? '/' : (unsigned char)*at;
        *at = (char)(spelling == LOWER_CASE ? tolower(byte)
                     : spelling == CAPITALS ? toupper(byte)
                                            : byte);
    }
    return true;
}

static const char *stem_of(Arena *arena, const char *name)
{
    return arena_strndup(arena, name, strcspn(name, "./\\"));
}

static void list_folder(Arena *arena, SearchPath *path, const char *folder)
{
    DIR *listing = opendir(folder);
    if (!listing) {
        VECTOR_PUSH(arena, path->unlisted, folder);
        return;
    }
    for (const struct dirent *entry; (entry = readdir(listing));) {
        const char *stem = stem_of(arena, entry->d_name);
        Folders *holders = map_get(&path->by_stem, stem);
        if (!holders) {
            holders = ARENA_NEW(arena, Folders);
            map_put(arena, &path->by_stem, stem, holders);
        }
        if (holders->count == 0 || VECTOR_LAST(*holders) != folder)
            VECTOR_PUSH(arena, *holders, folder);
    }
    closedir(listing);
}

static void add_folder(FileSearch *search, SearchPath *path, const char *name)
{
    Arena *arena = search->arena;
    struct stat status;
    if (stat(name, &status) != 0 || !S_ISDIR(status.st_mode) || !may_read(search, name))
        return;
    const char *identity =
        arena_printf(arena, "%ju %ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    if (map_get(&path->seen, identity))
        return;
    const char *folder = arena_strdup(arena, name);
    map_put(arena, &path->seen, identity, folder);
    VECTOR_PUSH(arena, path->folders, folder);
}

void search_add_folder(FileSearch *search, SearchPath *path, const char *base, const char *folder)
{
    char name[PATH_MAX];
    for (Spelling spelling = AS_WRITTEN; spelling < SPELLINGS; spelling++)
        if (spell(name, base, folder, "", spelling))
            add_folder(search, path, name);
}

FileSearch *search_new(Arena *arena, const Source *source, ReadOptions options)
{
    FileSearch *search = ARENA_NEW(arena, FileSearch);
    search->arena = arena;
    add_folder(search, &search->given, source_folder(arena, source));
    for (size_t i = 0; i < options.folder_count; i++)
        add_folder(search, &search->given, options.folders[i]);
    char real[PATH_MAX];
    for (size_t i = 0; i < search->given.folders.count; i++)
        if (realpath(search->given.folders.items[i], real))
            VECTOR_PUSH(arena, search->roots, arena_strdup(arena, real));
    search->is_confined = options.is_confined;
    return search;
}

const char *search_folder(FileSearch *search, const char *folder, const char *file, FileKind kind)
{
    static const char *const extensions[][5] = {
        [SEEK_INCLUDE] = {"", ".inc", ".pp", ".pas"}, [SEEK_UNIT] = {".pp", ".pas"}};
    char path[PATH_MAX];
    struct stat status;
    for (const char *const *extension = extensions[kind]; *extension; extension++)
        for (Spelling spelling = AS_WRITTEN; spelling < SPELLINGS; spelling++)
            if (spell(path, folder, file, *extension, spelling) && stat(path, &status) == 0 &&
                S_ISREG(status.st_mode) && may_read(search, path))
                /* A plain "-" would be standard input. */
                return arena_strdup(search->arena, strcmp(path, "-") == 0 ? "./-" : path);
    return NULL;
}

static const char *search_each(FileSearch *search, const Folders *folders, const char *file,
                               FileKind kind)
{
    const char *found = NULL;
    for (size_t i = 0; folders && !found && i < folders->count; i++) {
        if (++search->tries > SEARCH_MOST_TRIES)
            return NULL;
        found = search_folder(search, folders->items[i], file, kind);
    }
    return found;
}

const char *search_path(FileSearch *search, SearchPath *path, const char *file, FileKind kind)
{
    while (path->listed < path->folders.count)
        list_folder(search->arena, path, path->folders.items[path->listed++]);
    const Folders *holders = map_get(&path->by_stem, stem_of(search->arena, file));
    const char *found = search_each(search, holders, file, kind);
    return found ? found : search_each(search, &path->unlisted, file, kind);
}

bool search_is_exhausted(const FileSearch *search)
{
    return search->tries > SEARCH_MOST_TRIES;
}
