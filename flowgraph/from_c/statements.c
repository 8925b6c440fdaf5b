/* Statements as blocks, and their annotations as claims. */
#include "flowgraph/from_c/lowering.h"

void c_jump(CLowering *lowering, Block *target)
{
    block_jump(&lowering->builder, target);
    lowering->after_jump = lowering->builder.current;
}

/* ---- Choices ---- */

static void lower_arm(CLowering *lowering, Block *arm, const CNode *body, const Block *test,
                      Block *after)
{
    lowering->builder.current = arm;
    if (body)
        c_lower_statement(lowering, body, test);
    block_enter(&lowering->builder, after);
}

static void lower_if(CLowering *lowering, const CNode *statement, const Construct *construct)
{
    Builder *builder = &lowering->builder;
    Block *then = construct->control->body = block_here(builder, BLOCK_THEN, NULL);
    Block *otherwise = construct->control->other_arm = block_here(builder, BLOCK_ELSE, NULL);
    Block *after = block_here(builder, BLOCK_AFTER, NULL);
    charge(builder, OPERATION_IFOH, statement->span, NULL);
    c_lower_test(lowering, statement->test, then, otherwise);
    lower_arm(lowering, then, statement->body, construct->start, after);
    lower_arm(lowering, otherwise, statement->otherwise, construct->start, after);
}

static void lower_switch(CLowering *lowering, const CNode *statement, Construct *construct)
{
    Builder *builder = &lowering->builder;
    charge(builder, OPERATION_CASEOH, statement->span, NULL);
    const Instruction *selector = c_lower_value(lowering, statement->test);
    CEnclosing enclosing = {construct, block_here(builder, BLOCK_AFTER, NULL),
                            .choice = builder->current, .outer = lowering->enclosing};
    enclosing.choice->test = selector;
    enclosing.choice->is_switch = true;
    lowering->enclosing = &enclosing;
    lowering->after_jump = builder->current = block_here(builder, BLOCK_LINK, NULL);
    c_lower_statement(lowering, statement->body, NULL);
    if (statement->body->kind == C_COMPOUND) /* control enters it, though not at its start */
        ((Construct *)construct->body)->start = enclosing.choice;
    lowering->enclosing = enclosing.outer;
    block_enter(builder, enclosing.after);
    Block *otherwise = construct->control->other_arm = block_here(builder, BLOCK_ELSE, NULL);
    if (!enclosing.has_default)
        block_connect(builder, enclosing.choice, otherwise);
    block_connect(builder, otherwise, enclosing.after);
}

static CEnclosing *innermost_switch(const CLowering *lowering)
{
    CEnclosing *enclosing = lowering->enclosing;
    while (!enclosing->choice)
        enclosing = enclosing->outer;
    return enclosing;
}

/* A run of labels is one arm, which counts the jumps to it and not what falls into it. */
static Block *enter_case(CLowering *lowering, const CNode *statement)
{
    Builder *builder = &lowering->builder;
    CEnclosing *enclosing = innermost_switch(lowering);
    Block *before = builder->current, *arm = block_here(builder, BLOCK_CASE_ARM, NULL);
    bool is_default = false;
    builder->current = NULL;
    for (; statement->kind == C_CASE; statement = statement->body) {
        is_default |= !statement->left;
        if (!statement->left)
            continue;
        const Instruction *low = c_lower_value(lowering, statement->left);
        const CaseLabel label = {
            low, statement->right ? c_lower_value(lowering, statement->right) : low, arm->labels};
        arm->labels = arena_copy(builder->arena, &label, sizeof label);
    }
    arm->labels = is_default ? NULL : arm->labels;
    enclosing->has_default |= is_default;
    block_connect(builder, enclosing->choice, arm);
    builder->current = arm;
    if (before != lowering->after_jump) {
        block_enter(builder, block_here(builder, BLOCK_LABEL, NULL));
        block_connect(builder, before, builder->current);
    }
    return arm;
}

/* ---- Loops ---- */

/* The variable that a for loop's step changes first, which its annotations may name. */
static const Variable *index_of(CLowering *lowering, const CNode *step)
{
    step = c_without_parentheses(step);
    while (step->kind == C_BINARY && step->op == C_COMMA)
        step = c_without_parentheses(step->left);
    const CStorage *storage = c_is_write(step) ? c_memory_at(lowering, step->left) : NULL;
    if (!storage && c_is_write(step))
        storage = c_storage_named(lowering, step->left);
    return storage ? storage->variable : NULL;
}

static void note_data(void *waits, CNode *node)
{
    *(bool *)waits |= node->has_call || node->kind == C_SUBSCRIPT || node->op == C_DEREFERENCE ||
                      node->op == C_AND || node->op == C_OR;
    c_visit_parts(node, note_data, waits);
}

