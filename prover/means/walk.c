#include "prover/means/walk.h"

#include "prover/arithmetic.h"
#include "prover/means/average.h"
#include "prover/means/chain.h"
#include "symbolic/collect.h"

static Value pull(Walk *walk, Amount amount, const Block *stop);

static PlaceholderList used_in(const Walk *walk, Value value, bool with_hazards)
{
    return placeholders_in(&walk->interpreter->placeholders, value, with_hazards);
}

static bool is_above(const Walk *walk, const Block *above, const Block *below)
{
    return dominates(ssa_dominators(walk->interpreter->ssa, below->owner), above, below);
}

static const Block *home_of(const Walk *walk, const Placeholder *placeholder)
{
    const Uniform *uniform = uniform_of(walk->chance, placeholder);
    return uniform ? uniform->block : placeholder->block;
}

/* Whether it has its value by the end of the block. One of another routine is a bystander. */
static bool is_set_by(const Walk *walk, const Placeholder *placeholder, const Block *block)
{
    const Block *home = home_of(walk, placeholder);
    return home->owner != block->owner || is_above(walk, home, block);
}

/* A hazard grows to wherever it may be met, though data is taken not to overflow a wide type. */
static Value forget(const Walk *walk, Value value, const Placeholder *data)
{
    if (value_depends_on(value, data->symbol))
        return (Value){.why = why_unsettled(walk->chance->summer->settler, data)};
    Value kept = {.cases = value.cases, .why = value.why};
    for (const Hazard *at = value.hazards; at; at = at->next) {
        if (!region_depends_on(at->where, data->symbol))
            value_add_hazard(walk->solver, &kept, at->where, at->danger);
        else if (!danger_is_remote(at->danger))
            project_out(walk->solver, &kept, *at, data->symbol);
    }
    return kept;
}

/* All at once, since a replacement may hold the placeholders that are replaced. */
static Value replace_all(const Walk *walk, Value value, const PlaceholderList *replaced,
                         const Value *by)
{
    Solver *solver = walk->solver;
    const Expr *aside[MOST_PLACEHOLDERS];
    for (size_t i = 0; i < replaced->count; i++) {
        const Expr *symbol = replaced->items[i]->symbol;
        aside[i] = expr_fresh_symbol(solver->algebra, "next");
        domains_declare(&solver->domains, aside[i], domains_type(&solver->domains, symbol));
        value = value_substitute(solver, value, symbol, value_known(solver, aside[i]));
    }
    for (size_t i = 0; i < replaced->count; i++)
        value = value_substitute(solver, value, aside[i], by[i]);
    return value;
}

static bool is_phi_of(const Placeholder *placeholder, const Block *block)
{
    return placeholder->block == block &&
           (placeholder->kind == PLACEHOLDER_JOIN || placeholder->kind == PLACEHOLDER_COUNTER ||
            placeholder->kind == PLACEHOLDER_PASS);
}

/* A value at the start of `to`, as it is at the end of a predecessor. */
static Value along_arc(const Walk *walk, Value value, const Block *from, const Block *to)
{
    const PlaceholderList used = used_in(walk, value, true);
    PlaceholderList phis = {0};
    Value by[MOST_PLACEHOLDERS];
    for (size_t i = 0; i < used.count; i++) {
        Placeholder *phi = used.items[i];
        if (!is_phi_of(phi, to))
            continue;
        const Expr *pass = is_above(walk, to, from)
                               ? expr_add(walk->solver->algebra, phi->symbol, expr_one())
                               : expr_zero();
        by[phis.count] = phi->kind == PLACEHOLDER_PASS
                             ? value_known(walk->solver, pass)
                             : variable_value(walk->interpreter, phi->variable, from, AT_BLOCK_END);
        if (by[phis.count].why && !value_depends_on(value, phi->symbol))
            value = forget(walk, value, phi);
        else
            phis.items[phis.count++] = phi;
    }
    return replace_all(walk, value, &phis, by);
}

/* ---- Within a block ---- */

/* The callee's name for what a call leaves; NULL if it is not plain which that is. */
static const Variable *left_by(const Placeholder *called)
{
    const CallSite *site = called->call->site;
    const Variable *name = called->variable ? NULL : site->callee->result;
    size_t references = 0;
    for (const Unsequenced *at = called->call->statement->unsequenced; at; at = at->next)
        if (at->write != called->call)
            return NULL;
    for (size_t i = 0; called->variable && i < site->arguments.count; i++) {
        const Argument argument = site->arguments.items[i];
        if (argument.reference != called->variable)
            continue;
        references++;
        name = !argument.value && scalar_equal(argument.parameter->type, called->variable->type)
                   ? argument.parameter
                   : NULL;
    }
    if (called->variable && !references && called->variable->kind == VARIABLE_STATIC)
        return called->variable;
    return references <= 1 ? name : NULL;
}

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
        if (one->kind != PLACEHOLDER_CALLED || one->block != block || !left_by(one) ||
            !value_depends_on(value, one->symbol))
            continue;
        by[results.count] = variable_value(walk->interpreter, left_by(one), callee->exit, 0);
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
        if (uniform->block != block || !mentions(walk, value, uniform->symbol))
            continue;
        walk->met_a_uniform |= value_depends_on(value, uniform->symbol);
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

