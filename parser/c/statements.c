#include "parser/c/reader.h"

#include <string.h>

static char token_at(const Reader *reader, uint32_t offset)
{
    return reader->now.unit->text[c_next_token(reader->now.unit, offset)];
}

/* libclang leaves it out of the statement. */
static void take_semicolon(const Reader *reader, CNode *statement)
{
    if (token_at(reader, statement->end) == ';')
        statement->end = c_next_token(reader->now.unit, statement->end) + 1;
    if (!statement->span.source)
        return;
    const char *after = statement->span.source->text + statement->span.end;
    if (after[strspn(after, " ")] == ';')
        statement->span.end += (uint32_t)strspn(after, " ") + 1;
}

/* Any of its three parts may be missing, and only the text tells which. */
static void read_for(Reader *reader, CNode *loop, CursorList parts)
{
    const CUnit *unit = reader->now.unit;
    const size_t last = parts.count - 1;
    size_t next = 0;
    uint32_t at = c_next_token(unit, loop->start + (uint32_t)strlen("for")) + 1;
    if (next < last && token_at(reader, at) != ';')
        loop->left = c_read_statement(reader, parts.items[next++]);
    at = loop->left ? loop->left->end : c_next_token(unit, at) + 1;
    if (next < last && token_at(reader, at) != ';')
        loop->test = c_read_expression(reader, parts.items[next++]);
    if (next < last)
        loop->right = c_read_expression(reader, parts.items[next]);
}

static void pin_constants(void *context, CNode *node)
{
    if (node->kind == C_NAME && !node->declaration->is_case_label) {
        node->declaration->is_case_label = true;
        if (node->declaration->initial)
            pin_constants(context, node->declaration->initial);
    }
    c_visit_parts(node, pin_constants, context);
}

static CNode *read_case_label(Reader *reader, Cursor cursor)
{
    CNode *label = c_read_expression(reader, cursor);
    pin_constants(NULL, label);
    label = c_node_new(reader, C_NUMBER, cursor);
    label->type = c_type_of(reader, cursor.expanded);
    label->is_constant = true;
    if (!c_type_is_integer(label->type) || !c_evaluate(reader, cursor, &label->value))
        label->kind = C_OPAQUE;
    return label;
}

/* An operand is written "=r" (x), and its constraint tells whether it is an output. */
static bool is_output(const CUnit *unit, const CNode *operand)
{
    uint32_t at = c_previous_character(unit, c_previous_character(unit, operand->start));
    while (at > 0 && unit->text[--at] != '"')
        if (unit->text[at] == '=' || unit->text[at] == '+')
            return true;
    return false;
}

static void read_assembly(Reader *reader, CNode *statement, CursorList parts)
{
    const CUnit *unit = reader->now.unit;
    const char *text = unit->text + statement->start, *jumps = strstr(text, "goto");
    if (jumps && jumps < text + strcspn(text, "("))
        c_refuse(reader, statement, "'asm goto'");
    reader->program->has_assembly = true;
    for (size_t i = 0; i < parts.count; i++) {
        CNode *operand =
            c_is_expression(parts.items[i]) ? c_read_expression(reader, parts.items[i]) : NULL;
        if (operand && is_output(unit, operand)) {
            CNode *address = c_node_new(reader, C_UNARY, parts.items[i]);
            address->op = C_ADDRESS;
            address->type = operand->type;
            address->left = operand;
            operand = c_node_finish(address);
        }
        if (operand)
            VECTOR_PUSH(reader->arena, statement->list, operand);
    }
}

static void read_sequence(Reader *reader, CNode *statement, CursorList parts)
{
    for (size_t i = 0; i < parts.count; i++) {
        CNode *part = statement->kind == C_COMPOUND ? c_read_statement(reader, parts.items[i])
                                                    : c_read_declaration(reader, parts.items[i]);
        if (part)
            VECTOR_PUSH(reader->arena, statement->list, part);
    }
}

