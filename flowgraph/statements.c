/* Statements as blocks, and their annotations as claims on those blocks. */
#include "flowgraph/builder.h"

static void build_statement(Builder *builder, const Statement *statement, const Block *test);

static Claim claim_of(const Builder *builder, const Annotation *annotation,
                      const StatementBlocks *blocks, const Block *test)
{
    Claim claim = {annotation, blocks->start, NULL, builder->statement};
    if (annotation->part != PART_SELF)
        claim.block = annotation->part == PART_BODY ? blocks->body : blocks->test;
    if (annotation->kind == ANNOTATION_PER_CALL)
        claim.base = builder->routine->entry;
    else if (annotation->kind == ANNOTATION_PER_ENTRY)
        claim.base = blocks->start;
    else if (annotation->kind == ANNOTATION_PROBABILITY)
        claim.base = annotation->part == PART_BODY ? blocks->test : test;
    /* The test of a repeat decides only the passes after the first. */
    if (annotation->kind == ANNOTATION_PROBABILITY && annotation->part == PART_BODY &&
        builder->statement->kind == STATEMENT_REPEAT)
        claim.block = blocks->otherwise;
    return claim;
}

void build_claims(Builder *builder, const Annotation *annotations, const StatementBlocks *blocks,
                  const Block *test)
{
    for (const Annotation *annotation = annotations; annotation; annotation = annotation->next) {
        if (annotation->kind == ANNOTATION_COST || annotation->kind == ANNOTATION_EXTRA_COST)
            continue;
        const Claim claim = claim_of(builder, annotation, blocks, test);
        if (claim.block && (claim.base || annotation->kind == ANNOTATION_IN_TOTAL))
            VECTOR_PUSH(builder->arena, builder->graph->claims, claim);
        else
            report_error(builder->diagnostics, annotation->span,
                         "this annotation has no test or loop to describe");
    }
}

static void build_arm(Builder *builder, Block *arm, const Statement *body, const Block *test,
                      Block *after)
{
    builder->current = arm;
    if (body)
        build_statement(builder, body, test);
    block_enter(builder, after);
}

static void build_if(Builder *builder, const Statement *statement, StatementBlocks *blocks)
{
    blocks->body = block_here(builder, BLOCK_THEN, NULL);
    blocks->otherwise = block_here(builder, BLOCK_ELSE, NULL);
    Block *after = block_here(builder, BLOCK_AFTER, NULL);
    charge(builder, OPERATION_IFOH, statement->span);
    build_test(builder, statement->value, blocks->body, blocks->otherwise);
    build_arm(builder, blocks->body, statement->body, blocks->start, after);
    build_arm(builder, blocks->otherwise, statement->otherwise, blocks->start, after);
}

static uint64_t values_covered(const Expression *label)
{
    if (label->kind != EXPRESSION_RANGE)
        return label->has_value;
    const Expression *low = label->left, *high = label->right;
    return low->has_value && high->has_value ? (uint64_t)high->value - (uint64_t)low->value + 1 : 0;
}

/* Only a whole enumeration or Boolean is trusted to hold nothing else; a subrange is not. */
static bool is_exhaustive(const Statement *statement)
{
    const Type *type = statement->value->type;
    if (type->low || (type->kind != TYPE_ENUM && type->kind != TYPE_BOOLEAN))
        return false;
    uint64_t covered = 0;
    for (int i = 0; i < statement->arms.count; i++)
        for (int j = 0; j < statement->arms.items[i]->labels.count; j++)
            covered += values_covered(statement->arms.items[i]->labels.items[j]);
    return covered && covered == (type->kind == TYPE_ENUM ? (uint64_t)type->members.count : 2);
}

static void build_case(Builder *builder, const Statement *statement, StatementBlocks *blocks)
{
    charge(builder, OPERATION_CASEOH, statement->span);
    build_value(builder, statement->value);
    Block *choice = builder->current, *after = block_here(builder, BLOCK_AFTER, NULL);
    for (int i = 0; i < statement->arms.count; i++) {
        const Statement *body = statement->arms.items[i]->body;
        Block *arm = block_new(builder, builder->routine, BLOCK_CASE_ARM, body, NULL);
        block_connect(builder, choice, arm);
        build_arm(builder, arm, body, blocks->start, after);
    }
    blocks->otherwise = block_here(builder, BLOCK_ELSE, NULL);
    if (statement->otherwise || !is_exhaustive(statement))
        block_connect(builder, choice, blocks->otherwise);
    build_arm(builder, blocks->otherwise, statement->otherwise, blocks->start, after);
}

