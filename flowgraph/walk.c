#include "flowgraph/walk.h"

void walk_expression(const Expression *expression, ExpressionVisitor *visit, void *context)
{
    if (!expression)
        return;
    visit(context, expression);
    walk_expression(expression->left, visit, context);
    walk_expression(expression->right, visit, context);
    for (int i = 0; i < expression->arguments.count; i++)
        walk_expression(expression->arguments.items[i], visit, context);
}

void walk_own_expressions(const Statement *statement, ExpressionVisitor *visit, void *context)
{
    walk_expression(statement->target, visit, context);
    walk_expression(statement->value, visit, context);
    walk_expression(statement->limit, visit, context);
}

void for_each_child(const Statement *statement, StatementVisitor *visit, void *context)
{
    if (statement->body)
        visit(context, statement->body);
    for (int i = 0; i < statement->statements.count; i++)
        visit(context, statement->statements.items[i]);
    for (int i = 0; i < statement->arms.count; i++)
        visit(context, statement->arms.items[i]->body);
    if (statement->otherwise)
        visit(context, statement->otherwise);
}

const Expression *without_casts(const Expression *expression)
{
    while (expression->kind == EXPRESSION_CAST)
        expression = expression->left;
    return expression;
}
