/* A temporary folder in which Pascal is compiled by Free Pascal, and run:
 *
 *     FpcFolder *fpc = fpc_folder_open(arena, diagnostics);
 *     const PascalFile file = {.name = "loops.pas", .text = text, .length = strlen(text)};
 *     const char *path = fpc_compile(fpc, &(PascalBuild){&file, 1}, diagnostics);
 *     ProcessResult result = fpc_run_program(&(Process){.arguments = (const char *[]){path,
 * NULL}});
 *
 * The folder goes when the arena is freed. Until then interrupts are held back: Ctrl-C ends the
 * child at once, every later step fails quietly, and the signal takes effect after the clean-up. So
 * give a folder an arena of its own, and free it before any long computation. */
#ifndef MEASURE_INSTRUMENT_FPC_H
#define MEASURE_INSTRUMENT_FPC_H

#include "support/diagnostics.h"
#include "support/process.h"

typedef struct FpcFolder FpcFolder;

/* Returns NULL after reporting why there is no folder. */
FpcFolder *fpc_folder_open(Arena *arena, Diagnostics *diagnostics);

/* The absolute path of a file in the folder. */
const char *fpc_folder_path(const FpcFolder *fpc, const char *name);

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

/* process_run, but an interrupt is kept for when the folder closes. */
ProcessResult fpc_run_program(const Process *process);

#endif
