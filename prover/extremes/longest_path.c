/* Within a loop or routine, each inner loop is one node, and the graph has no circles. The cost of
 * getting to a node is the sum of the steps down the dominator tree. */
#include "prover/extremes/longest_path.h"

#include "prover/extremes/arguments.h"
#include "prover/extremes/call_recurrences.h"
#include "prover/extremes/elimination.h"
#include "prover/extremes/free_tests.h"
#include "prover/extremes/path_search.h"
#include "prover/extremes/recursive_calls.h"

enum {
    MOST_CASES_KEPT = 12,
    MOST_ATTEMPTS = 200,
    DEEPEST_CALLS = 400,
    LEAST_STEPS = 100000,
    STEPS_PER_BLOCK = 40
};

static Value leave(PathSearch *self, const Loop *level, Arc arc);
static Value summary(PathSearch *self, const RoutineGraph *routine, bool escapes);

static Value zero(const PathSearch *self)
{
    return value_known(self->solver, expr_zero());
}

static const Value *kept(const PathSearch *self, KeyMap *map, uint64_t key, Value value)
{
    const Value *copy = arena_copy(self->solver->arena, &value, sizeof value);
    keymap_put(self->solver->arena, map, key, copy);
    return copy;
}

static bool is_zero(Value bound)
{
    for (const Case *at = bound.cases; at; at = at->next)
        if (!expr_is_zero(at->expr))
            return false;
    return !bound.why;
}

/* Independent parameters multiply the cases, but only add indicators. */
static Value plus(const PathSearch *self, Value first, Value second)
{
    const Value sum = bound_add(self->envelopes, first, second);
    size_t count = 0;
    for (const Case *at = sum.cases; at; at = at->next)
        count++;
    if (count <= MOST_CASES_KEPT || value_varies(self->program->knowledge.placeholders, sum))
        return sum;
    const Expr *whole =
        value_in_one(self->program->summer, sum, self->program->graph->entry->name_span);
    const Value kept = /* where there was no such path, there is still none */
        bound_add(self->envelopes, bound_domain(self->envelopes, sum),
                  value_known(self->solver, whole));
    return kept.why ? sum : kept;
}

static Value either(const PathSearch *self, Value first, Value second)
{
    return bound_either(self->envelopes, self->extreme, first, second);
}

/* ---- Blocks and calls ---- */

static Value cost_of(const PathSearch *self, const Block *block)
{
    const Value *cost = keymap_get(self->costs, block->id);
    return cost ? *cost : zero(self);
}

static Value call_cost(PathSearch *self, const CallSite *site, bool escapes)
{
    const Value *given = self->calls ? keymap_get(self->calls, site->block->id) : NULL;
    if (given)
        return *given;
    if (site->is_replaced || !site->callee->is_reached ||
        (site->callee == self->shallow && site->block->owner == self->shallow))
        return zero(self);
    const Expr *culprit = NULL;
    const Value inner = summary(self, site->callee, escapes);
    const Value cost = bound_at_call(self->program, self->extreme, inner, site, &culprit);
    if (cost.why && self->extreme == EXTREME_WORST)
        search_loosen_loops(self, site->callee, culprit);
    search_doubt(self, cost.why || culprit ? REACH_UNKNOWN : REACH_KNOWN);
    return cost.why ? zero(self) : cost;
}

/* A loop's own tests are accounted for by its bounds. */
static bool may_leave(const PathSearch *self, const Loop *level, const Block *fork)
{
    for (size_t i = 0; level && i < fork->successors.count; i++)
        if (!ssa_loop_holds(self->ssa, level, fork->successors.items[i]))
            return true;
    return false;
}

static Value leave_block(PathSearch *self, const Loop *level, Arc arc)
{
    const Value own = cost_of(self, arc.from);
    if (arc.from->site)
        return plus(self, own, call_cost(self, arc.from->site, arc.to->role == BLOCK_ABORT));
    if (arc.from->successors.count < 2)
        return own;
    search_doubt(self, self->details[arc.from->owner->id] == DETAIL_FULL
                           ? reach_through_test(self->program, arc.from)
                           : REACH_UNKNOWN);
    if (may_leave(self, level, arc.from) || self->details[arc.from->owner->id] != DETAIL_FULL)
        return own;
    return plus(self, own, arm_bounds(self->program, arc.from, arc.to));
}

/* ---- Within one level ---- */

/* The loop directly inside the level that holds the block; NULL if there is none. */
static const Loop *inner_loop(const PathSearch *self, const Loop *level, const Block *block)
{
    const Loop *loop = ssa_loop_of(self->ssa, block);
    while (loop != level && loop->parent != level)
        loop = loop->parent;
    return loop == level ? NULL : loop;
}

