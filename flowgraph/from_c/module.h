/* C, lowered to the intermediate form. */
#ifndef FLOWGRAPH_FROM_C_MODULE_H
#define FLOWGRAPH_FROM_C_MODULE_H

#include "flowgraph/module.h"
#include "parser/options.h"

/* Of the source and options.more_files. NULL after reporting errors. */
const Module *c_module(Arena *arena, const Source *source, ReadOptions options,
                       Diagnostics *diagnostics);

/* The C files that a compile_commands.json lists, and their number. NULL after reporting. */
const char *const *c_files_of_database(Arena *arena, const char *database, size_t *count,
                                       Diagnostics *diagnostics);

#endif
