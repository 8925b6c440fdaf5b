/* Statements as the outline of the source. */
#include "flowgraph/from_c/lowering.h"

Construct *c_construct_of_label(CLowering *lowering, const CNode *label_or_goto)
{
    Builder *builder = &lowering->builder;
    const uint64_t key = key_of_pair(builder->routine->number, (uint32_t)label_or_goto->value);
    Construct *construct = keymap_get(&lowering->labels, key);
    if (!construct) {
        construct = ARENA_NEW(builder->arena, Construct);
        construct->start = block_new(builder, builder->routine, BLOCK_LABEL, construct, NULL);
        keymap_put(builder->arena, &lowering->labels, key, construct);
    }
    return construct;
}

/* The body comes first, even if the test has statements inside it. */
static void adopt(CLowering *lowering, Construct *parent, Construct *child)
{
    const CNode *syntax = parent->syntax;
    Construct *last = keymap_get(&lowering->last_children, parent->id);
    if (syntax->otherwise == child->syntax)
        parent->control->otherwise = child;
    if (last && syntax->body != child->syntax) {
        last->next = child;
    } else {
        child->next = parent->body;
        parent->body = child;
    }
    if (!child->next)
        keymap_put(lowering->builder.arena, &lowering->last_children, parent->id, child);
}

static uint32_t heading_end(const CNode *statement)
{
    const Span own = statement->span, body = statement->body ? statement->body->span : own;
    const bool is_apart = body.source == own.source && body.start > own.start;
    return statement->kind != C_DO && is_apart ? body.start : own.end;
}

static bool does_nothing(const CNode *declarations)
{
    for (size_t i = 0; i < declarations->list.count; i++) {
        const CNode *one = declarations->list.items[i];
        if (one->list.count || (one->left && one->declaration->kind == C_LOCAL))
            return false;
    }
    return true;
}

Construct *c_open_construct(CLowering *lowering, const CNode *statement)
{
    static const ConstructKind kinds[] = {[C_EMPTY] = CONSTRUCT_EMPTY,
                                          [C_COMPOUND] = CONSTRUCT_SEQUENCE,
                                          [C_DECLARATIONS] = CONSTRUCT_SIMPLE,
                                          [C_EXPRESSION] = CONSTRUCT_SIMPLE,
                                          [C_IF] = CONSTRUCT_IF,
                                          [C_SWITCH] = CONSTRUCT_CASE,
                                          [C_CASE] = CONSTRUCT_LABEL,
                                          [C_WHILE] = CONSTRUCT_WHILE,
                                          [C_DO] = CONSTRUCT_REPEAT,
                                          [C_FOR] = CONSTRUCT_FOR,
                                          [C_LABEL] = CONSTRUCT_LABEL,
                                          [C_GOTO] = CONSTRUCT_SIMPLE,
                                          [C_BREAK] = CONSTRUCT_SIMPLE,
                                          [C_CONTINUE] = CONSTRUCT_SIMPLE,
                                          [C_RETURN] = CONSTRUCT_SIMPLE,
                                          [C_ASSEMBLY] = CONSTRUCT_SIMPLE};
    Builder *builder = &lowering->builder;
    Construct *parent = builder->statement;
    Construct *construct = !parent                      ? (Construct *)builder->routine->body
                           : statement->kind == C_LABEL ? c_construct_of_label(lowering, statement)
                                                        : ARENA_NEW(builder->arena, Construct);
    const bool is_empty = statement->kind == C_DECLARATIONS && does_nothing(statement);
    construct->kind = is_empty ? CONSTRUCT_EMPTY : kinds[statement->kind];
    construct->may_be_dead = statement->is_in_macro || statement->kind == C_BREAK ||
                             (statement->kind == C_RETURN && !statement->has_call) ||
                             (parent && parent->may_be_dead);
    construct->id = builder->graph->construct_count++;
    construct->position = builder->graph->instruction_count;
    construct->heading_end = heading_end(statement);
    construct->span = statement->span;
    construct->parent = parent;
    construct->syntax = statement;
    if (construct->kind >= CONSTRUCT_IF) {
        construct->control = ARENA_NEW(builder->arena, Control);
        construct->control->test_span = (statement->test ? statement->test : statement)->span;
    }
    if (parent)
        adopt(lowering, parent, construct);
    return construct;
}
