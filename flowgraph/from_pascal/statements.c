/* Statements as blocks and as the outline of the source, and their annotations as claims. */
#include "flowgraph/from_pascal/lowering.h"

static void lower_statement(Lowering *lowering, const Statement *statement, const Block *test);

/* ---- The outline ---- */

static Construct *construct_of(const Lowering *lowering, const Statement *statement)
{
    return statement ? &lowering->constructs[statement->id] : NULL;
}

static uint32_t heading_end(const Statement *statement, ConstructKind kind)
{
    const Expression *last = statement->limit ? statement->limit : statement->value;
    if (kind <= CONSTRUCT_SEQUENCE || kind == CONSTRUCT_REPEAT)
        return statement->span.end;
    const Span after = last ? last->span : statement->body->span;
    return after.source != statement->span.source ? statement->span.end
           : last                                 ? after.end
                                                  : after.start;
}

static void adopt(const Lowering *lowering, const Construct ***link, const Statement *child)
{
    if (!child)
        return;
    **link = construct_of(lowering, child);
    *link = &construct_of(lowering, child)->next;
}

static Construct *open_construct(Lowering *lowering, const Statement *statement)
{
    static const ConstructKind kinds[] = {
        [STATEMENT_EMPTY] = CONSTRUCT_EMPTY, [STATEMENT_ASSIGN] = CONSTRUCT_SIMPLE,
        [STATEMENT_CALL] = CONSTRUCT_SIMPLE, [STATEMENT_COMPOUND] = CONSTRUCT_SEQUENCE,
        [STATEMENT_IF] = CONSTRUCT_IF,       [STATEMENT_CASE] = CONSTRUCT_CASE,
        [STATEMENT_WHILE] = CONSTRUCT_WHILE, [STATEMENT_REPEAT] = CONSTRUCT_REPEAT,
        [STATEMENT_FOR] = CONSTRUCT_FOR,     [STATEMENT_FOR_IN] = CONSTRUCT_FOR,
        [STATEMENT_FOR_ALL] = CONSTRUCT_FOR, [STATEMENT_WITH] = CONSTRUCT_SCOPE,
        [STATEMENT_GOTO] = CONSTRUCT_SIMPLE, [STATEMENT_LABELED] = CONSTRUCT_LABEL};
    Construct *construct = construct_of(lowering, statement);
    construct->kind = kinds[statement->kind];
    construct->is_bare = statement->is_bare;
    construct->id = (uint32_t)statement->id;
    construct->position = lowering->builder.graph->instruction_count;
    construct->heading_end = heading_end(statement, construct->kind);
    construct->span = statement->span;
    construct->parent = lowering->builder.statement;
    construct->syntax = statement;
    const Construct **link = &construct->body;
    adopt(lowering, &link, statement->body);
    for (int i = 0; i < statement->statements.count; i++)
        adopt(lowering, &link, statement->statements.items[i]);
    for (int i = 0; i < statement->arms.count; i++)
        adopt(lowering, &link, statement->arms.items[i]->body);
    adopt(lowering, &link, statement->otherwise);
    if (construct->kind >= CONSTRUCT_IF) {
        const Control control = {.test_span =
                                     statement->value ? statement->value->span : statement->span,
                                 .otherwise = construct_of(lowering, statement->otherwise),
                                 .has_fixed_bounds = construct->kind == CONSTRUCT_FOR};
        construct->control = arena_copy(lowering->builder.arena, &control, sizeof control);
    }
    return construct;
}

static const Label *label_of(Lowering *lowering, const Declaration *declaration)
{
    Label *label = keymap_get(&lowering->labels, (uint64_t)declaration->id);
    if (!label) {
        label = ARENA_NEW(lowering->builder.arena, Label);
        *label = (Label){(uint32_t)declaration->id + 1, lowering->routines[declaration->owner->id],
                         construct_of(lowering, declaration->statement)};
        keymap_put(lowering->builder.arena, &lowering->labels, (uint64_t)declaration->id, label);
    }
    return label;
}

/* ---- Choices ---- */

static void lower_arm(Lowering *lowering, Block *arm, const Statement *body, const Block *test,
                      Block *after)
{
    lowering->builder.current = arm;
    if (body)
        lower_statement(lowering, body, test);
    block_enter(&lowering->builder, after);
}

