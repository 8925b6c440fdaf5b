#include "prover/means/chain.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"
#include "prover/means/average.h"
#include "prover/recursion/recurrences.h"

enum { MOST_RANKS = 12 };

#define MUST_SHRINK "each step must lower a size that cannot fall for ever"

typedef struct {
    const Chain *chain;
    Solver *solver;
    Algebra *algebra;
    Value amount;
    Value steps;       /* how many a state takes, on average */
    const Expr *rank;  /* 0 if there is none */
    Value repetitions; /* how often a state is met, each time that it is come to from another */
} Process;

/* The sign of the rank's change, as a step has it. */
typedef enum { STEP_FALLS, STEP_STAYS, STEP_RISES } StepKind;

static Value cases_of(Value value)
{
    return (Value){.cases = value.cases, .why = value.why};
}

static Value known(const Process *self, const Expr *expr)
{
    return value_known(self->solver, expr);
}

/* Whether some step changes it. */
static bool is_changing(const Process *self, const Placeholder *placeholder)
{
    const Chain *chain = self->chain;
    for (size_t i = 0; i < chain->step_count && chain->is_state(chain->context, placeholder); i++)
        if (value_formula(chain->advance(chain->context, i, known(self, placeholder->symbol))) !=
            placeholder->symbol)
            return true;
    return false;
}

static PlaceholderList states_in(const Process *self, Value value)
{
    PlaceholderList used = placeholders_in(self->chain->table, value, false);
    size_t kept = 0;
    for (size_t i = 0; i < used.count; i++)
        if (is_changing(self, used.items[i]))
            used.items[kept++] = used.items[i];
    used.count = kept;
    return used;
}

static PlaceholderList states_of_region(const Process *self, Region where)
{
    return states_in(self, (Value){.cases = &(Case){where, expr_one(), NULL}});
}

/* ---- Steps ---- */

/* The condition that a step is of this kind. It rises too where the rank is negative already. */
static Value step_is(const Process *self, size_t step, StepKind kind)
{
    Solver *solver = self->solver;
    const Value next = self->chain->advance(self->chain->context, step, known(self, self->rank));
    Value condition = {.why = next.why, .hazards = next.hazards};
    for (const Case *at = next.cases; at; at = at->next) {
        const Expr *fall = expr_sub(self->algebra, self->rank, at->expr);
        const Split is_ranked = region_split(solver, at->where, self->rank);
        const Split is_no_higher = region_split(solver, is_ranked.yes, fall);
        const Split is_lower =
            region_split(solver, is_no_higher.yes, expr_sub(self->algebra, fall, expr_one()));
        value_add_case(solver, &condition,
                       kind == STEP_FALLS   ? is_lower.yes
                       : kind == STEP_STAYS ? is_lower.no
                                            : is_no_higher.no,
                       expr_one());
        if (kind == STEP_RISES)
            value_add_case(solver, &condition, is_ranked.no, expr_one());
    }
    return condition;
}

/* The mean sum, over the steps of one kind, of a value in the state that they lead to. */
static Value after_steps(const Process *self, StepKind kind, Value later)
{
    const Chain *chain = self->chain;
    Value sum = {0};
    for (size_t i = 0; i < chain->step_count && !sum.why; i++) {
        const Value taken = value_given(self->solver, step_is(self, i, kind),
                                        chain->advance(chain->context, i, later));
        sum = condition_or(self->solver, sum, chain->lift(chain->context, i, taken));
    }
    return value_collected(self->solver, sum);
}

static Value as_hazards(const Process *self, Value condition)
{
    Value hazards = {.why = condition.why};
    for (const Case *at = condition.cases; at; at = at->next)
        value_add_hazard(self->solver, &hazards, at->where,
                         (Danger){HAZARD_UNSOLVED, 0, MUST_SHRINK});
    return hazards;
}

static bool has_unsolved(Value value)
{
    for (const Hazard *at = value.hazards; at; at = at->next)
        if (at->danger.kind == HAZARD_UNSOLVED)
            return true;
    return value.why != NULL;
}

/* The states from which a step may raise the rank. */
static Value rises(const Process *self)
{
    Value hazards = {0};
    for (size_t i = 0; i < self->chain->step_count; i++)
        hazards = condition_or(self->solver, hazards,
                               self->chain->lift(self->chain->context, i,
                                                 as_hazards(self, step_is(self, i, STEP_RISES))));
    return hazards;
}

/* ---- The rank ---- */

typedef struct {
    const Expr *items[MOST_RANKS];
    size_t count;
} Ranks;

static void add_rank(Ranks *ranks, const Expr *rank)
{
    for (size_t i = 0; i < ranks->count; i++)
        if (expr_equal(ranks->items[i], rank))
            return;
    if (ranks->count < MOST_RANKS)
        ranks->items[ranks->count++] = rank;
}

