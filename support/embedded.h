/* Files compiled into the program: built-in compactors, machines, assumptions and templates. The
 * Makefile's EMBEDDED names them, and embed.sh writes the table. */
#ifndef SUPPORT_EMBEDDED_H
#define SUPPORT_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *path;  /* from the top of the project: "compactors/lisp2.pas" */
    const char *bytes; /* followed by a NUL */
    size_t length;
} EmbeddedFile;

/* In order of path, ending with an entry whose path is NULL. */
extern const EmbeddedFile embedded_files[];

/* NULL if there is no such file. Ignores case, as the names of built-ins do. */
const EmbeddedFile *embedded_find(const char *path);

#endif