/* The statements that end with another statement. */
static void read_nesting(Reader *reader, CNode *statement, Cursor cursor, CursorList parts)
{
    const bool has_else = statement->kind == C_IF && parts.count == 3;
    if (statement->kind == C_FOR) {
        read_for(reader, statement, parts);
    } else if (statement->kind == C_CASE) {
        statement->left = parts.count > 1 ? read_case_label(reader, parts.items[0]) : NULL;
        statement->right = parts.count > 2 ? read_case_label(reader, parts.items[1]) : NULL;
    } else if (statement->kind == C_LABEL) {
        statement->name = c_spelling_of(reader, cursor.expanded);
        statement->value = c_offset_of(reader, reader->clang->getCursorLocation(cursor.expanded));
    } else {
        statement->test = c_read_expression(reader, parts.items[0]);
    }
    statement->body = c_read_statement(reader, parts.items[parts.count - 1 - has_else]);
    statement->otherwise = has_else ? c_read_statement(reader, parts.items[2]) : NULL;
    statement->end = (has_else ? statement->otherwise : statement->body)->end;
}

/* The statements that end with a semicolon of their own. */
static void read_simple(Reader *reader, CNode *statement, Cursor cursor, CursorList parts)
{
    const Libclang *clang = reader->clang;
    if (statement->kind == C_DO && parts.count == 2) {
        statement->body = c_read_statement(reader, parts.items[0]);
        statement->test = c_read_expression(reader, parts.items[1]);
    } else if (statement->kind == C_ASSEMBLY) {
        read_assembly(reader, statement, parts);
    } else if (statement->kind == C_GOTO && parts.count) {
        statement->name = c_spelling_of(reader, parts.items[0].expanded);
        statement->value = c_offset_of(
            reader, clang->getCursorLocation(clang->getCursorReferenced(cursor.expanded)));
    } else if (statement->kind == C_RETURN && parts.count) {
        statement->left = c_read_expression(reader, parts.items[0]);
    }
    statement->has_effects = statement->kind != C_DO;
    take_semicolon(reader, statement);
}

static CNodeKind kind_of(int cursor_kind)
{
    static const struct {
        int cursor;
        CNodeKind kind;
    } kinds[] = {{CURSOR_COMPOUND, C_COMPOUND},
                 {CURSOR_DECLARATIONS, C_DECLARATIONS},
                 {CURSOR_IF, C_IF},
                 {CURSOR_SWITCH, C_SWITCH},
                 {CURSOR_CASE, C_CASE},
                 {CURSOR_DEFAULT, C_CASE},
                 {CURSOR_WHILE, C_WHILE},
                 {CURSOR_DO, C_DO},
                 {CURSOR_FOR, C_FOR},
                 {CURSOR_LABEL, C_LABEL},
                 {CURSOR_GOTO, C_GOTO},
                 {CURSOR_BREAK, C_BREAK},
                 {CURSOR_CONTINUE, C_CONTINUE},
                 {CURSOR_RETURN, C_RETURN},
                 {CURSOR_ASSEMBLY, C_ASSEMBLY}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (kinds[i].cursor == cursor_kind)
            return kinds[i].kind;
    return C_EMPTY;
}

CNode *c_read_statement(Reader *reader, Cursor cursor)
{
    const int kind = cursor.expanded.kind;
    const CursorList parts =
        c_is_expression(cursor) ? (CursorList){0} : c_children_of(reader, cursor);
    if (kind == CURSOR_UNEXPOSED_STATEMENT && parts.count) /* it has attributes */
        return c_read_statement(reader, VECTOR_LAST(parts));
    CNode *statement = c_node_new(reader, kind_of(kind), cursor);
    c_note_spelling(reader, statement, cursor);
    if (reader->now.differ) {
        statement->kind = C_EMPTY;
    } else if (c_is_expression(cursor)) {
        statement->kind = C_EXPRESSION;
        statement->left = c_read_expression(reader, cursor);
        take_semicolon(reader, c_node_finish(statement));
    } else if (statement->kind == C_EMPTY) {
        if (kind != CURSOR_EMPTY)
            c_refuse(reader, statement,
                     kind == CURSOR_COMPUTED_GOTO ? "a computed goto" : "this kind of statement");
    } else if (statement->kind <= C_DECLARATIONS) {
        read_sequence(reader, statement, parts);
    } else if (statement->kind <= C_LABEL && statement->kind != C_DO && parts.count) {
        read_nesting(reader, statement, cursor, parts);
    } else {
        read_simple(reader, statement, cursor, parts);
    }
    return c_node_finish(statement);
}
