#include "prover/means/walk.h"

#include "prover/arithmetic.h"
#include "prover/means/average.h"
#include "prover/means/branches.h"
#include "prover/means/chain.h"
#include "prover/means/drift.h"
#include "symbolic/collect.h"

static Value pull(Walk *walk, Amount amount, const Block *stop);

/* ---- Within a block ---- */

static bool can_enter(const Walk *walk, const Block *block)
{
    const RoutineGraph *callee = block->site ? block->site->callee : NULL;
    if (!callee || !walk->chance->has_chance[callee->id] || callee == block->owner ||
        callee->escapes.count || !may_run(walk->paths, callee->exit))
        return false;
    for (const Frame *at = walk->entered; at; at = at->outer)
        if (at->routine == callee)
            return false;
    return true;
}

/* What a call leaves is followed through the callee, all of it together. */
static Value through_call(Walk *walk, Value value, const Block *block)
{
    const PlaceholderList used = used_in(walk, value, true);
    const RoutineGraph *callee = block->site->callee;
    PlaceholderList results = {0};
    Value by[MOST_PLACEHOLDERS];
    for (size_t i = 0; i < used.count; i++) {
        Placeholder *one = used.items[i];
        if (one->block->owner == callee)
            return value;
        if (one->kind != PLACEHOLDER_CALLED || one->block != block || !left_by(one))
            continue;
        by[results.count] = variable_value(walk->interpreter, left_by(one), callee->exit, 0);
        if (!by[results.count].why)
            results.items[results.count++] = one;
    }
    if (!results.count)
        return value;
    for (size_t i = 0; i < used.count; i++)
        if (used.items[i]->kind == PLACEHOLDER_CALLED && used.items[i]->block == block &&
            !left_by(used.items[i]))
            value = forget(walk, value, used.items[i]);
    const Frame *outer = walk->entered, caller = {block->owner, outer};
    walk->entered = &caller;
    value = walk_to(walk, (Amount){callee->exit, replace_all(walk, value, &results, by)},
                    callee->entry);
    walk->entered = outer;
    return value.why ? value : value_at_call(walk->interpreter, value, block->site);
}

static bool mentions(const Walk *walk, Value value, const Expr *symbol)
{
    const PlaceholderList used = used_in(walk, value, true);
    for (size_t i = 0; i < used.count; i++)
        if (used.items[i]->symbol == symbol)
            return true;
    return false;
}

Value walk_through(Walk *walk, Amount amount)
{
    Chance *chance = walk->chance;
    const Block *block = amount.block;
    Value value = chance_expand(chance, amount.value, block);
    if (!value.why && can_enter(walk, block))
        value = chance_expand(chance, through_call(walk, value, block), block);
    for (size_t i = chance->uniforms.count; i-- > 0 && !value.why;) {
        const Uniform *uniform = &chance->uniforms.items[i];
        walk->met_a_uniform |= value_depends_on(value, uniform->symbol);
        if (uniform->block != block || !mentions(walk, value, uniform->symbol))
            continue;
        walk->took_a_mean |= value_depends_on(value, uniform->symbol);
        value = average_over(walk->solver, value, uniform->symbol,
                             chance_expand(chance, uniform->low, block),
                             chance_expand(chance, uniform->high, block));
    }
    const PlaceholderList left = used_in(walk, value, true);
    for (size_t i = 0; i < left.count && !value.why; i++) {
        const Placeholder *one = left.items[i];
        if (home_of(walk, one) == block && one->kind != PLACEHOLDER_ENTRY && !is_phi_of(one, block))
            value = forget(walk, value, one);
    }
    return value;
}

/* ---- Loops ---- */

typedef struct {
    Walk *walk;
    const Loop *loop;
    bool takes_any; /* closed form, and not only a line */
} LoopView;

static Value closed_counter(void *context, Placeholder *placeholder, bool is_in_a_case)
{
    (void)is_in_a_case;
    const LoopView *view = context;
    const Value stays = {.why = NOT_FOLLOWED};
    if (placeholder->kind != PLACEHOLDER_COUNTER || placeholder->loop != view->loop)
        return stays;
    const Value closed = definition_of(view->walk->chance->summer->settler->forms, placeholder);
    const Expr *formula = value_formula(closed);
    const long degree =
        formula
            ? expr_degree(formula, pass_symbol(&view->walk->interpreter->placeholders, view->loop))
            : -1;
    return view->takes_any || degree == 0 || degree == 1 ? closed : stays;
}

static Value in_passes(LoopView view, Value value)
{
    Chance *chance = view.walk->chance;
    return chance_expand(
        chance, replace_placeholders(chance->summer->settler->forms, value, closed_counter, &view),
        view.loop->header);
}

static bool is_counter(void *context, const Placeholder *placeholder)
{
    const LoopView *view = context;
    return is_phi_of(placeholder, view->loop->header);
}