static const Block *node_of(const PathSearch *self, const Loop *level, const Block *block)
{
    const Loop *inner = inner_loop(self, level, block);
    return inner ? inner->header : block;
}

static Value step_to(PathSearch *self, const Loop *level, const Block *node);

/* From the start of `top` to the start of a node that it dominates. If no run gets there,
 * a loop on the way may be why, so each is still looked at. */
static Value reach(PathSearch *self, const Loop *level, const Block *top, const Block *node)
{
    Value cost = zero(self);
    for (; node != top && !cost.why;
         node = node_of(self, level, ssa_node(self->ssa, node)->dominator))
        cost = plus(self, step_to(self, level, node), cost);
    return cost;
}

/* From the start of `top`, along the arc. */
static Value along(PathSearch *self, const Loop *level, const Block *top, Arc arc)
{
    const Value before = reach(self, level, top, node_of(self, level, arc.from));
    return before.cases ? plus(self, before, leave(self, level, arc)) : before;
}

static Value step_to(PathSearch *self, const Loop *level, const Block *node)
{
    const Value *known = keymap_get(&self->steps, node->id);
    if (known)
        return *known;
    const DominatorNode *own = ssa_node(self->ssa, node);
    const Block *top = node_of(self, level, own->dominator);
    Value cost = {0};
    budget_begin_question(&self->solver->budget);
    self->program->steps_walked++;
    self->must_restart |= knowledge_is_exhausted(&self->program->knowledge);
    if (self->must_restart || !budget_enter(&self->solver->budget))
        return (Value){.why = TOO_MUCH_WORK};
    for (uint32_t i = 0; i < own->predecessors.count && !cost.why; i++)
        if (ssa_node(self->ssa, own->predecessors.items[i])->rank < own->rank)
            cost = either(self, cost,
                          along(self, level, top, (Arc){own->predecessors.items[i], node}));
    budget_leave(&self->solver->budget);
    return *kept(self, &self->steps, node->id, cost);
}

/* ---- Loops ---- */

static Value finished_pass(PathSearch *self, const Loop *loop)
{
    const Value *known = keymap_get(&self->passes, loop->header->id);
    Value cost = {0};
    for (size_t i = 0; !known && i < loop->latches.count; i++)
        cost = either(self, cost,
                      along(self, loop, loop->header, (Arc){loop->latches.items[i], loop->header}));
    return known ? *known : *kept(self, &self->passes, loop->header->id, cost);
}

/* So many passes, and then the last part. */
static Value passes_then(const PathSearch *self, const Loop *loop, Value pass, Value count,
                         Value last)
{
    const Expr *index = pass_symbol(self->program->knowledge.placeholders, loop);
    Value total = {.why = count.why};
    last = bound_spread(self->envelopes, last);
    for (const Case *at = count.cases; at && !total.why; at = at->next) {
        const Value one = bound_in(self->envelopes, at->where, at->expr);
        const Value end = value_substitute(self->solver, last, index, one);
        total = bound_or_else(self->envelopes, total,
                              plus(self, bound_summed(self->envelopes, pass, index, one),
                                   bound_or_zero(self->envelopes, end)));
    }
    return total;
}

/* NULL if it has a bound. */
static const char *why_unbounded(const PathSearch *self, const Loop *loop)
{
    const char *why = loop_bounds(self->program, loop)->most.why;
    return why ? why : keymap_get(&self->loosened, loop->header->id);
}

/* An exit before the latest pass costs no more than if that pass had gone the dearer way. */
static Value dearest_through(PathSearch *self, const Loop *loop, const ExitBounds *exit, Value last)
{
    const LoopBounds *bounds = loop_bounds(self->program, loop);
    const Value pass = finished_pass(self, loop);
    if (!why_unbounded(self, loop))
        return passes_then(self, loop, either(self, pass, last),
                           latest_pass(self->envelopes, bounds, exit), last);
    const Expr *index = pass_symbol(self->program->knowledge.placeholders, loop);
    last = bound_without(self->envelopes, EXTREME_WORST, last, index);
    if (last.why)
        search_loosen_loops(self, loop->header->owner, index);
    return last;
}