/* The guards of the steps, and the sum of those that guard one step. */
static Ranks candidate_ranks(const Process *self)
{
    Ranks ranks = {0};
    for (const Case *at = self->steps.cases; at; at = at->next) {
        const Constraints guards = region_constraints(at->where);
        const Expr *sum = expr_zero();
        for (size_t i = 0; i < guards.count; i++) {
            if (!states_in(self, known(self, guards.items[i]->expr)).count)
                continue;
            add_rank(&ranks, guards.items[i]->expr);
            sum = expr_add(self->algebra, sum, guards.items[i]->expr);
        }
        if (!expr_is_number(sum))
            add_rank(&ranks, sum);
    }
    return ranks;
}

/* Best is one that never rises. One that falls somewhere may do, if the run stays there. */
static void choose_rank(Process *self)
{
    const Ranks ranks = candidate_ranks(self);
    const Expr *fallback = NULL;
    for (size_t i = 0; i < ranks.count; i++) {
        self->rank = ranks.items[i];
        if (!has_unsolved(rises(self)))
            return;
        if (!fallback && after_steps(self, STEP_FALLS, known(self, expr_one())).cases)
            fallback = self->rank;
    }
    self->rank = fallback ? fallback : expr_zero();
}

/* ---- Steps that lead back to their own state ---- */

static void add_new(PlaceholderList *list, PlaceholderList more)
{
    for (size_t i = 0; i < more.count; i++) {
        size_t place = 0;
        while (place < list->count && list->items[place] != more.items[i])
            place++;
        if (place == list->count && place < MOST_PLACEHOLDERS)
            list->items[list->count++] = more.items[i];
    }
}

static bool may_change_while_staying(const Process *self, size_t step, const Expr *state)
{
    const Chain *chain = self->chain;
    const Value change = value_subtract(
        self->solver, chain->advance(chain->context, step, known(self, state)), known(self, state));
    const Value both = value_given(self->solver, step_is(self, step, STEP_STAYS),
                                   value_test(self->solver, change, false));
    return has_unsolved(chain->lift(chain->context, step, as_hazards(self, both)));
}

/* Whether a step that keeps the rank keeps all else that the total depends on. */
static bool staying_changes_nothing(const Process *self)
{
    const Chain *chain = self->chain;
    PlaceholderList states = states_in(self, self->amount);
    add_new(&states, states_in(self, self->steps));
    add_new(&states, states_in(self, after_steps(self, STEP_STAYS, known(self, expr_one()))));
    for (size_t i = 0; i < states.count; i++) {
        const Expr *state = states.items[i]->symbol;
        for (size_t step = 0; step < chain->step_count; step++)
            if (may_change_while_staying(self, step, state))
                return false;
        const Value next = after_steps(self, STEP_FALLS, known(self, state));
        if (next.why)
            return false;
        add_new(&states, states_in(self, next));
    }
    return true;
}

/* A probability in the user's symbols is a condition of its own; here it need only be below 1. */
static bool is_positive(const Process *self, Region where, const Expr *expr)
{
    Algebra *algebra = self->algebra;
    if (!expr_varies(self->chain->table, expr))
        return expr_sign(algebra, expr) >= SIGN_POSITIVE;
    const Expr *above = expr_primitive(algebra, expr_numerator(expr)),
               *below = expr_denominator(expr);
    const ExprList symbols = expr_symbols(algebra, expr);
    for (size_t i = 0; i < symbols.count; i++)
        if (!scalar_is_integer(domains_type(&self->solver->domains, symbols.items[i])))
            return false;
    return region_implies(self->solver, where, expr_sub(algebra, above, expr_one())) &&
           region_implies(self->solver, where, expr_sub(algebra, below, expr_one()));
}

static Value count_repetitions(const Process *self)
{
    const Value stays = after_steps(self, STEP_STAYS, known(self, expr_one()));
    if (stays.cases && !staying_changes_nothing(self))
        return (Value){.why = "no size falls at each of its steps, so its mean is not known"};
    const Value all = added_up(self->solver, cases_of(stays));
    Value repetitions = {.why = all.why};
    for (const Case *at = all.cases; at; at = at->next) {
        const Expr *leaves = expr_sub(self->algebra, expr_one(), at->expr);
        if (is_positive(self, at->where, leaves))
            value_add_case(self->solver, &repetitions, at->where,
                           expr_div(self->algebra, expr_one(), leaves));
        else
            value_add_hazard(self->solver, &repetitions, at->where,
                             (Danger){HAZARD_UNSOLVED, 0, MUST_SHRINK});
    }
    return repetitions;
}

/* ---- Hazards ---- */