static Value over_arc(Walk *walk, Value value, const Block *from, const Block *to);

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

/* ---- Tests ---- */

/* Whether it is in terms of counters, parameters and uniform values alone. */
static bool is_followed(const Walk *walk, Value condition)
{
    const PlaceholderList used = used_in(walk, condition, false);
    for (size_t i = 0; i < used.count; i++) {
        const Placeholder *one = used.items[i];
        if (!uniform_of(walk->chance, one) &&
            (one->kind == PLACEHOLDER_DATA || one->kind == PLACEHOLDER_CALLED ||
             one->kind == PLACEHOLDER_JOIN))
            return false;
    }
    return !condition.why && !(condition.marks & MARK_DOUBTFUL);
}

/* Hazards pass a test that is not followed, whichever way it goes. */
static Value over_arc(Walk *walk, Value value, const Block *from, const Block *to)
{
    if (value.why || (!value.cases && !value.hazards))
        return value;
    const Value condition = chance_expand(walk->chance, arc_condition(walk->paths, from, to), from);
    if (!value.cases && !is_followed(walk, condition))
        return value;
    if (!condition.why && !(condition.marks & MARK_DOUBTFUL))
        return value_given(walk->solver, condition, value);
    return value_unknown(walk->solver,
                         "its mean depends on the test on line %u, which has no probability",
                         span_line(from->statement->span));
}

static bool reads(const Instruction *instruction, const Variable *variable)
{
    if (!instruction || instruction->opcode == OP_LOAD)
        return instruction && instruction->variable == variable;
    bool found =
        reads(instruction->left, variable) || reads(instruction_right(instruction), variable);
    for (size_t i = 0; instruction->opcode == OP_CALL && i < instruction->site->arguments.count;
         i++)
        found |= reads(instruction->site->arguments.items[i].value, variable);
    return found;
}

/* A probability is taken to be independent of what it does not name, unless the test belies that.
 */
static const char *why_dependent(Walk *walk, const Share *share, Amount amount)
{
    const PlaceholderList used = used_in(walk, amount.value, false);
    const Blocks forks = ssa_node(walk->interpreter->ssa, amount.block)->predecessors;
    const Value guard = chance_expand(
        walk->chance, path_condition_at_most(walk->paths, share->base, amount.block), share->base);
    for (size_t i = 0; i < used.count; i++) {
        const Placeholder *one = used.items[i];
        const bool is_uniform = uniform_of(walk->chance, one);
        if (!is_set_by(walk, one, share->base))
            return why_unsettled(walk->chance->summer->settler, one);
        if (value_depends_on(share->probability, one->symbol))
            continue;
        bool is_tested = value_depends_on(guard, one->symbol) && !share->names_a_uniform;
        for (uint32_t j = 0; is_uniform && j < forks.count; j++)
            is_tested |= reads(forks.items[j]->test, one->variable);
        if (is_tested)
            return arena_printf(walk->solver->arena,
                                "its mean depends on '%s', and so may the probability on line %u",
                                one->variable ? one->variable->name : "a counter",
                                span_line(block_span(amount.block)));
        walk->assumed_independence |= !is_uniform;
    }
    return NULL;
}

/* A test that can be followed says more than its share, unless that names a uniform value. */
static bool find_share(Walk *walk, Amount amount, const Block *stop, Share *share)
{
    if (!amount.value.cases || !share_of(walk->chance, amount.block, share))
        return false;
    if (!is_above(walk, stop, share->base) && control_equivalent(walk->paths, stop, share->base))
        share->base = stop;
    const Block *fork = ssa_node(walk->interpreter->ssa, amount.block)->dominator;
    if (control_equivalent(walk->paths, fork, share->base))
        share->base = fork;
    if (!is_above(walk, stop, share->base) || !is_above(walk, share->base, amount.block))
        return false;
    share->probability = chance_expand(walk->chance, share->probability, share->base);
    return share->names_a_uniform ||
           !is_followed(walk, chance_expand(walk->chance,
                                            path_condition(walk->paths, share->base, amount.block),
                                            share->base));
}

/* Hazards go on to `top` without the placeholders that are set after it. */
static Value as_far_as(const Walk *walk, Value value, const Block *top)
{
    const PlaceholderList used = used_in(walk, value, true);
    for (size_t i = 0; i < used.count && !value.why; i++)
        value = is_set_by(walk, used.items[i], top) ? value : forget(walk, value, used.items[i]);
    return value;
}

static Amount over_share(Walk *walk, const Share *share, Amount amount)
{
    const char *why = why_dependent(walk, share, amount);
    walk->used_a_share = true;
    const Value value =
        why ? (Value){.why = why} : value_multiply(walk->solver, share->probability, amount.value);
    return (Amount){share->base, as_far_as(walk, value, share->base)};
}

/* ---- One step ---- */

static bool is_known_at(const Walk *walk, Value value, const Block *block)
{
    const PlaceholderList used = used_in(walk, value, false);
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
    if (skip_last_pass(walk, &amount, stop))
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
