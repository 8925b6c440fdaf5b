#include "prover/extremes/program_bounds.h"

#include "prover/annotations.h"
#include "prover/arithmetic.h"
#include "prover/extremes/call_results.h"
#include "prover/extremes/exclusion.h"
#include "prover/extremes/invariants.h"
#include "prover/extremes/lemmas.h"
#include "prover/ranges.h"
#include "prover/reading.h"

/* ---- Ranges ---- */

/* Names that only annotations use count whole passes here. */
static void declare_whole(void *solver, const Expr *expr)
{
    Domains *domains = &((Solver *)solver)->domains;
    const ExprList symbols = expr_symbols(domains->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++)
        if (domains_type(domains, symbols.items[i]).kind == SCALAR_NONE)
            domains_declare(domains, symbols.items[i], SCALAR_UNBOUNDED);
}

/* That a value is not negative at the start of a block. */
static void state_at(ProgramBounds *self, const Block *block, Value value)
{
    Solver *solver = self->solver;
    const Value *earlier = keymap_get(&self->stated, block->id);
    Value condition = bound_if_not_negative(&self->envelopes, value);
    condition = earlier ? condition_and(solver, *earlier, condition) : condition;
    if (!condition.why && !value.hazards)
        keymap_put(solver->arena, &self->stated, block->id,
                   arena_copy(solver->arena, &condition, sizeof condition));
}

static void state_range(ProgramBounds *self, const Claim *range, Diagnostics *diagnostics)
{
    Solver *solver = self->solver;
    const Block *body = range->block, *base = NULL;
    const Loop *loop = ssa_loop_of(self->ssa, body);
    if (!loop || loop->header->statement != range->statement ||
        !routine_shape(self, body->owner).is_reducible)
        return;
    const Dominators *dominators = ssa_dominators(self->ssa, body->owner);
    for (size_t i = 0; i < loop->latches.count; i++)
        if (!dominates(dominators, body, loop->latches.items[i]))
            return;
    const Value passes = value_known(solver, pass_symbol(self->knowledge.placeholders, loop));
    const Value least = read_range_end(self->summer, range, false, &base, diagnostics);
    const Value most = read_range_end(self->summer, range, true, &base, diagnostics);
    value_visit(least, false, declare_whole, solver);
    value_visit(most, false, declare_whole, solver);
    state_at(self, body, value_subtract(solver, most, value_plus(solver, passes, 1)));
    for (size_t i = 0; i < loop->exits.count; i++) {
        const Arc exit = loop->exits.items[i];
        const bool has_begun = dominates(dominators, body, exit.from);
        state_at(self, exit.to,
                 value_subtract(solver, value_plus(solver, passes, has_begun), least));
    }
}

/* A uniform value is what the program has computed, and lies within its range. */
static void state_draw(ProgramBounds *self, const Draw *draw, Diagnostics *diagnostics)
{
    Solver *solver = self->solver;
    const Instruction *store = draw->store;
    Reading reading = reading_at(self->summer, diagnostics, draw->annotation, store->statement,
                                 store->statement->start);
    const Value low = read_formula(&reading);
    reading.formula = draw->annotation->upper;
    const Value high = read_formula(&reading);
    value_visit(low, false, declare_whole, solver);
    value_visit(high, false, declare_whole, solver);
    Value value =
        variable_value(self->operands.interpreter, store->variable, store->block, store->id);
    if (value.why)
        value = value_known(solver, value_as_expr(&self->operands, value, store->block));
    const Value within =
        condition_and(solver, value_between(solver, value, low, high, true), value);
    keymap_put(solver->arena, &self->operands.drawn, store->id,
               arena_copy(solver->arena, within.why ? &value : &within, sizeof value));
}

/* ---- Names ---- */

static bool has_counter(const ProgramBounds *self, Value value, const Loop *loop)
{
    const PlaceholderList used = placeholders_in(self->knowledge.placeholders, value, false);
    for (size_t i = 0; i < used.count; i++)
        if (used.items[i]->kind == PLACEHOLDER_COUNTER && used.items[i]->loop == loop)
            return true;
    return false;
}