static Value in_next_pass(void *context, size_t step, Value value)
{
    const LoopView *view = context;
    const Block *latch = view->loop->latches.items[step];
    return chance_expand(view->walk->chance,
                         along_arc(view->walk, value, latch, view->loop->header), latch);
}

static Value over_one_pass(void *context, size_t step, Value value)
{
    const LoopView *view = context;
    Walk *walk = view->walk;
    const Block *latch = view->loop->latches.items[step], *header = view->loop->header;
    const bool was_in_chain = walk->is_in_chain;
    walk->is_in_chain = true;
    value = walk_to(walk, (Amount){latch, over_arc(walk, value, latch, header)}, header);
    walk->is_in_chain = was_in_chain;
    return in_passes(*view, value);
}

static const Placeholder *counter_in(const Walk *walk, const Loop *loop, Value value,
                                     bool with_hazards)
{
    const PlaceholderList used = used_in(walk, value, with_hazards);
    for (size_t i = 0; i < used.count; i++)
        if (used.items[i]->kind == PLACEHOLDER_COUNTER && used.items[i]->loop == loop)
            return used.items[i];
    return NULL;
}

/* Hazards that are met in any pass, of a loop whose passes are not followed. */
static Value in_any_pass(const Walk *walk, const Loop *loop, Value hazards)
{
    const PlaceholderList used = used_in(walk, hazards, true);
    for (size_t i = 0; i < used.count; i++)
        hazards =
            is_phi_of(used.items[i], loop->header) ? forget(walk, hazards, used.items[i]) : hazards;
    return hazards;
}

/* From each execution of the header to each arrival. */
static Value over_passes(Walk *walk, const Loop *loop, Value value)
{
    Chance *chance = walk->chance;
    const Value trips = chance_expand(chance, chance_trips(chance, loop), loop->preheader);
    Value closed = trips.why ? trips : in_passes((LoopView){walk, loop, true}, value);
    const Placeholder *counter = counter_in(walk, loop, closed, false);
    if (!closed.why && !counter) {
        while (!closed.why && (counter = counter_in(walk, loop, closed, true)))
            closed = forget(walk, closed, counter);
        return sum_up_to(walk->solver, closed, pass_symbol(&walk->interpreter->placeholders, loop),
                         trips);
    }
    LoopView view = {walk, loop, false};
    value = in_passes(view, value);
    if (!value.cases)
        return in_any_pass(walk, loop, value);
    if (counter && !chance->uniforms.count)
        return forget(walk, closed, counter);
    if (walk->is_in_chain)
        return (Value){
            .why = "one loop of unknown length lies in another, or before a recursive call"};
    const char *name =
        arena_printf(walk->solver->arena, "Loop_%u", span_line(loop->header->statement->span));
    const Chain chain = {&walk->interpreter->placeholders,
                         name,
                         loop->latches.count,
                         &view,
                         is_counter,
                         in_next_pass,
                         over_one_pass};
    walk->made_a_chain = true;
    return along_arc(walk, chain_total(&chain, value), loop->preheader, loop->header);
}

/* ---- One step ---- */

/* Hazards count only if there is nothing else, for then no test can stop the walk. */
static bool is_known_at(const Walk *walk, Value value, const Block *block)
{
    const PlaceholderList used = used_in(walk, value, !value.cases);
    for (size_t i = 0; i < used.count; i++)
        if (!is_set_by(walk, used.items[i], block))
            return false;
    return true;
}

/* The nearest dominator that runs in turn with the block, if there is one as far as `stop`. */
static const Block *earlier_in_turn(const Walk *walk, const Block *block, const Block *stop)
{
    Ssa *ssa = walk->interpreter->ssa;
    const Loop *loop = ssa_loop_of(ssa, block);
    for (const Block *at = block;
         at != stop && !(loop && at == loop->header) && budget_spend(&walk->solver->budget, 1);) {
        at = ssa_node(ssa, at)->dominator;
        if (control_equivalent(walk->paths, at, block) && ssa_loop_of(ssa, at) == loop)
            return at;
    }
    return NULL;
}

/* In a loop with a count, a block that runs in each pass but the last needs no test followed. */
static bool skip_last_pass(Walk *walk, Amount *amount, const Block *stop)
{
    Solver *solver = walk->solver;
    const Loop *loop = ssa_loop_of(walk->interpreter->ssa, amount->block);
    const Block *finished =
        loop && loop->preheader ? block_of_finished_passes(walk->paths, loop) : NULL;
    if (!finished || !control_equivalent(walk->paths, finished, amount->block) ||
        !is_above(walk, stop, loop->header) || !is_known_at(walk, amount->value, loop->header))
        return false;
    const Value trips = chance_trips(walk->chance, loop);
    if (trips.why)
        return false;
    const Value pass = value_known(solver, pass_symbol(&walk->interpreter->placeholders, loop));
    const Value to_come =
        value_subtract(solver, chance_expand(walk->chance, trips, loop->preheader), pass);
    Value goes_on = {.why = to_come.why};
    for (const Case *at = to_come.cases; at; at = at->next)
        value_add_case(
            solver, &goes_on,
            region_and(solver, at->where, expr_sub(solver->algebra, at->expr, expr_one())),
            expr_one());
    *amount = (Amount){loop->header,
                       value_given(solver, goes_on, as_far_as(walk, amount->value, loop->header))};
    return true;
}