/* If the exit is not taken in its earliest pass, that pass is finished. */
static Value cheapest_through(PathSearch *self, const Loop *loop, const ExitBounds *exit,
                              Value last)
{
    const LoopBounds *bounds = loop_bounds(self->program, loop);
    const Value pass = finished_pass(self, loop);
    const Value latest =
        bounds->most.why ? bounds->most : latest_pass(self->envelopes, bounds, exit);
    const Value fewest = latest.why ? exit->fewest
                                    : bound_add(self->envelopes, exit->fewest,
                                                bound_domain(self->envelopes, latest));
    const bool is_level =
        !value_depends_on(bound_spread(self->envelopes, last),
                          pass_symbol(self->program->knowledge.placeholders, loop));
    return passes_then(self, loop, pass, fewest, is_level ? last : either(self, last, pass));
}

static Value leave(PathSearch *self, const Loop *level, Arc arc)
{
    const Loop *loop = inner_loop(self, level, arc.from);
    if (!loop)
        return leave_block(self, level, arc);
    const LoopBounds *bounds = loop_bounds(self->program, loop);
    size_t index = 0;
    while (loop->exits.items[index].to != arc.to)
        index++;
    const Value last = along(self, loop, loop->header, arc);
    if (self->extreme == EXTREME_WORST && why_unbounded(self, loop) &&
        search_is_unpaid(self, loop->header))
        search_pay_for_passes(self, loop, finished_pass(self, loop), why_unbounded(self, loop));
    if (!last.cases || !bounds->exits[index].fewest.cases)
        return (Value){.why = last.why ? last.why : bounds->exits[index].fewest.why};
    search_doubt(self, bounds->is_exact ? REACH_KNOWN : reach_through_loop(self->program, loop));
    if (bounds->is_exact && !keymap_get(&self->loosened, loop->header->id))
        return passes_then(self, loop, finished_pass(self, loop), bounds->most, last);
    return self->extreme == EXTREME_WORST
               ? dearest_through(self, loop, &bounds->exits[index], last)
               : cheapest_through(self, loop, &bounds->exits[index], last);
}

/* ---- Routines ---- */

static Value to_the_end(PathSearch *self, const Block *end)
{
    return end->is_reachable && ssa_may_run(self->ssa, end)
               ? plus(self, reach(self, NULL, end->owner->entry, end), cost_of(self, end))
               : (Value){0};
}

static Value one_call(PathSearch *self, const RoutineGraph *routine, bool escapes)
{
    Value cost = escapes ? (Value){0} : to_the_end(self, routine->exit);
    for (size_t i = 0; escapes && i < routine->escapes.count; i++)
        cost = either(self, cost, to_the_end(self, routine->escapes.items[i]->block));
    if (cost.why)
        search_lessen_detail(self, routine, self->details[routine->id] + 1);
    return cost;
}

static void pay_for_blocks(PathSearch *self, const RoutineGraph *routine)
{
    const char *why = routine_shape(self->program, routine).is_reducible
                          ? "its bound cannot be carried through its routine"
                          : "a goto may enter a loop of its routine";
    for (size_t i = 0; i < routine->blocks.count; i++) {
        const Block *block = routine->blocks.items[i];
        const CallSite *site = block->site;
        if (!block->is_reachable || !ssa_may_run(self->ssa, block))
            continue;
        const Expr *weight = search_at_its_most(self, routine, cost_of(self, block));
        if (site && !site->is_replaced && site->callee->is_reached)
            weight = expr_add(self->solver->algebra, weight,
                              search_at_its_most(self, site->callee,
                                                 either(self, summary(self, site->callee, false),
                                                        summary(self, site->callee, true))));
        self->result.value.why =
            keymap_get(self->costs, block->id) &&
                    value_varies(self->program->knowledge.placeholders, cost_of(self, block))
                ? why
                : self->result.value.why;
        search_pay_by_count(self, block, weight, routine->name_span, why);
    }
}

static Value by_recurrences(const PathSearch *self, const RoutineGraph *routine,
                            bool must_be_closed)
{
    return keymap_get(&self->loosened, routine->entry->id)
               ? (Value){.why = "its bound rests on a value that has none"}
               : bound_by_recurrences(self->program, self->costs, self->extreme, routine,
                                      extreme_path_in_one_call, must_be_closed);
}

/* A recurrence is at least as tight as the shape of the tree of calls, but says less if it has no
 * closed form. */
static Value whole_recursion(const PathSearch *self, const RoutineGraph *routine, Value own)
{
    if (keymap_get(&self->loosened, routine->entry->id))
        return (Value){.why = "its bound rests on a value that has none"};
    const Value closed = by_recurrences(self, routine, true);
    if (!closed.why)
        return closed;
    bool is_crude = false;
    const Value by_shape = bound_of_recursion(self->program, self->extreme, routine, own,
                                              extreme_path_in_one_call, &is_crude);
    const Value unsolved = (by_shape.why || is_crude) && self->extreme == EXTREME_WORST
                               ? by_recurrences(self, routine, false)
                               : by_shape;
    return unsolved.why ? by_shape : unsolved;
}

