#include "prover/hazards.h"

#include "prover/arithmetic.h"
#include "prover/ranges.h"
#include "symbolic/collect.h"

#include <string.h>

typedef struct {
    Settler *settler;
    Solver *solver;
    Interpreter *interpreter;
    Equation *equation;
    Danger danger;
    const char *why;
    HazardHandler handler;
} Exclusion;

/* The routines that a hazard has been carried out of. */
typedef struct Trail {
    const RoutineGraph *routine;
    const struct Trail *callee;
} Trail;

static void exclude(Exclusion *self, Region where, const Block *block, const Trail *trail);

static void fail(Exclusion *self, const char *how)
{
    if (!self->why)
        self->why = arena_printf(self->solver->arena, "%s, %s", self->danger.reason, how);
}

/* Whether the symbols' own types leave the region any point. */
static bool is_within_types(Solver *solver, Region where)
{
    Algebra *algebra = solver->algebra;
    Region typed = where;
    for (const Constraint *at = where.last; at && !typed.is_empty; at = at->before) {
        if (domains_interval(&solver->domains, at->expr).high < 0)
            return false;
        const ExprList symbols =
            where.last->before ? expr_symbols(algebra, at->expr) : (ExprList){0};
        for (size_t i = 0;
             i < symbols.count && region_constraints(typed).count + 2 < MOST_CONSTRAINTS; i++) {
            const ScalarType type = domains_type(&solver->domains, symbols.items[i]);
            if (!type.bits)
                continue;
            typed = region_and(solver, typed,
                               expr_sub(algebra, symbols.items[i], type_least(algebra, type)));
            typed = region_and(solver, typed,
                               expr_sub(algebra, type_greatest(algebra, type), symbols.items[i]));
        }
    }
    return !typed.is_empty;
}

/* ---- A region of the user's symbols ---- */

/* The last constraint that the sample breaks, else the last that has no value there; NULL if it
 * lies in the region. */
static const Constraint *broken_at_sample(Sample *sample, Region where, bool *is_guess)
{
    const Constraint *without_value = NULL;
    for (const Constraint *at = where.last; at; at = at->before) {
        const ExprSign sign = sample_sign(sample, at->expr, is_guess);
        if (sign == SIGN_NEGATIVE)
            return at;
        if (sign == SIGN_UNKNOWN && !without_value)
            without_value = at;
    }
    return without_value;
}

static bool is_as_strong(const Condition *known, const Condition *need)
{
    bool covers = known->relation == need->relation && expr_equal(known->expr, need->expr) &&
                  (!known->is_obvious || need->is_obvious) &&
                  (!known->unless.count || known->unless.count == need->unless.count);
    for (size_t i = 0; covers && i < known->unless.count; i++)
        covers = expr_equal(known->unless.items[i], need->unless.items[i]);
    return covers;
}

static void add_need(const Exclusion *self, Condition need)
{
    ConditionList *needs = &self->equation->needs;
    for (size_t i = 0; i < needs->count; i++)
        if (is_as_strong(&needs->items[i], &need))
            return;
    need.span = self->equation->span;
    VECTOR_PUSH(self->solver->arena, *needs, need);
}

static bool can_be_avoided(Solver *solver, Region where)
{
    return is_within_types(
        solver, region_and(solver, (Region){0}, negation(solver->algebra, where.last->expr)));
}

