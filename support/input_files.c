/* A run reads many files and writes few, so a list will do. */
#include "support/input_files.h"

#include "support/vector.h"

#include <sys/stat.h>

typedef struct {
    dev_t device;
    ino_t inode;
    const char *name;
} InputFile;

struct InputFiles {
    Arena *arena;
    VECTOR(InputFile) files;
};

InputFiles *input_files_new(Arena *arena)
{
    InputFiles *inputs = ARENA_NEW(arena, InputFiles);
    inputs->arena = arena;
    return inputs;
}

static void add(InputFiles *inputs, const struct stat *status, const char *name)
{
    if (inputs && S_ISREG(status->st_mode))
        VECTOR_PUSH(inputs->arena, inputs->files,
                    (InputFile){status->st_dev, status->st_ino, arena_strdup(inputs->arena, name)});
}

void input_files_add(InputFiles *inputs, int descriptor, const char *name)
{
    struct stat status;
    if (fstat(descriptor, &status) == 0)
        add(inputs, &status, name);
}

void input_files_add_path(InputFiles *inputs, const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0)
        add(inputs, &status, path);
}

const char *input_files_find(const InputFiles *inputs, const char *path)
{
    struct stat status;
    if (!inputs || stat(path, &status) != 0)
        return NULL;
    for (size_t i = 0; i < inputs->files.count; i++) {
        const InputFile *file = &inputs->files.items[i];
        if (file->device == status.st_dev && file->inode == status.st_ino)
            return file->name;
    }
    return NULL;
}
