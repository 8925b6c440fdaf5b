/* Compiles Pascal with Free Pascal:
 *
 *     FpcFolder *fpc = fpc_folder_in(arena, build_folder_open(arena, diagnostics));
 *     const PascalFile file = {.name = "loops.pas", .text = text, .length = strlen(text)};
 *     const char *executable = fpc_compile(fpc, &(PascalBuild){&file, 1}, diagnostics); */
#ifndef MEASURE_INSTRUMENT_PASCAL_FPC_H
#define MEASURE_INSTRUMENT_PASCAL_FPC_H

#include "measure/instrument/build_folder.h"

typedef struct FpcFolder FpcFolder;

/* `folder` is from build_folder_open. */
FpcFolder *fpc_folder_in(Arena *arena, const char *folder);

typedef struct {
    const char *name; /* in the folder: letters, digits, '_' and '.' */
    const char *text; /* the bytes to write */
    size_t length;
    const Source *original; /* whose lines it has, for pointing at errors; or NULL */
} PascalFile;

typedef struct {
    const PascalFile *files; /* the program, then its units and include files */
    size_t file_count;
    const char *mode;           /* as -M names it; NULL for fpc */
    bool tries_modes;           /* instead: fpc, objfpc, delphi, tp and iso, until one compiles */
    const char *const *folders; /* for further units and include files */
    size_t folder_count;
    const char *const *options; /* for fpc, such as "-O2", ending with NULL; or NULL */
} PascalBuild;

/* Whether Free Pascal is there. If not, reports what to install. */
bool fpc_is_installed(Diagnostics *diagnostics);

/* Compiles with goto and C's operators allowed. Returns the path of the executable, or NULL after
 * reporting what to install, or the errors of the mode that read furthest. */
const char *fpc_compile(FpcFolder *fpc, const PascalBuild *build, Diagnostics *diagnostics);

/* The mode of the latest text that compiled. */
const char *fpc_mode_used(const FpcFolder *fpc);

#endif
