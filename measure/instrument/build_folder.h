/* A temporary folder in which a program is compiled and run.
 *
 * The folder goes when the arena is freed. Until then interrupts are held back: Ctrl-C ends the
 * child at once, every later step fails quietly, and the signal takes effect after the clean-up. So
 * give a folder an arena of its own, and free it before any long computation. */
#ifndef MEASURE_INSTRUMENT_BUILD_FOLDER_H
#define MEASURE_INSTRUMENT_BUILD_FOLDER_H

#include "support/diagnostics.h"
#include "support/process.h"

enum { COMPILE_SECONDS = 300, COMPILER_MESSAGE_BYTES = 64 << 20 };

/* Returns its absolute path, or NULL after reporting why there is no folder. */
const char *build_folder_open(Arena *arena, Diagnostics *diagnostics);

/* process_run, but an interrupt is kept for when the folder closes. */
ProcessResult build_folder_run(const Process *process);

#endif
