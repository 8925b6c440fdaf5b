#include "support/embedded.h"

#include <strings.h>

const EmbeddedFile *embedded_find(const char *path)
{
    for (const EmbeddedFile *file = embedded_files; file->path; file++)
        if (strcasecmp(file->path, path) == 0)
            return file;
    return NULL;
}
