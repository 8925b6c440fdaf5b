#include "prover/extremes/quantities.h"

enum { LONGEST_STEP = 1 << 16, DOMINATORS_SEARCHED = 40, MOST_CALLEE_BLOCKS = 200 };

/* At least `least`, and `per_pass` for each pass that an earlier loop has just finished. */
typedef struct {
    long least; /* may be NO_LEAST */
    const Loop *loop;
    long per_pass;
} LeastStep;

typedef struct {
    LeastStep gain, loss;
} Change;

/* ---- Quantities ---- */

bool is_changed_in(Ssa *ssa, const Loop *loop, const Variable *variable)
{
    const Version *version = ssa_version_at(ssa, variable, loop->header, 0);
    return version && version->kind == VERSION_PHI && version->block == loop->header;
}

static void add_variables(Ssa *ssa, const Loop *loop, Quantity *quantity,
                          const Instruction *instruction, long factor)
{
    const Opcode opcode = instruction->opcode;
    if (opcode == OP_CONVERT || opcode == OP_ADD || opcode == OP_SUBTRACT)
        add_variables(ssa, loop, quantity, instruction->left, factor);
    if (opcode == OP_ADD || opcode == OP_SUBTRACT)
        add_variables(ssa, loop, quantity, instruction->right, opcode == OP_ADD ? factor : -factor);
    if (opcode != OP_LOAD || !scalar_is_integer(instruction->type) ||
        instruction->variable->index || quantity->count == MOST_SUMMANDS ||
        !is_changed_in(ssa, loop, instruction->variable))
        return;
    quantity->variables[quantity->count] = instruction->variable;
    quantity->factors[quantity->count++] = factor;
}

Quantity quantity_behind(ProgramBounds *program, const Loop *loop, const Block *fork)
{
    Quantity quantity = {.count = 0};
    const PlaceholderList used =
        placeholders_in(program->knowledge.placeholders,
                        arm_condition(&program->operands, fork, fork->successors.items[0]), false);
    for (size_t i = 0; i < used.count && !quantity.count; i++) {
        const Variable *variable = used.items[i]->variable;
        if (variable && !variable->index && variable->type.bits != 1 &&
            variable->kind != VARIABLE_TEMPORARY && scalar_is_integer(variable->type) &&
            used.items[i]->block->owner == fork->owner &&
            is_changed_in(program->ssa, loop, variable))
            quantity = (Quantity){{variable}, {1}, 1};
    }
    return quantity;
}

/* A test such as `not Empty` shows its variable only in its value. */
Quantity quantity_tested(ProgramBounds *program, const Loop *loop, const Block *fork)
{
    const Instruction *test = fork->test;
    Quantity quantity = {.count = 0};
    if (test && test->opcode >= OP_EQUAL && test->opcode <= OP_AT_MOST) {
        add_variables(program->ssa, loop, &quantity, test->left, 1);
        add_variables(program->ssa, loop, &quantity, test->right, -1);
    }
    return quantity.count ? quantity : quantity_behind(program, loop, fork);
}

static void add_summand(Quantity *quantity, const Variable *variable, long factor)
{
    quantity->variables[quantity->count] = variable;
    quantity->factors[quantity->count++] = factor;
}

Quantity quantity_in_caller(Quantity quantity, const CallSite *site)
{
    Quantity outer = {.count = 0};
    for (size_t i = 0; i < quantity.count; i++) {
        const Variable *inner = quantity.variables[i], *variable = inner;
        for (size_t j = 0; j < site->arguments.count; j++)
            if (site->arguments.items[j].parameter == inner)
                variable = site->arguments.items[j].reference;
        if (variable && name_in_callee(site, variable) == inner)
            add_summand(&outer, variable, quantity.factors[i]);
    }
    return outer;
}

const Expr *quantity_at(const QuantitySteps *self, const Block *block, bool is_at_end)
{
    Operands *operands = &self->program->operands;
    Algebra *algebra = self->program->solver->algebra;
    const Expr *sum = expr_zero();
    for (size_t i = 0; i < self->quantity.count; i++) {
        const Variable *variable = self->quantity.variables[i];
        const Value value = is_at_end ? value_at_end(operands, variable, block)
                                      : value_at_start(operands, variable, block);
        sum = expr_add(algebra, sum,
                       expr_mul(algebra, expr_integer(algebra, self->quantity.factors[i]),
                                value_as_expr(operands, value, block)));
    }
    return sum;
}

/* ---- The step of one block ---- */

static bool is_written_before(Ssa *ssa, const Variable *variable, const Block *block, uint32_t id)
{
    return ssa_version_at(ssa, variable, block, 0) != ssa_version_at(ssa, variable, block, id);
}

