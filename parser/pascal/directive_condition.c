/* The expressions of {$if}, evaluated by precedence climbing as their tokens are scanned.
 *
 * They are needed before any name is resolved, so a constant is known only if the grammar has met
 * its definition, and that is made of integers. A value that is not known is an error unless
 * "and" or "or" settles the answer without it. */
#include "parser/pascal/reader.h"

#include "parser/list.h"
#include "parser/pascal/fold.h"
#include "parser/pascal/grammar.tab.h"
#include "parser/pascal/predefined.h"

enum { DEEPEST_CONDITION = 100, MOST_STEPS = 10000 };
enum { RELATIONAL = 1, ADDITIVE, MULTIPLICATIVE };

typedef struct {
    bool is_known;
    int64_t number;
} Value;

typedef struct {
    Reader *reader;
    InputFrame input;
    Token token;
    int depth;
    int *steps; /* shared with the macros that it names */
    bool is_malformed;
} Condition;

static const Value unknown = {false, 0};

static Value evaluate_text(Reader *reader, Span text, int depth, int *steps);
static Value evaluate(Condition *condition, int precedence);

static Value known(int64_t number)
{
    return (Value){true, number};
}

/* Takes a step. Too great a depth uses up all the steps, so that one count tells of both limits. */
static bool passes_limit(const Condition *condition, int depth)
{
    if (depth >= DEEPEST_CONDITION)
        *condition->steps = MOST_STEPS;
    return ++*condition->steps > MOST_STEPS;
}

static void advance(Condition *condition)
{
    do
        scanner_next(&condition->input, &condition->token);
    while (condition->token.kind == TOKEN_COMMENT || condition->token.kind == TOKEN_LINE_COMMENT);
}

static bool accept(Condition *condition, int kind)
{
    if (condition->token.kind != kind)
        return false;
    advance(condition);
    return true;
}

static Value combine(Operator op, Value left, Value right)
{
    if (op == OPERATOR_AND && left.is_known && !left.number)
        return left;
    if (op == OPERATOR_OR && left.is_known && left.number && !right.is_known)
        return left;
    int64_t number = 0;
    return left.is_known && right.is_known && fold_binary(op, left.number, right.number, &number)
               ? known(number)
               : unknown;
}

static Value value_of_name(Condition *condition, Name *name, int depth);

static Value value_of_constant(Condition *condition, const Expression *node, int depth)
{
    if (passes_limit(condition, depth))
        return unknown;
    if (node->has_value)
        return known(node->value);
    if (node->kind == EXPRESSION_NAME)
        return value_of_name(condition, node->name, depth + 1);
    if (node->kind != EXPRESSION_UNARY && node->kind != EXPRESSION_BINARY)
        return unknown;
    Value left = value_of_constant(condition, node->left, depth + 1);
    if (node->kind == EXPRESSION_BINARY)
        return combine(node->op, left, value_of_constant(condition, node->right, depth + 1));
    return combine(node->op == OPERATOR_NOT ? OPERATOR_EQUAL : node->op, known(0), left);
}

static void note_tested(const Condition *condition, Name *name)
{
    Reader *reader = condition->reader;
    if (name->is_tested || reader->reads_interface_only)
        return;
    name->is_tested = true;
    const Expression use = {
        .kind = EXPRESSION_NAME, .span = reader->input->token, .text = name->text};
    LIST_APPEND(reader->arena, reader->program->tested_constants,
                arena_copy(reader->arena, &use, sizeof use));
}

static Value value_of_name(Condition *condition, Name *name, int depth)
{
    if (name->macro.source)
        return evaluate_text(condition->reader, name->macro, depth + 1, condition->steps);
    if (name->constant) {
        note_tested(condition, name);
        return value_of_constant(condition, name->constant, depth);
    }
    if (name_is(name, "true") || name_is(name, "false"))
        return known(name_is(name, "true"));
    return unknown;
}

static Value apply_function(const Reader *reader, const Name *function, const Name *argument)
{
    if (name_is(function, "defined"))
        return known(argument->is_defined);
    if (name_is(function, "undefined"))
        return known(!argument->is_defined);
    if (name_is(function, "declared"))
        return known(argument->is_declared || argument->predefined);
    int size = name_is(function, "sizeof") && !argument->is_declared
                   ? predefined_size(argument, reader->program->dialect)
                   : 0;
    return size ? known(size) : unknown;
}

