#include "prover/extremes/operands.h"

#include "prover/arithmetic.h"

enum { DEEPEST_OPERAND = 8, SMALL_BITS = 8 };

typedef enum {
    SOURCE_ARM,
    SOURCE_START,
    SOURCE_END,
    SOURCE_PLACEHOLDER,
    SOURCE_ARGUMENT
} ValueSource;

static uint64_t key_of(ValueSource source, uint32_t first, uint32_t second)
{
    return key_of_pair(first, second * (SOURCE_ARGUMENT + 1) + source);
}

/* ---- Data ---- */

static Value data_at(Operands *self, const Instruction *instruction)
{
    const Placeholder *data = keymap_get(&self->data, instruction->id);
    if (!data) {
        data = placeholder_new(
            &self->interpreter->placeholders,
            (Placeholder){.kind = PLACEHOLDER_DATA,
                          .block = instruction->block,
                          .loop = ssa_loop_of(self->interpreter->ssa, instruction->block),
                          .progress = PROGRESS_DONE,
                          .definition = {.why = NOT_FOLLOWED}},
            instruction->type);
        keymap_put(self->solver->arena, &self->data, instruction->id, data);
    }
    return value_known(self->solver, data->symbol);
}

static bool is_arithmetic(const Instruction *instruction)
{
    return instruction->opcode >= OP_CONVERT && instruction->opcode != OP_PROVIDED &&
           instruction->type.kind == SCALAR_INTEGER;
}

static Value value_with_data(Operands *self, const Instruction *instruction, int depth)
{
    Value value = instruction_value(self->interpreter, instruction);
    if (!value.why || instruction->type.kind != SCALAR_INTEGER || !instruction->block)
        return value;
    if (!is_arithmetic(instruction) || depth == DEEPEST_OPERAND ||
        (depth && instruction->type.bits == 1))
        return data_at(self, instruction);
    const Value left = value_with_data(self, instruction->left, depth + 1);
    const Value right =
        instruction->right ? value_with_data(self, instruction->right, depth + 1) : left;
    if (!left.why && !right.why)
        value = value_operate(self->solver, instruction, left, right);
    if (instruction->opcode == OP_CONVERT && instruction->variable)
        value = value_stored(self->interpreter, value, instruction->variable);
    else if (instruction->type.bits != 1 || instruction->opcode < OP_MODULO)
        value = value_converted(self->solver, value, instruction->type, NULL);
    return value.why ? data_at(self, instruction) : value;
}

/* Whether it may have bounds, whatever data it is made of. */
static bool may_be_bounded(Operands *self, const Instruction *instruction, int depth)
{
    const Opcode opcode = instruction->opcode;
    if (instruction->type.kind != SCALAR_INTEGER || depth == DEEPEST_OPERAND)
        return false;
    if (instruction->type.bits && instruction->type.bits <= SMALL_BITS)
        return true;
    if (opcode == OP_REMAINDER || opcode == OP_MODULO || opcode == OP_AND || opcode == OP_MIN ||
        opcode == OP_MAX || !instruction_value(self->interpreter, instruction).why)
        return true;
    return is_arithmetic(instruction) && may_be_bounded(self, instruction->left, depth + 1) &&
           (!instruction->right || may_be_bounded(self, instruction->right, depth + 1));
}

/* ---- Remembering ---- */

static bool recall(const Operands *self, uint64_t key, Value *value)
{
    const RiskyValue *risk = keymap_get(&self->risks_by_key, key);
    const Value *known = keymap_get(&self->values, key);
    if (known)
        *value = risk && risk->is_distrusted ? (Value){.why = NOT_FOLLOWED} : *known;
    return known != NULL;
}

static Value remember(Operands *self, uint64_t key, Value value, const Block *block)
{
    Arena *arena = self->solver->arena;
    value = value.why ? value : settle(self->settler, value, block);
    if (value.marks & MARK_DOUBTFUL || algebra_failed(self->solver->algebra))
        value.why = NOT_FOLLOWED;
    if (value.hazards && !value.why) {
        RiskyValue *risk =
            arena_copy(arena, &(RiskyValue){key, value.hazards, block, false}, sizeof *risk);
        keymap_put(arena, &self->risks_by_key, key, risk);
        VECTOR_PUSH(arena, self->risks, risk);
    }
    value = (Value){.cases = value.why ? NULL : value.cases, .why = value.why};
    keymap_put(arena, &self->values, key, arena_copy(arena, &value, sizeof value));
    return value;
}

/* ---- Sources ---- */

