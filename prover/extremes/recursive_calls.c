/* The tree of calls is bounded by its shape: level by level where each size falls or halves, and
 * more tightly where two calls divide the size between them. A call of size 0 or less is a leaf. */
#include "prover/extremes/recursive_calls.h"

#include "prover/extremes/call_sizes.h"
#include "prover/extremes/elimination.h"
#include "prover/extremes/lemmas.h"
#include "prover/floors.h"
#include "symbolic/calculus.h"
#include "symbolic/collect.h"

enum { LARGEST_OFFSET = 2 };

typedef struct {
    SizedCalls calls;
    Envelopes *envelopes;
    Solver *solver;
    Algebra *algebra;
    Extreme extreme;
    const Expr *size, *level; /* symbols */
    Region inner;             /* the size is at least 1 */
    Value cost;               /* of one call, by its size */
    const Expr *branching;    /* the most or the fewest calls that an inner call makes */
} Tree;

static const Value NO_BOUND = {.why = "no size is shown to fall from call to call"};

static const Expr *number(const Tree *self, long value)
{
    return expr_integer(self->algebra, value);
}

static const Expr *plus(const Tree *self, const Expr *expr, long amount)
{
    return expr_add(self->algebra, expr, number(self, amount));
}

static const Expr *extreme_of_numbers(const Tree *self, const Expr *first, const Expr *second)
{
    return expr_call(self->algebra, self->extreme == EXTREME_WORST ? FUNCTION_MAX : FUNCTION_MIN,
                     first, second);
}

static const Expr *rounded_log2(const Tree *self, ExprFunction rounding, const Expr *expr)
{
    return expr_call(self->algebra, rounding, expr_call(self->algebra, FUNCTION_LOG2, expr, NULL),
                     NULL);
}

static Value within(const Tree *self, Region where, Value bound)
{
    return bound_add(self->envelopes, bound_in(self->envelopes, where, expr_zero()), bound);
}

static Value where_at_least(const Tree *self, const Expr *expr, Value bound)
{
    return within(self, region_and(self->solver, (Region){0}, expr), bound);
}

/* ---- Costs by size ---- */

/* From the entry values to the size alone. */
static Value by_size(const Tree *self, Value bound)
{
    const Placeholders *table = self->calls.program->knowledge.placeholders;
    const PlaceholderList in_size =
        placeholders_in(table, value_known(self->solver, self->calls.size), false);
    ExprList line = {0};
    const Expr *gap = expr_sub(self->algebra, self->size, self->calls.size);
    if (in_size.count &&
        expr_coefficients(self->algebra, self->calls.size, in_size.items[0]->symbol, &line) &&
        line.count == 2 && expr_is_one(expr_mul(self->algebra, line.items[1], line.items[1])))
        bound = value_substitute(
            self->solver, bound, in_size.items[0]->symbol,
            value_known(self->solver,
                        expr_mul(self->algebra, line.items[1],
                                 expr_sub(self->algebra, self->size, line.items[0]))));
    else
        bound =
            where_at_least(self, gap, where_at_least(self, expr_neg(self->algebra, gap), bound));
    const PlaceholderList used = placeholders_in(table, bound, false);
    for (size_t i = 0; i < used.count; i++)
        if (used.items[i]->symbol != self->size)
            bound = bound_without(self->envelopes, self->extreme, bound, used.items[i]->symbol);
    return bound_tidied(self->envelopes, bound);
}

/* The most for any size up to this one, or the least for any from it on. */
static Value monotone_cost(const Tree *self, const Expr *size)
{
    const Expr *limit =
        value_as_expr(&self->calls.program->operands, NO_BOUND, self->calls.routine->entry);
    const Expr *room = expr_sub(self->algebra, limit, self->size);
    Value cost = where_at_least(
        self, self->extreme == EXTREME_WORST ? room : expr_neg(self->algebra, room), self->cost);
    cost = where_at_least(self, plus(self, limit, -1),
                          bound_without(self->envelopes, self->extreme, cost, self->size));
    const bool is_plain = cost.cases && !cost.cases->next && cost.cases->where.last &&
                          !cost.cases->where.last->before &&
                          expr_equal(cost.cases->where.last->expr, plus(self, limit, -1));
    return value_substitute(self->solver,
                            is_plain ? value_known(self->solver, cost.cases->expr) : cost, limit,
                            value_known(self->solver, size));
}

