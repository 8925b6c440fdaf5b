/* What a write to a Pascal expression does to the variables that we follow. */
#include "flowgraph/from_pascal/lowering.h"

#include <strings.h>

typedef enum {
    REACH_WHOLE,  /* it is the storage itself */
    REACH_PART,   /* an element or a field, which no variable that we follow overlaps */
    REACH_LETTER, /* a character of a string; in a short one, number 0 is the length */
    REACH_BYTES   /* through a cast, or as a name that may be a field of an unknown record */
} Reach;

typedef struct {
    Storage *storage; /* NULL if it lies in memory */
    Reach reach;
    const Expression *subscript; /* of a letter */
} Target;

static bool may_be_short(const Type *string)
{
    static const char *const long_strings[] = {"ansistring", "rawbytestring", "utf8string",
                                               "widestring", "unicodestring"};
    for (size_t i = 0; string->name && i < COUNT_OF(long_strings); i++)
        if (strcasecmp(string->name, long_strings[i]) == 0)
            return false;
    return true;
}

/* The expression that this one is a part of, in the same storage; or NULL. */
static const Expression *whole_of(const Expression *part)
{
    if (part->kind == EXPRESSION_NAME)
        return part->declaration->kind == DECLARATION_FIELD ? part->with_record : NULL;
    if (part->kind == EXPRESSION_CAST)
        return part->left;
    if (part->kind != EXPRESSION_INDEX && part->kind != EXPRESSION_FIELD)
        return NULL;
    const TypeKind kind = part->left->type->kind;
    const bool is_elsewhere = kind == TYPE_POINTER || kind == TYPE_DYNAMIC_ARRAY;
    return is_elsewhere ? NULL : part->left;
}

static Target target_of(Lowering *lowering, const Expression *expression)
{
    Target target = {NULL, REACH_WHOLE, NULL};
    for (; expression; expression = whole_of(expression)) {
        target.storage = storage_of(lowering, expression);
        if (expression->kind == EXPRESSION_CAST || expression->may_be_field)
            target.reach = REACH_BYTES;
        if (target.storage)
            break;
        const bool is_letter = expression->kind == EXPRESSION_INDEX &&
                               expression->left->type->kind == TYPE_STRING &&
                               may_be_short(expression->left->type);
        if (is_letter && (target.reach == REACH_WHOLE || target.reach == REACH_BYTES))
            target = (Target){NULL, REACH_LETTER, expression->arguments.items[0]};
        else if (expression->kind != EXPRESSION_CAST)
            target.reach = REACH_PART;
    }
    return target;
}

static void clobber(Lowering *lowering, const Storage *storage, const Instruction *unknown,
                    bool is_unsequenced)
{
    Builder *builder = &lowering->builder;
    const Instruction *store =
        storage->variable ? emit_store(builder, storage->variable, unknown, unknown->span) : NULL;
    if (store && is_unsequenced)
        mark_unsequenced(builder, store);
    for (int i = 0; storage->fields && i < storage->type->members.count; i++)
        clobber(lowering, &storage->fields[i], unknown, is_unsequenced);
}

static Instruction *write_letter(Lowering *lowering, Target target, Span span)
{
    Builder *builder = &lowering->builder;
    const Variable *length = target.storage->variable;
    const Instruction *subscript = value_of(lowering, target.subscript);
    if (subscript->opcode == OP_NUMBER && subscript->number > 0)
        return NULL;
    const Instruction *is_letter =
        emit_operation(builder, OP_LESS, SCALAR_TRUTH, span, emit_number(builder, 0), subscript);
    return emit_store(builder, length,
                      emit_operation(builder, OP_PROVIDED, length->type, span,
                                     emit_load(builder, length, span), is_letter),
                      span);
}

