#include "prover/means/expectation.h"

#include "prover/arithmetic.h"
#include "prover/hazards.h"
#include "prover/means/chain.h"
#include "prover/means/walk.h"
#include "symbolic/summation.h"

typedef struct {
    Walk walk;
    Equation *equation;
    const char *why;
} Summing;

static void add_sum(Summing *self, Amount amount, const Frame *solved);

/* ---- Calls ---- */

static bool is_among(const RoutineGraph *routine, const Frame *frames)
{
    while (frames && frames->routine != routine)
        frames = frames->outer;
    return frames != NULL;
}

/* A call that is made within a recursion that is solved has been counted with it. */
static bool is_to_count(const Walk *walk, const CallSite *site, const Frame *solved)
{
    return may_run(walk->paths, site->block) && !is_among(site->block->owner, solved);
}

/* By RoutineGraph.id: whether `routine` can call it, other than through one that is solved. */
static const bool *callees_of(const Walk *walk, const RoutineGraph *routine, const Frame *solved)
{
    Arena *arena = walk->solver->arena;
    bool *is_called = ARENA_ARRAY(arena, bool, walk->chance->graph->routines.count);
    VECTOR(const RoutineGraph *) pending = {0};
    VECTOR_PUSH(arena, pending, routine);
    while (pending.count) {
        const RoutineGraph *caller = VECTOR_POP(pending);
        for (size_t i = 0; i < caller->calls.count && budget_spend(&walk->solver->budget, 1); i++) {
            const CallSite *site = caller->calls.items[i];
            if (is_called[site->callee->id] || !is_to_count(walk, site, solved))
                continue;
            is_called[site->callee->id] = true;
            VECTOR_PUSH(arena, pending, site->callee);
        }
    }
    return is_called;
}

/* ---- Recursion ---- */

typedef struct {
    Walk *walk;
    const RoutineGraph *routine;
    const Frame *solved;
    const bool *is_called;
    VECTOR(const CallSite *) sites; /* at which it is called again */
} SelfCalls;

static bool is_inner_call(const SelfCalls *calls, const CallSite *site)
{
    return calls->is_called[site->block->owner->id] &&
           is_to_count(calls->walk, site, calls->solved);
}

static bool is_entry_value(void *context, const Placeholder *placeholder)
{
    const SelfCalls *calls = context;
    return placeholder->kind == PLACEHOLDER_ENTRY && placeholder->block->owner == calls->routine;
}

static Value in_next_call(void *context, size_t step, Value value)
{
    const SelfCalls *calls = context;
    const CallSite *site = calls->sites.items[step];
    return chance_expand(calls->walk->chance, value_at_call(calls->walk->interpreter, value, site),
                         site->block);
}

/* Up through the routines that lie between a call and the next. */
static Value for_one_call(const SelfCalls *calls, Amount amount, const Frame *passed)
{
    Walk *walk = calls->walk;
    const RoutineGraph *routine = amount.block->owner;
    if (is_among(routine, passed))
        return (Value){.why = "one recursion lies in another"};
    const Value value = walk_to(walk, amount, routine->entry);
    if (routine == calls->routine || value.why)
        return value;
    Value sum = {0};
    for (size_t i = 0; i < routine->callers.count && !sum.why; i++) {
        const CallSite *site = routine->callers.items[i];
        if (is_inner_call(calls, site))
            sum = condition_or(
                walk->solver, sum,
                for_one_call(calls,
                             (Amount){site->block, value_at_call(walk->interpreter, value, site)},
                             &(Frame){routine, passed}));
    }
    return sum;
}

static Value over_one_call(void *context, size_t step, Value value)
{
    const SelfCalls *calls = context;
    calls->walk->is_in_chain = true;
    value = for_one_call(calls, (Amount){calls->sites.items[step]->block, value}, NULL);
    calls->walk->is_in_chain = false;
    return value;
}

/* From each call of a routine to each that it does not make itself. */
static Value over_recursion(Walk *walk, const RoutineGraph *routine, Value value,
                            const Frame *solved)
{
    SelfCalls calls = {walk, routine, solved, callees_of(walk, routine, solved), {0}};
    for (size_t i = 0; i < routine->callers.count; i++)
        if (is_inner_call(&calls, routine->callers.items[i]))
            VECTOR_PUSH(walk->solver->arena, calls.sites, routine->callers.items[i]);
    if (!calls.sites.count)
        return value;
    walk->made_a_chain |= value.cases != NULL;
    const Chain chain = {&walk->interpreter->placeholders,
                         routine->name,
                         calls.sites.count,
                         &calls,
                         is_entry_value,
                         in_next_call,
                         over_one_call};
    return chain_total(&chain, value);
}

