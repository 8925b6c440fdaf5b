/* The cost model: which time-variable each construct is charged. */
#include "flowgraph/from_c/lowering.h"

#include "support/text.h"

#include <string.h>

void c_charge(CLowering *lowering, Operation operation, Span span, const Instruction *instruction)
{
    if (!lowering->is_free)
        charge(&lowering->builder, operation, span, instruction);
}

static Operation operation_of(COperator op, bool is_real)
{
    static const Operation operations[] = {
        [C_ADD] = OPERATION_ADDITION,      [C_SUBTRACT] = OPERATION_SUBTRACT,
        [C_MULTIPLY] = OPERATION_MULT,     [C_DIVIDE] = OPERATION_DIVIDE,
        [C_REMAINDER] = OPERATION_DIVIDE,  [C_SHIFT_LEFT] = OPERATION_SHIFT,
        [C_SHIFT_RIGHT] = OPERATION_SHIFT, [C_BIT_AND] = OPERATION_BITAND,
        [C_BIT_OR] = OPERATION_BITOR,      [C_BIT_XOR] = OPERATION_BITXOR,
        [C_AND] = OPERATION_AND,           [C_OR] = OPERATION_OR,
        [C_MINUS] = OPERATION_SUBTRACT,    [C_NOT] = OPERATION_NEGATION,
        [C_COMPLEMENT] = OPERATION_BITNOT};
    if (op >= C_EQUAL && op <= C_AT_LEAST)
        return OPERATION_COND;
    if (is_real && (op == C_ADD || op == C_SUBTRACT || op == C_MINUS))
        return OPERATION_REALADD;
    if (is_real && (op == C_MULTIPLY || op == C_DIVIDE))
        return op == C_MULTIPLY ? OPERATION_REALMULT : OPERATION_REALDIVIDE;
    return operations[op];
}

void c_charge_operator(CLowering *lowering, COperator op, const CType *type, Span span,
                       const Instruction *result)
{
    c_charge(lowering, operation_of(op, type->kind == C_TYPE_REAL), span, result);
}

/* The scalars in a type. A union has as many as its largest member. */
static int64_t items_in(const CType *type)
{
    if (type->kind == C_TYPE_ARRAY)
        return type->size > 0 ? type->size / type->target->size * items_in(type->target) : 0;
    int64_t items = type->kind != C_TYPE_STRUCT && type->kind != C_TYPE_UNION;
    for (size_t i = 0; i < type->fields.count; i++) {
        const int64_t own = items_in(type->fields.items[i]->type);
        items = type->kind == C_TYPE_STRUCT ? items + own : own > items ? own : items;
    }
    return items;
}

void c_charge_assignment(CLowering *lowering, const CType *type, const CDeclaration *variable,
                         Span span, const Instruction *store)
{
    Builder *builder = &lowering->builder;
    if (type->kind != C_TYPE_ARRAY && type->kind != C_TYPE_STRUCT && type->kind != C_TYPE_UNION)
        c_charge(lowering, OPERATION_ASSIGN, span, store);
    else if (!variable || !variable->length)
        c_charge(lowering, OPERATION_ITEMCOPY, span, emit_number(builder, items_in(type)));
    else
        c_charge(lowering, OPERATION_ITEMCOPY, span,
                 emit_operation(builder, OP_MULTIPLY, SCALAR_UNBOUNDED, span,
                                c_lower_value(lowering, variable->length),
                                emit_number(builder, items_in(type->target))));
}

const char *c_charge_routine(CLowering *lowering, const char *name, Span span)
{
    if (starts_with(name, "__builtin_"))
        name += strlen("__builtin_");
    if (operation_is_named(name))
        name = arena_printf(lowering->builder.arena, "%s_call", name);
    charge_named(&lowering->builder, name, span);
    return name;
}