static Value recursive_summary(PathSearch *self, const RoutineGraph *routine, bool escapes)
{
    if (escapes && !routine->escapes.count)
        return (Value){0};
    search_doubt(self, REACH_UNKNOWN);
    const Value mutual = routine_shape(self->program, routine).calls_itself_only
                             ? (Value){.why = "it calls only itself"}
                             : by_recurrences(self, routine, self->extreme == EXTREME_BEST);
    if (!mutual.why)
        return mutual;
    const RoutineGraph *outer = self->shallow;
    self->shallow = routine;
    Value own = one_call(self, routine, escapes);
    if (self->extreme == EXTREME_WORST)
        own = either(self, own, one_call(self, routine, !escapes));
    self->shallow = outer;
    if (own.why || is_zero(own))
        return own.why || self->extreme == EXTREME_BEST ? own : zero(self);
    if (escapes && self->extreme == EXTREME_BEST)
        return own;
    const Value whole = whole_recursion(self, routine, own);
    if (!whole.why || self->extreme == EXTREME_BEST)
        return whole.why ? own : whole;
    if (search_is_unpaid(self, routine->entry))
        search_pay_by_count(self, routine->entry, search_at_its_most(self, routine, own),
                            routine->name_span, whole.why);
    return zero(self);
}

/* A routine that is under way is paid for by its count, or in the best case not at all. */
static Value summary(PathSearch *self, const RoutineGraph *routine, bool escapes)
{
    const uint64_t key = key_of_pair(routine->id, escapes);
    const Value *known = keymap_get(&self->summaries, key);
    if (known)
        return *known;
    const RoutineShape shape = routine_shape(self->program, routine);
    kept(self, &self->summaries, key, zero(self));
    Value cost = zero(self);
    if (++self->depth > DEEPEST_CALLS) {
        self->result.value.why = "its calls are nested too deeply";
    } else if (!shape.is_reducible || self->details[routine->id] == DETAIL_FLAT) {
        search_doubt(self, REACH_UNKNOWN);
        if (self->extreme == EXTREME_WORST && search_is_unpaid(self, routine->entry))
            pay_for_blocks(self, routine);
    } else {
        cost = shape.is_recursive ? recursive_summary(self, routine, escapes)
                                  : one_call(self, routine, escapes);
    }
    self->depth--;
    return *kept(self, &self->summaries, key, cost.why ? zero(self) : cost);
}

static PathSearch search_new(ProgramBounds *program, const KeyMap *costs, Extreme extreme)
{
    Solver *solver = program->solver;
    return (PathSearch){program,
                        &program->envelopes,
                        solver,
                        program->ssa,
                        costs,
                        extreme,
                        ARENA_ARRAY(solver->arena, Detail, program->graph->routines.count),
                        .must_restart = true};
}

PathBound extreme_path(ProgramBounds *program, const KeyMap *costs, Extreme extreme)
{
    const RoutineGraph *entry = program->graph->entry;
    const size_t allowance = LEAST_STEPS + STEPS_PER_BLOCK * program->graph->blocks.count;
    PathSearch self = search_new(program, costs, extreme);
    for (int attempt = 0;
         attempt < MOST_ATTEMPTS && self.must_restart && program->steps_walked < allowance &&
         !knowledge_is_exhausted(&program->knowledge);
         attempt++) {
        self.steps = self.passes = self.summaries = self.paid = (KeyMap){0};
        budget_begin_question(&program->solver->budget);
        self.must_restart = false;
        self.result = (PathBound){.reach = REACH_KNOWN};
        Value cost = either(&self, summary(&self, entry, false), summary(&self, entry, true));
        cost = value_from_start(&program->operands, cost);
        if (cost.why)
            search_loosen_loops(&self, entry, NULL);
        self.result.value.cases = cost.cases;
    }
    if (self.must_restart || algebra_failed(program->solver->algebra))
        self.result.value.why = TOO_MUCH_WORK;
    return self.result;
}

Value extreme_path_in_one_call(ProgramBounds *program, const KeyMap *costs, Extreme extreme,
                               const RoutineGraph *routine, const KeyMap *calls)
{
    PathSearch self = search_new(program, costs, extreme);
    self.must_restart = false;
    self.shallow = routine;
    self.calls = calls;
    const Value cost =
        either(&self, one_call(&self, routine, false), one_call(&self, routine, true));
    return self.must_restart || self.result.rest.count || self.result.value.why
               ? (Value){.why = TOO_MUCH_WORK}
               : cost;
}
