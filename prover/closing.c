#include "prover/closing.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"
#include "prover/hazards.h"
#include "symbolic/collect.h"

#include <limits.h>
#include <stdlib.h>

enum { DEEPEST_CHOICE = 32 };

/* At the test, the variable is its placeholder plus `offset`. */
typedef struct {
    const Placeholder *placeholder;
    const Expr *offset;
} Counter;

/* The loop ends when `gap` is not negative. */
typedef struct {
    const Loop *loop;
    const Block *test;
    const Expr *gap;
    const Hazard *hazards; /* of the test */
    bool is_exact;         /* it ends only at 0 */
    Value first_gap;       /* on arrival */
    WeightedSum steps;     /* of the gap */
    KeyMap block_steps;    /* the same by block, added up */
    KeyMap longest;
    long unit; /* divides every step; 0 before the first */
    VECTOR(Counter) counters;
    bool has_inner_step_on; /* in a loop inside this one */
    bool has_step_on, has_step_back, has_narrow_counter, has_unsigned_counter;
} Closing;

static long common_divisor(long unit, const Expr *step)
{
    long other = 0;
    if (!expr_get_long(step, &other) || other <= INT_MIN || other >= INT_MAX)
        return 1;
    while (other) {
        const long rest = unit % other;
        unit = other;
        other = rest;
    }
    return labs(unit);
}

static bool add_steps(Summer *summer, Closing *closing, const Placeholder *counter,
                      const Expr *slope)
{
    Interpreter *interpreter = summer->settler->forms->interpreter;
    WeightedSum steps = {0};
    Solver *solver = interpreter->solver;
    const Variable *variable = counter->variable;
    const Expr *at_test =
        value_formula(variable_value(interpreter, variable, closing->test, AT_BLOCK_END));
    const Expr *offset = at_test ? expr_sub(solver->algebra, at_test, counter->symbol) : NULL;
    if (!offset || !expr_is_number(offset) || variable->low ||
        !find_steps(summer, closing->loop, variable, &steps))
        return false;
    for (size_t i = 0; i < steps.count; i++) {
        const Weighted step = {steps.items[i].block,
                               expr_mul(solver->algebra, slope, steps.items[i].weight)};
        const Expr *so_far = keymap_get(&closing->block_steps, step.block->id);
        const ExprSign sign = expr_sign(solver->algebra, step.weight);
        if (sign == SIGN_UNKNOWN)
            return false;
        closing->has_inner_step_on |=
            sign == SIGN_POSITIVE && ssa_loop_of(interpreter->ssa, step.block) != closing->loop;
        closing->unit = common_divisor(closing->unit, step.weight);
        closing->has_step_on |= sign == SIGN_POSITIVE;
        closing->has_step_back |= sign == SIGN_NEGATIVE;
        VECTOR_PUSH(solver->arena, closing->steps, step);
        if (ssa_loop_of(interpreter->ssa, step.block) == closing->loop)
            keymap_put(solver->arena, &closing->block_steps, step.block->id,
                       so_far ? expr_add(solver->algebra, so_far, step.weight) : step.weight);
    }
    VECTOR_PUSH(solver->arena, closing->counters, (Counter){counter, offset});
    closing->has_unsigned_counter |= variable->type.bits && !variable->type.is_signed;
    closing->has_narrow_counter |= variable->type.bits && variable->type.bits <= NARROW_BITS;
    const Value start =
        variable_value(interpreter, variable, closing->loop->preheader, AT_BLOCK_END);
    closing->first_gap =
        value_substitute(solver, closing->first_gap, counter->symbol,
                         value_subtract(solver, start, value_known(solver, offset)));
    return true;
}

