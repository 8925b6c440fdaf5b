/* Each line shows its first statement. A place later in the line is shown only if it begins a
 * block, since otherwise its count is the one before it. */
#include "measure/check/lines.h"

#include "measure/instrument/visit.h"

#include <string.h>

typedef struct {
    Arena *arena;
    Check *check;
    const Block **operands; /* by Expression.id */
} Chooser;

static void add_place(Chooser *chooser, Span span, const Block *block, const char *place)
{
    Check *check = chooser->check;
    if (check->lines.count) {
        const LineCount *last = &VECTOR_LAST(check->lines);
        if (last->block == block && last->span.source == span.source &&
            span_line(last->span) == span_line(span))
            return;
    }
    VECTOR_PUSH(chooser->arena, check->lines,
                (LineCount){.span = span, .block = block, .place = place});
}

static void choose_statement(void *context, const Statement *statement)
{
    Chooser *chooser = context;
    const StatementBlocks *blocks = &chooser->check->graph->statements[statement->id];
    const bool is_body = statement == blocks->start->owner->routine->body;
    if (statement->kind == STATEMENT_EMPTY || (statement->kind == STATEMENT_COMPOUND && !is_body))
        return;
    const bool names_block = is_body || block_is_outcome(blocks->start);
    add_place(chooser, statement->span, blocks->start,
              names_block ? block_description(blocks->start) : "statement");
    if (statement->kind == STATEMENT_WHILE)
        add_place(chooser, statement->value->span, blocks->test, block_description(blocks->test));
}

static void choose_expression(void *context, const Expression *expression)
{
    Chooser *chooser = context;
    const Block *block = chooser->operands[expression->id];
    if (block)
        add_place(chooser, expression->span, block, block_description(block));
}

static int by_body(const void *left, const void *right)
{
    const Span first = (*(const Routine *const *)left)->body->span;
    const Span second = (*(const Routine *const *)right)->body->span;
    const int by_file = strcmp(first.source->name, second.source->name);
    return by_file ? by_file : ORDER_OF(first.start, second.start);
}

void lines_choose(Arena *arena, Check *check)
{
    const FlowGraph *graph = check->graph;
    Chooser chooser = {arena, check,
                       ARENA_ARRAY(arena, const Block *, (size_t)graph->program->expression_count)};
    for (size_t i = 0; i < graph->blocks.count; i++) {
        const Block *block = graph->blocks.items[i];
        if (block->role == BLOCK_OPERAND)
            chooser.operands[block->expression->id] = block;
        else if (block->role == BLOCK_LOOP_TEST && block->statement->kind == STATEMENT_REPEAT)
            chooser.operands[block->statement->value->id] = block;
    }
    VECTOR(const Routine *) routines = {0};
    for (size_t i = 0; i < graph->routines.count; i++)
        VECTOR_PUSH(arena, routines, graph->routines.items[i]->routine);
    VECTOR_SORT(routines, by_body);
    const Visitor visitor = {&chooser, choose_statement, NULL, choose_expression, NULL};
    for (size_t i = 0; i < routines.count; i++)
        visit_statement(&visitor, routines.items[i]->body);
}