static void lower_if(Lowering *lowering, const Statement *statement, const Construct *construct)
{
    Builder *builder = &lowering->builder;
    Control *control = construct->control;
    control->body = block_here(builder, BLOCK_THEN, NULL);
    control->other_arm = block_here(builder, BLOCK_ELSE, NULL);
    Block *after = block_here(builder, BLOCK_AFTER, NULL);
    charge(builder, OPERATION_IFOH, statement->span, NULL);
    lower_test(lowering, statement->value, control->body, control->other_arm);
    lower_arm(lowering, control->body, statement->body, construct->start, after);
    lower_arm(lowering, control->other_arm, statement->otherwise, construct->start, after);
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

static const CaseLabel *lower_labels(Lowering *lowering, ExpressionList written)
{
    const CaseLabel *labels = NULL;
    for (int i = written.count; i-- > 0;) {
        const Expression *item = written.items[i];
        const bool is_range = item->kind == EXPRESSION_RANGE;
        const CaseLabel label = {value_of(lowering, is_range ? item->left : item),
                                 value_of(lowering, is_range ? item->right : item), labels};
        labels = arena_copy(lowering->builder.arena, &label, sizeof label);
    }
    return labels;
}

static void lower_case(Lowering *lowering, const Statement *statement, const Construct *construct)
{
    Builder *builder = &lowering->builder;
    charge(builder, OPERATION_CASEOH, statement->span, NULL);
    const Instruction *selector = lower_value(lowering, statement->value);
    Block *choice = builder->current, *after = block_here(builder, BLOCK_AFTER, NULL);
    choice->test = selector;
    choice->is_switch = true;
    for (int i = 0; i < statement->arms.count; i++) {
        const CaseArm *written = statement->arms.items[i];
        Block *arm = block_new(builder, builder->routine, BLOCK_CASE_ARM,
                               construct_of(lowering, written->body), NULL);
        builder->current = choice;
        arm->labels = lower_labels(lowering, written->labels);
        block_connect(builder, choice, arm);
        lower_arm(lowering, arm, written->body, construct->start, after);
    }
    Block *otherwise = construct->control->other_arm = block_here(builder, BLOCK_ELSE, NULL);
    if (statement->otherwise || !is_exhaustive(statement))
        block_connect(builder, choice, otherwise);
    lower_arm(lowering, otherwise, statement->otherwise, construct->start, after);
}

/* ---- Loops ---- */

/* A for loop has a counter of its own, which goes one past the last value and cannot overflow. */
typedef struct {
    const Variable *counter;
    const Instruction *last;
} ForRange;

static const Instruction *items_to_visit(Lowering *lowering, const Statement *loop)
{
    const Expression *items = loop->value;
    const Type *element = items->type->element;
    if (items->kind == EXPRESSION_NAME && items->declaration->kind == DECLARATION_TYPE &&
        type_is_ordinal(items->type))
        return values_in(lowering, items->type);
    /* A loop over the rows of a matrix may run over the items of the rows. */
    if (element && element->kind == TYPE_ARRAY && loop->target->type != element)
        return emit_unknown(&lowering->builder, items->span,
                            "it runs over the items of nested arrays");
    return length_of(lowering, items);
}

static const Instruction *as_index(Builder *builder, const Variable *index,
                                   const Instruction *value)
{
    if (value->opcode == OP_NUMBER && value->number >= 0 && value->number <= 1)
        return value;
    return emit(builder, (Instruction){.opcode = OP_CONVERT,
                                       .type = index->type,
                                       .span = value->span,
                                       .left = value,
                                       .variable = index});
}

static ForRange begin_for(Lowering *lowering, const Statement *loop, Control *control)
{
    Builder *builder = &lowering->builder;
    const Instruction *first = lower_value(lowering, loop->value);
    const Instruction *last = lower_value(lowering, loop->limit);
    const Storage *index = loop->kind == STATEMENT_FOR && !loop->target->may_be_field
                               ? storage_of(lowering, loop->target)
                               : NULL;
    if (index && index->variable && scalar_is_integer(index->variable->type)) {
        control->index = index->variable;
        first = as_index(builder, control->index, first);
        last = as_index(builder, control->index, last);
    } else {
        first = emit_number(builder, 1);
        last = loop->kind == STATEMENT_FOR_IN
                   ? items_to_visit(lowering, loop)
                   : emit_unknown(builder, loop->span,
                                  loop->target ? "its index is not a plain variable"
                                               : "it has no bounds");
    }
    const Variable *counter = builder_add_variable(builder, (Variable){.type = SCALAR_UNBOUNDED,
                                                                       .kind = VARIABLE_TEMPORARY,
                                                                       .name = "counter",
                                                                       .span = loop->span,
                                                                       .owner = builder->routine,
                                                                       .index = control->index});
    emit_store(builder, counter, first, loop->span);
    return (ForRange){counter, last};
}

static void lower_for_test(Lowering *lowering, const Statement *loop, const Control *control,
                           ForRange range)
{
    Builder *builder = &lowering->builder;
    const Instruction *now = emit_load(builder, range.counter, loop->span);
    const bool falls = loop->downward && control->index;
    block_branch(builder,
                 emit_operation(builder, OP_AT_MOST, SCALAR_TRUTH, loop->span,
                                falls ? range.last : now, falls ? now : range.last),
                 control->body, control->done);
    builder->current = control->done;
    if (loop->target) /* the language leaves it undefined */
        write_to(lowering, loop->target, NULL, loop->span);
    builder->current = control->body;
    charge(builder, OPERATION_FOROH, loop->span, NULL);
    if (control->index)
        emit_store(builder, control->index, now, loop->span)->fits = true;
    else if (loop->target)
        write_to(lowering, loop->target, NULL, loop->span);
    emit_store(builder, range.counter, plus(lowering, now, falls ? -1 : 1), loop->span);
}

static void lower_loop_test(Lowering *lowering, const Statement *statement, Control *control)
{
    Builder *builder = &lowering->builder;
    if (statement->kind == STATEMENT_WHILE) {
        charge(builder, OPERATION_WHILEOH, statement->span, NULL);
        lower_test(lowering, statement->value, control->body, control->done);
    } else {
        control->other_arm = block_here(builder, BLOCK_LINK, part_of(lowering, statement->value));
        charge(builder, OPERATION_REPEATOH, statement->value->span, NULL);
        lower_test(lowering, statement->value, control->done, control->other_arm);
        block_connect(builder, control->other_arm, control->body);
    }
}

static void lower_loop(Lowering *lowering, const Statement *statement, const Construct *construct)
{
    Builder *builder = &lowering->builder;
    Control *control = construct->control;
    const bool is_for = construct->kind == CONSTRUCT_FOR;
    const ForRange range = is_for ? begin_for(lowering, statement, control) : (ForRange){0};
    control->test = block_here(builder, BLOCK_LOOP_TEST, NULL);
    control->body = block_here(builder, BLOCK_LOOP_BODY, NULL);
    control->done = block_here(builder, BLOCK_AFTER, NULL);
    block_connect(builder, builder->current,
                  construct->kind == CONSTRUCT_REPEAT ? control->body : control->test);
    builder->current = control->test;
    if (is_for)
        lower_for_test(lowering, statement, control, range);
    else
        lower_loop_test(lowering, statement, control);

    OpenLoop *outer = lowering->loop, loop = {construct, control->test, NULL};
    lowering->loop = &loop;
    lower_arm(lowering, control->body, statement->body, control->test, control->test);
    lowering->loop = outer;
    builder->current = control->done;
    if (loop.after) {
        control->done->role = BLOCK_LINK;
        block_enter(builder, loop.after);
    }
}

/* ---- Any statement ---- */

static void lower_assignment(Lowering *lowering, const Statement *statement)
{
    const Expression *target = statement->target, *source = statement->value;
    lower_target(lowering, target);
    const Instruction *value = lower_value(lowering, source), *store = NULL;
    const Storage *to = target->may_be_field ? NULL : storage_of(lowering, target);
    if (to && to->fields && !statement->op && target->type == source->type) {
        copy_record(lowering, to, source->may_be_field ? NULL : storage_of(lowering, source),
                    statement->span);
    } else {
        if (to && statement->op)
            value =
                apply_operator(lowering, statement->op, target, value_of(lowering, target), value);
        else if (to)
            value = value_as(lowering, source, target->type);
        store = write_to(lowering, target, value, statement->span);
    }
    charge_assignment(lowering, target->kind == EXPRESSION_NAME ? target->declaration : NULL,
                      target->type, statement->op, statement->span, store);
}

static void lower_unannotated(Lowering *lowering, const Statement *statement,
                              const Construct *construct)
{
    Builder *builder = &lowering->builder;
    if (statement_is_loop(statement)) {
        lower_loop(lowering, statement, construct);
    } else if (statement->kind == STATEMENT_IF) {
        lower_if(lowering, statement, construct);
    } else if (statement->kind == STATEMENT_CASE) {
        lower_case(lowering, statement, construct);
    } else if (statement->kind == STATEMENT_ASSIGN) {
        lower_assignment(lowering, statement);
    } else if (statement->kind == STATEMENT_GOTO) {
        charge(builder, OPERATION_GOTOOH, statement->span, NULL);
        block_jump(builder,
                   block_of_label(builder, builder->routine, label_of(lowering, statement->label)));
    } else {
        lower_value(lowering, statement->value);
        if (statement->body)
            lower_statement(lowering, statement->body, NULL);
        for (int i = 0; i < statement->statements.count; i++)
            lower_statement(lowering, statement->statements.items[i], NULL);
    }
}

static void lower_draws(Lowering *lowering, const Annotation *annotations)
{
    for (const Annotation *at = annotations; at; at = at->next) {
        if (!at->drawn)
            continue;
        const Storage *named = at->drawn->declaration
                                   ? storage_of_declaration(lowering, at->drawn->declaration)
                                   : NULL;
        add_draw(&lowering->builder, at, named ? named->variable : NULL);
    }
}

static void lower_statement(Lowering *lowering, const Statement *statement, const Block *test)
{
    Builder *builder = &lowering->builder;
    Construct *outer = builder->statement, *construct = open_construct(lowering, statement);
    const bool was_replaced = builder->is_replaced;
    builder->statement = construct;
    if (statement->kind == STATEMENT_LABELED)
        block_enter(builder, block_of_label(builder, builder->routine,
                                            label_of(lowering, statement->label)));
    construct->start = builder->current;
    builder->is_replaced |= charge_stated(builder, statement->annotations);
    lower_unannotated(lowering, statement, construct);
    add_claims(builder, statement->annotations, construct->start, construct->control, test);
    lower_draws(lowering, statement->annotations);
    builder->is_replaced = was_replaced;
    builder->statement = outer;
}

void lower_body(void *lowering, RoutineGraph *routine)
{
    lower_statement(lowering, ((const Routine *)routine->syntax)->body, NULL);
}