/* The most that the gap can gain from the head of a pass through a block. */
static long greatest_gain(Interpreter *interpreter, Closing *closing, const Block *block)
{
    Solver *solver = interpreter->solver;
    const long *known = keymap_get(&closing->longest, block->id);
    if (known)
        return *known;
    if (!budget_enter(&solver->budget))
        return INT_MAX;
    const DominatorNode *node = ssa_node(interpreter->ssa, block);
    const Expr *step = keymap_get(&closing->block_steps, block->id);
    long own = 0, before = block == closing->loop->header ? 0 : INT_MIN;
    for (uint32_t i = 0; block != closing->loop->header && i < node->predecessors.count; i++) {
        const Block *earlier = node->predecessors.items[i];
        const long gain = ssa_node(interpreter->ssa, earlier)->rank < node->rank
                              ? greatest_gain(interpreter, closing, earlier)
                              : INT_MIN;
        before = gain > before ? gain : before;
    }
    budget_leave(&solver->budget);
    const bool is_small = !step || (expr_get_long(step, &own) && own < INT_MAX && own > INT_MIN);
    const long gain = is_small ? before + own : INT_MAX;
    keymap_put(solver->arena, &closing->longest, block->id,
               arena_copy(solver->arena, &gain, sizeof gain));
    return gain;
}

/* Whether the tests on the way to a block show that the gap is still negative at its start. */
static bool is_short_at(Paths *paths, const Closing *closing, const Block *block)
{
    Interpreter *interpreter = paths->interpreter;
    Solver *solver = interpreter->solver;
    Substitution *values = substitution_new(solver->algebra);
    for (size_t i = 0; i < closing->counters.count; i++) {
        const Counter counter = closing->counters.items[i];
        const Expr *value =
            value_formula(variable_value(interpreter, counter.placeholder->variable, block, 0));
        if (!value)
            return false;
        substitution_set(values, counter.placeholder->symbol,
                         expr_sub(solver->algebra, value, counter.offset));
    }
    const Expr *lack = negation(solver->algebra, substitution_apply(values, closing->gap));
    const Value tests = path_condition_at_most(paths, closing->loop->header, block);
    for (const Case *at = tests.cases; at; at = at->next)
        if (!region_implies(solver, at->where, lack))
            return false;
    return true;
}

/* As in a scan whose inner loop tests the bound too. Each block may have one step on. */
static bool tests_before_each_step(Paths *paths, const Closing *closing)
{
    Solver *solver = paths->interpreter->solver;
    KeyMap seen = {0};
    for (size_t i = 0; i < closing->steps.count; i++) {
        const Weighted step = closing->steps.items[i];
        if (expr_sign(solver->algebra, step.weight) != SIGN_POSITIVE)
            continue;
        if (!expr_equal(step.weight, expr_integer(solver->algebra, closing->unit)) ||
            keymap_get(&seen, step.block->id) || !is_short_at(paths, closing, step.block))
            return false;
        keymap_put(solver->arena, &seen, step.block->id, step.block);
    }
    return true;
}

static bool may_overshoot(Paths *paths, Closing *closing)
{
    const Loop *loop = closing->loop;
    bool gains_much = closing->has_inner_step_on;
    for (size_t i = 0; i < loop->latches.count && !closing->is_exact && !gains_much; i++)
        gains_much =
            greatest_gain(paths->interpreter, closing, loop->latches.items[i]) > closing->unit;
    return gains_much && (closing->is_exact || !tests_before_each_step(paths, closing));
}

static bool find_gap(Paths *paths, Closing *closing)
{
    const Loop *loop = closing->loop;
    if (!loop->preheader || loop->exits.count != 1 ||
        !control_equivalent(paths, loop->exits.items[0].from, loop->header))
        return false;
    closing->test = loop->exits.items[0].from;
    const Value leaves = arc_condition(paths, closing->test, loop->exits.items[0].to);
    const Constraint *last = leaves.cases && !leaves.cases->next ? leaves.cases->where.last : NULL;
    if (!last || leaves.marks & MARK_DOUBTFUL)
        return false;
    for (const Hazard *at = leaves.hazards; at; at = at->next)
        if (at->danger.kind != HAZARD_OVERFLOW)
            return false;
    closing->gap = last->expr;
    closing->hazards = leaves.hazards;
    closing->is_exact = last->before != NULL;
    return !last->before ||
           (!last->before->before && expr_is_zero(expr_add(paths->interpreter->solver->algebra,
                                                           last->expr, last->before->expr)));
}

