/* The files that a run has read, so that it replaces none of them. They are known by device and
 * inode, so links, other spellings and a redirected standard input make no difference. */
#ifndef SUPPORT_INPUT_FILES_H
#define SUPPORT_INPUT_FILES_H

#include "support/arena.h"

#include <stdbool.h>

typedef struct InputFiles InputFiles;

InputFiles *input_files_new(Arena *arena);

/* Adds an open file, unless it is a pipe or a device. `inputs` may be NULL, here and below. */
void input_files_add(InputFiles *inputs, int descriptor, const char *name);
/* The same for a file that is yet to be read, or that a child process reads. */
void input_files_add_path(InputFiles *inputs, const char *path);

/* The name under which the file at `path` was read, or NULL if it was not. */
const char *input_files_find(const InputFiles *inputs, const char *path);

#endif
