/* The sum of an expression over all executions of a block, as weights on the counts of blocks.
 *
 * An expression without placeholders is a weight as it stands. Otherwise the block must run exactly
 * once for each pass of its loop, or each call of its routine, or an annotation must say how often;
 * then the sum moves out to the loop's arrivals or to the calls.
 *
 * Guards come along: where one is negative, a range was empty and the amount does not count. A
 * guard that cannot be proved to hold everywhere narrows the range of the loop that it depends on.
 */
#include "kirchhoff/analysis.h"

#include "kirchhoff/floors.h"
#include "symbolic/collect.h"

typedef enum {
    GUARD_GIVEN,   /* a loop's own range: one that is empty fails its condition, visibly */
    GUARD_CARRIED, /* it came through an index or an argument */
    GUARD_NARROWED /* it is what is left of a narrowed range */
} GuardOrigin;

typedef struct Guard {
    const Expr *expr;
    GuardOrigin origin;
    const struct Guard *next;
} Guard;

typedef struct {
    const Expr *amount;
    const Guard *guards;
} Summand;

typedef struct {
    Analysis *analysis;
    Equation *equation;
    const char *why; /* it failed */
} Summing;

static bool add_sum(Summing *summing, Spot spot, Summand summand);

static bool fail(Summing *summing, const char *why)
{
    summing->why = why ? why : "its bounds are not known";
    return false;
}

static Summand guarded(const Summing *summing, Summand summand, const Expr *expr,
                       GuardOrigin origin)
{
    Guard *guard = ARENA_NEW(summing->analysis->arena, Guard);
    *guard = (Guard){expr, origin, summand.guards};
    return (Summand){summand.amount, guard};
}

/* One without placeholders becomes a condition, likely or not, since there is no other way. */
static bool require(Summing *summing, const Expr *not_negative, Spot spot)
{
    Analysis *analysis = summing->analysis;
    if (prove_not_negative(analysis, summing->equation, not_negative, spot))
        return true;
    if (varies(analysis, not_negative) || expr_is_constant(not_negative))
        return fail(summing, "its bounds may go outside the range that we can follow");
    add_need(analysis, summing->equation, not_negative, RELATION_NOT_NEGATIVE);
    return true;
}

/* Returns the value's expression once its needs are met, or NULL. */
static const Expr *accept(Summing *summing, Value value, Spot spot)
{
    value = settled(summing->analysis, value);
    if (!value.expr)
        fail(summing, value.why);
    for (const Need *need = value.needs; need; need = need->next)
        if (!require(summing, need->expr, spot))
            return NULL;
    return value.expr;
}

/* For a guard without placeholders that is likely to be negative: whether to count nothing, on the
 * condition that it is, and not to insist that it holds. */
static bool counts_nothing(Summing *summing, const Expr *expr, GuardOrigin origin)
{
    Analysis *analysis = summing->analysis;
    bool is_guess = false;
    if (expr_is_constant(expr))
        return expr_sign(analysis->algebra, expr) == SIGN_NEGATIVE;
    likely_sign(analysis, expr, &is_guess);
    const bool is_empty = origin == GUARD_NARROWED || (origin == GUARD_CARRIED && !is_guess);
    add_need(analysis, summing->equation,
             is_empty ? expr_sub(analysis->algebra, expr_integer(analysis->algebra, -1), expr)
                      : expr,
             RELATION_NOT_NEGATIVE);
    return is_empty;
}

/* Keeps only the guards that may be negative at some executions and not at others. */
static bool review_guards(Summing *summing, Spot spot, Summand *summand)
{
    Analysis *analysis = summing->analysis;
    const Guard *guard = summand->guards;
    for (summand->guards = NULL; guard; guard = guard->next) {
        const Expr *expr = accept(summing, known(guard->expr), spot);
        if (!expr)
            return false;
        if (prove_not_negative(analysis, summing->equation, expr, spot))
            continue;
        if (varies(analysis, expr)) {
            *summand = guarded(summing, *summand, sign_without_floors(analysis, expr),
                               guard->origin == GUARD_GIVEN ? GUARD_CARRIED : guard->origin);
        } else if (counts_nothing(summing, expr, guard->origin)) {
            *summand = (Summand){expr_zero(), NULL};
            break;
        }
    }
    return true;
}

typedef struct {
    const Expr *pass, *first, *last;
    Spot outside;
} Range;

static const Expr *at_pass(Algebra *algebra, const Expr *expr, const Range *range, const Expr *pass,
                           long offset)
{
    return expr_substitute(algebra, expr, range->pass,
                           expr_add(algebra, pass, expr_integer(algebra, offset)));
}

