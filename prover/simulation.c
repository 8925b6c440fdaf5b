#include "prover/simulation.h"

#include "prover/arithmetic.h"

enum { MOST_PASSES = 256 };

typedef struct {
    Interpreter *interpreter;
    const Loop *loop;
    KeyMap numbers; /* by version and pass */
} Simulation;

/* All of these give NULL for what is not surely one number. */
static const Expr *number_of(Value value)
{
    const Expr *formula = value.why || value.hazards ? NULL : value_formula(value);
    return formula && expr_is_integer(formula) ? formula : NULL;
}

static const Expr *evaluate(Simulation *self, const Instruction *instruction, uint32_t pass);

static const Expr *number_in(Simulation *self, const Variable *variable, const Block *block,
                             uint32_t id, uint32_t pass)
{
    Interpreter *interpreter = self->interpreter;
    const Loop *loop = self->loop;
    const Version *version = ssa_version_at(interpreter->ssa, variable, block, id);
    if (!version || variable->index || ssa_writes(interpreter->ssa, variable)->is_untracked)
        return NULL;
    const bool is_counter = version->kind == VERSION_PHI && version->block == loop->header;
    if ((is_counter && !pass) || !ssa_loop_holds(interpreter->ssa, loop, version->block))
        return number_of(variable_value(interpreter, variable, loop->preheader, AT_BLOCK_END));
    const uint64_t key = key_of_pair(version->id, pass);
    const Expr *number = keymap_get(&self->numbers, key);
    if (number)
        return number;
    const Instruction *write = version->write;
    if (is_counter) {
        number = number_in(self, variable, loop->latches.items[0], AT_BLOCK_END, pass - 1);
    } else if (write && write->opcode == OP_STORE && write->variable == variable &&
               (number = evaluate(self, write->left, pass))) {
        number = number_of(
            value_stored(interpreter, value_known(interpreter->solver, number), variable));
    }
    if (number)
        keymap_put(interpreter->solver->arena, &self->numbers, key, number);
    return number;
}

static const Expr *operate(Simulation *self, const Instruction *operation, uint32_t pass)
{
    Solver *solver = self->interpreter->solver;
    const Expr *left = evaluate(self, operation->left, pass);
    const Expr *right = left && operation->right ? evaluate(self, operation->right, pass) : left;
    if (!right || (operation->opcode == OP_CONVERT && operation->variable))
        return NULL;
    const Value exact =
        value_operate(solver, operation, value_known(solver, left), value_known(solver, right));
    return number_of(value_converted(solver, exact, operation->type, NULL));
}

static const Expr *evaluate(Simulation *self, const Instruction *instruction, uint32_t pass)
{
    Budget *budget = &self->interpreter->solver->budget;
    if (instruction->type.kind != SCALAR_INTEGER || !budget_enter(budget))
        return NULL;
    const Expr *number = NULL;
    if (!instruction->block)
        number = number_of(instruction_value(self->interpreter, instruction));
    else if (instruction->opcode == OP_LOAD && !instruction->statement->unsequenced)
        number = number_in(self, instruction->variable, instruction->block, instruction->id, pass);
    else if (instruction->opcode >= OP_CONVERT)
        number = operate(self, instruction, pass);
    budget_leave(budget);
    return number;
}

Value simulated_trip_count(const Paths *paths, const Loop *loop, Value failure)
{
    if (!loop->preheader || loop->exits.count != 1 || loop->has_unlisted_exits ||
        loop->latches.count != 1)
        return failure;
    const Arc exit = loop->exits.items[0];
    const Block *fork = exit.from;
    if (!fork->test || fork->is_switch || fork->site || fork->successors.count != 2 ||
        !control_equivalent(paths, fork, loop->header) ||
        ssa_loop_of(paths->interpreter->ssa, fork) != loop)
        return failure;
    Simulation self = {.interpreter = paths->interpreter, .loop = loop};
    Solver *solver = paths->interpreter->solver;
    for (uint32_t pass = 0; pass <= MOST_PASSES; pass++) {
        const Expr *test = evaluate(&self, fork->test, pass);
        if (!test)
            break;
        if (fork->successors.items[expr_is_zero(test)] == exit.to)
            return value_marked(value_known(solver, expr_integer(solver->algebra, pass)),
                                MARK_ADVANCED);
    }
    return failure;
}