/* ---- The whole run ---- */

static Value from_outside(void *settler, Placeholder *placeholder, bool is_in_a_case)
{
    (void)is_in_a_case;
    return placeholder->kind == PLACEHOLDER_ENTRY
               ? value_from_outside(settler, placeholder->variable)
               : (Value){.why = NOT_FOLLOWED};
}

/* A geometric sum in a probability has its closed form wherever the ratio is not 1. */
static const Expr *closed_sum(Summing *self, Region where, const Expr *atom)
{
    Solver *solver = self->walk.solver;
    Algebra *algebra = solver->algebra;
    FiniteSum sum;
    SumConditions needed = {0};
    if (!expr_get_finite_sum(algebra, atom, &sum))
        return atom;
    const Expr *length = expr_add(algebra, expr_sub(algebra, sum.last, sum.first), expr_one());
    const Expr *closed =
        region_implies(solver, where, length)
            ? expr_summation(algebra, sum.term, sum.index, sum.first, sum.last, &needed)
            : NULL;
    for (size_t i = 0; closed && i < needed.count; i++)
        closed = needed.items[i].requirement == SUM_NEEDS_NONZERO ? closed : NULL;
    for (size_t i = 0; closed && i < needed.count; i++)
        VECTOR_PUSH(solver->arena, self->equation->needs,
                    (Condition){.expr = needed.items[i].expr,
                                .relation = RELATION_NOT_ZERO,
                                .span = self->equation->span,
                                .reason = "the mean is summed only there"});
    return closed ? closed : atom;
}

static const Expr *with_sums_closed(Summing *self, const Case *term)
{
    Algebra *algebra = self->walk.solver->algebra;
    const Expr *above = expr_numerator(term->expr), *total = expr_zero();
    for (size_t i = 0; i < expr_term_count(above); i++) {
        const Expr *product = expr_term_coefficient(above, i);
        for (size_t j = 0; j < expr_factor_count(above, i); j++) {
            const ExprFactor factor = expr_factor(above, i, j);
            product = expr_mul(algebra, product,
                               expr_pow(algebra, closed_sum(self, term->where, factor.base),
                                        expr_integer(algebra, factor.exponent)));
        }
        total = expr_add(algebra, total, product);
    }
    return expr_div(algebra, total, expr_denominator(term->expr));
}

/* The closed form of a sum needs a range that is not negative, so that part is a case of its own.
 */
static void add_fixed(Summing *self, Value *fixed, Case term)
{
    Solver *solver = self->walk.solver;
    Algebra *algebra = solver->algebra;
    const Expr *above = expr_numerator(term.expr);
    for (size_t i = 0; i < expr_term_count(above); i++) {
        for (size_t j = 0; j < expr_factor_count(above, i); j++) {
            FiniteSum sum;
            if (!expr_get_finite_sum(algebra, expr_factor(above, i, j).base, &sum))
                continue;
            const Split has_range = region_split_range(
                solver, term.where,
                expr_add(algebra, expr_sub(algebra, sum.last, sum.first), expr_one()));
            value_add_case(solver, fixed, has_range.no, term.expr);
            term.where = has_range.yes;
        }
    }
    value_add_case(solver, fixed, term.where, with_sums_closed(self, &term));
}

/* Takes the part that is free of placeholders into the equation, and returns the rest. With no
 * block, that part is for the whole run. */
static Value take_fixed(Summing *self, Value value, const Block *block)
{
    Summer *summer = self->walk.chance->summer;
    Solver *solver = self->walk.solver;
    const Placeholders *table = &self->walk.interpreter->placeholders;
    Value fixed = {0}, rest = {.why = value.why};
    for (const Case *at = value.cases; at; at = at->next) {
        if (region_varies(table, at->where) || expr_varies(table, at->expr))
            value_add_case(solver, &rest, at->where, at->expr);
        else
            add_fixed(self, &fixed, *at);
    }
    for (const Hazard *at = value.hazards; at; at = at->next)
        value_add_hazard(solver, region_varies(table, at->where) ? &rest : &fixed, at->where,
                         at->danger);
    const Expr *weight = value_in_one(summer, fixed, self->equation->span);
    if (!block)
        self->equation->constant = expr_add(solver->algebra, self->equation->constant, weight);
    else if (!expr_is_zero(weight))
        VECTOR_PUSH(solver->arena, self->equation->terms, (Weighted){block, weight});
    if (!rest.why && fixed.hazards)
        rest.why = exclude_hazards(summer->settler, self->equation, fixed.hazards,
                                   block ? block : self->walk.chance->graph->entry->entry);
    return rest;
}

