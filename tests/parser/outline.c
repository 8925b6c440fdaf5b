#include "tests/parser/outline.h"

#include <stdlib.h>
#include <string.h>

#include "support/text.h"
#include "tests/unit.h"

const char *outline_formula(Arena *arena, const FormulaNode *node)
{
    static const char *const signs[] = {
        [FORMULA_SUM] = "+", [FORMULA_PRODUCT] = "*", [FORMULA_POWER] = "^", [FORMULA_CALL] = NULL};
    if (node->operands.count == 0)
        return node->text;
    Text text = text_new(arena);
    text_printf(&text, "(%s", node->text ? node->text : signs[node->kind]);
    for (int i = 0; i < node->operands.count; i++) {
        const FormulaNode *operand = node->operands.items[i];
        const char *inverse = node->kind == FORMULA_SUM ? "-" : "/";
        text_printf(&text, " %s%s", operand->inverted ? inverse : "",
                    outline_formula(arena, operand));
    }
    text_add(&text, ")");
    return text.chars;
}

static const char *outline_annotations(Arena *arena, const Annotation *annotation)
{
    static const char *const kinds[] = {"call", "total", "entry", "probability", "cost", "extra"};
    static const char *const parts[] = {"", " body", " header"};
    Text text = text_new(arena);
    for (; annotation; annotation = annotation->next)
        text_printf(&text, "<%s%s %s>", kinds[annotation->kind], parts[annotation->part],
                    outline_formula(arena, annotation->formula));
    return text.chars;
}

static const char *outline_list(Arena *arena, ExpressionList list)
{
    Text text = text_new(arena);
    for (int i = 0; i < list.count; i++)
        text_printf(&text, "%s%s", i ? " " : "", outline_expression(arena, list.items[i]));
    return text.chars;
}

static const char *outline_name(Arena *arena, const Expression *node)
{
    const DeclarationKind kind = node->declaration->kind;
    if (kind == DECLARATION_FIELD && node->with_record)
        return arena_printf(arena, "%s/%s", outline_expression(arena, node->with_record),
                            node->text);
    return arena_printf(arena, "%s%s",
                        kind == DECLARATION_RESULT    ? "result:"
                        : kind == DECLARATION_ROUTINE ? "routine:"
                                                      : "",
                        node->declaration->name);
}

static const char *outline_bare(Arena *arena, const Expression *node)
{
    static const char *const calls[] = {"", "", "via:", "library:", "undefined:"};
    const char *left = node->left ? outline_expression(arena, node->left) : "";
    const char *right = node->right ? outline_expression(arena, node->right) : "";
    const char *list = outline_list(arena, node->arguments);
    switch (node->kind) {
    case EXPRESSION_INTEGER:
        return arena_printf(arena, "%lld", (long long)node->value);
    case EXPRESSION_REAL:
        return node->text;
    case EXPRESSION_STRING:
        return arena_printf(arena, "'%s'", node->text);
    case EXPRESSION_NIL:
        return "nil";
    case EXPRESSION_NAME:
        return outline_name(arena, node);
    case EXPRESSION_FIELD:
        return arena_printf(arena, "%s.%s", left, node->text);
    case EXPRESSION_DEREFERENCE:
        return arena_printf(arena, "%s^", left);
    case EXPRESSION_ADDRESS:
        return arena_printf(arena, "@%s", left);
    case EXPRESSION_CALL:
        return arena_printf(arena, "%s%s(%s)", calls[node->call],
                            node->call == CALL_VARIABLE ? left : node->text, list);
    case EXPRESSION_CAST:
        return arena_printf(arena, "(%s %s)", type_kind_name(node->type->kind), left);
    case EXPRESSION_UNARY:
        return arena_printf(arena, "(%s %s)", operator_spelling(node->op), left);
    case EXPRESSION_BINARY:
        return arena_printf(arena, "(%s %s %s)", operator_spelling(node->op), left, right);
    case EXPRESSION_RANGE:
        return arena_printf(arena, "%s..%s", left, right);
    case EXPRESSION_FORMAT:
        return arena_printf(arena, "%s:%s", left, list);
    default:
        return arena_printf(arena, "%s[%s]", left, list);
    }
}

