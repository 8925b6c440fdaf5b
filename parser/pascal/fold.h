/* Pascal's operators on ordinal constants, with truth as 0 and 1. */
#ifndef PARSER_PASCAL_FOLD_H
#define PARSER_PASCAL_FOLD_H

#include "parser/pascal/tree.h"

/* Returns false if there is no result, as on overflow, or if dialects disagree about it. */
bool fold_binary(Operator op, int64_t left, int64_t right, int64_t *result);

/* Only of plain ASCII between quotes, as the length of anything else depends on the encoding. */
bool fold_string_length(const Expression *string, int64_t *length);

/* Completes is_constant and the value of a node whose parts and type are resolved. */
void fold_expression(Expression *node);

#endif