/* With a value that its own type cannot hold, the user asks about integers that do not overflow. */
static void record(Exclusion *self, Region where)
{
    Solver *solver = self->solver;
    Symbols *symbols = self->interpreter->symbols;
    const bool overflows = self->danger.kind == HAZARD_OVERFLOW;
    bool is_guess = false;
    if (!is_within_types(solver, where))
        return;
    const Constraint *broken = broken_at_sample(&symbols->sample, where, &is_guess);
    const bool is_met =
        !broken && (!is_guess || self->danger.kind == HAZARD_UNSOLVED ||
                    self->danger.distance == DISTANCE_ZERO || (!overflows && where.last->before) ||
                    !can_be_avoided(solver, where));
    if (is_met && !(where.last && overflows && symbols_has_value_out_of_type(symbols))) {
        fail(self, !where.last ? "but that fails"
                   : is_guess  ? "and that cannot be shown"
                               : "but that fails with these values");
        return;
    }
    /* A root or a logarithm that has no value shows that the sample lies outside. */
    if (broken && !is_guess && danger_is_remote(self->danger) &&
        sample_sign(&symbols->sample, broken->expr, &is_guess) == SIGN_UNKNOWN)
        return;
    const Constraint *main = broken ? broken : where.last;
    const size_t count = region_constraints(where).count;
    Condition need = {.expr = negation(solver->algebra, main->expr),
                      .reason = self->danger.reason,
                      .is_obvious = broken && danger_is_remote(self->danger),
                      .is_about_overflow = overflows,
                      .unless = {ARENA_ARRAY(solver->arena, const Expr *, count), 0}};
    for (const Constraint *at = where.last; at; at = at->before)
        if (at != main)
            need.unless.items[need.unless.count++] = negation(solver->algebra, at->expr);
    add_need(self, need);
}

/* ---- Outwards ---- */

static bool has_data(const Exclusion *self, const Expr *expr, const Block *block,
                     bool counts_entries)
{
    const PlaceholderList used = placeholders_in(&self->interpreter->placeholders,
                                                 (Value){.cases = &(Case){.expr = expr}}, false);
    for (size_t i = 0; i < used.count; i++)
        if (counts_entries || is_data_at(self->settler, used.items[i], block))
            return true;
    return false;
}

static Region without_data(const Exclusion *self, Region where, const Block *block,
                           bool counts_entries)
{
    const Constraints all = region_constraints(where);
    Region kept = {0};
    size_t dropped = 0;
    for (size_t i = 0; i < all.count; i++)
        dropped += has_data(self, all.items[i]->expr, block, counts_entries);
    for (size_t i = 0; dropped && i < all.count; i++)
        if (!has_data(self, all.items[i]->expr, block, counts_entries))
            kept = region_and(self->solver, kept, all.items[i]->expr);
    return dropped ? kept : where;
}

/* A value says nothing in its own hazards, so the one that is carried may be met anywhere in them.
 * Those that are no gap in our methods count only if the sample lies in them; but a loop may seem
 * not to end only because of such a gap. */
static const Case *with_gaps(const Exclusion *self, Value value)
{
    Sample *sample = &self->interpreter->symbols->sample;
    Value widened = {.cases = value.cases};
    for (const Hazard *at = value.hazards; at; at = at->next)
        if (at->danger.kind == HAZARD_UNSOLVED ||
                    (at->danger.kind == HAZARD_NO_RESULT && self->danger.kind == HAZARD_UNSOLVED)
                ? !danger_is_remote(self->danger)
                : !region_varies(&self->interpreter->placeholders, at->where) &&
                      !broken_at_sample(sample, at->where, &(bool){false}))
            value_add_case(self->solver, &widened, at->where, NULL);
    return widened.cases;
}

static bool is_linear_in(Region where, const Expr *pass)
{
    for (const Constraint *at = where.last; at; at = at->before)
        if (expr_degree(at->expr, pass) < 0 || expr_degree(at->expr, pass) > 1)
            return false;
    return true;
}

/* Whether a few passes are enough to meet it, as when a bit is shifted out of a word. */
static bool is_met_early(Solver *solver, Region where, const Expr *pass)
{
    enum { FEW_PASSES = 1 << 16 };
    Algebra *algebra = solver->algebra;
    for (const Constraint *at = where.last; at; at = at->before) {
        const Expr *first = expr_substitute(algebra, at->expr, pass, expr_zero());
        const Expr *later =
            expr_substitute(algebra, at->expr, pass, expr_integer(algebra, FEW_PASSES));
        const Expr *gain = expr_sub(algebra, later, first);
        const bool may_rise = !expr_is_number(gain) || expr_sign(algebra, gain) == SIGN_POSITIVE;
        if (may_rise && (!expr_is_number(later) || expr_sign(algebra, later) == SIGN_NEGATIVE))
            return false;
    }
    return true;
}

