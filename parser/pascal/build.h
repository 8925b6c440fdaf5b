/* The constructors that the Pascal grammar's actions call. Each measures the height of what it
 * builds, and stops the reader at the limit, so no later walk can run out of stack. */
#ifndef PARSER_PASCAL_BUILD_H
#define PARSER_PASCAL_BUILD_H

#include "parser/pascal/reader.h"

static inline Location location_join(const Reader *reader, const Location *first,
                                     const Location *last)
{
    Span span = {first->span.source, first->span.start, last->span.end};
    if (first->span.source != last->span.source)
        span = span_across_files(reader, first->span, last->span);
    return (Location){span, first->first_token, last->last_token};
}

static inline Location location_after(const Location *before)
{
    Span span = {before->span.source, before->span.end, before->span.end};
    return (Location){span, before->last_token + 1, before->last_token};
}

void stop_at_depth_limit(Reader *reader, Span span);

/* A name or literal. */
Expression *build_leaf(Reader *reader, const Token *token);
/* A name that is not written as one: an operator's sign, a label's number. */
Expression *build_name(Reader *reader, Location at, const char *text);
Expression *build_label(Reader *reader, Expression *number);
Expression *build_expression(Reader *reader, ExpressionKind kind, Location at, Expression *left,
                             Expression *right);
Expression *build_with_arguments(Reader *reader, ExpressionKind kind, Location at, Expression *left,
                                 ExpressionList arguments);
Expression *build_unary(Reader *reader, Location at, Operator op, Expression *operand);
Expression *build_binary(Reader *reader, Location at, Expression *left, Operator op,
                         Expression *right);
Expression *build_field(Reader *reader, Location at, Expression *record, const Expression *name);
Expression *build_nil_test(Reader *reader, Location at, Expression *left, Operator op,
                           Location nil);
Expression *build_parenthesized(Expression *inner, Location at);

/* `parts` holds the kind and the children. */
Statement *build_statement(Reader *reader, Location at, Statement parts);
Statement *build_bare_compound(Reader *reader, StatementList statements);
Statement *build_labeled(Reader *reader, Location at, Expression *label, Statement *body);
Statement *build_with(Reader *reader, Location at, ExpressionList records, Statement *body);
Statement *build_case(Reader *reader, Location at, Expression *selector, CaseArmList arms,
                      Statement *otherwise);
CaseArm *build_arm(Reader *reader, ExpressionList labels, Statement *body);

TypeSyntax *build_type(Reader *reader, Location at, TypeSyntax parts);
/* Also notes that the item's names are declared. */
Item *build_item(Reader *reader, Item parts);
RoutineSyntax *build_routine(Reader *reader, Expression *name);
Item *build_routine_item(Reader *reader, RoutineSyntax *routine, Location at, Location heading,
                         BlockSyntax *block);
BlockSyntax *build_block(Reader *reader, ItemList items, Statement *body);
void build_uses(Reader *reader, Location at, ExpressionList units);

ExpressionList expressions_add(Reader *reader, ExpressionList list, Expression *item);
ExpressionList expressions_of(Reader *reader, Expression *item);
StatementList statements_add(Reader *reader, StatementList list, Statement *item);
ItemList items_add(Reader *reader, ItemList list, Item *item);
ItemList items_join(Reader *reader, ItemList list, ItemList more);

#endif