static Value leaf_costs(const Tree *self, const Expr *leaves)
{
    const Value cost = self->extreme == EXTREME_WORST
                           ? where_at_least(self, expr_neg(self->algebra, self->size), self->cost)
                           : self->cost;
    return bound_scaled(self->envelopes,
                        bound_or_zero(self->envelopes, bound_without(self->envelopes, self->extreme,
                                                                     cost, self->size)),
                        leaves);
}

/* slope*size + offset, on the side of the inner calls' cost that the extreme asks for. */
typedef struct {
    const Expr *slope, *offset;
} CostLine;

static bool fit_line(const Tree *self, CostLine *line)
{
    Algebra *algebra = self->algebra;
    const Value cost = within(self, self->inner, self->cost);
    const Expr *side = number(self, self->extreme == EXTREME_WORST ? 1 : -1);
    line->slope = line->offset = NULL;
    for (const Case *at = cost.cases; at; at = at->next) {
        const Expr *leading = expr_depends_on(at->expr, self->size)
                                  ? expr_leading_term(algebra, at->expr, self->size)
                                  : expr_zero();
        const Expr *slope = leading ? expr_div(algebra, leading, self->size) : NULL;
        if (!slope || !expr_is_number(slope))
            return false;
        if (facts_least(self->envelopes->inequalities, facts_of_region(self->envelopes, at->where),
                        expr_neg(algebra, self->size)) != NO_LEAST)
            continue; /* a few small sizes move only the offset */
        line->slope = line->slope ? extreme_of_numbers(self, line->slope, slope) : slope;
    }
    for (const Case *at = line->slope ? cost.cases : NULL; at; at = at->next) {
        const Expr *gap = expr_mul(
            algebra, side, expr_sub(algebra, expr_mul(algebra, line->slope, self->size), at->expr));
        const Expr *scale = common_denominator(algebra, gap, NULL);
        const long least =
            facts_least(self->envelopes->inequalities,
                        facts_with_lemmas(self->envelopes->inequalities,
                                          facts_of_region(self->envelopes, at->where), gap),
                        expr_mul(algebra, scale, gap));
        if (least == NO_LEAST || least == NO_SOLUTION)
            return false;
        const Expr *offset =
            expr_div(algebra, expr_mul(algebra, side, number(self, -least)), scale);
        line->offset = line->offset ? extreme_of_numbers(self, line->offset, offset) : offset;
    }
    return line->offset != NULL;
}

/* ---- Shapes ---- */

/* Each of `depth` levels has calls of this size, and the next has leaves. */
static Value by_levels(const Tree *self, const Expr *size, const Expr *depth)
{
    const Value level = bound_scaled(self->envelopes, monotone_cost(self, size),
                                     expr_pow(self->algebra, self->branching, self->level));
    return bound_add(self->envelopes,
                     bound_summed(self->envelopes, level, self->level,
                                  bound_in(self->envelopes, self->inner, depth)),
                     leaf_costs(self, expr_pow(self->algebra, self->branching, depth)));
}

/* Each size plus c is at most, or at least, half of the caller's rounded down. */
static Value as_halving(const Tree *self)
{
    const bool is_worst = self->extreme == EXTREME_WORST;
    const long least = least_at_calls(&self->calls, is_worst ? 1 : -1, is_worst ? -2 : 2);
    if (least < (is_worst ? 0 : -LARGEST_OFFSET - 1))
        return NO_BOUND;
    const long offset =
        is_worst ? (least < LARGEST_OFFSET ? least : LARGEST_OFFSET) : (least < 0 ? -least - 1 : 0);
    const Expr *whole = plus(self, self->size, offset);
    const Expr *halved = floor_quotient(&self->solver->domains, whole,
                                        expr_pow(self->algebra, number(self, 2), self->level));
    const Expr *ratio = expr_div(self->algebra, whole, number(self, offset + 1));
    return by_levels(self, plus(self, halved, -offset),
                     plus(self, rounded_log2(self, FUNCTION_FLOOR, ratio), 1));
}