static bool is_covered(Solver *solver, Region where, const Hazard *hazards)
{
    for (const Hazard *at = hazards; at; at = at->next) {
        const Constraint *missed = at->where.last;
        while (missed && region_implies(solver, where, missed->expr))
            missed = missed->before;
        if (!missed && !danger_is_remote(at->danger))
            return true;
    }
    return false;
}

/* Whether only a state that is in some hazard leads into this one. */
static bool is_never_entered(const Process *self, Hazard hazard, const Hazard *all)
{
    hazard.next = NULL;
    for (StepKind kind = STEP_FALLS; kind <= STEP_STAYS; kind++) {
        const Value before = after_steps(self, kind, (Value){.hazards = &hazard});
        for (const Hazard *at = before.hazards; at; at = at->next)
            if (!danger_is_remote(at->danger) && !is_covered(self->solver, at->where, all))
                return false;
        if (before.why)
            return false;
    }
    return true;
}

static void add_for_any_state(const Process *self, Value *result, Hazard hazard)
{
    const PlaceholderList states = states_of_region(self, hazard.where);
    Value projected = {0};
    if (states.count)
        project_out(self->solver, &projected, hazard, states.items[0]->symbol);
    else
        value_add_hazard(self->solver, result, hazard.where, hazard.danger);
    result->why = result->why ? result->why : projected.why;
    for (const Hazard *at = projected.hazards; at && budget_spend(&self->solver->budget, 1);
         at = at->next)
        add_for_any_state(self, result, *at);
}

/* Where the first state must not lie, if no later one is to meet a hazard. */
static Value hazards_at_the_start(const Process *self, Value met)
{
    Value first = {.why = met.why};
    for (const Hazard *at = met.hazards; at && !first.why; at = at->next) {
        if (danger_is_remote(at->danger) || is_never_entered(self, *at, met.hazards))
            value_add_hazard(self->solver, &first, at->where, at->danger);
        else
            add_for_any_state(self, &first, *at);
    }
    return first;
}

/* ---- The total ---- */

static Value right_side(void *context, size_t function, const Expr *const *unknowns)
{
    const Process *self = context;
    const Value later = after_steps(self, STEP_FALLS, known(self, unknowns[function]));
    const Value once = condition_or(self->solver, cases_of(self->amount), cases_of(later));
    return value_multiply(self->solver, once, cases_of(self->repetitions));
}

/* Marks the piece for a large rank as the usual one. */
static Value preferring_large(const Process *self, Value total)
{
    enum { LARGE = 1000 };
    Solver *solver = self->solver;
    const Region large =
        region_and(solver, (Region){0},
                   expr_sub(self->algebra, self->rank, expr_integer(self->algebra, LARGE)));
    Value marked = {.hazards = total.hazards, .why = total.why};
    for (const Case *at = total.cases; at; at = at->next) {
        const Constraints all = region_constraints(at->where);
        Region where = {0};
        for (size_t i = 0; i < all.count; i++)
            where = region_extended(solver, where, all.items[i]->expr,
                                    region_implies(solver, large, all.items[i]->expr));
        if (!expr_is_zero(at->expr))
            value_add_case(solver, &marked, where, at->expr);
    }
    return marked;
}

static Value solved(Process *self)
{
    const Value falls = after_steps(self, STEP_FALLS, known(self, expr_one()));
    if (falls.why || !falls.cases)
        return falls.why ? falls
                         : value_multiply(self->solver, cases_of(self->amount),
                                          cases_of(self->repetitions));
    const RecurrenceSystem system = {
        .count = 1, .names = &self->chain->name, .right_side = right_side, .context = self};
    Value total = {0};
    const char *why = recurrences_solve(self->chain->table, &system, &total);
    return why ? (Value){.why = why} : preferring_large(self, total);
}

Value chain_total(const Chain *chain, Value amount)
{
    Solver *solver = chain->table->solver;
    Process self = {.chain = chain,
                    .solver = solver,
                    .algebra = solver->algebra,
                    .amount = amount,
                    .rank = expr_zero()};
    self.steps = after_steps(&self, STEP_STAYS, known(&self, expr_one()));
    if (amount.why || self.steps.why)
        return amount.why ? amount : self.steps;
    choose_rank(&self);
    self.repetitions = count_repetitions(&self);
    Value met = {0};
    const Value parts[] = {amount, self.steps, self.repetitions, rises(&self)};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        value_inherit(solver, &met, parts[i], (Region){0});
    const PlaceholderList states = states_in(&self, amount);
    for (size_t i = 0; i < states.count; i++)
        value_inherit(solver, &met,
                      after_steps(&self, STEP_FALLS, known(&self, states.items[i]->symbol)),
                      (Region){0});
    const Value first = hazards_at_the_start(&self, met);
    return first.why || !amount.cases ? first : condition_or(solver, first, solved(&self));
}
