/* Expressions as blocks. Operands run from left to right; short circuits and calls add blocks. */
#include "flowgraph/builder.h"

#include "flowgraph/walk.h"

/* How many constants deep we look to see that a test is settled. */
enum { CONSTANT_DEPTH = 8 };

typedef struct {
    int depth;
    bool is_settled;
} Settling;

static void build_unannotated_value(Builder *builder, const Expression *expression);

static void check_settled(void *context, const Expression *expression)
{
    Settling *settling = context;
    const Declaration *named = expression->kind == EXPRESSION_NAME ? expression->declaration : NULL;
    if (!settling->is_settled || !named || named->is_predefined ||
        named->kind == DECLARATION_ENUM_VALUE)
        return;
    if (named->kind != DECLARATION_CONSTANT || named->type->kind == TYPE_INTEGER ||
        settling->depth == CONSTANT_DEPTH) {
        settling->is_settled = false;
        return;
    }
    settling->depth++;
    walk_expression(named->initial, check_settled, settling);
    settling->depth--;
}

/* A test such as `true` or `Debug`. Not `N > 5`: the user may give N another value. */
static bool is_settled(const Expression *test)
{
    Settling settling = {.is_settled = test->has_value};
    if (settling.is_settled)
        walk_expression(test, check_settled, &settling);
    return settling.is_settled;
}

static bool short_circuits(const Builder *builder, const Expression *expression)
{
    return expression->kind == EXPRESSION_BINARY && !expression->is_constant &&
           (expression->op == OPERATOR_AND || expression->op == OPERATOR_OR) &&
           expression_is_logical(expression) && !expression->full_boolean &&
           !builder->options.full_boolean;
}

/* Builds all but the right operand, and stands at the start of that. */
static void build_left_operand(Builder *builder, const Expression *expression, Block *if_true,
                               Block *if_false)
{
    const Block *start = builder->current;
    Block *operand = block_here(builder, BLOCK_OPERAND, expression->right);
    charge_operator(builder, expression);
    if (expression->op == OPERATOR_AND)
        build_test(builder, expression->left, operand, if_false);
    else
        build_test(builder, expression->left, if_true, operand);
    builder->current = operand;
    build_claims(builder, expression->right->annotations, &(StatementBlocks){.start = operand},
                 start);
}

void build_test(Builder *builder, const Expression *test, Block *if_true, Block *if_false)
{
    const bool was_replaced = builder->is_replaced;
    builder->is_replaced |= charge_stated(builder, test->annotations);
    if (is_settled(test)) {
        block_connect(builder, builder->current, test->value ? if_true : if_false);
    } else if (short_circuits(builder, test)) {
        build_left_operand(builder, test, if_true, if_false);
        build_test(builder, test->right, if_true, if_false);
    } else if (test->kind == EXPRESSION_UNARY && test->op == OPERATOR_NOT && !test->is_constant) {
        charge_operator(builder, test);
        build_test(builder, test->left, if_false, if_true);
    } else {
        build_unannotated_value(builder, test);
        block_connect(builder, builder->current, if_true);
        block_connect(builder, builder->current, if_false);
    }
    builder->is_replaced = was_replaced;
}

static void build_operands(Builder *builder, const Expression *expression)
{
    build_value(builder, expression->left);
    build_value(builder, expression->right);
    for (int i = 0; i < expression->arguments.count; i++)
        build_value(builder, expression->arguments.items[i]);
}

/* Ends the current block with the call. link.c adds the arc to `returned` if it can return. */
static void build_call_site(Builder *builder, const Expression *call, const Routine *routine,
                            Block *returned)
{
    if (!routine->is_inline || call->call == CALL_VARIABLE)
        charge(builder, OPERATION_CALLOH, call->span);
    builder->current->site = ARENA_NEW(builder->arena, CallSite);
    *builder->current->site = (CallSite){.block = builder->current,
                                         .returned = returned,
                                         .routine = routine,
                                         .call = call,
                                         .statement = builder->statement,
                                         .is_replaced = builder->is_replaced};
    builder->current = returned;
}

static Block *block_after_call(Builder *builder, const Expression *call)
{
    const Statement *statement = builder->statement;
    return statement->kind == STATEMENT_CALL && statement->value == call
               ? block_here(builder, BLOCK_AFTER, NULL)
               : block_here(builder, BLOCK_RETURN, call);
}

