/* Constructors of the unresolved tree. */
#include "parser/pascal/build.h"

#include <inttypes.h>

#include "parser/list.h"
#include "parser/pascal/grammar.tab.h"

static int above(int height, int child)
{
    return child >= height ? child + 1 : height;
}

static int above_expression(int height, const Expression *child)
{
    return child ? above(height, child->height) : height;
}

static int above_statement(int height, const Statement *child)
{
    return child ? above(height, child->height) : height;
}

static int above_list(int height, ExpressionList children)
{
    for (int i = 0; i < children.count; i++)
        height = above_expression(height, children.items[i]);
    return height;
}

void stop_at_depth_limit(Reader *reader, Span span)
{
    reader_stop(reader, span, "the program is nested more than %d levels deep", PARSER_MAX_DEPTH);
}

static void limit_height(Reader *reader, int height, Span span)
{
    if (height > PARSER_MAX_DEPTH)
        stop_at_depth_limit(reader, span);
}

Expression *build_expression(Reader *reader, ExpressionKind kind, Location at, Expression *left,
                             Expression *right)
{
    Expression *node = ARENA_NEW(reader->nodes, Expression);
    node->kind = kind;
    node->span = at.span;
    node->first_token = at.first_token;
    node->left = left;
    node->right = right;
    node->height = above_expression(above_expression(1, left), right);
    limit_height(reader, node->height, at.span);
    return node;
}

Expression *build_with_arguments(Reader *reader, ExpressionKind kind, Location at, Expression *left,
                                 ExpressionList arguments)
{
    Expression *node = build_expression(reader, kind, at, left, NULL);
    node->arguments = arguments;
    /* A call counts twice, as the resolver may put a conversion around each argument. */
    node->height = above_list(node->height, arguments) + (kind == EXPRESSION_CALL);
    limit_height(reader, node->height, at.span);
    return node;
}

Expression *build_leaf(Reader *reader, const Token *token)
{
    Location at = {token->span, token->ordinal, token->ordinal};
    Expression *node = build_expression(reader, EXPRESSION_NAME, at, NULL, NULL);
    node->text = token->text;
    if (token->kind == TOKEN_NAME) {
        node->name = token->name;
        node->checks_assertions = token->checks_assertions;
    } else if (token->kind == TOKEN_INTEGER) {
        node->kind = EXPRESSION_INTEGER;
        node->has_value = !token->text;
        node->value = token->value;
    } else if (token->kind == TOKEN_STRING) {
        node->kind = EXPRESSION_STRING;
        node->has_value = token->value == 1; /* a character */
        node->value = (unsigned char)token->text[0];
    } else {
        node->kind = EXPRESSION_REAL;
    }
    return node;
}

Expression *build_name(Reader *reader, Location at, const char *text)
{
    Expression *node = build_expression(reader, EXPRESSION_NAME, at, NULL, NULL);
    node->name = names_intern(&reader->names, text);
    node->text = node->name->text;
    return node;
}

Expression *build_label(Reader *reader, Expression *number)
{
    Location at = {number->span, number->first_token, number->first_token};
    return build_name(reader, at, arena_printf(reader->scratch, "%" PRId64, number->value));
}

Expression *build_unary(Reader *reader, Location at, Operator op, Expression *operand)
{
    Expression *node = build_expression(reader, EXPRESSION_UNARY, at, operand, NULL);
    node->op = op;
    return node;
}

Expression *build_binary(Reader *reader, Location at, Expression *left, Operator op,
                         Expression *right)
{
    Expression *node = build_expression(reader, EXPRESSION_BINARY, at, left, right);
    node->op = op;
    return node;
}

Expression *build_field(Reader *reader, Location at, Expression *record, const Expression *name)
{
    Expression *node = build_expression(reader, EXPRESSION_FIELD, at, record, NULL);
    node->name = name->name;
    node->text = name->text;
    return node;
}

Expression *build_nil_test(Reader *reader, Location at, Expression *left, Operator op, Location nil)
{
    reader->program->uses_sketch_forms = true;
    return build_binary(reader, at, left, op,
                        build_expression(reader, EXPRESSION_NIL, nil, NULL, NULL));
}

Expression *build_parenthesized(Expression *inner, Location at)
{
    inner->parenthesized = true;
    inner->span = at.span;
    inner->first_token = at.first_token;
    return inner;
}

static int statement_height(const Statement *node)
{
    int height = above_expression(above_expression(1, node->target), node->value);
    height = above_expression(height, node->limit);
    height = above_statement(above_statement(height, node->body), node->otherwise);
    for (int i = 0; i < node->statements.count; i++)
        height = above_statement(height, node->statements.items[i]);
    for (int i = 0; i < node->arms.count; i++)
        height = above_list(above_statement(height, node->arms.items[i]->body),
                            node->arms.items[i]->labels);
    return height;
}

Statement *build_statement(Reader *reader, Location at, Statement parts)
{
    Statement *node = ARENA_NEW(reader->nodes, Statement);
    *node = parts;
    node->span = at.span;
    node->first_token = at.first_token;
    node->height = statement_height(node);
    limit_height(reader, node->height, at.span);
    return node;
}

Statement *build_bare_compound(Reader *reader, StatementList statements)
{
    const Statement *first = statements.items[0], *last = statements.items[statements.count - 1];
    Location at = {span_across_files(reader, first->span, last->span), first->first_token, 0};
    return build_statement(
        reader, at,
        (Statement){.kind = STATEMENT_COMPOUND, .is_bare = true, .statements = statements});
}

