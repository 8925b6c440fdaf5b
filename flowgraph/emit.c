/* Adding instructions to the block that is being built. */
#include "flowgraph/builder.h"

static bool is_constant(const Instruction *instruction)
{
    if (instruction->opcode <= OP_ROUTINE)
        return true;
    return instruction->opcode >= OP_CONVERT && !instruction->left->block &&
           !(instruction->right && instruction->right->block);
}

/* With no current block, a constant's definition or a variable's first value is being lowered. */
Instruction *emit(Builder *builder, Instruction instruction)
{
    Block *block = is_constant(&instruction) ? NULL : builder->current;
    instruction.id = builder->graph->instruction_count++;
    instruction.block = block;
    instruction.previous = block ? block->last : NULL;
    Instruction *added = arena_copy(builder->arena, &instruction, sizeof instruction);
    if (block)
        block->last = added;
    return added;
}

const Instruction *emit_number(Builder *builder, int64_t number)
{
    const Instruction *made = keymap_get(&builder->numbers, (uint64_t)number);
    if (!made) {
        made = emit(builder,
                    (Instruction){.opcode = OP_NUMBER, .type = SCALAR_UNBOUNDED, .number = number});
        keymap_put(builder->arena, &builder->numbers, (uint64_t)number, made);
    }
    return made;
}

const Instruction *emit_operation(Builder *builder, Opcode opcode, ScalarType type, Span span,
                                  const Instruction *left, const Instruction *right)
{
    return emit(
        builder,
        (Instruction){.opcode = opcode, .type = type, .span = span, .left = left, .right = right});
}

const Instruction *emit_unknown(Builder *builder, Span span, const char *why)
{
    return emit(builder, (Instruction){.opcode = OP_UNKNOWN, .span = span, .why = why});
}

const Instruction *emit_load(Builder *builder, const Variable *variable, Span span)
{
    if (!builder->current)
        return emit_unknown(builder, span, NULL);
    return emit(builder, (Instruction){.opcode = OP_LOAD,
                                       .type = variable->type,
                                       .span = span,
                                       .statement = builder->statement,
                                       .variable = variable});
}

static Instruction *emit_write(Builder *builder, Instruction write)
{
    write.statement = builder->statement;
    Instruction *added = emit(builder, write);
    VECTOR_PUSH(builder->arena, builder->graph->writes, added);
    return added;
}

Instruction *emit_store(Builder *builder, const Variable *variable, const Instruction *value,
                        Span span)
{
    return emit_write(builder, (Instruction){.opcode = OP_STORE,
                                             .type = variable->type,
                                             .span = span,
                                             .left = value,
                                             .variable = variable});
}

/* link.c adds the arc to `returned`, if the callee can return. */
const Instruction *emit_call(Builder *builder, CallSite site)
{
    const Variable *result = site.callee->result;
    CallSite *added = arena_copy(builder->arena, &site, sizeof site);
    added->block = builder->current;
    added->is_replaced = builder->is_replaced;
    added->call = emit_write(builder, (Instruction){.opcode = OP_CALL,
                                                    .type = result ? result->type : SCALAR_OTHER,
                                                    .span = site.part->span,
                                                    .site = added});
    builder->current->site = added;
    builder->current = site.returned;
    return added->call;
}

const Instruction *emit_call_out(Builder *builder, Span span)
{
    return emit_write(builder, (Instruction){.opcode = OP_CALL_OUT, .span = span});
}

void mark_unsequenced(Builder *builder, const Instruction *write)
{
    const Unsequenced marked = {write, builder->statement->unsequenced};
    builder->statement->unsequenced = arena_copy(builder->arena, &marked, sizeof marked);
}
