#include "prover/means/means.h"

#include "prover/counters.h"
#include "prover/means/expectation.h"
#include "prover/means/tallies.h"

typedef struct {
    Chance *chance;
    Paths *paths;
    EquationList *equations;
    bool are_tests_sure; /* no loop or recursion is counted by way of them */
    KeyMap *reasons;     /* NULL in the late turn */
    bool *is_stated;     /* by the number of the blocks that run in turn */
} Prover;

static bool is_stated(const Prover *self, const Block *block)
{
    return block && block->is_reachable && self->is_stated[self->paths->turn_of[block->id]];
}

static Prover prover_of(Chance *chance, EquationList *equations, KeyMap *reasons)
{
    const Prover self = {.chance = chance,
                         .paths = chance->summer->settler->forms->paths,
                         .equations = equations,
                         .reasons = reasons,
                         .is_stated = ARENA_ARRAY(chance->interpreter->solver->arena, bool,
                                                  chance->graph->blocks.count)};
    for (size_t i = 0; i < equations->count; i++)
        if (equations->items[i].block->is_reachable)
            self.is_stated[self.paths->turn_of[equations->items[i].block->id]] = true;
    return self;
}

/* Whether it gives the count of a loop's block by another of the same loop. */
static bool is_circular(const Prover *self, const Equation *equation)
{
    Ssa *ssa = self->chance->interpreter->ssa;
    const Loop *loop = ssa_loop_of(ssa, equation->block);
    for (size_t i = 0; loop && i < equation->terms.count; i++)
        if (equation->terms.items[i].block->owner == equation->block->owner &&
            ssa_loop_holds(ssa, loop, equation->terms.items[i].block))
            return true;
    return false;
}

/* `named` is the block under which the flow would be open. */
static void prove_count(const Prover *self, const Block *block, const Block *named, bool is_arm)
{
    Arena *arena = self->chance->interpreter->solver->arena;
    Equation equation = proved_equation(block, open_flow_span(named));
    equation.kind = EQUATION_AVERAGE;
    equation.is_true_mean = !is_arm || self->are_tests_sure;
    equation.is_advanced = !self->reasons || !equation.is_true_mean;
    const Expectation outcome = expected_count(self->chance, &equation);
    if (outcome.why && self->reasons && outcome.met_a_uniform)
        keymap_put(arena, self->reasons, named->id, outcome.why);
    if (outcome.why || !outcome.rests_on_chance || (!is_arm && is_circular(self, &equation)))
        return;
    VECTOR_PUSH(arena, *self->equations, equation);
    self->is_stated[self->paths->turn_of[block->id]] = true;
}

static bool is_counted(const Prover *self, const Loop *loop)
{
    return is_stated(self, loop->header) ||
           (loop->latches.count && is_stated(self, block_of_finished_passes(self->paths, loop)));
}

/* Says whether the block is left with a count: it heads no loop, or one that has a count. */
static bool prove_loop(const Prover *self, const Block *block)
{
    const Loop *loop = ssa_loop_of(self->chance->interpreter->ssa, block);
    if (!loop || loop->header != block || is_counted(self, loop))
        return true;
    const Construct *statement = block->statement;
    const Block *named =
        statement && construct_is_loop(statement) ? statement->control->body : block;
    const Block *finished =
        loop->latches.count ? block_of_finished_passes(self->paths, loop) : NULL;
    if (finished && finished != block &&
        ssa_loop_of(self->chance->interpreter->ssa, finished) == loop)
        prove_count(self, finished, named, false);
    if (!is_counted(self, loop))
        prove_count(self, block, named, false);
    return is_counted(self, loop) || !chance_trips(self->chance, loop).why;
}

/* The same for a routine's entry. */
static bool prove_recursion(const Prover *self, const Block *entry)
{
    if (!self->chance->has_chance[entry->owner->id] || is_stated(self, entry) ||
        !entry->owner->callers.count || !routine_recurs(self->chance, entry->owner))
        return true;
    prove_count(self, entry, entry, false);
    return is_stated(self, entry);
}

