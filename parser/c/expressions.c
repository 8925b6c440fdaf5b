/* Expressions. What libclang leaves unexposed is told by its text. */
#include "parser/c/reader.h"

#include <string.h>

typedef struct {
    const char *text;
    COperator op;
} Spelling;

/* Each comes before those that it begins with. */
static const Spelling INFIX[] = {
    {"<<", C_SHIFT_LEFT}, {">>", C_SHIFT_RIGHT}, {"<=", C_AT_MOST},  {">=", C_AT_LEAST},
    {"==", C_EQUAL},      {"!=", C_UNEQUAL},     {"&&", C_AND},      {"||", C_OR},
    {"<", C_LESS},        {">", C_GREATER},      {"+", C_ADD},       {"-", C_SUBTRACT},
    {"*", C_MULTIPLY},    {"/", C_DIVIDE},       {"%", C_REMAINDER}, {"&", C_BIT_AND},
    {"|", C_BIT_OR},      {"^", C_BIT_XOR},      {",", C_COMMA},     {"", C_NO_OPERATOR}};

static const Spelling PREFIX[] = {{"++", C_PRE_INCREMENT},
                                  {"--", C_PRE_DECREMENT},
                                  {"+", C_PLUS},
                                  {"-", C_MINUS},
                                  {"!", C_NOT},
                                  {"~", C_COMPLEMENT},
                                  {"&", C_ADDRESS},
                                  {"*", C_DEREFERENCE},
                                  {"__extension__", C_NO_OPERATOR},
                                  {"", C_COMPLEX_PART}};

static const char *text_after(const Reader *reader, const CNode *node)
{
    return reader->now.unit->text + c_next_token(reader->now.unit, node->end);
}

static COperator operator_at(const char *text, const Spelling *spellings)
{
    while (!starts_with(text, spellings->text))
        spellings++;
    return spellings->op;
}

static CursorList operands_of(Reader *reader, Cursor cursor)
{
    CursorList children = c_children_of(reader, cursor);
    size_t kept = 0;
    for (size_t i = 0; i < children.count; i++)
        if (c_is_expression(children.items[i]))
            children.items[kept++] = children.items[i];
    children.count = kept;
    return children;
}

/* An operand that has a count of its own, and so may be annotated. */
static CNode *read_branch(Reader *reader, Cursor cursor)
{
    CNode *operand = c_read_expression(reader, cursor);
    c_note_spelling(reader, operand, cursor);
    return operand;
}

static void read_list(Reader *reader, CNode *node, CursorList operands, size_t first)
{
    if (operands.count > first)
        VECTOR_RESERVE(reader->arena, node->list, operands.count - first);
    for (size_t i = first; i < operands.count; i++)
        VECTOR_PUSH(reader->arena, node->list, c_read_expression(reader, operands.items[i]));
}

static bool fold(const Reader *reader, CNode *node, Cursor cursor)
{
    int64_t value = 0;
    if (!c_type_is_integer(node->type) || !c_evaluate(reader, cursor, &value))
        return false;
    *node = (CNode){.kind = C_NUMBER,
                    .is_constant = true,
                    .is_in_macro = node->is_in_macro,
                    .start = node->start,
                    .end = node->end,
                    .span = node->span,
                    .type = node->type,
                    .value = value};
    return true;
}

/* ---- Each kind ---- */

static void read_name(Reader *reader, CNode *node, Cursor cursor)
{
    const Libclang *clang = reader->clang;
    CDeclaration *named =
        c_declaration_of(reader, (Cursor){clang->getCursorReferenced(cursor.written),
                                          clang->getCursorReferenced(cursor.expanded)});
    if (!named) {
        fold(reader, node, cursor);
        return;
    }
    node->kind = C_NAME;
    node->declaration = named;
    node->is_constant = node->has_names = c_is_named_constant(named);
    if (named->kind == C_PARAMETER)
        node->type = named->type;
}

