#include "prover/counters.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"
#include "prover/hazards.h"
#include "symbolic/collect.h"

#include <limits.h>
#include <stdlib.h>

enum { MOST_VERSIONS = 256, NARROW_BITS = 16, DEEPEST_CHOICE = 32 };

/* The versions that lead to one, back to where the variable was last set outright. */
typedef struct {
    Summer *summer;
    Interpreter *interpreter;
    const Loop *loop; /* if not NULL, the search stays inside it */
    VECTOR(const Version *) pending;
    KeyMap seen;
    const Version *base;
    WeightedSum steps;
} Web;

Equation proved_equation(const Block *block, Span span)
{
    return (Equation){.kind = EQUATION_BOUNDS,
                      .span = span,
                      .block = block,
                      .constant = expr_zero(),
                      .is_proved = true};
}

static Web web_new(Summer *summer, const Loop *loop)
{
    return (Web){
        .summer = summer, .interpreter = summer->settler->forms->interpreter, .loop = loop};
}

/* What a write adds to its variable, if that is the same every time; else NULL. */
static const Expr *step_of(const Web *web, const Version *version)
{
    Interpreter *interpreter = web->interpreter;
    Settler *settler = web->summer->settler;
    const Instruction *write = version->write;
    const Expr *made = value_formula(version_value(interpreter, version));
    Placeholder *called =
        write->opcode == OP_CALL && made ? placeholder_of(&interpreter->placeholders, made) : NULL;
    if (!called && (write->opcode != OP_STORE || write->variable != version->variable))
        return NULL;
    Value change =
        value_subtract(interpreter->solver,
                       called ? definition_of(settler->forms, called)
                              : instruction_value(interpreter, write->left),
                       variable_value(interpreter, version->variable, write->block, write->id));
    for (const Hazard *at = change.hazards; at; at = at->next)
        change.why = at->danger.kind == HAZARD_OVERFLOW ? change.why : NOT_FOLLOWED;
    change.hazards = NULL;
    const Expr *before =
        value_formula(variable_value(interpreter, version->variable, write->block, write->id));
    if (change.why || !before || (expr_is_symbol(before) && value_depends_on(change, before)))
        return NULL;
    change = settle(settler, change, write->block);
    return value_varies(&interpreter->placeholders, change) || change.hazards
               ? NULL
               : value_formula(change);
}

static bool visit(Web *web, const Version *version)
{
    Arena *arena = web->interpreter->solver->arena;
    if (version && !keymap_get(&web->seen, version->id)) {
        keymap_put(arena, &web->seen, version->id, version);
        VECTOR_PUSH(arena, web->pending, version);
    }
    return version && web->seen.table.count <= MOST_VERSIONS;
}

static bool follow(Web *web, const Version *version)
{
    Ssa *ssa = web->interpreter->ssa;
    const bool is_inside = ssa_loop_holds(ssa, web->loop, version->block);
    if (is_inside && version->kind == VERSION_PHI) {
        const Blocks before = ssa_node(ssa, version->block)->predecessors;
        for (uint32_t i = 0; i < before.count; i++)
            if (!visit(web, ssa_version_at(ssa, version->variable, before.items[i], AT_BLOCK_END)))
                return false;
        return true;
    }
    const bool may_be_step =
        is_inside && version->kind == VERSION_WRITE && ssa_loop_of(ssa, version->block);
    const Expr *step = may_be_step ? step_of(web, version) : NULL;
    if (step) {
        VECTOR_PUSH(web->interpreter->solver->arena, web->steps, (Weighted){version->block, step});
        return visit(web, version->above);
    }
    const bool is_first = !web->base && !may_be_step;
    web->base = version;
    return is_first;
}

static bool trace(Web *web, const Version *version)
{
    bool is_whole = visit(web, version);
    while (is_whole && web->pending.count)
        is_whole = follow(web, VECTOR_POP(web->pending));
    return is_whole && web->base;
}

/* Begins the equation "the steps add up to some terms", solved for the first step that is a number.
 * Returns what those terms are to be multiplied by, or NULL. */
static const Expr *begin_balance(Solver *solver, WeightedSum steps, Span span, Equation *equation)
{
    size_t first = 0;
    while (first < steps.count &&
           (!expr_is_number(steps.items[first].weight) || expr_is_zero(steps.items[first].weight)))
        first++;
    if (first == steps.count)
        return NULL;
    const Expr *scale = expr_div(solver->algebra, expr_one(), steps.items[first].weight);
    *equation = proved_equation(steps.items[first].block, span);
    equation->is_advanced = true;
    for (size_t i = 0; i < steps.count; i++)
        if (i != first)
            VECTOR_PUSH(solver->arena, equation->terms,
                        (Weighted){steps.items[i].block,
                                   expr_mul(solver->algebra, expr_neg(solver->algebra, scale),
                                            steps.items[i].weight)});
    return scale;
}

