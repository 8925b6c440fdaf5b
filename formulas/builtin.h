/* The programs, machines and assumptions that are compiled in, and the choice between one of them
 * and a user's file. A built-in name wins; "./table" names the file. */
#ifndef FORMULAS_BUILTIN_H
#define FORMULAS_BUILTIN_H

#include "formulas/workspace.h"

typedef enum { BUILTIN_PROGRAM, BUILTIN_MACHINE, BUILTIN_ASSUMPTIONS } BuiltinKind;

/* In alphabetical order. */
NameList builtin_names(Arena *arena, BuiltinKind kind);
bool builtin_exists(Arena *arena, BuiltinKind kind, const char *name);

/* The built-in of this name, else the file, or standard input for "-". A built-in's Source is named
 * like "lisp2.pas", has no path, and holds the text that it includes. NULL after reporting, with
 * the nearest built-in name. */
const Source *builtin_or_file(const Workspace *work, BuiltinKind kind, const char *name);

#endif
