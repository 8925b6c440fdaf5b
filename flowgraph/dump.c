/* Blocks are numbered in reverse postorder, and values and versions within their routine. */
#include "flowgraph/dump.h"

#include "flowgraph/ssa.h"

#include <inttypes.h>

enum { COMMENT_COLUMN = 44 };

typedef VECTOR(const Instruction *) InstructionList;
typedef VECTOR(const Charge *) ChargeList;

typedef struct {
    Text *out;
    Ssa *ssa;
    const RoutineGraph *routine;
    uint32_t *numbers;   /* by Instruction.id */
    ChargeList *charges; /* by Block.id */
    KeyMap listed;       /* the routine's variables */
    VECTOR(const Variable *) variables;
    uint32_t values, first_rank;
} Dump;

static uint32_t number_of(const Dump *dump, const Block *block)
{
    return ssa_node(dump->ssa, block)->rank - dump->first_rank;
}

static void write_type(const Dump *dump, ScalarType type)
{
    if (type.kind == SCALAR_INTEGER && type.bits)
        text_printf(dump->out, ".%c%u", type.is_signed ? 'i' : 'u', type.bits);
}

static void write_version(const Dump *dump, const Variable *variable, const Version *version)
{
    text_printf(dump->out, variable->is_length ? "length(%s)" : "%s", variable->name);
    if (version)
        text_printf(dump->out, ".%td",
                    version - ssa_versions(dump->ssa, variable, dump->routine).items);
}

static void write_version_at(const Dump *dump, const Variable *variable, const Block *block,
                             uint32_t id)
{
    const bool is_followed = variable->type.kind != SCALAR_NONE;
    write_version(dump, variable,
                  is_followed ? ssa_version_at(dump->ssa, variable, block, id) : NULL);
}

static void write_operation(const Dump *dump, const Instruction *instruction);

static void write_operand(const Dump *dump, const char *before, const Instruction *operand)
{
    if (!operand)
        return;
    text_add(dump->out, before);
    if (operand->block) {
        text_printf(dump->out, "%%%u", dump->numbers[operand->id]);
    } else if (operand->opcode == OP_NUMBER) {
        text_printf(dump->out, "%" PRId64, operand->number);
    } else if (operand->opcode == OP_CONSTANT) {
        text_add(dump->out, operand->variable->name);
    } else if (operand->opcode == OP_ROUTINE) {
        text_printf(dump->out, "@%s", operand->routine ? operand->routine->name : "?");
    } else {
        text_add(dump->out, "(");
        write_operation(dump, operand);
        text_add(dump->out, ")");
    }
}

static void write_arguments(const Dump *dump, const CallSite *site)
{
    text_printf(dump->out, " %s(", site->callee->name);
    for (size_t i = 0; i < site->arguments.count; i++) {
        const Argument argument = site->arguments.items[i];
        text_printf(dump->out, "%s%s", i ? ", " : "", argument.parameter->name);
        if (argument.reference)
            text_printf(dump->out, " = &%s", argument.reference->name);
        else
            write_operand(dump, " = ", argument.value);
    }
    text_add(dump->out, ")");
}

static void write_operation(const Dump *dump, const Instruction *instruction)
{
    const Opcode opcode = instruction->opcode;
    text_add(dump->out, opcode_name(opcode));
    write_type(dump, instruction->type);
    if (opcode == OP_LOAD || opcode == OP_STORE) {
        text_add(dump->out, " ");
        write_version_at(dump, instruction->variable, instruction->block,
                         instruction->id + (opcode == OP_STORE));
    } else if (opcode == OP_ELEMENT && instruction->variable) {
        text_printf(dump->out, " %s", instruction->variable->name);
    } else if (opcode == OP_CALL) {
        write_arguments(dump, instruction->site);
    }
    write_operand(dump, opcode == OP_STORE ? ", " : " ", instruction->left);
    write_operand(dump, ", ", instruction_right(instruction));
}

static const Instruction *performer(const Charge *charge)
{
    const bool has_one = charge->operation && !charge_is_copy(charge) && charge->instruction;
    return has_one && charge->instruction->block == charge->block ? charge->instruction : NULL;
}

/* Ends a line with its place and its charges. Those of no instruction go on the block's line. */
static void end_line(const Dump *dump, size_t start, Span span, const Block *block,
                     const Instruction *instruction)
{
    const size_t width = dump->out->length - start;
    text_printf(dump->out, "%*s; %u:%u", width < COMMENT_COLUMN ? (int)(COMMENT_COLUMN - width) : 1,
                "", span_line(span), span_column(span));
    const ChargeList charges = dump->charges[block->id];
    for (size_t i = 0; i < charges.count; i++)
        if (performer(charges.items[i]) == instruction)
            text_printf(dump->out, " %s",
                        charges.items[i]->operation ? charges.items[i]->operation : "cost");
    text_add(dump->out, "\n");
}