/* A loop that data ends is taken to end before its steps add up to the limit of a wide type. */
static void leave_loop(Exclusion *self, Region where, const Loop *loop, const Trail *trail)
{
    Solver *solver = self->solver;
    const Block *outside = ssa_node(self->interpreter->ssa, loop->header)->dominator;
    const Expr *pass = pass_symbol(&self->interpreter->placeholders, loop);
    Value count = region_depends_on(where, pass) ? trip_count(self->settler->forms, loop)
                                                 : (Value){.why = NOT_FOLLOWED};
    count = settle(self->settler, count, outside);
    Value projected = {0};
    if (count.why && danger_is_remote(self->danger) && region_depends_on(where, pass) &&
        is_linear_in(where, pass) && !is_met_early(solver, where, pass))
        return;
    if (count.why)
        range_project(solver, &projected, &(Hazard){where, self->danger, NULL}, pass, NULL);
    for (const Case *at = with_gaps(self, count); at; at = at->next)
        range_project(solver, &projected,
                      &(Hazard){region_meet(solver, at->where, where), self->danger, NULL}, pass,
                      at->expr);
    self->why = self->why ? self->why : projected.why;
    for (const Hazard *at = projected.hazards; at; at = at->next)
        exclude(self, at->where, outside, trail);
}

static void leave_routine(Exclusion *self, Region where, const RoutineGraph *routine,
                          const Trail *trail)
{
    if (self->handler.takes &&
        self->handler.takes(self->handler.context, routine, (Hazard){where, self->danger, NULL}))
        return;
    bool is_recursive = routine == self->interpreter->symbols->graph->entry;
    for (const Trail *at = trail; at; at = at->callee)
        is_recursive |= at->routine == routine;
    const bool varies = region_varies(&self->interpreter->placeholders, where);
    if (is_recursive || (!varies && routine->callers.count != 1)) {
        if (!varies || !danger_is_remote(self->danger))
            record(self, is_within_types(self->solver, where)
                             ? without_data(self, where, routine->entry, true)
                             : where);
        return;
    }
    for (size_t i = 0; i < routine->callers.count && !self->why; i++) {
        const CallSite *site = routine->callers.items[i];
        if (!may_run(self->settler->forms->paths, site->block))
            continue;
        const Value passed = value_at_call(
            self->interpreter, (Value){.cases = &(Case){where, expr_one(), NULL}}, site);
        if (passed.why && !danger_spares_data(self->danger))
            exclude(self, without_data(self, where, routine->entry, true), site->block,
                    &(Trail){routine, trail});
        for (const Case *at = with_gaps(self, passed); at; at = at->next)
            exclude(self, at->where, site->block, &(Trail){routine, trail});
    }
}

/* Once a counter has wrapped, its formula no longer says which way a test of it goes. */
static const Case *ways_through(const Exclusion *self, Value tests)
{
    Value ways = {.cases = with_gaps(self, tests)};
    for (const Hazard *at = tests.hazards; at; at = at->next)
        if (at->danger.kind == HAZARD_OVERFLOW && self->danger.kind == HAZARD_OVERFLOW &&
            (strcmp(at->danger.reason, self->danger.reason) == 0 ||
             (!danger_is_remote(at->danger) && !danger_is_remote(self->danger))) &&
            region_varies(&self->interpreter->placeholders, at->where))
            value_add_case(self->solver, &ways, at->where, NULL);
    return ways.cases;
}

/* Keeps the part of a settled region that the tests on the way to its block allow. */
static void pass_tests(Exclusion *self, Region where, const Block *block, const Trail *trail)
{
    Solver *solver = self->solver;
    const Loop *loop = ssa_loop_of(self->interpreter->ssa, block);
    Value tests = path_condition_at_most(self->settler->forms->paths,
                                         loop && loop->preheader ? loop->header
                                         : loop                  ? block
                                                                 : block->owner->entry,
                                         block);
    tests.hazards = NULL;
    tests = settle(self->settler, tests, block);
    tests = tests.why ? value_known(solver, expr_one()) : tests;
    const Case *ways = ways_through(self, tests);
    const Danger danger = self->danger;
    if (without_data(self, where, block, false).last != where.last)
        self->danger = (Danger){HAZARD_UNSOLVED, DISTANCE_NEAR, danger.reason};
    for (const Case *at = ways; at && !self->why; at = at->next) {
        Region both = region_meet(solver, at->where, where);
        const Region kept = without_data(self, both, block, false);
        if (both.is_empty || (kept.last != both.last && !is_within_types(solver, both)))
            continue;
        if (loop)
            leave_loop(self, kept, loop, trail);
        else
            leave_routine(self, kept, block->owner, trail);
    }
    self->danger = danger;
}

