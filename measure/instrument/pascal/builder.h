/* Compiles a changed copy of a Pascal program: its text and include files, changed in place, and a
 * unit of ours, which fpc loads by an option so that no uses clause is needed. */
#ifndef MEASURE_INSTRUMENT_PASCAL_BUILDER_H
#define MEASURE_INSTRUMENT_PASCAL_BUILDER_H

#include "measure/instrument/pascal/run_time_errors.h"
#include "measure/instrument/rewrite.h"

typedef struct {
    Arena *arena;
    const Instrumentation *plan;
    PascalCopy *copy;
    const Program *program;
    FpcFolder *fpc;
    const char *prefix; /* of every name that is added */
    const char *mode;   /* for the compiler; NULL if it is not settled */
    Diagnostics *diagnostics;
} Builder;

Builder builder_new(Arena *arena, const Instrumentation *plan, Diagnostics *diagnostics);

/* Whether it has a main program; and the changes that the plan's options ask for. Both report their
 * failure. */
bool builder_is_complete(const Builder *builder);
bool builder_change_text(const Builder *builder, Rewrite *rewrite);

/* Starts the list of files anew, with the program's own. */
void builder_add_sources(const Builder *builder, Rewrite *rewrite);
void builder_add_file(const Builder *builder, const char *name, Text text, const Source *original);
/* Adds builtin/NAME.pas, and returns the option that loads it. */
const char *builder_add_unit(const Builder *builder, const char *name);

/* As fpc_compile. */
const char *builder_compile(const Builder *builder, const char *const *options,
                            Diagnostics *diagnostics);

#endif