const Expr *begin_net_change(Summer *summer, const Version *version, const Block *reader, Span span,
                             const Version **base, Equation *equation)
{
    Web web = web_new(summer, NULL);
    if (!trace(&web, version) ||
        !control_equivalent(summer->settler->forms->paths, web.base->block, reader))
        return NULL;
    *base = web.base;
    return begin_balance(web.interpreter->solver, web.steps, span, equation);
}

/* ---- TallyValues ---- */

/* The symbol stands for the sum of the steps, so that is what must fit the variable. */
bool net_change_of_tally(Summer *summer, NamedValue named, TallyValue *tally, Equation *equation)
{
    Web web = web_new(summer, NULL);
    Interpreter *interpreter = web.interpreter;
    Solver *solver = interpreter->solver;
    const Block *block = named.placeholder->block;
    const Variable *variable = named.placeholder->variable;
    if (!named.placeholder->version || variable->low ||
        (variable->type.bits && variable->type.bits < NARROW_BITS) ||
        !trace(&web, named.placeholder->version) ||
        !control_equivalent(summer->settler->forms->paths, web.base->block, block))
        return false;
    for (size_t i = 0; variable->type.bits && !variable->type.is_signed && i < web.steps.count; i++)
        if (expr_sign(solver->algebra, web.steps.items[i].weight) != SIGN_POSITIVE)
            return false; /* it may wrap at 0 */
    const Value start = settle(summer->settler, version_value(interpreter, web.base), block);
    const Expr *scale =
        begin_balance(solver, web.steps,
                      last_write(interpreter->ssa, named.placeholder->version)->span, equation);
    if (!scale || !value_formula(start) || value_varies(&interpreter->placeholders, start) ||
        exclude_hazards(summer->settler, equation, start.hazards, block))
        return false;
    *tally = (TallyValue){named.symbol, value_formula(start), block, web.steps, 0};
    equation->names_a_value = true;
    VECTOR_PUSH(solver->arena, equation->terms,
                (Weighted){block, expr_mul(solver->algebra, scale,
                                           expr_sub(solver->algebra, named.symbol, tally->start))});
    return true;
}

/* ---- Loops that end at their bound ---- */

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
    Web web = web_new(summer, closing->loop);
    Interpreter *interpreter = web.interpreter;
    Solver *solver = interpreter->solver;
    const Variable *variable = counter->variable;
    const Expr *at_test =
        value_formula(variable_value(interpreter, variable, closing->test, AT_BLOCK_END));
    const Expr *offset = at_test ? expr_sub(solver->algebra, at_test, counter->symbol) : NULL;
    if (!offset || !expr_is_number(offset) || variable->low ||
        !trace(&web, ssa_version_at(interpreter->ssa, variable, closing->loop->header, 0)))
        return false;
    for (size_t i = 0; i < web.steps.count; i++) {
        const Weighted step = {web.steps.items[i].block,
                               expr_mul(solver->algebra, slope, web.steps.items[i].weight)};
        const Expr *so_far = keymap_get(&closing->block_steps, step.block->id);
        const ExprSign sign = expr_sign(solver->algebra, step.weight);
        if (sign == SIGN_UNKNOWN ||
            (sign == SIGN_POSITIVE && ssa_loop_of(interpreter->ssa, step.block) != closing->loop))
            return false;
        closing->unit = common_divisor(closing->unit, step.weight);
        closing->has_step_on |= sign == SIGN_POSITIVE;
        closing->has_step_back |= sign == SIGN_NEGATIVE;
        VECTOR_PUSH(solver->arena, closing->steps, step);
        if (ssa_loop_of(interpreter->ssa, step.block) == closing->loop)
            keymap_put(solver->arena, &closing->block_steps, step.block->id,
                       so_far ? expr_add(solver->algebra, so_far, step.weight) : step.weight);
    }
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
    for (size_t i = 0; i < loop->latches.count && !closing.is_exact; i++)
        if (greatest_gain(interpreter, &closing, loop->latches.items[i]) > closing.unit)
            return false;
    if (!closing.unit || !can_close(&closing))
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
