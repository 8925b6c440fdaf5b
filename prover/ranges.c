#include "prover/ranges.h"

#include "prover/constants.h"
#include "prover/estimates.h"
#include "prover/extension.h"
#include "prover/first_passes.h"
#include "prover/floors.h"
#include "prover/normal_form.h"
#include "prover/remainders.h"
#include "symbolic/collect.h"

enum { LONGEST_PERIOD = 1024 };

typedef enum { GOAL_SUM, GOAL_FIRST, GOAL_ANY } Goal;

/* Passes from first to last, within a region that is free of the pass. */
typedef struct {
    Region where;
    const Expr *first, *last; /* `last` is NULL if there is no end */
    const Expr *amount; /* to sum; or for the first pass, what that pass was before any change of
                           variable */
} Slice;

typedef struct {
    Solver *solver;
    Algebra *algebra;
    Goal goal;
    const Expr *pass;
    Constraints constraints;
    Value *result;
    SeriesConditions *conditions;
    const Expr *never, *earlier; /* for the first pass: no pass at all, and the best one so far */
    Danger danger;
} Cutting;

static void cut(Cutting *self, Slice slice, size_t next);
static void cut_constraint(Cutting *self, Slice slice, const Expr *constraint, size_t next);

static const Expr *at_pass(const Cutting *self, const Expr *expr, const Expr *pass)
{
    return tidy_substitute(&self->solver->domains, expr, self->pass, pass);
}

/* Where the slice has at least one pass. */
static Region occupied(const Cutting *self, Slice slice)
{
    return slice.last ? region_and(self->solver, slice.where,
                                   expr_sub(self->algebra, slice.last, slice.first))
                      : slice.where;
}

/* ---- A slice that all constraints have cut ---- */

static void add_first(Cutting *self, Slice slice)
{
    Solver *solver = self->solver;
    const Expr *first = at_pass(self, slice.amount, slice.first);
    const Split has_one =
        slice.last
            ? region_split(solver, slice.where, expr_sub(self->algebra, slice.last, slice.first))
            : (Split){slice.where, NOWHERE_REGION};
    const Split is_later =
        self->earlier == self->never
            ? (Split){NOWHERE_REGION, has_one.yes}
            : region_split(solver, has_one.yes, expr_sub(self->algebra, first, self->earlier));
    value_add_case(solver, self->result, has_one.no, self->earlier);
    value_add_case(solver, self->result, is_later.yes, self->earlier);
    value_add_case(solver, self->result, is_later.no, first);
}

static void finish(Cutting *self, Slice slice)
{
    if (self->goal == GOAL_SUM)
        series_add(self->solver, self->result, slice.where,
                   (Series){slice.amount, self->pass, slice.first, slice.last}, self->conditions);
    else if (self->goal == GOAL_FIRST)
        add_first(self, slice);
    else
        value_add_hazard(self->solver, self->result, occupied(self, slice), self->danger);
}

/* ---- One constraint ---- */

static Slice within(Slice slice, Region where)
{
    slice.where = where;
    return slice;
}

/* `last` may be NULL. */
static void cut_up_to(Cutting *self, Slice slice, const Expr *last, size_t next)
{
    const Split spares = !last        ? (Split){slice.where, NOWHERE_REGION}
                         : slice.last ? region_split(self->solver, slice.where,
                                                     expr_sub(self->algebra, last, slice.last))
                                      : (Split){NOWHERE_REGION, slice.where};
    cut(self, within(slice, spares.yes), next);
    slice.last = last;
    cut(self, within(slice, spares.no), next);
}

/* Where a bound meets the end of the slice, the formula of either side would do. */
static void cut_from(Cutting *self, Slice slice, const Bound *bound, size_t next)
{
    const Expr *gain = expr_sub(self->algebra, bound->pass, slice.first);
    Split cuts = self->goal == GOAL_FIRST
                     ? region_split_range(self->solver, bound->where, gain)
                     : region_split(self->solver, bound->where, expr_neg(self->algebra, gain));
    cuts = self->goal == GOAL_FIRST ? cuts : (Split){cuts.no, cuts.yes};
    cut_up_to(self, within(slice, cuts.no), bound->last, next);
    slice.first = bound->pass;
    cut_up_to(self, within(slice, cuts.yes), bound->last, next);
}