/* As in sifting down a heap. No call has a greater size than the first. */
static Value as_doubling(const Tree *self)
{
    const Expr *part = NULL;
    if (self->extreme != EXTREME_WORST || !calls_double_an_index(&self->calls, &part))
        return NO_BOUND;
    const Expr *limit = plus(self, expr_add(self->algebra, self->size, part), -1);
    Tree positive = *self;
    positive.inner = region_and(self->solver, self->inner, plus(self, part, -1));
    return by_levels(
        &positive, self->size,
        plus(self, rounded_log2(self, FUNCTION_FLOOR, expr_div(self->algebra, limit, part)), 1));
}

static Value as_stepping(const Tree *self)
{
    const bool is_worst = self->extreme == EXTREME_WORST;
    const long least = least_at_calls(&self->calls, is_worst ? 1 : -1, is_worst ? -1 : 1);
    if (least == NO_LEAST || (is_worst ? least : -least) < 1)
        return NO_BOUND;
    const Expr *step = number(self, is_worst ? least : -least);
    return by_levels(
        self, expr_sub(self->algebra, self->size, expr_mul(self->algebra, step, self->level)),
        plus(self, floor_quotient(&self->solver->domains, plus(self, self->size, -1), step), 1));
}

/* Merge sort on n = size + 1 items has n leaves, and the sizes of its other calls add up to
 * n*ceil(log2(n)) - 2^ceil(log2(n)) + 1. */
static Value as_even_split(const Tree *self)
{
    Algebra *algebra = self->algebra;
    CostLine line;
    if (!expr_equal(self->branching, number(self, 2)) || least_at_pair(&self->calls, 1, -1) < 1 ||
        least_at_pair(&self->calls, -1, 1) < -1 || least_at_calls(&self->calls, 1, -2) < 0 ||
        !fit_line(self, &line))
        return NO_BOUND;
    const Expr *items = plus(self, self->size, 1),
               *height = rounded_log2(self, FUNCTION_CEIL, items);
    const Expr *sizes = expr_sub(algebra, plus(self, expr_mul(algebra, items, height), 1),
                                 expr_pow(algebra, number(self, 2), height));
    const Expr *total = expr_add(algebra, expr_mul(algebra, line.slope, sizes),
                                 expr_mul(algebra, line.offset, self->size));
    return bound_add(self->envelopes, bound_in(self->envelopes, self->inner, total),
                     leaf_costs(self, items));
}

/* At most size - j + 1 calls have a size of j or more, as in Quicksort with the worst pivots. */
static Value as_lopsided_split(const Tree *self)
{
    if (!expr_equal(self->branching, number(self, 2)) || least_at_pair(&self->calls, 1, -1) < 1 ||
        least_at_calls(&self->calls, 1, -1) < 1)
        return NO_BOUND;
    return bound_add(self->envelopes,
                     bound_summed(self->envelopes, monotone_cost(self, plus(self, self->level, 1)),
                                  self->level, bound_in(self->envelopes, self->inner, self->size)),
                     leaf_costs(self, plus(self, self->size, 1)));
}