static bool is_written_in(const QuantitySteps *self, const Block *block)
{
    for (size_t i = 0; i < self->quantity.count; i++)
        if (is_written_before(self->program->ssa, self->quantity.variables[i], block, AT_BLOCK_END))
            return true;
    return false;
}

static long least_at(const QuantitySteps *self, const Block *block, const Expr *step)
{
    Knowledge *knowledge = &self->program->knowledge;
    const Question question = {block, ssa_loop_of(knowledge->ssa, block), .about = {step}};
    const Disjunction anywhere = {(const Fact *[]){NULL}, 1, 1};
    const long least = least_in(
        knowledge, expr_is_number(step) ? anywhere : situations_at(knowledge, &question), step);
    return least > -LONGEST_STEP && least < LONGEST_STEP ? least : NO_LEAST;
}

/* The nearest loop that is run once before each execution of the block; NULL if there is none. */
static const Loop *loop_before(const QuantitySteps *self, const Block *block)
{
    Ssa *ssa = self->program->ssa;
    const Loop *level = ssa_loop_of(ssa, block);
    const Block *at = block;
    for (int i = 0; i < DOMINATORS_SEARCHED && at && (!level || at != level->header); i++) {
        const Loop *loop = ssa_loop_of(ssa, at);
        if (loop != level && loop && loop->header == at && loop->parent == level &&
            control_equivalent(self->program->summer->settler->forms->paths, loop->preheader,
                               block))
            return loop;
        at = ssa_node(ssa, at)->dominator;
    }
    return NULL;
}

/* `i := j`, after a loop that has stepped j from i on, is a step for each of that loop's passes. */
static LeastStep least_step(const QuantitySteps *self, const Block *block, const Expr *step)
{
    Algebra *algebra = self->program->solver->algebra;
    const LeastStep plain = {least_at(self, block, step), NULL, 0};
    const Loop *loop = expr_is_number(step) ? NULL : loop_before(self, block);
    if (!loop)
        return plain;
    const Expr *passes = pass_symbol(self->program->knowledge.placeholders, loop);
    const long beyond = least_at(self, block, expr_sub(algebra, step, passes));
    if (beyond != NO_LEAST && (plain.least == NO_LEAST || beyond >= plain.least - 1))
        return (LeastStep){beyond, loop, 1};
    return plain.least != NO_LEAST
               ? plain
               : (LeastStep){least_at(self, block, expr_add(algebra, step, passes)), loop, -1};
}

/* What a call leaves in a variable is known only if it returns. */
static Change change_in(QuantitySteps *self, const Block *block)
{
    const Change *known = keymap_get(&self->changes, block->id);
    if (known || !is_written_in(self, block))
        return known ? *known : (Change){{0}, {0}};
    Solver *solver = self->program->solver;
    const Expr *step =
        expr_sub(solver->algebra, quantity_at(self, block, true), quantity_at(self, block, false));
    const bool is_reset =
        !expr_is_number(step) && block->last && !ssa_loop_of(self->program->ssa, block);
    const Change change = is_reset || (block->site && block->site->callee->escapes.count)
                              ? (Change){{.least = NO_LEAST}, {.least = NO_LEAST}}
                              : (Change){least_step(self, block, step),
                                         least_step(self, block, expr_neg(solver->algebra, step))};
    keymap_put(solver->arena, &self->changes, block->id,
               arena_copy(solver->arena, &change, sizeof change));
    return change;
}

static bool has_bounded_step(QuantitySteps *self, const Block *block)
{
    const Change change = change_in(self, block);
    return change.gain.least != NO_LEAST || change.loss.least != NO_LEAST;
}

static bool has_fixed_step(QuantitySteps *self, const Block *block)
{
    const Change change = change_in(self, block);
    return change.gain.least != NO_LEAST && change.loss.least == -change.gain.least &&
           !change.gain.loop && !change.loss.loop;
}

static bool add_step(QuantitySteps *self, const Block *block, bool is_loss, WeightedSum *sum)
{
    Solver *solver = self->program->solver;
    const Change change = change_in(self, block);
    const LeastStep step = is_loss ? change.loss : change.gain;
    if (step.least == NO_LEAST)
        return false;
    if (step.least)
        VECTOR_PUSH(solver->arena, *sum,
                    (Weighted){block, expr_integer(solver->algebra, -step.least)});
    if (step.loop) {
        VECTOR_PUSH(solver->arena, *sum,
                    (Weighted){step.loop->header, expr_integer(solver->algebra, -step.per_pass)});
        VECTOR_PUSH(solver->arena, *sum,
                    (Weighted){step.loop->preheader, expr_integer(solver->algebra, step.per_pass)});
    }
    return true;
}

/* ---- Steps in a callee ---- */

static bool may_run_here(const QuantitySteps *self, const Block *block)
{
    return block->is_reachable && ssa_may_run(self->program->ssa, block);
}