/* It holds at some pass only where a Bernstein coefficient is not negative. */
static void project_polynomial(Cutting *self, Slice slice, const Expr *constraint, ExprList corners,
                               size_t next)
{
    const int direction = direction_of(self->solver, slice.where, constraint, self->pass);
    for (size_t i = 0; i < corners.count; i++)
        if (!direction || i == (direction > 0 ? corners.count - 1 : 0))
            cut(self, within(slice, region_and(self->solver, slice.where, corners.items[i])), next);
}

/* The best first pass so far stands where the slice has no pass before it. */
static void add_unsolved(Cutting *self, Slice slice)
{
    Solver *solver = self->solver;
    Algebra *algebra = self->algebra;
    Split matters =
        slice.last ? region_split(solver, slice.where, expr_sub(algebra, slice.last, slice.first))
                   : (Split){slice.where, NOWHERE_REGION};
    if (self->goal == GOAL_FIRST)
        value_add_case(solver, self->result, matters.no, self->earlier);
    if (self->goal == GOAL_FIRST && self->earlier != self->never) {
        const Expr *first = at_pass(self, slice.amount, slice.first);
        matters = region_split(solver, matters.yes,
                               less_one(algebra, expr_sub(algebra, self->earlier, first)));
        value_add_case(solver, self->result, matters.no, self->earlier);
    }
    value_add_hazard(
        solver, self->result, matters.yes,
        (Danger){HAZARD_UNSOLVED, 0, "its test must be one that we can solve for the pass"});
}

/* Digits do not stay 0, so no other constraint may move the first pass. */
static bool find_first_by_counting(Cutting *self, Slice slice, const Expr *constraint, size_t next)
{
    Solver *solver = self->solver;
    const Bound *bounds = invert_by_counting(solver, slice.where, constraint, self->pass);
    for (const Bound *at = bounds; at; at = at->next) {
        if (at->kind == BOUND_FROM)
            cut_from(self, slice, at, next);
        else if (at->kind == BOUND_ALWAYS)
            cut(self, within(slice, at->where), next);
        else
            add_unsolved(self, within(slice, at->where));
    }
    const bool is_last = next == self->constraints.count && expr_is_zero(slice.first);
    const Expr *number = NULL,
               *zeros = !bounds && is_last ? trailing_zeros(solver, constraint, self->pass, &number)
                                           : NULL;
    if (!zeros)
        return bounds != NULL;
    const Split has_digits =
        region_split_range(solver, slice.where, less_one(self->algebra, number));
    add_unsolved(self, within(slice, has_digits.no));
    slice.first = zeros;
    cut(self, within(slice, has_digits.yes), next);
    return true;
}

/* The constraints that are left may have had a value only where the factor is 1. */
static void cut_where_a_factor_may_be_zero(Cutting self, Slice slice, size_t next)
{
    for (size_t i = next; i < self.constraints.count; i++) {
        Constraint own = *self.constraints.items[i];
        own.expr = extended(self.solver, slice.where, own.expr);
        if (own.expr)
            self.constraints.items[i] = arena_copy(self.solver->arena, &own, sizeof own);
    }
    cut(&self, slice, next);
}

/* In a sum, what cannot be solved becomes a factor of 1 or 0. A hazard is taken to be met wherever
 * the other constraints hold, unless it is the overflow of a wide type. */
static void cut_unsolved(Cutting *self, Slice slice, const Expr *constraint, size_t next)
{
    const Expr *amount = self->goal == GOAL_SUM && self->conditions
                             ? extended(self->solver, slice.where, slice.amount)
                             : NULL;
    if (amount) {
        const Expr *test = extended(self->solver, slice.where, constraint);
        slice.amount = expr_mul(self->algebra, amount,
                                exact_operation(&self->solver->domains, OP_AT_MOST, expr_zero(),
                                                test ? test : constraint));
        self->result->marks |= MARK_ADVANCED;
        cut_where_a_factor_may_be_zero(*self, slice, next);
        return;
    } else if (self->goal == GOAL_ANY) {
        const Expr *relaxed =
            without_floors_at_least(self->solver, slice.where, constraint, self->pass);
        if (relaxed != constraint)
            cut_constraint(self, slice, relaxed, next);
        if (relaxed != constraint || danger_is_remote(self->danger))
            return;
    } else {
        if (self->goal != GOAL_FIRST || !find_first_by_counting(self, slice, constraint, next))
            add_unsolved(self, slice);
        return;
    }
    cut(self, slice, next);
}