static void add_first_call(Summing *self, Value value)
{
    Settler *settler = self->walk.chance->summer->settler;
    const Value rest =
        take_fixed(self, replace_placeholders(settler->forms, value, from_outside, settler), NULL);
    const PlaceholderList left = placeholders_in(&self->walk.interpreter->placeholders, rest, true);
    self->why = rest.why ? rest.why : left.count ? why_unsettled(settler, left.items[0]) : NULL;
}

static void add_calls(Summing *self, const RoutineGraph *routine, Value value, const Frame *solved)
{
    Walk *walk = &self->walk;
    const Frame frame = {routine, solved};
    value = over_recursion(walk, routine, value, solved);
    self->why = value.why;
    if (!self->why && routine == walk->chance->graph->entry)
        add_first_call(self, value);
    for (size_t i = 0; i < routine->callers.count && !self->why; i++) {
        const CallSite *site = routine->callers.items[i];
        if (is_to_count(walk, site, &frame))
            add_sum(self, (Amount){site->block, value_at_call(walk->interpreter, value, site)},
                    &frame);
    }
}

/* The block's own count stands for a fixed amount, unless some of its executions are counted
 * already. */
static bool can_stop(const Summing *self, const Block *block, const Frame *solved)
{
    for (const Frame *at = solved; at; at = at->outer)
        if (callees_of(&self->walk, at->routine, NULL)[block->owner->id])
            return false;
    return true;
}

static void go_on(Summing *self, Amount amount, const Frame *solved)
{
    const RoutineGraph *routine = amount.block->owner;
    if (amount.block == routine->entry)
        add_calls(self, routine, amount.value, solved);
    else
        add_sum(self, walk_back(&self->walk, amount, routine->entry), solved);
}

static void add_sum(Summing *self, Amount amount, const Frame *solved)
{
    Budget *budget = &self->walk.solver->budget;
    if (!budget_enter(budget)) {
        self->why = TOO_MUCH_WORK;
        return;
    }
    amount.value = walk_through(&self->walk, amount);
    if (can_stop(self, amount.block, solved))
        amount.value = take_fixed(self, amount.value, amount.block);
    self->why = amount.value.why;
    if (!self->why && (amount.value.cases || amount.value.hazards))
        go_on(self, amount, solved);
    budget_leave(budget);
}

static Summing summing_new(Chance *chance, Equation *equation)
{
    budget_begin_question(&chance->interpreter->solver->budget);
    return (Summing){.walk = {.chance = chance,
                              .interpreter = chance->interpreter,
                              .solver = chance->interpreter->solver,
                              .paths = chance->summer->settler->forms->paths},
                     .equation = equation};
}

/* Outside a recurrence, a probability is only a share: it does not say which passes it picks. */
static Expectation outcome_of(const Summing *self)
{
    const Walk *walk = &self->walk;
    Algebra *algebra = walk->solver->algebra;
    Expectation outcome = {self->why, walk->met_a_uniform,
                           walk->took_a_mean || (walk->used_a_share && walk->made_a_chain)};
    if (algebra_failed(algebra)) {
        outcome.why = arena_strdup(walk->solver->arena, algebra_error(algebra));
        algebra_clear_failure(algebra);
    } else if (!budget_spend(&walk->solver->budget, 0)) {
        outcome.why = TOO_MUCH_WORK;
    } else if (!outcome.why && walk->assumed_independence && !walk->made_a_chain) {
        outcome.why = "it depends on an index, and a test decides at which passes it runs";
    }
    outcome.why = outcome.why && !*outcome.why ? "its mean is not known" : outcome.why;
    return outcome;
}

Expectation expected_sum(Chance *chance, Equation *equation, const Block *block, Value amount)
{
    Summing self = summing_new(chance, equation);
    add_sum(&self, (Amount){block, amount}, NULL);
    return outcome_of(&self);
}

Expectation expected_count(Chance *chance, Equation *equation)
{
    Summing self = summing_new(chance, equation);
    go_on(&self, (Amount){equation->block, value_known(self.walk.solver, expr_one())}, NULL);
    return outcome_of(&self);
}

bool routine_recurs(Chance *chance, const RoutineGraph *routine)
{
    const Summing self = summing_new(chance, NULL);
    return callees_of(&self.walk, routine, NULL)[routine->id];
}
