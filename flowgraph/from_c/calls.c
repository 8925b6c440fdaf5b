/* Calls of the functions that we see, by name or through a pointer. */
#include "flowgraph/from_c/lowering.h"

#include <string.h>

typedef struct {
    CLowering *lowering;
    const CNode *node;
    const Instruction **values; /* of its arguments */
    Block *returned;
} Call;

void c_call_out(CLowering *lowering, Span span)
{
    const Instruction *made = emit_call_out(&lowering->builder, span);
    if (lowering->unordered)
        mark_unsequenced(&lowering->builder, made);
}

static void pass_fields(const Call *call, ArgumentList *arguments, const CStorage *formal,
                        const CStorage *actual)
{
    Builder *builder = &call->lowering->builder;
    if (!formal || !actual)
        return;
    for (size_t i = 0; formal->fields && i < formal->type->fields.count; i++)
        pass_fields(call, arguments, formal->fields[i],
                    c_storage_of_field(actual, formal->type->fields.items[i]->name));
    if (!formal->fields && scalar_equal(formal->variable->type, actual->variable->type))
        VECTOR_PUSH(builder->arena, *arguments,
                    (Argument){formal->variable,
                               emit_load(builder, actual->variable, call->node->span), NULL});
}

static ArgumentList arguments_for(const Call *call, const CDeclaration *function)
{
    CLowering *lowering = call->lowering;
    ArgumentList arguments = {0};
    for (size_t i = 0; i < function->parameters.count && i < call->node->list.count; i++) {
        const CNode *argument = call->node->list.items[i];
        const CStorage *formal = c_storage_of(lowering, function->parameters.items[i]);
        if (formal->fields) {
            if (!c_is_unordered(call->node))
                pass_fields(call, &arguments, formal, c_storage_named(lowering, argument));
            continue;
        }
        const Instruction *value =
            c_convert(lowering, call->values[i], argument->type, formal->type, argument->span);
        VECTOR_PUSH(lowering->builder.arena, arguments, (Argument){formal->variable, value, NULL});
    }
    if (c_callee(call->node))
        c_pass_memory(lowering, call->node, function, &arguments);
    return arguments;
}

static const Instruction *call_function(const Call *call, const CDeclaration *function,
                                        bool is_indirect)
{
    CLowering *lowering = call->lowering;
    Builder *builder = &lowering->builder;
    const ArgumentList arguments = arguments_for(call, function);
    if (!function->is_inline || is_indirect)
        charge(builder, OPERATION_CALLOH, call->node->span, NULL);
    const Instruction *made =
        emit_call(builder, (CallSite){.returned = call->returned,
                                      .callee = lowering->routines[function->id],
                                      .part = c_part_of(lowering, call->node),
                                      .arguments = arguments,
                                      .is_indirect = is_indirect});
    if (lowering->unordered)
        mark_unsequenced(builder, made);
    return c_convert(lowering, made, function->type->target, call->node->type, call->node->span);
}

/* ---- Through a pointer ---- */

typedef struct {
    Arena *arena;
    CDeclarationList functions;
    bool has_unknown;
} Targets;

static void add_target(Targets *targets, CDeclaration *function)
{
    for (size_t i = 0; i < targets->functions.count; i++)
        if (targets->functions.items[i] == function)
            return;
    VECTOR_PUSH(targets->arena, targets->functions, function);
}

static const char *signature_of(const CType *function)
{
    return function && function->signature ? function->signature : "";
}

/* C lets a function be called only through a pointer of its own type; but programs cast. */
static bool may_be_called(const CProgram *program, const CDeclaration *function, const CNode *call)
{
    const char *wanted = signature_of(call->left->type->target),
               *own = signature_of(function->type);
    if (*wanted && strcmp(wanted, own) == 0)
        return true;
    const bool may_be_cast = (function->is_cast || map_get(&program->cast_from, own)) &&
                             map_get(&program->cast_to, wanted);
    return (may_be_cast || !*wanted || !*own) && function->parameters.count <= call->list.count;
}

/* The constant table that a place is a part of, or NULL. */
static const CDeclaration *table_of(const CNode *place)
{
    for (;;) {
        place = c_without_parentheses(place);
        if (place->kind == C_NAME) {
            const CType *type = place->type;
            while (!type->is_const && type->kind == C_TYPE_ARRAY)
                type = type->target;
            const CDeclaration *named = place->declaration;
            return type->is_const && !type->is_volatile && !named->is_weak && named->initial ? named
                                                                                             : NULL;
        }
        if (place->kind == C_SUBSCRIPT && place->left->kind == C_CAST &&
            place->left->left->type->kind == C_TYPE_ARRAY)
            place = place->left->left;
        else if ((place->kind == C_MEMBER && !place->op) ||
                 (place->kind != C_SUBSCRIPT && place->left &&
                  place->left->type->kind != C_TYPE_ARRAY && c_is_function(place->left->type) &&
                  (place->kind == C_CAST || place->kind == C_UNARY)))
            place = place->left;
        else
            return NULL;
    }
}