/* Cuts off the end of the range at which a guard, a line in the pass, is negative. */
static bool narrow(Summing *summing, Range *range, const Expr *guard, Summand *outer)
{
    const char *const uneven = "its range is empty at some passes of the loops around it";
    Algebra *algebra = summing->analysis->algebra;
    ExprList powers = {0};
    if (!expr_coefficients(algebra, guard, range->pass, &powers) || powers.count != 2 ||
        !expr_is_number(powers.items[1]))
        return fail(summing, uneven);
    const Expr *slope = powers.items[1];
    const bool falls = expr_sign(algebra, slope) == SIGN_NEGATIVE;
    const Expr *least = at_pass(algebra, guard, range, falls ? range->last : range->first, 0);
    if (prove_not_negative(summing->analysis, summing->equation, least, range->outside))
        return true; /* an earlier guard has cut off as much */
    const Expr *before = at_pass(algebra, guard, range, range->first, -1);
    const Expr *after = at_pass(algebra, guard, range, range->last, 1);
    const Expr *beyond = expr_sub(algebra, expr_integer(algebra, -1), falls ? after : before);
    if (!prove_not_negative(summing->analysis, summing->equation, beyond, range->outside))
        return fail(summing, uneven);
    if (falls)
        range->last = floor_quotient(algebra, powers.items[0], expr_neg(algebra, slope));
    else
        range->first = expr_neg(algebra, floor_quotient(algebra, powers.items[0], slope));
    *outer = guarded(summing, *outer, falls ? before : after, GUARD_NARROWED);
    return true;
}

static bool meet_sum_conditions(Summing *summing, const SumConditions *conditions, Spot spot)
{
    Analysis *analysis = summing->analysis;
    for (size_t i = 0; i < conditions->count; i++) {
        const Expr *expr = conditions->items[i].expr;
        const bool is_ratio = conditions->items[i].requirement == SUM_NEEDS_NONZERO;
        if (!varies(analysis, expr))
            add_need(analysis, summing->equation, expr,
                     is_ratio ? RELATION_NOT_ZERO : RELATION_POSITIVE);
        else if (!require(summing, expr_sub(analysis->algebra, expr, expr_one()), spot))
            return fail(summing, "its sum has a closed form only at some passes");
    }
    return true;
}

static bool sum_over_passes(Summing *summing, const Statement *statement, Summand summand)
{
    Analysis *analysis = summing->analysis;
    const Loop *loop = loop_of(analysis, statement);
    const Spot outside = {analysis->graph->statements[statement->id].start,
                          loop_around(analysis, statement)};
    const Expr *passes = accept(summing, loop->passes, outside);
    if (!passes)
        return false;
    Range range = {pass_symbol(analysis, statement), expr_zero(),
                   expr_sub(analysis->algebra, passes, expr_one()), outside};
    Summand outer = {0};
    if (loop->room)
        outer = guarded(summing, outer, loop->room, GUARD_GIVEN);
    for (const Guard *guard = summand.guards; guard; guard = guard->next) {
        if (!expr_depends_on(guard->expr, range.pass))
            outer = guarded(summing, outer, guard->expr, guard->origin);
        else if (!narrow(summing, &range, guard->expr, &outer))
            return false;
    }
    outer.amount = expr_one();
    if (!review_guards(summing, outside, &outer))
        return false;
    if (expr_is_zero(outer.amount))
        return true;
    SumConditions conditions = {0};
    outer.amount =
        sum_with_floors(analysis, summand.amount, range.pass, range.first, range.last, &conditions);
    if (!outer.amount)
        return fail(summing, arena_printf(analysis->arena,
                                          "its sum over the loop on line %u has no closed form",
                                          span_line(statement->span)));
    return meet_sum_conditions(summing, &conditions, outside) && add_sum(summing, outside, outer);
}

static bool sum_at_call(Summing *summing, const CallSite *site, Summand summand)
{
    Analysis *analysis = summing->analysis;
    const Spot spot = {site->block, point_of_reading(analysis, site->statement).loop};
    Summand outer = {accept(summing, at_call(analysis, summand.amount, site), spot), NULL};
    for (const Guard *guard = summand.guards; guard && outer.amount; guard = guard->next) {
        const Expr *expr = accept(summing, at_call(analysis, guard->expr, site), spot);
        if (!expr)
            return false;
        outer = guarded(summing, outer, expr, guard->origin);
    }
    return outer.amount && add_sum(summing, spot, outer);
}

/* Names the first thing that varies, for a message. */
static const Placeholder *first_placeholder(const Analysis *analysis, Summand summand)
{
    const Expr *expr =
        summand.guards && !varies(analysis, summand.amount) ? summand.guards->expr : summand.amount;
    const ExprList symbols = expr_symbols(analysis->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++)
        if (placeholder_of(analysis, symbols.items[i]))
            return placeholder_of(analysis, symbols.items[i]);
    return NULL;
}

