#include "parser/pascal/walk.h"

#include <stddef.h>

void visit_expression(const Visitor *visitor, const Expression *expression)
{
    if (!expression)
        return;
    if (visitor->enter_expression)
        visitor->enter_expression(visitor->context, expression);
    visit_expression(visitor, expression->left);
    visit_expression(visitor, expression->right);
    for (int i = 0; i < expression->arguments.count; i++)
        visit_expression(visitor, expression->arguments.items[i]);
    if (visitor->leave_expression)
        visitor->leave_expression(visitor->context, expression);
}

void visit_statement(const Visitor *visitor, const Statement *statement)
{
    if (!statement)
        return;
    if (visitor->enter_statement)
        visitor->enter_statement(visitor->context, statement);
    const bool tests_last = statement->kind == STATEMENT_REPEAT;
    visit_expression(visitor, statement->target);
    visit_expression(visitor, tests_last ? NULL : statement->value);
    visit_expression(visitor, statement->limit);
    for (int i = 0; i < statement->statements.count; i++)
        visit_statement(visitor, statement->statements.items[i]);
    for (int i = 0; i < statement->arms.count; i++)
        visit_statement(visitor, statement->arms.items[i]->body);
    visit_statement(visitor, statement->body);
    visit_statement(visitor, statement->otherwise);
    visit_expression(visitor, tests_last ? statement->value : NULL);
    if (visitor->leave_statement)
        visitor->leave_statement(visitor->context, statement);
}

const Expression *without_casts(const Expression *expression)
{
    while (expression->kind == EXPRESSION_CAST)
        expression = expression->left;
    return expression;
}