/* False if the table holds what may be a function, but is not plainly one. */
static bool list_table(const CNode *item, Targets *targets)
{
    if (item->kind == C_DESIGNATED)
        return list_table(item->left, targets);
    CDeclaration *function = c_function_named(item);
    if (function && function->body)
        add_target(targets, function);
    targets->has_unknown |= function && !function->body;
    bool is_plain = function || item->is_constant || item->kind == C_BRACES ||
                    (item->type->kind <= C_TYPE_ARRAY && !c_is_function(item->type));
    for (size_t i = 0; item->kind == C_BRACES && i < item->list.count; i++)
        is_plain &= list_table(item->list.items[i], targets);
    return is_plain;
}

static Targets targets_of(const CLowering *lowering, const CNode *call)
{
    const CProgram *program = lowering->program;
    const CDeclaration *table = table_of(call->left);
    Targets listed = {.arena = lowering->builder.arena}, targets = listed;
    if (!lowering->builder.routine->is_reached) /* only its effects matter */
        return (Targets){.has_unknown = true};
    const bool is_listed = table && list_table(table->initial, &listed);
    const CDeclarationList candidates = is_listed ? listed.functions : lowering->function_values;
    for (size_t i = 0; i < candidates.count; i++)
        if (may_be_called(program, candidates.items[i], call))
            VECTOR_PUSH(targets.arena, targets.functions, candidates.items[i]);
    targets.has_unknown = !targets.functions.count ||
                          (is_listed ? listed.has_unknown : !lowering->sees_all_function_values);
    return targets;
}

static const char *name_of_pointer(const CNode *pointer)
{
    while (pointer->kind != C_NAME && pointer->kind != C_MEMBER && pointer->kind != C_CALL &&
           pointer->kind != C_CONDITIONAL && pointer->left)
        pointer = pointer->left;
    return pointer->kind == C_NAME     ? pointer->declaration->name
           : pointer->kind == C_MEMBER ? pointer->name
                                       : "indirect_call";
}

static void may_halt(const Call *call)
{
    Builder *builder = &call->lowering->builder;
    const SourcePart *part = c_part_of(call->lowering, call->node);
    Block *returns = block_here(builder, BLOCK_LINK, part);
    Block *halts = block_here(builder, BLOCK_LINK, part);
    block_branch(builder, NULL, returns, halts);
    block_connect(builder, halts, block_of_escape(builder, builder->routine, NULL));
    builder->current = returns;
}

static const Instruction *call_indirectly(const Call *call, const Instruction *pointer)
{
    CLowering *lowering = call->lowering;
    Builder *builder = &lowering->builder;
    const Span span = call->node->span;
    const Targets targets = targets_of(lowering, call->node);
    Block *start = builder->current;
    start->test = pointer;
    for (size_t i = 0; i < targets.functions.count + targets.has_unknown; i++) {
        builder->current = start;
        block_enter(builder, block_here(builder, BLOCK_TARGET, c_part_of(lowering, call->node)));
        if (i < targets.functions.count) {
            call_function(call, targets.functions.items[i], true);
        } else {
            c_charge_routine(lowering, name_of_pointer(call->node->left), span);
            c_call_out(lowering, span);
            if (lowering->values_may_halt)
                may_halt(call);
            block_enter(builder, call->returned);
        }
    }
    return emit_unknown(builder, span, NULL);
}

static const Instruction *lower_call(CLowering *lowering, const CNode *node)
{
    Builder *builder = &lowering->builder;
    const CDeclaration *callee = c_callee(node);
    Call call = {lowering, node, ARENA_ARRAY(builder->arena, const Instruction *, node->list.count),
                 NULL};
    const int unordered = c_is_unordered(node);
    lowering->unordered += unordered;
    const Instruction *pointer = callee ? NULL : c_lower_value(lowering, node->left);
    for (size_t i = 0; i < node->list.count; i++)
        call.values[i] = c_lower_value(lowering, node->list.items[i]);
    lowering->unordered -= unordered;
    if (callee && !callee->body)
        return c_call_undefined(lowering, node, call.values);
    call.returned = node == lowering->whole
                        ? block_here(builder, BLOCK_AFTER, NULL)
                        : block_here(builder, BLOCK_RETURN, c_part_of(lowering, node));
    return callee ? call_function(&call, callee, false) : call_indirectly(&call, pointer);
}

const Instruction *c_lower_call(CLowering *lowering, const CNode *node)
{
    const Instruction *value = lower_call(lowering, node);
    c_forget_written(lowering, node, NULL);
    return value;
}