static void lower_loop_test(CLowering *lowering, const CNode *loop, Control *control)
{
    Builder *builder = &lowering->builder;
    builder->current = control->test;
    if (loop->kind == C_DO) {
        control->other_arm = block_here(builder, BLOCK_LINK, c_part_of(lowering, loop->test));
        charge(builder, OPERATION_REPEATOH, loop->test->span, NULL);
        c_lower_test(lowering, loop->test, control->other_arm, control->done);
        block_connect(builder, control->other_arm, control->body);
        return;
    }
    charge(builder, OPERATION_WHILEOH, loop->span, NULL);
    if (loop->test)
        c_lower_test(lowering, loop->test, control->body, control->done);
    else
        block_connect(builder, control->test, control->body);
}

static void lower_simple(CLowering *lowering, const CNode *statement);

static void lower_loop(CLowering *lowering, const CNode *loop, Construct *construct)
{
    Builder *builder = &lowering->builder;
    Control *control = construct->control;
    if (loop->left)
        lower_simple(lowering, loop->left);
    lowering->whole = NULL;
    c_pin_tile_size(lowering, loop);
    control->index = loop->right ? index_of(lowering, loop->right) : NULL;
    bool waits = !control->index || !loop->test || loop->test->kind != C_BINARY;
    if (!waits)
        note_data(&waits, loop->test);
    control->has_fixed_bounds = !waits;
    control->test = block_here(builder, BLOCK_LOOP_TEST, NULL);
    control->body = block_here(builder, BLOCK_LOOP_BODY, NULL);
    control->done = block_here(builder, BLOCK_AFTER, NULL);
    block_connect(builder, builder->current, loop->kind == C_DO ? control->body : control->test);
    if (loop->kind != C_DO)
        lower_loop_test(lowering, loop, control);

    CEnclosing enclosing = {construct, .outer = lowering->enclosing};
    enclosing.again = loop->right
                          ? block_here(builder, BLOCK_LINK, c_part_of(lowering, loop->right))
                          : control->test;
    lowering->enclosing = &enclosing;
    lower_arm(lowering, control->body, loop->body, control->test, enclosing.again);
    lowering->enclosing = enclosing.outer;
    if (loop->right) {
        c_lower_value(lowering, loop->right);
        block_enter(builder, control->test);
    } else if (loop->kind == C_DO) {
        lower_loop_test(lowering, loop, control);
    }
    builder->current = control->done;
    if (enclosing.after) {
        control->done->role = BLOCK_LINK;
        block_enter(builder, enclosing.after);
    }
}

/* ---- Simple statements ---- */

static void lower_break_or_continue(CLowering *lowering, const CNode *statement)
{
    Builder *builder = &lowering->builder;
    CEnclosing *enclosing = lowering->enclosing;
    while (enclosing && statement->kind == C_CONTINUE && !enclosing->again)
        enclosing = enclosing->outer;
    if (!enclosing) {
        report_error(builder->diagnostics, statement->span,
                     "a jump out of a loop's heading is not supported");
        return;
    }
    if (statement->kind == C_BREAK && !enclosing->after)
        enclosing->after =
            block_new(builder, builder->routine, BLOCK_AFTER, enclosing->construct, NULL);
    charge(builder, OPERATION_GOTOOH, statement->span, NULL);
    c_jump(lowering, statement->kind == C_BREAK ? enclosing->after : enclosing->again);
}

static bool ends_function(const CDeclaration *function, const CNode *statement)
{
    const CNode *last = function->body;
    while (last->kind == C_LABEL || (last->kind == C_COMPOUND && last->list.count))
        last = last->body ? last->body : VECTOR_LAST(last->list);
    return last == statement;
}

static void lower_return(CLowering *lowering, const CNode *statement)
{
    Builder *builder = &lowering->builder;
    const CDeclaration *function = builder->routine->syntax;
    const CType *type = function->type->target;
    const Instruction *value = statement->left ? c_lower_value(lowering, statement->left) : NULL;
    if (value && builder->routine->result) {
        value = c_convert(lowering, value, statement->left->type, type, statement->span);
        const Instruction *store =
            emit_store(builder, builder->routine->result, value, statement->span);
        if (!function->is_inline)
            c_charge_assignment(lowering, type, NULL, statement->span, store);
    }
    if (!ends_function(function, statement))
        charge(builder, OPERATION_GOTOOH, statement->span, NULL);
    c_jump(lowering, builder->routine->exit);
}

/* Its outputs have their addresses taken, so nothing is known of them anywhere. */
static void lower_assembly(CLowering *lowering, const CNode *statement)
{
    for (size_t i = 0; i < statement->list.count; i++)
        c_lower_value(lowering, statement->list.items[i]);
    c_charge_routine(lowering, "asm", statement->span);
    c_call_out(lowering, statement->span);
    c_forget_written(lowering, statement, NULL);
}