static bool sum_over_calls(Summing *summing, const RoutineGraph *routine, Summand summand)
{
    Analysis *analysis = summing->analysis;
    if (routine == analysis->graph->entry || analysis->is_being_summed[routine->id]) {
        const Placeholder *entry = first_placeholder(analysis, summand);
        return fail(summing, entry ? entry->constant.why : NULL);
    }
    bool summed = true;
    analysis->is_being_summed[routine->id] = true;
    for (size_t i = 0; summed && i < routine->callers.count; i++)
        summed = !may_run(analysis, routine->callers.items[i]->block) ||
                 sum_at_call(summing, routine->callers.items[i], summand);
    analysis->is_being_summed[routine->id] = false;
    return summed;
}

/* An annotation says nothing of the passes inside its base. A mean, such as a probability, says
 * which executions are taken only as far as it names their indices. */
static bool link_covers(const Analysis *analysis, const Link *link, const Expr *expr)
{
    const ExprList symbols = expr_symbols(analysis->algebra, expr);
    const Position base =
        link->base.loop ? effects_place(analysis->effects, link->base.loop)->start : 0;
    for (size_t i = 0; i < symbols.count; i++) {
        const Placeholder *placeholder = placeholder_of(analysis, symbols.items[i]);
        if (!placeholder)
            continue;
        if (placeholder->loop && effects_place(analysis->effects, placeholder->loop)->start > base)
            return false;
        if (link->is_mean && !expr_depends_on(link->factor, symbols.items[i]))
            return false;
    }
    return true;
}

static const Link *link_for(const Analysis *analysis, const Block *block, Summand summand)
{
    const Link *link = keymap_get(&analysis->links, analysis->law.variable_of[block->id]);
    if (!link || !link_covers(analysis, link, summand.amount))
        return NULL;
    for (const Guard *guard = summand.guards; guard; guard = guard->next)
        if (!link_covers(analysis, link, guard->expr))
            return NULL;
    return link;
}

static bool fail_uneven(Summing *summing, Spot spot, Summand summand, bool is_each_pass)
{
    Analysis *analysis = summing->analysis;
    const Placeholder *cause = first_placeholder(analysis, summand);
    if (cause && !cause->loop && cause->constant.why && spot.block->owner->callers.count < 2)
        return fail(summing, cause->constant.why);
    if (is_each_pass)
        return fail(
            summing,
            arena_printf(analysis->arena,
                         "it changes within the loop on line %u, whose passes are not known",
                         span_line(spot.loop->span)));
    return fail(summing, cause && cause->loop
                             ? "it depends on an index, and a test decides at which passes it runs"
                             : "it changes from call to call, and a test decides in which it runs");
}

static bool move_outwards(Summing *summing, Spot spot, Summand summand)
{
    Analysis *analysis = summing->analysis;
    const RoutineGraph *routine = spot.block->owner;
    const Block *anchor =
        spot.loop ? analysis->graph->statements[spot.loop->id].body : routine->entry;
    const bool is_each_time = run_in_turn(analysis, spot.block, anchor);
    if (is_each_time && !spot.loop)
        return sum_over_calls(summing, routine, summand);
    const Loop *loop = is_each_time ? loop_of(analysis, spot.loop) : NULL;
    if (loop && loop->passes.expr && !loop->leak)
        return sum_over_passes(summing, spot.loop, summand);
    const Link *link = link_for(analysis, spot.block, summand);
    if (!link)
        return fail_uneven(summing, spot, summand, is_each_time);
    if (link->is_probability)
        summing->equation->kind = EQUATION_AVERAGE;
    summand.amount = expr_mul(analysis->algebra, summand.amount, link->factor);
    return add_sum(summing, link->base, summand);
}

static bool add_sum(Summing *summing, Spot spot, Summand summand)
{
    Analysis *analysis = summing->analysis;
    if (!may_run(analysis, spot.block))
        return true;
    if (!step_in(analysis))
        return fail(summing, too_involved(analysis).why);
    summand.amount = accept(summing, known(summand.amount), spot);
    bool summed = summand.amount && review_guards(summing, spot, &summand);
    if (summed && (summand.guards || varies(analysis, summand.amount)))
        summed = expr_is_zero(summand.amount) || move_outwards(summing, spot, summand);
    else if (summed)
        VECTOR_PUSH(analysis->arena, summing->equation->terms,
                    (Weighted){spot.block, summand.amount});
    step_out(analysis);
    return summed;
}

const char *sum_over(Analysis *analysis, Equation *equation, Spot spot, Value amount,
                     const Expr *room)
{
    Summing summing = {analysis, equation, NULL};
    Summand summand = {accept(&summing, amount, spot), NULL};
    if (room)
        summand = guarded(&summing, summand, room, GUARD_GIVEN);
    const bool summed = summand.amount && add_sum(&summing, spot, summand);
    if (!algebra_failed(analysis->algebra))
        return summed ? NULL : summing.why;
    analysis->is_exhausted |= algebra_status(analysis->algebra) == ALGEBRA_LIMIT;
    const char *why = arena_strdup(analysis->arena, algebra_error(analysis->algebra));
    algebra_clear_failure(analysis->algebra);
    return why;
}
