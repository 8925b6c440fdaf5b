/* The message for a token that the Pascal grammar cannot take. */
#ifndef PARSER_PASCAL_SYNTAX_ERROR_H
#define PARSER_PASCAL_SYNTAX_ERROR_H

#include "parser/pascal/reader.h"

/* `expected` and `found` are the grammar's names for tokens. */
void report_syntax_error(Reader *reader, const char *const *expected, int count, const char *found,
                         Span span);

#endif