static void lower_simple(CLowering *lowering, const CNode *statement)
{
    Builder *builder = &lowering->builder;
    if (statement->kind == C_EXPRESSION) {
        lowering->whole = builder->statement->syntax == statement ? statement->left : NULL;
        lowering->last_value = c_lower_value(lowering, statement->left);
    } else if (statement->kind == C_DECLARATIONS) {
        for (size_t i = 0; i < statement->list.count; i++)
            c_lower_declarator(lowering, statement->list.items[i]);
    } else if (statement->kind == C_GOTO) {
        charge(builder, OPERATION_GOTOOH, statement->span, NULL);
        c_jump(lowering, c_construct_of_label(lowering, statement)->start);
    } else if (statement->kind == C_BREAK || statement->kind == C_CONTINUE) {
        lower_break_or_continue(lowering, statement);
    } else if (statement->kind == C_RETURN) {
        lower_return(lowering, statement);
    } else if (statement->kind == C_ASSEMBLY) {
        lower_assembly(lowering, statement);
    }
}

/* ---- Any statement ---- */

static void lower_unannotated(CLowering *lowering, const CNode *statement, Construct *construct)
{
    if (c_is_loop(statement)) {
        lower_loop(lowering, statement, construct);
    } else if (statement->kind == C_IF) {
        lower_if(lowering, statement, construct);
    } else if (statement->kind == C_SWITCH) {
        lower_switch(lowering, statement, construct);
    } else if (statement->kind == C_COMPOUND) {
        for (size_t i = 0; i < statement->list.count; i++)
            c_lower_statement(lowering, statement->list.items[i], NULL);
    } else if (statement->body) {
        const CNode *labelled = statement->body;
        while (statement->kind == C_CASE && labelled->kind == C_CASE)
            labelled = labelled->body;
        c_lower_statement(lowering, labelled, NULL);
    } else {
        lower_simple(lowering, statement);
    }
}

/* The probability of a case is that of the jump to it. */
static void claim_of_case(CLowering *lowering, const CNode *statement, const Construct *construct,
                          const Block *arm)
{
    Builder *builder = &lowering->builder;
    for (; statement->kind == C_CASE; statement = statement->body) {
        for (const Annotation *at = statement->annotations; at; at = at->next) {
            Annotation *alone = arena_copy(builder->arena, at, sizeof *at);
            alone->next = NULL;
            add_claims(builder, alone, at->kind == ANNOTATION_PROBABILITY ? arm : construct->start,
                       NULL, innermost_switch(lowering)->construct->start);
        }
    }
}

static void lower_draws(CLowering *lowering, const Annotation *annotations)
{
    for (const Annotation *at = annotations; at; at = at->next) {
        const CDeclaration *named =
            at->drawn ? keymap_get(&lowering->program->annotated_names, (uintptr_t)at->drawn)
                      : NULL;
        if (at->drawn)
            add_draw(&lowering->builder, at,
                     named ? c_storage_in_function(lowering, named)->variable : NULL);
    }
}

/* Statements inside an operand are as unordered against the other operands as it is. */
static void share_unsequenced(CLowering *lowering, size_t first)
{
    Builder *builder = &lowering->builder;
    Construct **inner = lowering->unordered_statements.items;
    const size_t count = lowering->unordered_statements.count;
    for (size_t i = first; i < count; i++)
        for (const Unsequenced *at = inner[i]->unsequenced; at; at = at->next)
            mark_unsequenced(builder, at->write);
    for (size_t i = first; i < count; i++)
        inner[i]->unsequenced = builder->statement->unsequenced;
    lowering->unordered_statements.count = first;
}

void c_lower_statement(CLowering *lowering, const CNode *statement, const Block *test)
{
    Builder *builder = &lowering->builder;
    Construct *outer = builder->statement, *construct = c_open_construct(lowering, statement);
    const bool was_replaced = builder->is_replaced;
    const size_t unordered_before = lowering->unordered_statements.count;
    builder->statement = construct;
    const Block *arm = statement->kind == C_CASE ? enter_case(lowering, statement) : NULL;
    if (statement->kind == C_LABEL) {
        construct->start->is_replaced = was_replaced;
        block_enter(builder, construct->start);
    }
    construct->start = builder->current;
    if (!outer) {
        c_locate_arrays(lowering, builder->routine->syntax);
        c_initialise_memory(lowering, statement->span);
    }
    builder->is_replaced |= charge_stated(builder, statement->annotations);
    lower_unannotated(lowering, statement, construct);
    if (arm)
        claim_of_case(lowering, statement, construct, arm);
    else
        add_claims(builder, statement->annotations, construct->start, construct->control, test);
    lower_draws(lowering, statement->annotations);
    if (lowering->unordered)
        VECTOR_PUSH(builder->arena, lowering->unordered_statements, construct);
    else
        share_unsequenced(lowering, unordered_before);
    builder->is_replaced = was_replaced;
    builder->statement = outer;
}

void c_lower_body(void *lowering, RoutineGraph *routine)
{
    const CDeclaration *function = routine->syntax;
    if (function->refusal)
        report_error(((CLowering *)lowering)->builder.diagnostics, function->refusal_span,
                     "%s is not supported, and the entry reaches it in '%s'", function->refusal,
                     function->name);
    for (size_t i = 0; i < function->parameters.count; i++)
        c_storage_of(lowering, function->parameters.items[i]);
    c_enter_memory(lowering, routine);
    c_lower_statement(lowering, function->body, NULL);
}
