/* Whole files, read with a limit and written so that a failure loses nothing. */
#ifndef SUPPORT_FILES_H
#define SUPPORT_FILES_H

#include "support/diagnostics.h"

/* Appends a file's bytes, or standard input's for "-". On failure errno says why: EFBIG if there
 * are more than `limit`. */
bool file_read(const char *path, size_t limit, Text *bytes);

/* Writes beside the path, then renames, so that an existing file is either replaced whole or left
 * as it was. A link is followed, and a device or pipe is written in place. Reports its failure. */
bool file_write(const char *path, const char *bytes, size_t length, Diagnostics *diagnostics);

bool file_exists(const char *path);
/* Whether two paths name one existing file. */
bool file_is_same(const char *path, const char *other);

/* Makes a folder and its missing parents. Reports its failure. */
bool folder_make(const char *path, Diagnostics *diagnostics);

/* Makes a private folder under TMPDIR, which is removed, contents and all, when the arena is freed.
 * Returns its absolute path, or NULL after reporting why not. */
const char *folder_make_temporary(Arena *arena, Diagnostics *diagnostics);

/* The part of a path after its last slash, and the part before it ("." if there is none). */
const char *path_base(const char *path);
char *path_folder(Arena *arena, const char *path);

#endif