/* If each split loses at most e, the sizes on level k add up to size - e*(2^k - 1) or more. */
static Value as_balanced_split(const Tree *self)
{
    Algebra *algebra = self->algebra;
    const long least = least_at_pair(&self->calls, -1, 1);
    CostLine line;
    if (!expr_equal(self->branching, number(self, 2)) || least == NO_LEAST || least >= 0 ||
        !fit_line(self, &line))
        return NO_BOUND;
    const Expr *slope =
        expr_add(algebra, line.slope, expr_call(algebra, FUNCTION_MIN, line.offset, expr_zero()));
    const Expr *loss = number(self, -least), *whole = expr_add(algebra, self->size, loss);
    const Expr *depth =
        plus(self, rounded_log2(self, FUNCTION_FLOOR, expr_div(algebra, whole, loss)), 1);
    const Expr *sizes = expr_sub(
        algebra, expr_mul(algebra, whole, depth),
        expr_mul(algebra, loss, plus(self, expr_pow(algebra, number(self, 2), depth), -1)));
    return expr_sign(algebra, slope) == SIGN_POSITIVE
               ? bound_in(self->envelopes, self->inner, expr_mul(algebra, slope, sizes))
               : NO_BOUND;
}

typedef Value Shape(const Tree *self);

static Value bound_of_tree(Tree *self, Value own, Value calls, bool *is_crude)
{
    static Shape *const for_worst[] = {as_even_split,     as_halving,  as_doubling,
                                       as_lopsided_split, as_stepping, NULL};
    static Shape *const for_best[] = {as_even_split, as_balanced_split, as_stepping, as_halving,
                                      NULL};
    self->cost = by_size(self, own);
    calls = within(self, self->inner, by_size(self, calls));
    self->branching = NULL;
    for (const Case *at = calls.cases; at; at = at->next) {
        if (!expr_is_integer(at->expr))
            return (Value){.why = "the number of its calls of itself is not fixed"};
        self->branching =
            self->branching ? extreme_of_numbers(self, self->branching, at->expr) : at->expr;
    }
    if (self->cost.why || !self->branching || expr_is_zero(self->branching))
        return self->cost.why ? self->cost : NO_BOUND;
    Value whole = NO_BOUND;
    for (Shape *const *shape = self->extreme == EXTREME_WORST ? for_worst : for_best;
         *shape && whole.why; shape++) {
        whole = (*shape)(self);
        *is_crude = (*shape == as_stepping || *shape == as_lopsided_split) &&
                    !calls_include_a_short_step(&self->calls);
    }
    whole = value_substitute(self->solver, whole, self->size,
                             value_known(self->solver, self->calls.size));
    return bound_or_else(self->envelopes, whole, own);
}

Value bound_of_recursion(ProgramBounds *program, Extreme extreme, const RoutineGraph *routine,
                         Value own, OneCall *one_call, bool *is_crude)
{
    Solver *solver = program->solver;
    if (!routine_shape(program, routine).calls_itself_only)
        return (Value){.why = "it is called back by another routine"};
    Tree self = {calls_of_itself(program, routine),
                 &program->envelopes,
                 solver,
                 solver->algebra,
                 extreme,
                 value_as_expr(&program->operands, NO_BOUND, routine->entry),
                 expr_fresh_symbol(solver->algebra, "level"),
                 .branching = NULL};
    domains_declare(&solver->domains, self.level, SCALAR_LENGTH);
    self.inner = region_and_range(solver, (Region){0}, plus(&self, self.size, -1), true);
    const Value one = value_known(solver, expr_one());
    KeyMap costs = {0};
    for (size_t i = 0; i < self.calls.sites.count; i++)
        keymap_put(solver->arena, &costs, self.calls.sites.items[i]->block->id, &one);
    const Value calls = one_call(program, &costs, extreme, routine, NULL);
    const Sizes sizes = candidate_sizes(&self.calls);
    Value whole = NO_BOUND;
    for (size_t i = 0; i < sizes.count && whole.why && !calls.why; i++) {
        budget_begin_question(&solver->budget);
        if (!calls_take_size(&self.calls, sizes.items[i]))
            continue;
        if (least_at_calls(&self.calls, 1, -1) < 1)
            calls_assume_no_negatives(&self.calls);
        whole = bound_of_tree(&self, own, calls, is_crude);
    }
    return whole;
}
