/* Whole files, read with a limit and written so that a failure loses nothing. */
#ifndef SUPPORT_FILES_H
#define SUPPORT_FILES_H

#include "support/diagnostics.h"

/* Opens a user's file, or standard input for "-", and records it in diagnostics->inputs. Returns a
 * descriptor for the caller to close, or -1 with errno set. */
int file_open_input(const char *path, const Diagnostics *diagnostics);

/* The same, and appends its bytes. On failure errno says why: EFBIG if there are over `limit`. */
bool file_read_input(const char *path, size_t limit, Text *bytes, const Diagnostics *diagnostics);

/* The same with no record, for files that are not the user's: temporary ones and the system's. */
bool file_read(const char *path, size_t limit, Text *bytes);

/* False, after reporting, if the path names one of diagnostics->inputs. */
bool file_may_write(const char *path, Diagnostics *diagnostics);

/* Unless file_may_write refuses, writes beside the path and renames, so that an existing file is
 * either replaced whole or left as it was. A link is followed. A device, a pipe or an open
 * descriptor, such as /dev/stdout, is written in place. Reports its failure. */
bool file_write(const char *path, const char *bytes, size_t length, Diagnostics *diagnostics);

/* Writes all the bytes, or fails with errno set. A reader that has gone, as `head` does, is no
 * failure. */
bool descriptor_write(int descriptor, const char *bytes, size_t length);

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
