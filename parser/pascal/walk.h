/* A walk over every statement and expression of a tree, in the order of the text. */
#ifndef PARSER_PASCAL_WALK_H
#define PARSER_PASCAL_WALK_H

#include "parser/pascal/tree.h"

/* Any function may be NULL. */
typedef struct {
    void *context;
    void (*enter_statement)(void *context, const Statement *statement);
    void (*leave_statement)(void *context, const Statement *statement);
    void (*enter_expression)(void *context, const Expression *expression);
    void (*leave_expression)(void *context, const Expression *expression);
} Visitor;

/* Both take NULL too. */
void visit_statement(const Visitor *visitor, const Statement *statement);
void visit_expression(const Visitor *visitor, const Expression *expression);

/* The expression inside any casts. */
const Expression *without_casts(const Expression *expression);

#endif