static void cut_by_bounds(Cutting *self, Slice slice, const Expr *constraint, size_t next)
{
    const long degree = expr_degree(constraint, self->pass);
    self->result->marks |= degree < 0 || degree > 1 ? MARK_ADVANCED : 0;
    for (const Bound *bound = invert(self->solver, slice.where, constraint, self->pass); bound;
         bound = bound->next) {
        slice.where = bound->where;
        if (bound->kind == BOUND_FROM || bound->kind == BOUND_BETWEEN)
            cut_from(self, slice, bound, next);
        else if (bound->kind == BOUND_UP_TO)
            cut_up_to(self, slice, bound->pass, next);
        else if (bound->kind == BOUND_ALWAYS)
            cut(self, slice, next);
        else if (bound->kind == BOUND_UNSOLVED)
            cut_unsolved(self, slice, constraint, next);
        else if (self->goal == GOAL_FIRST)
            value_add_case(self->solver, self->result, slice.where, self->earlier);
    }
}

/* Where no Bernstein coefficient is negative, the polynomial holds at every pass. */
static void sum_polynomial(Cutting *self, Slice slice, const Expr *constraint, ExprList corners,
                           size_t next)
{
    const Region inside = occupied(self, slice);
    const int direction = direction_of(self->solver, inside, constraint, self->pass);
    for (size_t i = 0; i < corners.count; i++) {
        if ((direction && i != (direction > 0 ? 0 : corners.count - 1)) ||
            region_implies(self->solver, inside, corners.items[i]))
            continue;
        const Split holds = region_split(self->solver, slice.where, corners.items[i]);
        const unsigned marks = self->result->marks;
        if (direction)
            cut_by_bounds(self, within(slice, holds.no), constraint, next);
        else if (!holds.no.is_empty)
            cut_unsolved(self, within(slice, holds.no), constraint, next);
        self->result->marks = marks;
        slice.where = holds.yes;
    }
    cut(self, slice, next);
}

/* A line whose slope is no number is best tested at its higher end, which needs no division. */
static void cut_constraint(Cutting *self, Slice slice, const Expr *constraint, size_t next)
{
    constraint = normal_form(self->solver, slice.where, constraint, self->pass);
    ExprList line = {0};
    const bool has_steep_end = self->goal == GOAL_ANY && slice.last &&
                               expr_coefficients(self->algebra, constraint, self->pass, &line) &&
                               line.count == 2 && !expr_is_number(line.items[1]) &&
                               next == self->constraints.count &&
                               region_implies(self->solver, slice.where, line.items[1]);
    const ExprList corners =
        self->goal == GOAL_FIRST
            ? (ExprList){0}
            : bernstein(self->solver, constraint, self->pass, slice.first, slice.last);
    if (has_steep_end)
        cut(self,
            within(slice,
                   region_and(self->solver, slice.where, at_pass(self, constraint, slice.last))),
            next);
    else if (!corners.count)
        cut_by_bounds(self, slice, constraint, next);
    else if (self->goal == GOAL_ANY)
        project_polynomial(self, slice, constraint, corners, next);
    else
        sum_polynomial(self, slice, constraint, corners, next);
}

/* Whether it is one less than a binary digit, or than the digit's complement. */
static bool is_a_bit(const Cutting *self, const Expr *constraint)
{
    Algebra *algebra = self->algebra;
    Remainder bit;
    return find_remainder(&self->solver->domains, constraint, self->pass, &bit) &&
           expr_equal(bit.modulus, expr_integer(algebra, 2)) &&
           (expr_equal(constraint, less_one(algebra, bit.value)) ||
            expr_equal(constraint, expr_neg(algebra, bit.value)));
}