/* A limit that is set once, to what we cannot compute, is a parameter as in a counted loop. */
static void name_limits(ProgramBounds *self, const Block *fork)
{
    Settler *settler = self->summer->settler;
    const Loop *loop = ssa_loop_of(self->ssa, fork);
    for (size_t i = 0; loop && loop->preheader && i < fork->successors.count; i++) {
        const Block *arm = fork->successors.items[i];
        budget_begin_question(&self->solver->budget);
        const Value leaves = ssa_loop_holds(self->ssa, loop, arm) || !ssa_may_run(self->ssa, arm)
                                 ? (Value){0}
                                 : arc_condition(settler->forms->paths, fork, arm);
        if (leaves.why || !has_counter(self, leaves, loop))
            continue;
        settler->naming = NAMING_SET_ONCE;
        settle(settler, leaves, fork);
        const PlaceholderList used = placeholders_in(self->knowledge.placeholders, leaves, false);
        for (size_t j = 0; j < used.count; j++)
            if (used.items[j]->kind == PLACEHOLDER_COUNTER && used.items[j]->loop == loop)
                settle(settler,
                       variable_value(self->operands.interpreter, used.items[j]->variable,
                                      loop->preheader, AT_BLOCK_END),
                       loop->preheader);
        settler->naming = NAMING_INPUT;
    }
}

ProgramBounds *program_bounds_new(Summer *summer, const FlowGraph *annotated, bool names_limits)
{
    Diagnostics silence = diagnostics_to(NULL); /* the flows have reported on the annotations */
    Interpreter *interpreter = summer->settler->forms->interpreter;
    Solver *solver = interpreter->solver;
    ProgramBounds *self = ARENA_NEW(solver->arena, ProgramBounds);
    *self = (ProgramBounds){.graph = interpreter->symbols->graph,
                            .summer = summer,
                            .solver = solver,
                            .ssa = interpreter->ssa,
                            .inequalities = {.solver = solver},
                            .operands = {summer->settler, interpreter, solver, .values = {{0}}},
                            .envelopes = {solver, &self->inequalities, .facts = {{0}}},
                            .knowledge = {&self->operands, &self->inequalities, solver,
                                          interpreter->ssa, &interpreter->placeholders,
                                          &self->stated, .find_invariants = find_invariants,
                                          .explain_call = explain_call}};
    self->inequalities.work = -WORK_PER_BLOCK * (long)self->graph->blocks.count;
    for (size_t i = 0; names_limits && i < self->graph->blocks.count; i++)
        if (may_run(summer->settler->forms->paths, self->graph->blocks.items[i]))
            name_limits(self, self->graph->blocks.items[i]);
    for (size_t i = 0; i < self->graph->ranges.count; i++) {
        const Claim *range = &self->graph->ranges.items[i];
        budget_begin_question(&solver->budget);
        if (range->annotation->kind == ANNOTATION_PER_ENTRY &&
            may_run(summer->settler->forms->paths, range->block))
            state_range(self, range, &silence);
    }
    for (size_t i = 0; i < annotated->draws.count; i++) {
        budget_begin_question(&solver->budget);
        if (may_run(summer->settler->forms->paths, annotated->draws.items[i].store->block))
            state_draw(self, &annotated->draws.items[i], &silence);
    }
    return self;
}

/* ---- Findings ---- */

/* Whether a run may arrive and find no way out, unless a counter wraps round. */
static bool may_end_by_overflow(ProgramBounds *self, const Loop *loop, const LoopBounds *bounds)
{
    Envelopes *envelopes = &self->envelopes;
    Value leaves = {0};
    for (size_t i = 0; i < loop->exits.count; i++)
        leaves = bound_or_else(envelopes, leaves, bound_domain(envelopes, bounds->exits[i].fewest));
    const Value is_stuck = bound_or_else(envelopes, leaves, value_known(self->solver, expr_one()));
    for (const Case *at = is_stuck.cases; at; at = at->next) {
        const Question question = {loop->preheader, loop->parent,
                                   .given = facts_and_region(&self->inequalities, NULL, at->where)};
        if (expr_is_one(at->expr) && situations_at(&self->knowledge, &question).count)
            return true;
    }
    return is_stuck.why != NULL;
}