static void read_member(Reader *reader, CNode *node, Cursor cursor, Cursor record)
{
    const Libclang *clang = reader->clang;
    const CXCursor field = clang->getCursorReferenced(cursor.expanded);
    node->kind = C_MEMBER;
    node->left = c_read_expression(reader, record);
    node->op = node->left->type->kind == C_TYPE_POINTER ? C_DEREFERENCE : C_NO_OPERATOR;
    node->name = c_spelling_of(reader, field);
    if (field.kind == CURSOR_FIELD)
        c_type_of(reader, clang->getCursorSemanticParent(field));
    node->declaration = keymap_get(&reader->now.declarations, (uintptr_t)field.data[0]);
}

static void read_unary(Reader *reader, CNode *node, Cursor operand)
{
    node->left = c_read_expression(reader, operand);
    if (node->start < node->left->start)
        node->op = operator_at(reader->now.unit->text + node->start, PREFIX);
    else
        node->op = *text_after(reader, node->left) == '+' ? C_POST_INCREMENT : C_POST_DECREMENT;
    node->kind = node->op ? C_UNARY : C_PARENTHESES;
    node->has_effects = node->op >= C_PRE_INCREMENT && node->op <= C_POST_DECREMENT;
    node->is_constant = node->left->is_constant && node->op <= C_COMPLEMENT;
}

static void read_binary(Reader *reader, CNode *node, Cursor cursor, const Cursor *operands)
{
    node->left = c_read_expression(reader, operands[0]);
    node->op = operator_at(text_after(reader, node->left), INFIX);
    node->right = (node->op == C_AND || node->op == C_OR ? read_branch
                                                         : c_read_expression)(reader, operands[1]);
    node->has_effects = !node->op || cursor.expanded.kind == CURSOR_COMPOUND_ASSIGNMENT;
    node->kind = node->has_effects ? C_ASSIGN : C_BINARY;
    node->is_constant = node->kind == C_BINARY && node->op != C_COMMA && node->left->is_constant &&
                        node->right->is_constant;
}

static void read_conditional(Reader *reader, CNode *node, CursorList operands)
{
    node->kind = C_CONDITIONAL;
    node->test = c_read_expression(reader, operands.items[0]);
    node->left = operands.count == 3 ? read_branch(reader, operands.items[1]) : NULL;
    node->right = read_branch(reader, VECTOR_LAST(operands));
    node->is_constant = node->test->is_constant && node->left && node->left->is_constant &&
                        node->right->is_constant;
}

static void wrap(Reader *reader, CNode *node, CNodeKind kind, Cursor operand)
{
    node->kind = kind;
    node->left = c_read_expression(reader, operand);
    node->is_constant = node->left->is_constant && node->type->kind != C_TYPE_VOID;
}

static void read_cast(Reader *reader, CNode *node, CursorList operands)
{
    wrap(reader, node, C_CAST, VECTOR_POP(operands));
    CNode sizes = {0};
    c_read_lengths(reader, operands, &sizes, NULL);
    for (size_t i = 0; i < sizes.list.count; i++)
        if (sizes.list.items[i]->has_effects)
            c_refuse(reader, node, "a side effect in the type of a cast");
}

static void read_call(Reader *reader, CNode *node, CursorList operands)
{
    static const char *const unevaluated[] = {"__builtin_constant_p", "__builtin_object_size",
                                              "__builtin_dynamic_object_size",
                                              "__builtin_classify_type"};
    for (size_t i = 0; i < COUNT_OF(unevaluated); i++)
        if (c_word_is_at(reader->now.unit, node->start, unevaluated[i]))
            return;
    node->kind = C_CALL;
    node->left = c_read_expression(reader, operands.items[0]);
    node->has_effects = node->has_call = true;
    read_list(reader, node, operands, 1);
}