/* A root or a quotient may have a value only because some pass meets the constraints before it. */
static Region with_a_value(Cutting *self, Slice slice, size_t next)
{
    bool has_been_cut = false;
    for (size_t i = 0; i < next; i++)
        has_been_cut |= expr_depends_on(self->constraints.items[i]->expr, self->pass);
    if (!has_been_cut || !slice.last || is_total(self->constraints.items[next]->expr))
        return slice.where;
    const Split has_one =
        region_split(self->solver, slice.where, expr_sub(self->algebra, slice.last, slice.first));
    if (self->goal == GOAL_FIRST)
        value_add_case(self->solver, self->result, has_one.no, self->earlier);
    return has_one.yes;
}

static void cut(Cutting *self, Slice slice, size_t next)
{
    Solver *solver = self->solver;
    const Constraint *own = next < self->constraints.count ? self->constraints.items[next] : NULL;
    slice.where = own ? with_a_value(self, slice, next) : slice.where;
    if (slice.where.is_empty || self->result->why || !budget_enter(&solver->budget))
        return;
    if (!own) {
        finish(self, slice);
    } else if (!expr_depends_on(own->expr, self->pass)) {
        const Split holds = own->is_range ? region_split_range(solver, slice.where, own->expr)
                                          : region_split(solver, slice.where, own->expr);
        if (self->goal == GOAL_FIRST)
            value_add_case(solver, self->result, holds.no, self->earlier);
        cut(self, within(slice, holds.yes), next + 1);
    } else if (self->goal == GOAL_SUM && self->conditions && is_a_bit(self, own->expr)) {
        slice.amount =
            expr_mul(self->algebra, slice.amount, expr_add(self->algebra, own->expr, expr_one()));
        self->result->marks |= MARK_ADVANCED;
        cut(self, slice, next + 1);
    } else {
        cut_constraint(self, slice, own->expr, next + 1);
    }
    budget_leave(&solver->budget);
}

/* ---- Remainders ---- */

static void cut_region(Cutting self, Slice slice, Region region, long pieces);

static void cut_progression(const Cutting *self, Slice slice, Region region, Progression passes,
                            long pieces)
{
    Solver *solver = self->solver;
    Algebra *algebra = self->algebra;
    const Expr *pass =
        expr_add(algebra, expr_mul(algebra, passes.stride, self->pass), passes.offset);
    region = region_substitute(solver, (Region){0}, region, self->pass, pass);
    if (region.is_empty && self->goal != GOAL_FIRST)
        return;
    slice.amount = at_pass(self, slice.amount, pass);
    if (slice.last)
        slice.last = floor_quotient(&solver->domains, expr_sub(algebra, slice.last, passes.offset),
                                    passes.stride);
    self->result->marks |= MARK_ADVANCED;
    cut_region(*self, slice, region, pieces);
}

/* The first pass is the earliest over all remainders, so each starts from the others' result. */
static void cut_remainders(const Cutting *self, Slice slice, Region region, long period,
                           long pieces)
{
    Algebra *algebra = self->algebra;
    const Case start = {slice.where, self->earlier, NULL};
    Value so_far = {.cases = &start};
    for (long remainder = 0; remainder < period && !so_far.why; remainder++) {
        const Progression passes = {expr_integer(algebra, period), expr_integer(algebra, remainder),
                                    NULL};
        Value better = {.hazards = so_far.hazards, .marks = so_far.marks};
        for (const Case *at = so_far.cases; self->goal == GOAL_FIRST && at; at = at->next) {
            Cutting part = *self;
            part.result = &better;
            part.earlier = at->expr;
            cut_progression(&part, within(slice, at->where), region, passes, pieces / period);
        }
        if (self->goal == GOAL_FIRST)
            so_far = value_finish(self->solver, better);
        else
            cut_progression(self, slice, region, passes, pieces / period);
    }
    value_inherit(self->solver, self->result, so_far, (Region){0});
    for (const Case *at = so_far.cases; self->goal == GOAL_FIRST && at; at = at->next)
        value_add_case(self->solver, self->result, at->where, at->expr);
}

