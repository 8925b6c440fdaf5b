/* The entry to the Pascal reader: text in, resolved tree out. */
#ifndef PARSER_PASCAL_PASCAL_H
#define PARSER_PASCAL_PASCAL_H

#include "parser/options.h"
#include "parser/pascal/tree.h"
#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/source.h"

enum {
    /* Statements and expressions together, on any path from a routine's body to a leaf. Each link
     * of an "else if" chain and each operator of a + b + c is a level. */
    PARSER_MAX_DEPTH = 5000,
    PARSER_MAX_ROUTINE_DEPTH = 200,
    PARSER_MAX_INCLUDE_DEPTH = 32,
    /* Units that use one another, and units in all. Any further ones are not read. */
    PARSER_MAX_UNIT_DEPTH = 100,
    PARSER_MAX_UNITS = 1000
};

/* Parses a program, unit or sketch, resolves its names and types, and attaches its annotations.
 * Included files and the interfaces of units are read too. Returns NULL after reporting
 * errors; warnings do not stop it. */
Program *pascal_parse(Arena *arena, const Source *source, Diagnostics *diagnostics);
Program *pascal_parse_with(Arena *arena, const Source *source, ReadOptions options,
                           Diagnostics *diagnostics);

/* The first routine with a body that has this name in any letter case, a top-level one before a
 * nested one; "Outer.Inner" names a nested one. NULL if there is none. */
Routine *program_find_routine(const Program *program, const char *name);

#endif