/* The counter's steps, for each execution of the header; unknown if they depend on the counter. */
static Value steps_of(Walk *walk, const Drift *drift)
{
    Solver *solver = walk->solver;
    LoopView view = {walk, drift->loop, false};
    const Value counter = value_known(solver, drift->counter);
    Value steps = {0};
    for (size_t i = 0; i < drift->loop->latches.count; i++) {
        Value step = value_subtract(solver, in_next_pass(&view, i, counter), counter);
        for (const Case *at = step.cases; at && drift->needs_growth; at = at->next)
            value_add_hazard(solver, &step, region_split(solver, at->where, at->expr).no,
                             (Danger){HAZARD_UNSOLVED, 0, "its bound must never fall"});
        steps = condition_or(solver, steps, over_one_pass(&view, i, step));
    }
    steps = value_collected(solver, steps);
    for (const Hazard *at = steps.hazards; at; at = at->next)
        steps.why = at->danger.kind == HAZARD_UNSOLVED ? NOT_FOLLOWED : steps.why;
    return value_depends_on(steps, drift->counter) ? (Value){.why = NOT_FOLLOWED} : steps;
}

static bool skip_by_drift(Walk *walk, Amount *amount, const Block *earlier)
{
    Drift drift;
    if (!walk->chance->uniforms.count || !drift_of(walk, amount->value, earlier, &drift) ||
        !is_above(walk, earlier, drift.loop->preheader))
        return false;
    const Value steps = steps_of(walk, &drift);
    if (steps.why)
        return false;
    Value total = condition_or(
        walk->solver, drift.at_start,
        over_passes(walk, drift.loop, value_multiply(walk->solver, drift.slope, steps)));
    value_inherit(walk->solver, &total,
                  as_far_as(walk, (Value){.hazards = amount->value.hazards}, earlier), (Region){0});
    if (!total.why)
        *amount = (Amount){earlier, pull(walk, (Amount){drift.loop->preheader, total}, earlier)};
    return !total.why;
}

static Amount over_predecessors(Walk *walk, Amount amount)
{
    Ssa *ssa = walk->interpreter->ssa;
    const DominatorNode *node = ssa_node(ssa, amount.block);
    Value sum = {0};
    for (uint32_t i = 0; i < node->predecessors.count && !sum.why; i++) {
        const Block *before = node->predecessors.items[i];
        if (ssa_node(ssa, before)->rank >= node->rank)
            return (Amount){node->dominator, {.why = "a goto may enter it"}};
        const Value there = over_arc(walk, along_arc(walk, amount.value, before, amount.block),
                                     before, amount.block);
        sum = condition_or(walk->solver, sum, pull(walk, (Amount){before, there}, node->dominator));
    }
    return (Amount){node->dominator, value_collected(walk->solver, sum)};
}

Amount walk_back(Walk *walk, Amount amount, const Block *stop)
{
    const Loop *loop = ssa_loop_of(walk->interpreter->ssa, amount.block);
    if (loop && (loop->side_entries.count || !loop->preheader))
        return (Amount){stop, {.why = "a goto may enter it"}};
    if (loop && loop->header == amount.block)
        return (Amount){loop->preheader, over_passes(walk, loop, amount.value)};
    const Block *earlier = earlier_in_turn(walk, amount.block, stop);
    if (earlier && is_known_at(walk, amount.value, earlier))
        return (Amount){earlier, as_far_as(walk, amount.value, earlier)};
    Share share;
    if ((earlier && skip_by_drift(walk, &amount, earlier)) || skip_last_pass(walk, &amount, stop))
        return amount;
    return find_share(walk, amount, stop, &share) ? over_share(walk, &share, amount)
                                                  : over_predecessors(walk, amount);
}

/* As walk_to, but only as far as the end of `stop`. */
static Value pull(Walk *walk, Amount amount, const Block *stop)
{
    Budget *budget = &walk->solver->budget;
    if (!budget_enter(budget))
        return (Value){.why = TOO_MUCH_WORK};
    while (amount.block != stop && !amount.value.why &&
           (amount.value.cases || amount.value.hazards)) {
        amount.value =
            budget_spend(budget, 1) ? walk_through(walk, amount) : (Value){.why = TOO_MUCH_WORK};
        amount = amount.value.why ? amount : walk_back(walk, amount, stop);
    }
    budget_leave(budget);
    return amount.value;
}

Value walk_to(Walk *walk, Amount amount, const Block *stop)
{
    return walk_through(walk, (Amount){stop, pull(walk, amount, stop)});
}