static bool compares_bounded_data(Operands *self, const Block *fork)
{
    const Instruction *test = fork->test;
    return test && !fork->is_switch && !fork->site && fork->successors.count == 2 &&
           fork->successors.items[0]->role != BLOCK_STOP &&
           fork->successors.items[1]->role != BLOCK_STOP &&
           (test->opcode == OP_LESS || test->opcode == OP_AT_MOST) &&
           may_be_bounded(self, test->left, 1) && may_be_bounded(self, test->right, 1);
}

Value arm_condition(Operands *self, const Block *fork, const Block *arm)
{
    const uint64_t key = key_of(SOURCE_ARM, fork->id, arm->id);
    Value value;
    if (recall(self, key, &value))
        return value;
    value = arc_condition(self->settler->forms->paths, fork, arm);
    if (value.why && compares_bounded_data(self, fork))
        value = value_test(self->solver, value_with_data(self, fork->test, 0),
                           arm != fork->successors.items[0]);
    return remember(self, key, value, fork);
}

static Value variable_in(Operands *self, ValueSource source, const Variable *variable,
                         const Block *block)
{
    const uint64_t key = key_of(source, block->id, variable->id);
    Value value;
    if (recall(self, key, &value))
        return value;
    value =
        variable_value(self->interpreter, variable, block, source == SOURCE_END ? AT_BLOCK_END : 0);
    return remember(self, key, value, block);
}

Value value_at_start(Operands *self, const Variable *variable, const Block *block)
{
    return variable_in(self, SOURCE_START, variable, block);
}

Value value_at_end(Operands *self, const Variable *variable, const Block *block)
{
    return variable_in(self, SOURCE_END, variable, block);
}

static Value stored_data(Operands *self, const Version *version)
{
    const Instruction *store = version ? version->write : NULL;
    const Value *drawn = store ? keymap_get(&self->drawn, store->id) : NULL;
    if (drawn && store->variable == version->variable)
        return *drawn;
    if (!store || store->opcode != OP_STORE || store->variable != version->variable ||
        !is_arithmetic(store->left) || store->left->type.bits == 1)
        return (Value){.why = NOT_FOLLOWED};
    const Value value = value_with_data(self, store->left, 0);
    return store->fits ? value : value_stored(self->interpreter, value, version->variable);
}

Value value_of_placeholder(Operands *self, Placeholder *placeholder)
{
    const uint64_t key =
        key_of(SOURCE_PLACEHOLDER, (uint32_t)expr_symbol_id(placeholder->symbol), 0);
    Value value;
    if (recall(self, key, &value))
        return value;
    value = definition_of(self->settler->forms, placeholder);
    if (placeholder->kind == PLACEHOLDER_PASS)
        return remember(self, key, value, placeholder->loop->preheader);
    if (placeholder->kind == PLACEHOLDER_DATA)
        value = stored_data(self, placeholder->version);
    return remember(self, key, value,
                    placeholder->version ? placeholder->version->block : placeholder->block);
}

Value value_of_argument(Operands *self, const Variable *variable, const CallSite *site)
{
    const uint64_t key = key_of(SOURCE_ARGUMENT, site->block->id, variable->id);
    Value value;
    if (recall(self, key, &value))
        return value;
    value = value_passed(self->interpreter, variable, site);
    for (size_t i = 0; value.why && i < site->arguments.count; i++) {
        const Argument argument = site->arguments.items[i];
        if (argument.parameter == variable && argument.value)
            value =
                value_stored(self->interpreter, value_with_data(self, argument.value, 1), variable);
    }
    return remember(self, key, value, site->block);
}

Value value_from_start(Operands *self, Value value)
{
    const PlaceholderList used = placeholders_in(&self->interpreter->placeholders, value, false);
    for (size_t i = 0; i < used.count && !value.why; i++) {
        const Value start = value_from_outside(self->settler, used.items[i]->variable);
        value = start.why || start.hazards
                    ? (Value){.why = "it rests on a variable that has not been set"}
                    : value_substitute(self->solver, value, used.items[i]->symbol, start);
    }
    return value;
}

const Expr *value_as_expr(Operands *self, Value value, const Block *block)
{
    if (value_formula(value))
        return value_formula(value);
    return placeholder_new(&self->interpreter->placeholders,
                           (Placeholder){.kind = PLACEHOLDER_ALIAS,
                                         .block = block,
                                         .loop = ssa_loop_of(self->interpreter->ssa, block),
                                         .progress = PROGRESS_DONE,
                                         .definition = value},
                           SCALAR_UNBOUNDED)
        ->symbol;
}
