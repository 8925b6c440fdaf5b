/* Making and joining blocks, and saying what they are. */
#include "flowgraph/builder.h"

#include <string.h>

Block *block_new(Builder *builder, RoutineGraph *owner, BlockRole role, const Construct *statement,
                 const SourcePart *part)
{
    Block *block = ARENA_NEW(builder->arena, Block);
    *block = (Block){.id = (uint32_t)builder->graph->blocks.count,
                     .index = (uint32_t)owner->blocks.count,
                     .role = role,
                     .is_replaced = builder->is_replaced,
                     .owner = owner,
                     .statement = statement,
                     .part = part};
    if (owner->is_reached)
        VECTOR_PUSH(builder->arena, builder->graph->blocks, block);
    VECTOR_PUSH(builder->arena, owner->blocks, block);
    return block;
}

Block *block_here(Builder *builder, BlockRole role, const SourcePart *part)
{
    return block_new(builder, builder->routine, role, builder->statement, part);
}

void block_connect(Builder *builder, Block *from, Block *to)
{
    VECTOR_PUSH(builder->arena, from->successors, to);
}

void block_enter(Builder *builder, Block *next)
{
    block_connect(builder, builder->current, next);
    builder->current = next;
}

void block_jump(Builder *builder, Block *target)
{
    block_connect(builder, builder->current, target);
    builder->current = block_here(builder, BLOCK_AFTER, NULL);
}

void block_branch(Builder *builder, const Instruction *test, Block *if_true, Block *if_false)
{
    builder->current->test = test;
    block_connect(builder, builder->current, if_true);
    block_connect(builder, builder->current, if_false);
}

Block *block_of_escape(Builder *builder, RoutineGraph *routine, const Label *label)
{
    const uint64_t key = key_of_pair(routine->number, label ? label->id : 0);
    Escape *escape = keymap_get(&builder->escapes, key);
    if (!escape) {
        escape = ARENA_NEW(builder->arena, Escape);
        escape->label = label;
        escape->block = block_new(builder, routine, BLOCK_ESCAPE, routine->body, NULL);
        escape->block->escape = escape;
        keymap_put(builder->arena, &builder->escapes, key, escape);
    }
    return escape->block;
}

Block *block_of_label(Builder *builder, RoutineGraph *routine, const Label *label)
{
    if (!label || label->owner != routine)
        return block_of_escape(builder, routine, label);
    Block **block = &label->statement->start;
    if (!*block)
        *block = block_new(builder, routine, BLOCK_LABEL, label->statement, NULL);
    return *block;
}

static Span end_of(Span span)
{
    return (Span){span.source, span.end > span.start ? span.end - 1 : span.end, span.end};
}

Span block_span(const Block *block)
{
    const Construct *statement = block->statement;
    if (block->part)
        return block->part->span;
    switch (block->role) {
    case BLOCK_THEN:
    case BLOCK_LOOP_BODY:
        return statement->body->span;
    case BLOCK_ELSE:
        return statement->control->otherwise ? statement->control->otherwise->span
                                             : statement->span;
    case BLOCK_LOOP_TEST:
        return statement->kind == CONSTRUCT_REPEAT ? statement->control->test_span
                                                   : statement->span;
    case BLOCK_AFTER:
    case BLOCK_EXIT:
    case BLOCK_ESCAPE:
        return end_of(statement->span);
    default:
        return statement->span;
    }
}

bool block_is_ending(const Block *block)
{
    return block->role == BLOCK_EXIT || block->role == BLOCK_ESCAPE;
}

Escape *block_escape(const Block *block)
{
    return block->role == BLOCK_ESCAPE ? block->escape : NULL;
}

bool block_is_outcome(const Block *block)
{
    return block->role == BLOCK_THEN || block->role == BLOCK_CASE_ARM ||
           block->role == BLOCK_LOOP_BODY || block->role == BLOCK_OPERAND ||
           (block->role == BLOCK_ELSE && block->statement->control->otherwise);
}

const char *block_description(const Block *block)
{
    static const char *const descriptions[] = {
        [BLOCK_ENTRY] = "entry",
        [BLOCK_THEN] = "then",
        [BLOCK_ELSE] = "else",
        [BLOCK_CASE_ARM] = "case arm",
        [BLOCK_LOOP_BODY] = "loop body",
        [BLOCK_LOOP_TEST] = "loop test",
        [BLOCK_LABEL] = "label",
        [BLOCK_OPERAND] = "right operand",
        [BLOCK_AFTER] = "after",
        [BLOCK_RETURN] = "call returns",
        [BLOCK_TARGET] = "call target",
        [BLOCK_ABORT] = "call does not return",
        [BLOCK_STOP] = "stopped from outside",
        [BLOCK_LINK] = "arc",
        [BLOCK_EXIT] = "return",
        [BLOCK_ESCAPE] = "halt",
    };
    if (block->role == BLOCK_ELSE && !block->statement->control->otherwise)
        return "implicit else";
    return block_escape(block) && block->escape->label ? "goto out" : descriptions[block->role];
}

int block_order(const Block *left, const Block *right)
{
    const Span first = block_span(left), second = block_span(right);
    if (first.source && second.source && first.source != second.source &&
        strcmp(first.source->name, second.source->name) != 0)
        return strcmp(first.source->name, second.source->name);
    return first.start != second.start ? ORDER_OF(first.start, second.start)
                                       : ORDER_OF(left->id, right->id);
}
