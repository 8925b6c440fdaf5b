/* Compiles and links the preprocessed units of a C program, as the user would. */
#ifndef MEASURE_INSTRUMENT_C_COMPILER_H
#define MEASURE_INSTRUMENT_C_COMPILER_H

#include "parser/c/tree.h"
#include "support/diagnostics.h"

typedef struct {
    const CProgram *program;
    const char *folder;       /* from build_folder_open */
    const char *const *paths; /* of the text of each unit */
    const char *support;      /* the path of one more file, which is not preprocessed */
    bool is_timed;            /* so the code must be what the user's flags alone would give */
} CBuild;

/* Must come before a unit's text: glibc declares for clang the types that are key words to gcc. */
void c_add_float_names(Text *text);

/* Uses $CC, or else the compiler of compile_commands.json, or else cc. If that one rejects what
 * clang's headers have left in the text, clang is used, with a warning. Returns the path of the
 * executable, or NULL after reporting the compiler's messages. */
const char *c_compile(Arena *arena, const CBuild *build, Diagnostics *diagnostics);

/* Optimises a file of our own, for any program to link. False after reporting why not. */
bool c_compile_object(Arena *arena, const char *path, const char *object, Diagnostics *diagnostics);

#endif