LoopBounds *loop_bounds(ProgramBounds *self, const Loop *loop)
{
    LoopBounds *bounds = keymap_get(&self->loops, loop->header->id);
    if (!bounds) {
        budget_begin_question(&self->solver->budget);
        const LoopBounds found =
            bounds_of_loop(&self->envelopes, &self->knowledge, loop, &self->needs);
        bounds = arena_copy(self->solver->arena, &found, sizeof found);
        keymap_put(self->solver->arena, &self->loops, loop->header->id, bounds);
        if (found.most.why && !keymap_get(&self->wrapping, loop->header->id) &&
            may_end_by_overflow(self, loop, bounds)) {
            keymap_put(self->solver->arena, &self->wrapping, loop->header->id, loop);
            self->risks_excluded = 0;
        }
    }
    return bounds;
}

static Value where_arm_is_possible(Envelopes *envelopes, Knowledge *knowledge, const Block *fork,
                                   const Block *arm)
{
    const Value everywhere = value_known(knowledge->solver, expr_zero());
    const Value condition = arm_condition(knowledge->operands, fork, arm);
    const PlaceholderList used = placeholders_in(knowledge->placeholders, condition, false);
    Question question = {arm, ssa_loop_of(knowledge->ssa, fork), .given = NULL};
    size_t unsteady = 0;
    for (size_t i = 0; i < used.count && unsteady < COUNT_OF(question.about); i++)
        if (!is_steady(knowledge, &question, used.items[i]->symbol))
            question.about[unsteady++] = used.items[i]->symbol;
    if (condition.why || !unsteady)
        return condition.why ? everywhere : bound_scaled(envelopes, condition, expr_zero());
    const Disjunction taken = steady_situations_at(knowledge, &question, (ExprList){0}, fork);
    Value possible = {0};
    for (size_t i = 0; i < taken.count; i++) {
        const Fact *plain = plain_facts(knowledge->inequalities, taken.items[i]);
        possible =
            bound_or_else(envelopes, possible,
                          bound_in(envelopes, region_of_facts(envelopes, plain), expr_zero()));
    }
    return possible.why ? everywhere : possible;
}

Value arm_bounds(ProgramBounds *self, const Block *fork, const Block *arm)
{
    const Value *possible = keymap_get(&self->arms, arm->id);
    if (!possible) {
        const Value found = where_arm_is_possible(&self->envelopes, &self->knowledge, fork, arm);
        possible = arena_copy(self->solver->arena, &found, sizeof found);
        keymap_put(self->solver->arena, &self->arms, arm->id, possible);
    }
    return *possible;
}

static bool is_called_back(const ProgramBounds *self, const RoutineGraph *routine)
{
    Arena *arena = self->solver->arena;
    VECTOR(const RoutineGraph *) pending = {0};
    KeyMap seen = {0};
    VECTOR_PUSH(arena, pending, routine);
    while (pending.count) {
        const RoutineGraph *caller = VECTOR_POP(pending);
        for (size_t i = 0; i < caller->calls.count; i++) {
            const RoutineGraph *callee = caller->calls.items[i]->callee;
            if (callee == routine && caller != routine)
                return true;
            if (callee != routine && !keymap_get(&seen, callee->number)) {
                keymap_put(arena, &seen, callee->number, callee);
                VECTOR_PUSH(arena, pending, callee);
            }
        }
    }
    return false;
}