Instruction *write_to(Lowering *lowering, const Expression *expression, const Instruction *value,
                      Span span)
{
    Builder *builder = &lowering->builder;
    const Target target = target_of(lowering, expression);
    if (!target.storage || target.reach == REACH_PART)
        return NULL;
    if (target.reach == REACH_LETTER)
        return write_letter(lowering, target, span);
    if (target.reach == REACH_WHOLE && target.storage->variable && !target.storage->fields)
        return emit_store(builder, target.storage->variable,
                          value ? value : emit_unknown(builder, span, NULL), span);
    clobber(lowering, target.storage, emit_unknown(builder, span, NULL), false);
    return NULL;
}

void copy_record(Lowering *lowering, const Storage *to, const Storage *from, Span span)
{
    Builder *builder = &lowering->builder;
    if (to->variable)
        emit_store(builder, to->variable,
                   from && from->variable ? emit_load(builder, from->variable, span)
                                          : emit_unknown(builder, span, NULL),
                   span);
    for (int i = 0; to->fields && i < to->type->members.count; i++)
        copy_record(lowering, &to->fields[i], from && from->fields ? &from->fields[i] : NULL, span);
}

bool is_whole_statement(const Lowering *lowering, const Expression *call)
{
    const Statement *statement = lowering->builder.statement->syntax;
    return statement->kind == STATEMENT_CALL && statement->value == call;
}

void overwrite(Lowering *lowering, const Expression *argument, const Expression *call)
{
    Builder *builder = &lowering->builder;
    const Target target = target_of(lowering, argument);
    const bool is_unsequenced = !is_whole_statement(lowering, call);
    if (!target.storage || (target.reach == REACH_PART && !target.storage->root->fields))
        return;
    if (target.reach != REACH_LETTER) {
        clobber(lowering, target.storage->root, emit_unknown(builder, call->span, NULL),
                is_unsequenced);
        return;
    }
    const Instruction *store = write_letter(lowering, target, call->span);
    if (store && is_unsequenced)
        mark_unsequenced(builder, store);
}

/* The statement that every run of this routine passes before it gets here; NULL if a goto may lead
 * back past it. */
static const Construct *start_of_loan(const Lowering *lowering)
{
    const Routine *routine = lowering->builder.routine->syntax;
    const DeclarationList declared =
        routine->declaration ? routine->locals : lowering->program->globals;
    for (int i = 0; i < declared.count; i++)
        if (declared.items[i]->kind == DECLARATION_LABEL)
            return NULL;
    const Construct *start = lowering->builder.statement;
    for (const Construct *loop = start; loop; loop = construct_loop_around(loop))
        start = loop;
    return start;
}

static void lend_storage(const Lowering *lowering, const Storage *storage, const Construct *start)
{
    const RoutineGraph *routine = lowering->builder.routine;
    Variable *variable = storage->variable;
    if (variable) {
        const bool dies_with_call = variable->kind == VARIABLE_STATIC
                                        ? !((const Routine *)routine->syntax)->declaration
                                        : variable->owner == routine && !variable->is_reference;
        if (!variable->is_lent || !dies_with_call)
            variable->loan = dies_with_call ? start : NULL;
        variable->is_lent = true;
    }
    for (int i = 0; storage->fields && i < storage->type->members.count; i++)
        lend_storage(lowering, &storage->fields[i], start);
}

void lend(Lowering *lowering, const Expression *argument)
{
    const Target target = target_of(lowering, argument);
    if (target.storage && (target.reach == REACH_WHOLE || target.reach == REACH_BYTES))
        lend_storage(lowering, target.storage->root, start_of_loan(lowering));
}

static void untrack(const Storage *storage)
{
    if (storage->variable)
        storage->variable->is_untracked = true;
    for (int i = 0; storage->fields && i < storage->type->members.count; i++)
        untrack(&storage->fields[i]);
}

void take_address(Lowering *lowering, const Expression *addressed)
{
    const Target target = target_of(lowering, addressed);
    const bool is_past_length = target.reach == REACH_LETTER && target.subscript->has_value &&
                                target.subscript->kind == EXPRESSION_INTEGER &&
                                target.subscript->value > 0;
    if (target.storage && target.reach != REACH_PART && !is_past_length)
        untrack(target.storage->root);
}
