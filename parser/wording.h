/* The wording of syntax errors, shared by the two grammars. */
#ifndef PARSER_WORDING_H
#define PARSER_WORDING_H

#include "support/source.h"

/* "expected A, B or C, but found 'x'", quoting the span; one with no length is the text's end. */
const char *describe_mismatch(Arena *arena, const char *const *expected, int count, Span found);

#endif