const char *outline_expression(Arena *arena, const Expression *node)
{
    return arena_printf(arena, "%s%s", outline_annotations(arena, node->annotations),
                        outline_bare(arena, node));
}

static const char *outline_statements(Arena *arena, StatementList list)
{
    Text text = text_new(arena);
    for (int i = 0; i < list.count; i++)
        text_printf(&text, "%s%s", i ? "; " : "", outline_statement(arena, list.items[i]));
    return text.chars;
}

static const char *outline_structured(Arena *arena, const Statement *node)
{
    static const char *const words[] = {
        [STATEMENT_IF] = "if",           [STATEMENT_CASE] = "case", [STATEMENT_WHILE] = "while",
        [STATEMENT_REPEAT] = "repeat",   [STATEMENT_FOR] = "for",   [STATEMENT_FOR_IN] = "for-in",
        [STATEMENT_FOR_ALL] = "for-all", [STATEMENT_WITH] = "with", [STATEMENT_GOTO] = "goto",
        [STATEMENT_LABELED] = "label"};
    Text text = text_new(arena);
    text_printf(&text, "(%s%s", words[node->kind], node->downward ? "-down" : "");
    if (node->label)
        text_printf(&text, " %s", node->label->name);
    const Expression *parts[] = {node->target, node->value, node->limit};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i])
            text_printf(&text, " %s", outline_expression(arena, parts[i]));
    for (int i = 0; i < node->arms.count; i++)
        text_printf(&text, " %s: %s", outline_list(arena, node->arms.items[i]->labels),
                    outline_statement(arena, node->arms.items[i]->body));
    if (node->body)
        text_printf(&text, " %s", outline_statement(arena, node->body));
    if (node->otherwise)
        text_printf(&text, " else %s", outline_statement(arena, node->otherwise));
    text_add(&text, ")");
    return text.chars;
}

const char *outline_statement(Arena *arena, const Statement *node)
{
    const char *text = "_";
    if (node->kind == STATEMENT_ASSIGN)
        text = arena_printf(arena, "%s %s= %s", outline_expression(arena, node->target),
                            node->op ? operator_spelling(node->op) : ":",
                            outline_expression(arena, node->value));
    else if (node->kind == STATEMENT_CALL)
        text = outline_expression(arena, node->value);
    else if (node->kind == STATEMENT_COMPOUND)
        text = arena_printf(arena, "{%s}", outline_statements(arena, node->statements));
    else if (node->kind != STATEMENT_EMPTY)
        text = outline_structured(arena, node);
    return arena_printf(arena, "%s%s", outline_annotations(arena, node->annotations), text);
}

Reading read_pascal(Arena *arena, const char *text)
{
    char *messages = NULL;
    size_t length = 0;
    Diagnostics diagnostics = {.stream = open_memstream(&messages, &length)};
    const Source *source = source_from_bytes(arena, "t.pas", text, strlen(text), &diagnostics);
    Program *program = pascal_parse(arena, source, &diagnostics);
    fclose(diagnostics.stream);
    arena_defer(arena, free, messages);
    return (Reading){program, messages};
}

Program *read_clean(Arena *arena, const char *text)
{
    Reading reading = read_pascal(arena, text);
    assert_string_equal(reading.messages, "");
    assert_non_null(reading.program);
    return reading.program;
}

const char *outline_body(Arena *arena, const Program *program, const char *routine)
{
    const Routine *found = routine ? program_find_routine(program, routine)
                                   : program->routines.items[program->routines.count - 1];
    return arena_printf(arena, "%s%s", outline_annotations(arena, found->body->annotations),
                        outline_statements(arena, found->body->statements));
}

static void assert_message(Arena *arena, const char *text, const char *message, bool fails)
{
    Reading reading = read_pascal(arena, text);
    if (!strstr(reading.messages, message) || fails != !reading.program)
        fail_msg("expected %s with \"%s\", but got:\n%s", fails ? "an error" : "only a warning",
                 message, reading.messages);
}

void assert_error(Arena *arena, const char *text, const char *message)
{
    assert_message(arena, text, message, true);
}

void assert_warning(Arena *arena, const char *text, const char *message)
{
    assert_message(arena, text, message, false);
}