Statement *build_labeled(Reader *reader, Location at, Expression *label, Statement *body)
{
    Statement *node = build_statement(
        reader, at, (Statement){.kind = STATEMENT_LABELED, .target = label, .body = body});
    LIST_APPEND(reader->scratch, reader->labeled, node);
    return node;
}

Statement *build_with(Reader *reader, Location at, ExpressionList records, Statement *body)
{
    for (int i = records.count - 1; i >= 0; i--) {
        Expression *record = records.items[i];
        Location from = at;
        if (i > 0)
            from = (Location){span_across_files(reader, record->span, at.span), record->first_token,
                              at.last_token};
        body = build_statement(reader, from,
                               (Statement){.kind = STATEMENT_WITH, .value = record, .body = body});
    }
    return body;
}

/* Knuth's and DEC's Pascal call the else part "others:". */
static bool is_others_arm(const CaseArm *arm)
{
    const Expression *label = arm->labels.items[0];
    return arm->labels.count == 1 && label->kind == EXPRESSION_NAME && !label->name->is_declared &&
           (name_is(label->name, "others") || name_is(label->name, "otherwise"));
}

Statement *build_case(Reader *reader, Location at, Expression *selector, CaseArmList arms,
                      Statement *otherwise)
{
    int kept = 0;
    for (int i = 0; i < arms.count; i++) {
        if (!otherwise && is_others_arm(arms.items[i]))
            otherwise = arms.items[i]->body;
        else
            arms.items[kept++] = arms.items[i];
    }
    arms.count = kept;
    return build_statement(
        reader, at,
        (Statement){
            .kind = STATEMENT_CASE, .value = selector, .arms = arms, .otherwise = otherwise});
}

CaseArm *build_arm(Reader *reader, ExpressionList labels, Statement *body)
{
    CaseArm *arm = ARENA_NEW(reader->nodes, CaseArm);
    *arm = (CaseArm){labels, body};
    return arm;
}

static int above_type(int height, const TypeSyntax *child)
{
    return child ? above(height, child->height) : height;
}

static void note_declared(ExpressionList names)
{
    for (int i = 0; i < names.count; i++)
        if (names.items[i]->kind == EXPRESSION_NAME)
            names.items[i]->name->is_declared = true;
}

TypeSyntax *build_type(Reader *reader, Location at, TypeSyntax parts)
{
    TypeSyntax *type = arena_copy(reader->scratch, &parts, sizeof parts);
    int height = above_type(above_list(1, type->values), type->element);
    height = above_expression(above_expression(height, type->low), type->high);
    for (int i = 0; i < type->indexes.count; i++)
        height = above_type(height, type->indexes.items[i]);
    for (int i = 0; i < type->items.count; i++)
        height = above_type(height, type->items.items[i]->type);
    type->height = height + type->indexes.count;
    type->is_scoped = reader->has_scoped_enums;
    limit_height(reader, type->height, at.span);
    note_declared(type->values);
    return type;
}

Item *build_item(Reader *reader, Item parts)
{
    note_declared(parts.names);
    if (parts.kind == ITEM_CONSTANT && !parts.type)
        parts.names.items[0]->name->constant = parts.value;
    return arena_copy(reader->scratch, &parts, sizeof parts);
}

RoutineSyntax *build_routine(Reader *reader, Expression *name)
{
    RoutineSyntax *routine = ARENA_NEW(reader->scratch, RoutineSyntax);
    routine->name = name;
    name->name->is_declared = true;
    reader->latest_routine = routine;
    return routine;
}

Item *build_routine_item(Reader *reader, RoutineSyntax *routine, Location at, Location heading,
                         BlockSyntax *block)
{
    routine->span = at.span;
    routine->first_token = heading.first_token;
    routine->block = block;
    reader->latest_routine = NULL;
    return build_item(reader, (Item){.kind = ITEM_ROUTINE, .routine = routine});
}

BlockSyntax *build_block(Reader *reader, ItemList items, Statement *body)
{
    BlockSyntax *block = ARENA_NEW(reader->scratch, BlockSyntax);
    *block = (BlockSyntax){items, body, reader->labeled};
    reader->labeled = (StatementList){0};
    return block;
}

void build_uses(Reader *reader, Location at, ExpressionList units)
{
    if (reader->units.count == 0)
        reader->program->uses_clause = at.span;
    for (int i = 0; i < units.count; i++)
        LIST_APPEND(reader->scratch, reader->units, units.items[i]);
}

ExpressionList expressions_add(Reader *reader, ExpressionList list, Expression *item)
{
    LIST_APPEND(reader->nodes, list, item);
    return list;
}

ExpressionList expressions_of(Reader *reader, Expression *item)
{
    return expressions_add(reader, (ExpressionList){0}, item);
}

StatementList statements_add(Reader *reader, StatementList list, Statement *item)
{
    LIST_APPEND(reader->nodes, list, item);
    return list;
}

ItemList items_add(Reader *reader, ItemList list, Item *item)
{
    LIST_APPEND(reader->scratch, list, item);
    return list;
}

ItemList items_join(Reader *reader, ItemList list, ItemList more)
{
    for (int i = 0; i < more.count; i++)
        list = items_add(reader, list, more.items[i]);
    return list;
}