static InstructionList reversed_instructions(const Dump *dump, const Block *block)
{
    InstructionList list = {0};
    for (const Instruction *at = block->last; at; at = at->previous)
        VECTOR_PUSH(dump->out->arena, list, at);
    return list;
}

static void write_phis(const Dump *dump, const Block *block)
{
    const Blocks before = ssa_node(dump->ssa, block)->predecessors;
    for (size_t i = 0; before.count > 1 && i < dump->variables.count; i++) {
        const Variable *variable = dump->variables.items[i];
        const Version *phi = ssa_version_at(dump->ssa, variable, block, 0);
        if (!phi || phi->kind != VERSION_PHI || phi->block != block)
            continue;
        text_add(dump->out, "  ");
        write_version(dump, variable, phi);
        for (uint32_t j = 0; j < before.count; j++) {
            text_printf(dump->out, "%s b%u ", j ? "," : " = phi", number_of(dump, before.items[j]));
            write_version_at(dump, variable, before.items[j], AT_BLOCK_END);
        }
        text_add(dump->out, "\n");
    }
}

static void write_arcs(const Dump *dump, const Block *block)
{
    if (block_is_ending(block))
        return;
    text_add(dump->out, !block->test ? "  goto" : block->is_switch ? "  switch" : "  branch");
    write_operand(dump, " ", block->test);
    for (size_t i = 0; i < block->successors.count; i++)
        text_printf(dump->out, "%s b%u", i || block->test ? "," : "",
                    number_of(dump, block->successors.items[i]));
    text_add(dump->out, "\n");
}

static void write_block(const Dump *dump, const Block *block)
{
    const Block *dominator = ssa_node(dump->ssa, block)->dominator;
    const Loop *loop = ssa_loop_of(dump->ssa, block);
    size_t start = dump->out->length;
    text_printf(dump->out, "b%u: %s", number_of(dump, block), block_description(block));
    if (dominator)
        text_printf(dump->out, ", under b%u", number_of(dump, dominator));
    if (loop)
        text_printf(dump->out, ", in loop b%u", number_of(dump, loop->header));
    end_line(dump, start, block_span(block), block, NULL);
    write_phis(dump, block);
    for (InstructionList list = reversed_instructions(dump, block); list.count;) {
        const Instruction *instruction = VECTOR_POP(list);
        start = dump->out->length;
        text_add(dump->out, "  ");
        if (dump->numbers[instruction->id])
            text_printf(dump->out, "%%%u = ", dump->numbers[instruction->id]);
        write_operation(dump, instruction);
        end_line(dump, start, instruction->span, block, instruction);
    }
    write_arcs(dump, block);
}

static void number_values(Dump *dump, const Block *block)
{
    for (InstructionList list = reversed_instructions(dump, block); list.count;) {
        const Instruction *instruction = VECTOR_POP(list);
        const Opcode opcode = instruction->opcode;
        if (opcode != OP_STORE && opcode != OP_CALL_OUT &&
            (opcode != OP_CALL || instruction->site->callee->result))
            dump->numbers[instruction->id] = ++dump->values;
        if (opcode != OP_LOAD || instruction->type.kind == SCALAR_NONE ||
            keymap_get(&dump->listed, instruction->variable->id))
            continue;
        keymap_put(dump->out->arena, &dump->listed, instruction->variable->id, instruction);
        VECTOR_PUSH(dump->out->arena, dump->variables, instruction->variable);
    }
}

static void write_routine(Dump dump)
{
    const Blocks found = ssa_dominators(dump.ssa, dump.routine)->in_preorder;
    const Block **order = ARENA_ARRAY(dump.out->arena, const Block *, found.count);
    dump.first_rank = ssa_node(dump.ssa, dump.routine->entry)->rank;
    for (uint32_t i = 0; i < found.count; i++)
        order[number_of(&dump, found.items[i])] = found.items[i];
    for (uint32_t i = 0; i < found.count; i++)
        number_values(&dump, order[i]);
    text_printf(dump.out, "%sroutine %s\n", dump.routine->id ? "\n" : "", dump.routine->name);
    for (uint32_t i = 0; i < found.count; i++)
        write_block(&dump, order[i]);
}

void dump_write(const FlowGraph *graph, Text *out)
{
    Dump dump = {.out = out,
                 .ssa = ssa_of(out->arena, graph, NULL),
                 .numbers = ARENA_ARRAY(out->arena, uint32_t, graph->instruction_count),
                 .charges = ARENA_ARRAY(out->arena, ChargeList, graph->blocks.count)};
    for (size_t i = 0; i < graph->charges.count; i++)
        VECTOR_PUSH(out->arena, dump.charges[graph->charges.items[i].block->id],
                    &graph->charges.items[i]);
    for (size_t i = 0; i < graph->routines.count; i++) {
        dump.routine = graph->routines.items[i];
        write_routine(dump);
    }
}
