/* Visiting every node of a tree, parents first, in the order of the text. */
#ifndef FLOWGRAPH_WALK_H
#define FLOWGRAPH_WALK_H

#include "parser/pascal/tree.h"

typedef void ExpressionVisitor(void *context, const Expression *expression);
typedef void StatementVisitor(void *context, const Statement *statement);

/* An expression, which may be NULL, and all that is inside it. */
void walk_expression(const Expression *expression, ExpressionVisitor *visit, void *context);

/* The expressions of the statement itself, and not those of the statements inside it. */
void walk_own_expressions(const Statement *statement, ExpressionVisitor *visit, void *context);

/* The statements directly inside this one. The visitor recurses if it wants the rest. */
void for_each_child(const Statement *statement, StatementVisitor *visit, void *context);

/* The expression inside any casts. */
const Expression *without_casts(const Expression *expression);

#endif