/* The operand runs only if its size varies. */
static void read_size(Reader *reader, CNode *node, Cursor cursor)
{
    const CursorList parts = c_children_of(reader, cursor);
    const bool is_size = c_word_is_at(reader->now.unit, node->start, "sizeof");
    const bool is_of_value = parts.count == 1 && c_is_expression(parts.items[0]);
    if (!fold(reader, node, cursor)) {
        c_read_lengths(reader, parts, node, NULL);
        if (is_of_value && !node->list.count)
            read_list(reader, node, parts, 0);
        return;
    }
    if (!is_size || !parts.count)
        return;
    const CType *type = c_type_of(reader, parts.items[0].expanded);
    CursorList inner = parts;
    while (inner.count == 1 && inner.items[0].expanded.kind == CURSOR_PARENTHESES)
        inner = c_children_of(reader, inner.items[0]);
    CNode *array = is_of_value && inner.count == 1 && inner.items[0].expanded.kind == CURSOR_NAME
                       ? c_read_expression(reader, inner.items[0])
                       : NULL;
    if (array && array->kind == C_NAME && array->declaration->length &&
        array->declaration->length->has_names && type->kind == C_TYPE_ARRAY) {
        node->kind = C_SIZE_OF;
        node->left = array;
        node->has_names = true;
        type = type->target;
    }
    c_note_measured(reader, type);
}

/* libclang does not say which association is chosen, but its type is that of the whole. */
static void read_generic(Reader *reader, CNode *node, Cursor cursor, CursorList operands)
{
    size_t matches = 0, chosen = 0;
    for (size_t i = 1; i < operands.count; i++) {
        if (c_type_of(reader, operands.items[i].expanded) == node->type) {
            matches++;
            chosen = i;
        }
    }
    if (matches == 1) {
        wrap(reader, node, C_PARENTHESES, operands.items[chosen]);
        return;
    }
    bool is_constant = true;
    for (size_t i = 1; i < operands.count; i++)
        is_constant &= c_read_expression(reader, operands.items[i])->is_constant;
    if (!is_constant)
        c_refuse(reader, node, "_Generic with several choices of one type");
    else
        fold(reader, node, cursor);
}

static void read_designated(Reader *reader, CNode *node, Cursor cursor)
{
    const CursorList parts = c_children_of(reader, cursor);
    wrap(reader, node, C_DESIGNATED, VECTOR_LAST(parts));
    node->is_constant = false;
    if (parts.count == 2 && parts.items[0].expanded.kind == CURSOR_FIELD_REFERENCE)
        node->name = c_spelling_of(reader, parts.items[0].expanded);
}

static bool has_extent_of(const Reader *reader, const CNode *node, Cursor operand)
{
    const Libclang *clang = reader->clang;
    const CXSourceRange range = clang->getCursorExtent(operand.expanded);
    return c_offset_of(reader, clang->getRangeStart(range)) == node->start &&
           c_offset_of(reader, clang->getRangeEnd(range)) == node->end;
}

static void read_unexposed(Reader *reader, CNode *node, Cursor cursor, CursorList operands)
{
    const CUnit *unit = reader->now.unit;
    const char *text = unit->text + node->start;
    int64_t choice = 0;
    if (operands.count == 1 && has_extent_of(reader, node, operands.items[0])) {
        node->type = c_type_decayed(reader, node->type);
        wrap(reader, node, C_CAST, operands.items[0]);
    } else if (operands.count == 3 && c_word_is_at(unit, node->start, "__builtin_choose_expr") &&
               c_evaluate(reader, operands.items[0], &choice)) {
        wrap(reader, node, C_PARENTHESES, operands.items[choice ? 1 : 2]);
    } else if (operands.count == 4 && operands.items[0].expanded.kind != CURSOR_BRACES &&
               node->start == c_node_new(reader, C_OPAQUE, operands.items[0])->start) {
        read_conditional(reader, node, operands);
    } else if (operands.count && node->type->kind == C_TYPE_VOID && !starts_with(text, "__")) {
        read_designated(reader, node, cursor);
    } else if (starts_with(text, "__atomic") || starts_with(text, "__c11_atomic") ||
               c_word_is_at(unit, node->start, "__builtin_va_arg")) {
        node->name = arena_strndup(reader->arena, text, strcspn(text, " (\n"));
        node->has_effects = true;
        read_list(reader, node, operands, 0);
    } else if (!fold(reader, node, cursor)) {
        read_list(reader, node, operands, 0);
    }
}