/* The only way out of a loop that is counted needs no proof, and nor does the last arm. */
static void prove_test(const Prover *self, const Block *fork)
{
    const Loop *loop = ssa_loop_of(self->chance->interpreter->ssa, fork);
    const BlockList *arms = &fork->successors;
    if (arms->count < 2 || !fork->test || fork->site ||
        (loop && loop->exits.count == 1 && loop->exits.items[0].from == fork &&
         is_counted(self, loop)))
        return;
    size_t left = 0;
    for (size_t i = 0; i < arms->count; i++)
        left += may_run(self->paths, arms->items[i]) && !is_stated(self, arms->items[i]);
    for (size_t i = 0; i < arms->count && left > 1; i++) {
        const Block *arm = arms->items[i];
        if (!may_run(self->paths, arm) || is_stated(self, arm) ||
            arc_condition(self->paths, fork, arm).why ||
            ssa_node(self->chance->interpreter->ssa, arm)->predecessors.count > 1)
            continue;
        prove_count(self, arm, arm, true);
        left -= is_stated(self, arm);
    }
}

/* A probability decides only what may come after it. */
static bool is_worth_trying(const Prover *self, const Block *block)
{
    return may_run(self->paths, block) &&
           (self->reasons || self->chance->follows_chance[block->id]);
}

static void prove_all(Prover *self)
{
    const BlockList *blocks = &self->chance->graph->blocks;
    Budget *budget = &self->chance->interpreter->solver->budget;
    self->are_tests_sure = true;
    for (size_t i = 0; i < blocks->count; i++) {
        const Block *block = blocks->items[i];
        budget_begin_question(budget);
        if (is_worth_trying(self, block))
            self->are_tests_sure &= block == block->owner->entry ? prove_recursion(self, block)
                                                                 : prove_loop(self, block);
    }
    for (size_t i = 0; i < blocks->count; i++) {
        budget_begin_question(budget);
        if (is_worth_trying(self, blocks->items[i]))
            prove_test(self, blocks->items[i]);
    }
}

void prove_means_early(Means *means)
{
    if (!means->chance || !means->chance->uniforms.count)
        return;
    Prover self = prover_of(means->chance, means->equations, &means->reasons);
    prove_all(&self);
    prove_uniform_tallies(means->chance, means->equations);
}

/* A name for a value that we cannot compute is one run's value. If that may depend on what is
 * drawn, its product with a mean count is not the mean of the product. */
static bool multiplies_a_mean(const Chance *chance, const Equation *equation)
{
    const OpenFlows *unknowns = &chance->interpreter->symbols->unknowns;
    const Paths *paths = chance->summer->settler->forms->paths;
    for (size_t i = 0; i < unknowns->count; i++) {
        const OpenFlow *unknown = &unknowns->items[i];
        if (!may_follow_chance(chance, unknown->block, unknown->span))
            continue;
        for (size_t j = 0; j < equation->terms.count; j++)
            if (expr_depends_on(equation->terms.items[j].weight, unknown->symbol) &&
                !control_equivalent(paths, equation->terms.items[j].block,
                                    chance->graph->entry->entry))
                return true;
    }
    return false;
}

void prove_means_late(Means *means)
{
    Chance *chance = means->chance;
    EquationList *equations = means->equations;
    if (!chance)
        return;
    for (size_t i = 0; chance->uniforms.count && i < equations->count; i++) {
        Equation *equation = &equations->items[i];
        if (!equation->is_proved || equation->kind != EQUATION_BOUNDS ||
            !multiplies_a_mean(chance, equation))
            continue;
        if (!keymap_get(&means->reasons, equation->block->id))
            keymap_put(chance->interpreter->solver->arena, &means->reasons, equation->block->id,
                       "its bound is not known, and may depend on a uniform value");
        /* Others know it by its index, so it stays, and says only that a count is itself. */
        *equation = proved_equation(equation->block, equation->span);
        VECTOR_PUSH(chance->interpreter->solver->arena, equation->terms,
                    (Weighted){equation->block, expr_one()});
    }
    if (chance->uniforms.count)
        return;
    Prover self = prover_of(chance, equations, NULL);
    prove_all(&self);
}
