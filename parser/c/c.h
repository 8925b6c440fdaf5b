/* Reading C, with the help of clang and libclang. */
#ifndef PARSER_C_C_H
#define PARSER_C_C_H

#include "parser/c/tree.h"
#include "parser/options.h"
#include "support/diagnostics.h"

/* Reads the source and options.more_files as one program. Returns NULL after reporting errors. */
const CProgram *c_parse(Arena *arena, const Source *source, ReadOptions options,
                        Diagnostics *diagnostics);

/* Appends what `clang -E` makes of a unit under its own flags and then `more_flags`. Returns false
 * after reporting why not. */
bool c_preprocess(const CUnit *unit, WordList more_flags, Text *text, Diagnostics *diagnostics);

/* The C files that a compile_commands.json, or the one in a folder, lists. It is an error if there
 * are none. */
WordList c_database_files(Arena *arena, const char *database, Diagnostics *diagnostics);

#endif