RoutineShape routine_shape(ProgramBounds *self, const RoutineGraph *routine)
{
    RoutineShape *shape = keymap_get(&self->routines, routine->id);
    if (!shape) {
        shape = ARENA_NEW(self->solver->arena, RoutineShape);
        shape->is_reducible = is_reducible(self->ssa, routine);
        shape->is_recursive = is_called_back(self, routine);
        for (size_t i = 0; i < routine->calls.count && !shape->is_recursive; i++)
            shape->is_recursive = shape->calls_itself_only =
                routine->calls.items[i]->callee == routine;
        keymap_put(self->solver->arena, &self->routines, routine->id, shape);
    }
    return *shape;
}

/* ---- Hazards ---- */

static bool is_in_wrapping_loop(const ProgramBounds *self, const Loop *loop)
{
    while (loop && !keymap_get(&self->wrapping, loop->header->id))
        loop = loop->parent;
    return loop != NULL;
}

static bool may_have_wrapped(const ProgramBounds *self, const RiskyValue *risk)
{
    const PlaceholderList used =
        placeholders_in(self->knowledge.placeholders, (Value){.hazards = risk->hazards}, true);
    for (size_t i = 0; i < used.count; i++)
        if (is_in_wrapping_loop(self, used.items[i]->loop))
            return true;
    return false;
}

/* The first hazard that a run meets lies within the passes that its loop is shown to make. */
static bool exclude_in_passes(ProgramBounds *self, const Hazard *hazard, const Block *block,
                              ConditionList *needs)
{
    const Loop *loop = ssa_loop_of(self->ssa, block);
    const LoopBounds *bounds = loop ? keymap_get(&self->loops, loop->header->id) : NULL;
    const Question inside = {block, loop, .given = NULL};
    if (!bounds || bounds->most.why)
        return false;
    for (const Constraint *at = hazard->where.last; at; at = at->before)
        if (!is_steady(&self->knowledge, &inside, at->expr))
            return false;
    Value outside = {0};
    for (const Case *at = bounds->most.cases; at; at = at->next)
        range_project(
            self->solver, &outside,
            &(Hazard){region_meet(self->solver, at->where, hazard->where), hazard->danger, NULL},
            pass_symbol(self->knowledge.placeholders, loop), at->expr);
    bool is_excluded = !outside.why && budget_spend(&self->solver->budget, 0);
    for (const Hazard *at = outside.hazards; at && is_excluded; at = at->next)
        is_excluded =
            exclude_with_invariants(&self->envelopes, &self->knowledge, at, loop->preheader, needs);
    return is_excluded;
}

static bool exclude_risk(ProgramBounds *self, const RiskyValue *risk)
{
    ConditionList needs = {0};
    budget_begin_question(&self->solver->budget);
    if (self->wrapping.table.count && may_have_wrapped(self, risk))
        return false;
    for (const Hazard *at = risk->hazards; at; at = at->next) {
        budget_begin_question(&self->solver->budget);
        if (!exclude_with_invariants(&self->envelopes, &self->knowledge, at, risk->block, &needs) &&
            !exclude_in_passes(self, at, risk->block, &needs))
            return false;
    }
    for (size_t i = 0; i < needs.count; i++)
        VECTOR_PUSH(self->solver->arena, self->needs, needs.items[i]);
    return true;
}

bool program_bounds_are_safe(ProgramBounds *self)
{
    const size_t first = self->risks_excluded, needs = self->needs.count;
    bool are_safe = true;
    for (; self->risks_excluded < self->operands.risks.count; self->risks_excluded++) {
        RiskyValue *risk = self->operands.risks.items[self->risks_excluded];
        if (!risk->is_distrusted && !exclude_risk(self, risk)) {
            risk->is_distrusted = true;
            are_safe = false;
        }
    }
    if (are_safe)
        return true;
    self->risks_excluded = first;
    self->needs.count = needs;
    self->loops = self->arms = (KeyMap){0};
    self->knowledge.assumed = NULL;
    self->knowledge.loops = self->knowledge.conditions = (KeyMap){0};
    return false;
}