/* Constraints that are free of the pass go first, since they may settle how the others cut. One
 * that may have no value stays behind those before it. */
static Constraints in_cutting_order(Region region, const Expr *pass)
{
    const Constraints all = region_constraints(region);
    int turns[MOST_CONSTRAINTS], latest = 0;
    for (size_t i = 0; i < all.count; i++) {
        const long degree = expr_degree(all.items[i]->expr, pass);
        const int own = degree == 0 ? 0 : degree == 1 ? 1 : 2;
        latest = own > latest ? own : latest;
        turns[i] = is_total(all.items[i]->expr) ? own : latest;
    }
    Constraints ordered;
    ordered.count = 0;
    for (int turn = 0; turn < 3; turn++) {
        for (size_t i = 0; i < all.count; i++)
            if (turns[i] == turn)
                ordered.items[ordered.count++] = all.items[i];
    }
    return ordered;
}

static Region with_replaced(Solver *solver, Region region, const Expr *old, const Expr *new)
{
    const Constraints all = region_constraints(region);
    Region result = {0};
    for (size_t i = 0; i < all.count; i++)
        result =
            region_extended(solver, result, all.items[i]->expr == old ? new : all.items[i]->expr,
                            all.items[i]->is_range);
    return result;
}

static void cut_region(Cutting self, Slice slice, Region region, long pieces)
{
    if (region.is_empty) {
        value_add_case(self.solver, self.result, self.goal == GOAL_FIRST ? slice.where : region,
                       self.earlier);
        return;
    }
    self.constraints = in_cutting_order(region, self.pass);
    long period = 0;
    Progression passes;
    for (size_t i = 0; i < self.constraints.count; i++) {
        const Expr *constraint = self.constraints.items[i]->expr;
        if (expr_degree(constraint, self.pass) >= 0)
            continue;
        if (pieces > 1 && self.goal == GOAL_SUM &&
            find_progression(self.solver, region, constraint, self.pass, &passes)) {
            slice.where = region_meet(self.solver, slice.where,
                                      region_without(self.solver, region, self.pass));
            cut_progression(&self, slice,
                            with_replaced(self.solver, region, constraint, passes.proviso), passes,
                            pieces / 2);
            return;
        }
        period = period ? period
                        : floor_period(self.algebra,
                                       normal_form(self.solver, region, constraint, self.pass),
                                       self.pass);
    }
    if (period > 1 && period <= pieces)
        cut_remainders(&self, slice, region, period, pieces);
    else
        cut(&self, slice, 0);
}

/* ---- The three questions ---- */

Value range_sum(Solver *solver, Case term, const Expr *pass, const Expr *last,
                SeriesConditions *conditions)
{
    Value result = {0};
    cut_region((Cutting){.solver = solver,
                         .algebra = solver->algebra,
                         .goal = GOAL_SUM,
                         .pass = pass,
                         .result = &result,
                         .conditions = conditions},
               (Slice){{0}, expr_zero(), last, term.expr}, term.where, LONGEST_PERIOD);
    return value_collected(solver, result);
}

Value range_first(Solver *solver, Value so_far, Region region, const Expr *pass, const Expr *never)
{
    Value result = {.hazards = so_far.hazards, .why = so_far.why, .marks = so_far.marks};
    for (const Case *at = so_far.cases; at; at = at->next)
        cut_region((Cutting){.solver = solver,
                             .algebra = solver->algebra,
                             .goal = GOAL_FIRST,
                             .pass = pass,
                             .result = &result,
                             .never = never,
                             .earlier = at->expr},
                   (Slice){at->where, expr_zero(), NULL, pass}, region, LONGEST_PERIOD);
    return value_finish(solver, result);
}

void range_project(Solver *solver, Value *result, const Hazard *hazard, const Expr *pass,
                   const Expr *last)
{
    const unsigned marks = result->marks;
    cut_region((Cutting){.solver = solver,
                         .algebra = solver->algebra,
                         .goal = GOAL_ANY,
                         .pass = pass,
                         .result = result,
                         .danger = hazard->danger},
               (Slice){{0}, expr_zero(), last, expr_one()}, hazard->where, LONGEST_PERIOD);
    result->marks = marks;
}
