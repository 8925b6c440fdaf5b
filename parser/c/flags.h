/* The compiler's flags for one file: from compile_commands.json and from our own options. */
#ifndef PARSER_C_FLAGS_H
#define PARSER_C_FLAGS_H

#include "parser/c/c.h"

/* Fills in the unit's compiler, flags and clang_flags. False after reporting an error. */
bool flags_choose(Arena *arena, CUnit *unit, ReadOptions options, Diagnostics *diagnostics);

/* Those of clang_flags that still matter once the text is preprocessed. */
WordList flags_after_preprocessing(Arena *arena, WordList clang_flags);

#endif