static void carry_outwards(Exclusion *self, Region where, const Block *block, const Trail *trail)
{
    Solver *solver = self->solver;
    if (!budget_enter(&solver->budget)) {
        self->why = TOO_MUCH_WORK;
        return;
    }
    const Value settled =
        settle(self->settler, (Value){.cases = &(Case){where, expr_one(), NULL}}, block);
    self->why = settled.why;
    for (const Case *at = with_gaps(self, settled); at; at = at->next) {
        const bool is_remote = danger_is_remote(self->danger);
        const bool is_fixed = !region_varies(&self->interpreter->placeholders, at->where);
        if (danger_spares_data(self->danger) &&
            without_data(self, at->where, block, false).last != at->where.last)
            continue;
        if (is_fixed && is_remote &&
            broken_at_sample(&self->interpreter->symbols->sample, at->where, &(bool){false}))
            record(self, at->where);
        else if (is_within_types(solver, at->where)) {
            /* Once the values are known to meet it, no data on the way makes it unlikely. */
            const Distance distance = self->danger.distance;
            self->danger.distance = is_fixed && is_remote ? DISTANCE_NEAR : distance;
            pass_tests(self, at->where, block, trail);
            self->danger.distance = distance;
        }
    }
    budget_leave(&solver->budget);
}

/* What it takes to exclude one hazard, outside any recursion. All the counts in a loop meet the
 * same ones. */
typedef struct {
    Region where;
    const Block *block;
    ConditionList needs;
    const char *why;
} Finding;

static const Finding *finding_for(const Exclusion *self, Region where, const Block *block)
{
    Solver *solver = self->solver;
    const Danger danger = self->danger;
    const uint64_t key = hash_mix(region_hash(where) ^ (uintptr_t)danger.reason) +
                         key_of_pair(block->id, (uint32_t)danger.kind << 8 | danger.distance);
    const Finding *known = keymap_get(&self->settler->exclusions, key);
    if (known && known->block == block && region_equal(known->where, where))
        return known;
    Equation apart = {.span = self->equation->span};
    Exclusion alone = *self;
    alone.equation = &apart;
    carry_outwards(&alone, where, block, NULL);
    known =
        arena_copy(solver->arena, &(Finding){where, block, apart.needs, alone.why}, sizeof *known);
    if (!alone.why && budget_spend(&solver->budget, 0))
        keymap_put(solver->arena, &self->settler->exclusions, key, known);
    return known;
}

static void exclude(Exclusion *self, Region where, const Block *block, const Trail *trail)
{
    if (self->why || where.is_empty || !may_run(self->settler->forms->paths, block))
        return;
    if (trail || !ssa_is_entered_once(self->interpreter->ssa, block->owner)) {
        carry_outwards(self, where, block, trail);
        return;
    }
    const Finding *finding = finding_for(self, where, block);
    self->why = finding->why;
    for (size_t i = 0; i < finding->needs.count; i++)
        add_need(self, finding->needs.items[i]);
}

const char *exclude_hazards(Settler *settler, Equation *equation, const Hazard *hazards,
                            const Block *block)
{
    return exclude_hazards_with((HazardHandler){0}, settler, equation, hazards, block);
}

const char *exclude_hazards_with(HazardHandler handler, Settler *settler, Equation *equation,
                                 const Hazard *hazards, const Block *block)
{
    Exclusion self = {settler, settler->forms->solver, settler->forms->interpreter, equation,
                      .handler = handler};
    const Naming naming = settler->naming;
    settler->naming = NAMING_INPUT;
    for (; hazards; hazards = hazards->next) {
        self.danger = hazards->danger;
        exclude(&self, hazards->where, block, NULL);
    }
    settler->naming = naming;
    return self.why ? self.why : budget_spend(&self.solver->budget, 0) ? NULL : TOO_MUCH_WORK;
}