/* It has no summands unless all that the block adds is added by its call. */
static Quantity quantity_in_callee(const QuantitySteps *self, const CallSite *site)
{
    Ssa *ssa = self->program->ssa;
    Quantity inner = {.count = 0};
    for (size_t i = 0; i < self->quantity.count; i++) {
        const Variable *variable = self->quantity.variables[i];
        if (!is_written_before(ssa, variable, site->block, AT_BLOCK_END))
            continue;
        if (!name_in_callee(site, variable) ||
            ssa_version_at(ssa, variable, site->block, AT_BLOCK_END)->write != site->call ||
            is_written_before(ssa, variable, site->block, site->call->id))
            return (Quantity){.count = 0};
        add_summand(&inner, name_in_callee(site, variable), self->quantity.factors[i]);
    }
    return inner;
}

static bool can_be_followed(const QuantitySteps *self, const CallSite *site)
{
    const RoutineGraph *callee = site->callee;
    return !site->is_replaced && !site->is_indirect && !site->call->statement->unsequenced &&
           callee->is_reached && !callee->has_hidden_callers && !callee->escapes.count &&
           callee != self->program->graph->entry && callee->blocks.count <= MOST_CALLEE_BLOCKS &&
           routine_shape(self->program, callee).is_reducible &&
           !routine_shape(self->program, callee).is_recursive;
}

/* NULL unless the block is a call whose own step varies, and its callee only steps the quantity. */
static QuantitySteps *steps_in_callee(QuantitySteps *self, const Block *block)
{
    const CallSite *site = block->site;
    if (!site || has_fixed_step(self, block) || !can_be_followed(self, site))
        return NULL;
    QuantitySteps *inner = keymap_get(&self->callees, block->id);
    if (!inner) {
        Arena *arena = self->program->solver->arena;
        const BlockList *blocks = &site->callee->blocks;
        inner = ARENA_NEW(arena, QuantitySteps);
        *inner = (QuantitySteps){self->program, quantity_in_callee(self, site), .changes = {{0}}};
        for (size_t i = 0; i < blocks->count && inner->quantity.count; i++)
            if (may_run_here(self, blocks->items[i]) && !has_bounded_step(inner, blocks->items[i]))
                inner->quantity.count = 0;
        keymap_put(arena, &self->callees, block->id, inner);
    }
    return inner->quantity.count ? inner : NULL;
}

static bool are_alike(Quantity first, Quantity second)
{
    for (size_t i = 0; i < first.count && i < second.count; i++)
        if (first.variables[i] != second.variables[i] || first.factors[i] != second.factors[i])
            return false;
    return first.count == second.count;
}

/* The counts of a callee's blocks are for all its calls, so each of those must be a chosen one. */
static bool is_called_only_by(QuantitySteps *self, const Block *block, const bool *is_chosen)
{
    const RoutineGraph *callee = block->site->callee;
    for (size_t i = 0; i < callee->callers.count; i++) {
        const Block *other = callee->callers.items[i]->block;
        if (may_run_here(self, other) &&
            (other->owner != block->owner || !is_chosen[other->index] ||
             !steps_in_callee(self, other) ||
             !are_alike(steps_in_callee(self, other)->quantity,
                        steps_in_callee(self, block)->quantity)))
            return false;
    }
    return true;
}

static bool add_steps_of_callee(QuantitySteps *inner, const RoutineGraph *callee, bool is_loss,
                                WeightedSum *sum)
{
    for (size_t i = 0; i < callee->blocks.count; i++)
        if (may_run_here(inner, callee->blocks.items[i]) &&
            !add_step(inner, callee->blocks.items[i], is_loss, sum))
            return false;
    return true;
}

/* ---- Several blocks ---- */

bool quantity_is_stepped(QuantitySteps *self, const Block *block)
{
    return has_bounded_step(self, block) || steps_in_callee(self, block);
}

bool quantity_least_steps(QuantitySteps *self, const RoutineGraph *routine, const bool *is_chosen,
                          bool is_loss, WeightedSum *sum)
{
    KeyMap followed = {0};
    for (size_t i = 0; i < routine->blocks.count; i++) {
        const Block *block = routine->blocks.items[i];
        QuantitySteps *inner = is_chosen[i] ? steps_in_callee(self, block) : NULL;
        if (!inner || !is_called_only_by(self, block, is_chosen)) {
            if (is_chosen[i] && !add_step(self, block, is_loss, sum))
                return false;
        } else if (!keymap_get(&followed, block->site->callee->id)) {
            keymap_put(self->program->solver->arena, &followed, block->site->callee->id, block);
            if (!add_steps_of_callee(inner, block->site->callee, is_loss, sum))
                return false;
        }
    }
    return true;
}
