/* What a run-time error of Free Pascal means, and where in the user's text it happened. */
#ifndef MEASURE_INSTRUMENT_PASCAL_RUN_TIME_ERRORS_H
#define MEASURE_INSTRUMENT_PASCAL_RUN_TIME_ERRORS_H

#include "measure/instrument/instrumenter.h"
#include "measure/instrument/pascal/fpc.h"
#include "parser/pascal/tree.h"

/* What CountedProgram.files points to. */
typedef struct {
    const Program *program;
    VECTOR(PascalFile) files;
} PascalCopy;

RunTimeError pascal_run_time_error(Arena *arena, const CountedProgram *program, const char *trace,
                                   int status);

#endif