static void build_loop_test(Builder *builder, const Statement *statement, StatementBlocks *blocks)
{
    builder->current = blocks->test;
    if (statement->kind == STATEMENT_WHILE) {
        charge(builder, OPERATION_WHILEOH, statement->span);
        build_test(builder, statement->value, blocks->body, blocks->done);
    } else if (statement->kind == STATEMENT_REPEAT) {
        blocks->otherwise = block_here(builder, BLOCK_LINK, statement->value);
        charge(builder, OPERATION_REPEATOH, statement->value->span);
        build_test(builder, statement->value, blocks->done, blocks->otherwise);
        block_connect(builder, blocks->otherwise, blocks->body);
    } else {
        block_connect(builder, blocks->test, blocks->body);
        block_connect(builder, blocks->test, blocks->done);
        builder->current = blocks->body;
        charge(builder, OPERATION_FOROH, statement->span);
    }
}

static void build_loop(Builder *builder, const Statement *statement, StatementBlocks *blocks)
{
    const bool tests_last = statement->kind == STATEMENT_REPEAT;
    if (statement->kind != STATEMENT_WHILE && !tests_last) {
        build_value(builder, statement->value);
        build_value(builder, statement->limit);
    }
    blocks->test = block_here(builder, BLOCK_LOOP_TEST, NULL);
    blocks->body = block_here(builder, BLOCK_LOOP_BODY, NULL);
    blocks->done = block_here(builder, BLOCK_AFTER, NULL);
    block_connect(builder, builder->current, tests_last ? blocks->body : blocks->test);
    build_loop_test(builder, statement, blocks);

    OpenLoop *outer = builder->loop, loop = {statement, blocks->test, NULL};
    builder->loop = &loop;
    build_arm(builder, blocks->body, statement->body, blocks->test, blocks->test);
    builder->loop = outer;
    builder->current = blocks->done;
    if (loop.after) {
        blocks->done->role = BLOCK_LINK;
        block_enter(builder, loop.after);
    }
}

static void build_assignment(Builder *builder, const Statement *statement)
{
    const Expression *target = statement->target;
    build_value(builder, target);
    build_value(builder, statement->value);
    charge_assignment(builder, target->kind == EXPRESSION_NAME ? target->declaration : NULL,
                      target->type, statement->op, statement->span);
}

static void build_unannotated(Builder *builder, const Statement *statement, StatementBlocks *blocks)
{
    if (statement_is_loop(statement)) {
        build_loop(builder, statement, blocks);
    } else if (statement->kind == STATEMENT_IF) {
        build_if(builder, statement, blocks);
    } else if (statement->kind == STATEMENT_CASE) {
        build_case(builder, statement, blocks);
    } else if (statement->kind == STATEMENT_ASSIGN) {
        build_assignment(builder, statement);
    } else if (statement->kind == STATEMENT_GOTO) {
        charge(builder, OPERATION_GOTOOH, statement->span);
        block_jump(builder, block_of_label(builder, builder->routine, statement->label));
    } else {
        build_value(builder, statement->value);
        if (statement->body)
            build_statement(builder, statement->body, NULL);
        for (int i = 0; i < statement->statements.count; i++)
            build_statement(builder, statement->statements.items[i], NULL);
    }
}

static void build_statement(Builder *builder, const Statement *statement, const Block *test)
{
    const Statement *outer = builder->statement;
    const bool was_replaced = builder->is_replaced;
    StatementBlocks *blocks = &builder->graph->statements[statement->id];
    builder->statement = statement;
    if (statement->kind == STATEMENT_LABELED)
        block_enter(builder, block_of_label(builder, builder->routine, statement->label));
    blocks->start = builder->current;
    builder->is_replaced |= charge_stated(builder, statement->annotations);
    build_unannotated(builder, statement, blocks);
    build_claims(builder, statement->annotations, blocks, test);
    builder->is_replaced = was_replaced;
    builder->statement = outer;
}

RoutineGraph *build_routine_graph(Builder *builder, const Routine *routine)
{
    FlowGraph *graph = builder->graph;
    RoutineGraph *built = ARENA_NEW(builder->arena, RoutineGraph);
    *built = (RoutineGraph){.id = (uint32_t)graph->routines.count, .routine = routine};
    VECTOR_PUSH(builder->arena, graph->routines, built);
    graph->by_routine[routine->id] = built;
    graph->entry = graph->routines.items[0];
    builder->routine = built;
    builder->statement = routine->body;
    builder->current = built->entry = block_here(builder, BLOCK_ENTRY, NULL);
    built->exit = block_here(builder, BLOCK_EXIT, NULL);
    build_statement(builder, routine->body, NULL);
    block_enter(builder, built->exit);
    return built;
}