/* A name, or a function of one; Mac Pascal writes "defined X" without parentheses. */
static Value evaluate_name(Condition *condition)
{
    Name *name = condition->token.name;
    advance(condition);
    bool is_call = accept(condition, '(');
    if (!is_call && !name_is(name, "defined") && !name_is(name, "undefined"))
        return value_of_name(condition, name, condition->depth);
    const Name *argument = condition->token.name;
    advance(condition);
    condition->is_malformed |= !argument || (is_call && !accept(condition, ')'));
    return argument ? apply_function(condition->reader, name, argument) : unknown;
}

static Value evaluate_operand(Condition *condition)
{
    if (condition->token.kind == TOKEN_NAME)
        return evaluate_name(condition);
    Value value = known(condition->token.value);
    if (accept(condition, TOKEN_INTEGER))
        return value;
    if (accept(condition, TOKEN_NOT))
        return combine(OPERATOR_EQUAL, known(0), evaluate(condition, MULTIPLICATIVE + 1));
    if (accept(condition, '-'))
        return combine(OPERATOR_SUBTRACT, known(0), evaluate(condition, MULTIPLICATIVE + 1));
    if (accept(condition, '(')) {
        value = evaluate(condition, RELATIONAL);
        condition->is_malformed |= !accept(condition, ')');
        return value;
    }
    condition->is_malformed |= !accept(condition, TOKEN_REAL) && !accept(condition, TOKEN_STRING);
    return unknown;
}

/* The operator that a token stands for, if it binds at least as tightly as *precedence. */
static Operator infix_operator(const Token *token, int *precedence)
{
    static const struct {
        int token;
        Operator op;
        int precedence;
    } operators[] = {{'=', OPERATOR_EQUAL, RELATIONAL},
                     {TOKEN_NOT_EQUAL, OPERATOR_NOT_EQUAL, RELATIONAL},
                     {'<', OPERATOR_LESS, RELATIONAL},
                     {TOKEN_LESS_EQUAL, OPERATOR_LESS_EQUAL, RELATIONAL},
                     {'>', OPERATOR_GREATER, RELATIONAL},
                     {TOKEN_GREATER_EQUAL, OPERATOR_GREATER_EQUAL, RELATIONAL},
                     {'+', OPERATOR_ADD, ADDITIVE},
                     {'-', OPERATOR_SUBTRACT, ADDITIVE},
                     {TOKEN_OR, OPERATOR_OR, ADDITIVE},
                     {TOKEN_XOR, OPERATOR_XOR, ADDITIVE},
                     {'*', OPERATOR_MULTIPLY, MULTIPLICATIVE},
                     {TOKEN_DIV, OPERATOR_DIV, MULTIPLICATIVE},
                     {TOKEN_MOD, OPERATOR_MOD, MULTIPLICATIVE},
                     {TOKEN_SHL, OPERATOR_SHL, MULTIPLICATIVE},
                     {TOKEN_SHR, OPERATOR_SHR, MULTIPLICATIVE},
                     {TOKEN_AND, OPERATOR_AND, MULTIPLICATIVE}};
    int kind = token->kind == TOKEN_NAME ? token->name->token : token->kind;
    for (size_t i = 0; i < COUNT_OF(operators); i++) {
        if (operators[i].token == kind && operators[i].precedence >= *precedence) {
            *precedence = operators[i].precedence;
            return operators[i].op;
        }
    }
    return OPERATOR_NONE;
}

static Value evaluate(Condition *condition, int precedence)
{
    if (passes_limit(condition, condition->depth)) {
        condition->is_malformed = true;
        return unknown;
    }
    condition->depth++;
    Value value = evaluate_operand(condition);
    for (;;) {
        int binding = precedence;
        Operator op = infix_operator(&condition->token, &binding);
        if (op == OPERATOR_NONE || condition->is_malformed)
            break;
        advance(condition);
        value = combine(op, value, evaluate(condition, binding + 1));
    }
    condition->depth--;
    return value;
}

static Value evaluate_text(Reader *reader, Span text, int depth, int *steps)
{
    Condition condition = {.reader = reader, .input = {.reader = reader}, .depth = depth};
    condition.steps = steps;
    scanner_open(&condition.input, text);
    advance(&condition);
    Value value = evaluate(&condition, RELATIONAL);
    scanner_close(&condition.input);
    return condition.is_malformed ? unknown : value;
}

bool condition_holds(Reader *reader, Span expression)
{
    int steps = 0;
    Value value = evaluate_text(reader, expression, 0, &steps);
    if (steps > MOST_STEPS)
        reader_stop(reader, expression, "this condition passes the limit of %d levels or %d steps",
                    DEEPEST_CONDITION, MOST_STEPS);
    else if (!value.is_known)
        reader_stop(reader, expression,
                    "cannot evaluate this condition; it may use defined(), declared(), the sizeof "
                    "a predefined type, and integer or Boolean constants");
    return value.number != 0;
}