static const Expr *rounded_up(Solver *solver, const Expr *amount, long unit)
{
    Algebra *algebra = solver->algebra;
    const Expr *step = expr_integer(algebra, unit);
    return expr_mul(
        algebra, step,
        floor_quotient(&solver->domains, expr_add(algebra, amount, less_one(algebra, step)), step));
}

/* How much the gap gains in all, for one arrival. */
static Value total_gain(Solver *solver, const Closing *closing)
{
    Value gain = {0};
    value_inherit(solver, &gain, closing->first_gap, (Region){0});
    const bool tests_first = closing->test == closing->loop->header &&
                             !keymap_get(&closing->block_steps, closing->test->id);
    for (const Case *at = closing->first_gap.cases; at; at = at->next) {
        const Expr *lack = expr_neg(solver->algebra, at->expr);
        const Expr *room = !closing->is_exact
                               ? tests_first ? lack : negation(solver->algebra, at->expr)
                           : !closing->has_step_on  ? at->expr
                           : closing->has_step_back ? expr_zero()
                                                    : lack;
        const Split is_short = region_split_range(solver, at->where, room);
        value_add_case(solver, &gain, is_short.yes,
                       closing->is_exact ? lack : rounded_up(solver, lack, closing->unit));
        if (closing->is_exact)
            value_add_hazard(solver, &gain, is_short.no,
                             (Danger){HAZARD_NO_RESULT, 0, "its counter must meet its bound"});
        else if (!tests_first)
            value_add_hazard(
                solver, &gain, is_short.no,
                (Danger){HAZARD_UNSOLVED, 0, "its counter must start short of its bound"});
    }
    return gain;
}

/* Those of the counters themselves are seen to by with_room. */
static Value with_hazards_of_bound(Interpreter *interpreter, const Closing *closing, Value gain)
{
    for (const Hazard *at = closing->hazards; at; at = at->next) {
        const PlaceholderList used =
            placeholders_in(&interpreter->placeholders,
                            (Value){.cases = &(Case){at->where, expr_one(), NULL}}, false);
        bool is_fixed = true;
        for (size_t i = 0; i < used.count; i++)
            is_fixed &= !loop_is_within(used.items[i]->loop, closing->loop);
        if (is_fixed)
            value_add_hazard(interpreter->solver, &gain, at->where, at->danger);
    }
    return gain;
}

/* Each counter has room for the whole gain, in case it takes every step. */
static Value with_room(Interpreter *interpreter, const Closing *closing, Value gain,
                       const Placeholder *counter, const Expr *slope)
{
    Solver *solver = interpreter->solver;
    const Value start =
        variable_value(interpreter, counter->variable, closing->loop->preheader, AT_BLOCK_END);
    const Value farthest =
        value_add(solver, start, value_multiply(solver, gain, value_known(solver, slope)));
    const Value stored = value_stored(interpreter, farthest, counter->variable);
    value_inherit(solver, &gain, stored, (Region){0});
    /* A number that does not fit is wrapped round, with no hazard. */
    for (const Case *at = value_subtract(solver, stored, farthest).cases; at; at = at->next)
        if (!expr_is_zero(at->expr))
            value_add_hazard(solver, &gain, at->where,
                             (Danger){HAZARD_UNSOLVED, 0, "its counters must not wrap round"});
    return gain;
}

/* The share of the passes in which a block runs, by the stated probabilities; else NULL. */
static const Expr *share_of_passes(const Summer *summer, const Block *block, const Block *pass)
{
    const Paths *paths = summer->settler->forms->paths;
    const Expr *share = expr_one();
    for (int depth = 0; !control_equivalent(paths, block, pass); depth++) {
        const Link *link = keymap_get(&summer->links, paths->turn_of[block->id]);
        if (!link || !link->is_probability || depth == DEEPEST_CHOICE ||
            expr_varies(&paths->interpreter->placeholders, link->factor))
            return NULL;
        share = expr_mul(paths->interpreter->solver->algebra, share, link->factor);
        block = link->base;
    }
    return share;
}

static const Block *block_of_every_pass(const Summer *summer, const Loop *loop)
{
    const Construct *statement = loop->header->statement;
    return statement->kind == CONSTRUCT_WHILE
               ? block_of_finished_passes(summer->settler->forms->paths, loop)
               : loop->header;
}