static void read_with_operands(Reader *reader, CNode *node, Cursor cursor, CursorList operands)
{
    const int kind = cursor.expanded.kind;
    if (kind == CURSOR_PARENTHESES && operands.count == 1) {
        wrap(reader, node, C_PARENTHESES, operands.items[0]);
    } else if (kind == CURSOR_UNARY && operands.count == 1) {
        read_unary(reader, node, operands.items[0]);
    } else if ((kind == CURSOR_BINARY || kind == CURSOR_COMPOUND_ASSIGNMENT) &&
               operands.count == 2) {
        read_binary(reader, node, cursor, operands.items);
    } else if (kind == CURSOR_CONDITIONAL && operands.count == 3) {
        read_conditional(reader, node, operands);
    } else if (kind == CURSOR_SUBSCRIPT && operands.count == 2) {
        node->kind = C_SUBSCRIPT;
        node->left = c_read_expression(reader, operands.items[0]);
        node->right = c_read_expression(reader, operands.items[1]);
    } else if (kind == CURSOR_MEMBER && operands.count == 1) {
        read_member(reader, node, cursor, operands.items[0]);
    } else if (kind == CURSOR_CALL && operands.count) {
        read_call(reader, node, operands);
    } else if (kind == CURSOR_CAST && operands.count) {
        read_cast(reader, node, operands);
    } else if (kind == CURSOR_COMPOUND_LITERAL && operands.count) {
        node->kind = C_BRACES;
        read_list(reader, node, operands_of(reader, VECTOR_LAST(operands)), 0);
    } else if (kind == CURSOR_BRACES) {
        node->kind = C_BRACES;
        read_list(reader, node, operands, 0);
    } else if (kind == CURSOR_GENERIC) {
        read_generic(reader, node, cursor, operands);
    } else {
        read_unexposed(reader, node, cursor, operands);
    }
}

static void read_any(Reader *reader, CNode *node, Cursor cursor)
{
    const int kind = cursor.expanded.kind;
    if (kind >= CURSOR_INTEGER && kind <= CURSOR_CHARACTER) {
        node->kind = C_LITERAL;
        node->is_constant = true;
        fold(reader, node, cursor);
    } else if (kind == CURSOR_NAME) {
        read_name(reader, node, cursor);
    } else if (kind == CURSOR_SIZE_OF) {
        read_size(reader, node, cursor);
    } else if (kind == CURSOR_STATEMENT_EXPRESSION) {
        const CursorList body = c_children_of(reader, cursor);
        node->kind = body.count ? C_STATEMENTS : C_OPAQUE;
        node->body = body.count ? c_read_statement(reader, body.items[0]) : NULL;
        node->has_effects = true;
    } else {
        read_with_operands(reader, node, cursor, operands_of(reader, cursor));
    }
}

/* libclang gives a parameter that is declared as an array that type, and all that is made of it. */
static void mend_type(Reader *reader, CNode *node)
{
    if (node->kind == C_PARENTHESES)
        node->type = node->left->type;
    else if (node->kind == C_BINARY || node->kind == C_ASSIGN || node->kind == C_CONDITIONAL ||
             node->kind == C_STATEMENTS || node->kind == C_CAST ||
             (node->kind == C_UNARY && node->op != C_DEREFERENCE))
        node->type = c_type_decayed(reader, node->type);
}

CNode *c_read_expression(Reader *reader, Cursor cursor)
{
    CNode *node = c_node_new(reader, C_OPAQUE, cursor);
    node->type = c_type_of(reader, cursor.expanded);
    read_any(reader, node, cursor);
    mend_type(reader, node);
    c_node_finish(node);
    const bool is_implicit = node->kind == C_CAST && node->start == node->left->start;
    if (is_implicit && c_types_agree(node->type, node->left->type))
        return node->left;
    if (node->is_constant && !node->has_names && node->kind != C_NUMBER)
        fold(reader, node, cursor);
    return is_implicit ? node : c_as_macro(reader, node, cursor);
}