static void build_indirect_call(Builder *builder, const Expression *call)
{
    if (!builder->target_finder)
        builder->target_finder = target_finder_new(builder->arena, builder->graph->program,
                                                   builder->graph->entry->routine);
    const Targets *targets = targets_of_call(builder->target_finder, call);
    Block *start = builder->current, *returned = block_after_call(builder, call);
    for (size_t i = 0; i < targets->routines.count + targets->has_unknown; i++) {
        builder->current = start;
        block_enter(builder, block_here(builder, BLOCK_TARGET, call));
        if (i < targets->routines.count) {
            build_call_site(builder, call, targets->routines.items[i], returned);
        } else {
            charge_routine(builder, call);
            block_enter(builder, returned);
        }
    }
}

static void build_loop_jump(Builder *builder, const Expression *call, bool leaves)
{
    OpenLoop *loop = builder->loop;
    if (!loop) {
        report_error(builder->diagnostics, call->span, "'%s' is not inside a loop", call->text);
        return;
    }
    if (leaves && !loop->after)
        loop->after = block_new(builder, builder->routine, BLOCK_AFTER, loop->statement, NULL);
    charge(builder, OPERATION_GOTOOH, call->span);
    block_jump(builder, leaves ? loop->after : loop->again);
}

static void build_exit(Builder *builder, const Expression *call)
{
    const Declaration *result = builder->routine->routine->result;
    if (call->arguments.count && result)
        charge_assignment(builder, result, result->type, OPERATOR_NONE, call->span);
    charge(builder, OPERATION_GOTOOH, call->span);
    block_jump(builder, builder->routine->exit);
}

static void build_library_call(Builder *builder, const Expression *call)
{
    const LibraryId id = call_library(call);
    if (id == LIBRARY_EXIT) {
        build_exit(builder, call);
    } else if (id == LIBRARY_BREAK || id == LIBRARY_CONTINUE) {
        build_loop_jump(builder, call, id == LIBRARY_BREAK);
    } else if (id == LIBRARY_INC || id == LIBRARY_DEC) {
        charge(builder, id == LIBRARY_INC ? OPERATION_ADDITION : OPERATION_SUBTRACT, call->span);
        charge(builder, OPERATION_ASSIGN, call->span);
    } else if (id == LIBRARY_LONGJMP) {
        report_error(builder->diagnostics, call->span,
                     "longjmp is not supported: where it lands cannot be told from the text");
    } else {
        charge_routine(builder, call);
        if (id == LIBRARY_HALT || id == LIBRARY_RUNERROR)
            block_jump(builder, block_of_escape(builder, builder->routine, NULL));
    }
}

static void build_call(Builder *builder, const Expression *call)
{
    const Routine *routine = call->call == CALL_ROUTINE ? call->declaration->routine : NULL;
    if (routine && routine->body)
        build_call_site(builder, call, routine, block_after_call(builder, call));
    else if (call->call == CALL_VARIABLE)
        build_indirect_call(builder, call);
    else if (call->call == CALL_LIBRARY)
        build_library_call(builder, call);
    else
        charge_routine(builder, call);
}

static void build_operation(Builder *builder, const Expression *expression)
{
    switch (expression->kind) {
    case EXPRESSION_INDEX:
        for (int i = 0; i < expression->arguments.count; i++)
            charge(builder, OPERATION_SUB1, expression->span);
        break;
    case EXPRESSION_DEREFERENCE:
        charge(builder, OPERATION_DEREF, expression->span);
        break;
    case EXPRESSION_SET:
        if (expression->type->kind == TYPE_SET)
            charge(builder, OPERATION_SETOP, expression->span);
        break;
    case EXPRESSION_UNARY:
    case EXPRESSION_BINARY:
        charge_operator(builder, expression);
        break;
    case EXPRESSION_CALL:
        build_call(builder, expression);
        break;
    default:
        break;
    }
}

static void build_unannotated_value(Builder *builder, const Expression *expression)
{
    if (expression->is_constant)
        return;
    if (short_circuits(builder, expression)) {
        Block *join = block_here(builder, BLOCK_LINK, expression);
        build_left_operand(builder, expression, join, join);
        build_value(builder, expression->right);
        block_enter(builder, join);
    } else {
        build_operands(builder, expression);
        build_operation(builder, expression);
    }
}

/* The count on an operand that always runs was written for a short circuit, and is ignored. */
void build_value(Builder *builder, const Expression *expression)
{
    if (!expression)
        return;
    const bool was_replaced = builder->is_replaced;
    builder->is_replaced |= charge_stated(builder, expression->annotations);
    build_unannotated_value(builder, expression);
    builder->is_replaced = was_replaced;
}