/* What the gap gains in a pass on average; NULL unless every step has a stated probability. */
static const Expr *mean_step(const Summer *summer, const Closing *closing)
{
    Algebra *algebra = summer->settler->forms->solver->algebra;
    const Block *pass = block_of_every_pass(summer, closing->loop);
    const Expr *mean = expr_zero();
    for (size_t i = 0; i < closing->steps.count; i++) {
        const Weighted step = closing->steps.items[i];
        const Expr *share = pass ? share_of_passes(summer, step.block, pass) : NULL;
        if (!share)
            return NULL;
        mean = expr_add(algebra, mean, expr_mul(algebra, share, step.weight));
    }
    return mean;
}

/* Wald's identity, for a mean step that elimination could not divide by. Unless that is positive,
 * the mean number of passes is not finite. */
static const Expr *begin_mean_passes(Summer *summer, const Loop *loop, const Expr *drift,
                                     Equation *equation)
{
    Solver *solver = summer->settler->forms->solver;
    if (expr_is_number(drift))
        return NULL;
    *equation = proved_equation(block_of_every_pass(summer, loop), loop->header->statement->span);
    equation->kind = EQUATION_AVERAGE;
    equation->is_advanced = true;
    VECTOR_PUSH(solver->arena, equation->needs,
                (Condition){.expr = drift,
                            .relation = RELATION_POSITIVE,
                            .span = equation->span,
                            .reason = "the counter must move towards its bound on average"});
    return expr_div(solver->algebra, expr_one(), drift);
}

/* Counters that wander, or that may miss each other, must have no end of their type near. */
static bool can_close(const Closing *closing)
{
    const bool wanders = closing->has_step_on && closing->has_step_back;
    return (closing->has_step_on || closing->is_exact) &&
           !(wanders && closing->has_unsigned_counter) &&
           !(closing->has_narrow_counter && (wanders || closing->is_exact));
}

bool net_change_at_exit(Summer *summer, const Loop *loop, Equation *equation)
{
    Interpreter *interpreter = summer->settler->forms->interpreter;
    Solver *solver = interpreter->solver;
    Closing closing = {.loop = loop};
    if (!find_gap(summer->settler->forms->paths, &closing))
        return false;
    closing.first_gap = value_known(solver, closing.gap);
    const PlaceholderList used =
        placeholders_in(&interpreter->placeholders, closing.first_gap, false);
    const Expr *slopes[MOST_PLACEHOLDERS] = {0};
    for (size_t i = 0; i < used.count; i++) {
        const Placeholder *counter = used.items[i];
        ExprList line = {0};
        if (!counter->loop || !loop_is_within(counter->loop, loop))
            continue;
        if ((counter->kind != PLACEHOLDER_COUNTER && counter->kind != PLACEHOLDER_JOIN) ||
            !expr_coefficients(solver->algebra, closing.gap, counter->symbol, &line) ||
            line.count != 2 ||
            !expr_is_one(expr_mul(solver->algebra, line.items[1], line.items[1])) ||
            !add_steps(summer, &closing, counter, line.items[1]))
            return false;
        slopes[i] = line.items[1];
    }
    if (!closing.unit || !can_close(&closing) ||
        may_overshoot(summer->settler->forms->paths, &closing))
        return false;
    Value gain = with_hazards_of_bound(interpreter, &closing, total_gain(solver, &closing));
    for (size_t i = 0; i < used.count; i++)
        gain = slopes[i] ? with_room(interpreter, &closing, gain, used.items[i], slopes[i]) : gain;
    const Expr *drift = mean_step(summer, &closing);
    const Expr *scale =
        drift && (!expr_is_number(drift) || expr_sign(solver->algebra, drift) != SIGN_POSITIVE)
            ? begin_mean_passes(summer, loop, drift, equation)
            : begin_balance(solver, closing.steps, loop->header->statement->span, equation);
    return scale && !sum_over(summer, equation, loop->preheader,
                              value_multiply(solver, gain, value_known(solver, scale)));
}
