/* Finding include files and units. Programs from DOS and Windows name their files in any case, and
 * with backslashes, so a name is tried as written, in lower case and in capitals. */
#ifndef PARSER_PASCAL_SEARCH_H
#define PARSER_PASCAL_SEARCH_H

#include "parser/pascal/pascal.h"
#include "support/map.h"
#include "support/vector.h"

typedef VECTOR(const char *) Folders;

/* Folders in order. Each is listed once, by the first search, so that a search tries only those
 * that may have the file. A zeroed path is empty. */
typedef struct {
    Folders folders;
    size_t listed;    /* how many of them */
    Map by_stem;      /* from an entry's name up to its first dot, to the Folders that have one */
    Folders unlisted; /* they can be searched, but not read */
    Map seen;         /* by device and inode */
} SearchPath;

typedef struct {
    Arena *arena;
    SearchPath given; /* the source's folder, then those of the options */
    bool is_confined;
    Folders roots; /* if so, the real paths of the given folders */
    size_t tries;
} FileSearch;

enum { SEARCH_MOST_TRIES = 200000 };

typedef enum { SEEK_INCLUDE, SEEK_UNIT } FileKind;

const char *source_folder(Arena *arena, const Source *source);

FileSearch *search_new(Arena *arena, const Source *source, ReadOptions options);

/* Adds a folder that a directive names, relative to `base`, if it is there and may be read. */
void search_add_folder(FileSearch *search, SearchPath *path, const char *base, const char *folder);

/* Both return the path of a plain file that may be read, or NULL. */
const char *search_folder(FileSearch *search, const char *folder, const char *file, FileKind kind);
const char *search_path(FileSearch *search, SearchPath *path, const char *file, FileKind kind);

/* Whether search_path has given up, after looking in a folder SEARCH_MOST_TRIES times. */
bool search_is_exhausted(const FileSearch *search);

#endif
