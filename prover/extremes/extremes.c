#include "prover/extremes/extremes.h"

#include "prover/extremes/flow_polyhedron.h"
#include "prover/extremes/usual_piece.h"
#include "prover/floors.h"

enum { MOST_ATTEMPTS = 8 };

struct Extremes {
    Arena *arena;
    Algebra *algebra;
    Flows *flows;
    KeyMap unknowns; /* the open flows that are to be closed, by symbol id */
    const FlowGraph *annotated;
    bool names_limits;
    bool is_annotated; /* so the longest path may be one that is ruled out */
    ProgramBounds *program;
    FlowPolyhedron *polyhedron;
    KeyMap answers; /* by the hash of the sum's total */
    KeyMap used;    /* the indicators that the flows have, by symbol id */
    size_t needs_stated;
};

typedef struct {
    const Expr *total;
    CountBound bound;
} Answer;

static bool is_open(const Extremes *self, const Expr *expr)
{
    const ExprList symbols = expr_symbols(self->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++)
        if (keymap_get(&self->unknowns, expr_symbol_id(symbols.items[i])))
            return true;
    return false;
}

Extremes *extremes_new(Arena *arena, Flows *flows, const FlowGraph *annotated, FlowOptions options)
{
    Extremes *self = ARENA_NEW(arena, Extremes);
    *self = (Extremes){arena, flows->algebra, flows, .annotated = annotated,
                       .names_limits = !options.names_inputs_only};
    for (size_t i = 0; i < flows->open.count; i++) {
        const Expr *symbol = flows->open.items[i].symbol;
        if (!map_get(options.defined, expr_symbol_name(symbol)))
            keymap_put(arena, &self->unknowns, expr_symbol_id(symbol), symbol);
    }
    for (size_t i = 0; i < flows->pieces.used.count; i++)
        keymap_put(arena, &self->used, expr_symbol_id(flows->pieces.used.items[i]->symbol), self);
    self->is_annotated = flows->graph->claims.count || flows->graph->ranges.count ||
                         self->unknowns.table.count < flows->open.count;
    size_t kept = 0;
    for (size_t i = 0; i < flows->conditions.count; i++)
        if (!is_open(self, flows->conditions.items[i].expr))
            flows->conditions.items[kept++] = flows->conditions.items[i];
    flows->conditions.count = kept;
    return self;
}

/* ---- One sum, whose weights are positive numbers ---- */

static const Expr *in_one(const Extremes *self, Value value)
{
    return value_in_one(self->program->summer, value, self->flows->graph->entry->name_span);
}

static FlowPolyhedron *polyhedron_of(Extremes *self)
{
    Diagnostics silence = diagnostics_to(NULL); /* the flows have reported on the ranges */
    if (!self->polyhedron)
        self->polyhedron = polyhedron_new(self->program, self->flows, &self->unknowns, &silence);
    return self->polyhedron;
}

/* The counts that the path is left with may have bounds from annotations. They stay even
 * where no path gets to the end, so that a loop that cannot end is not taken to cost nothing. */
static Value path_with_rest(Extremes *self, PathBound path, CountBound *bound)
{
    Envelopes *envelopes = &self->program->envelopes;
    Value total = path.rest.count ? bound_or_zero(envelopes, path.value) : path.value;
    ExprSum *plain = expr_sum_begin(self->algebra); /* one by one, they would take quadratic time */
    for (size_t i = 0; i < path.rest.count && !total.why; i++) {
        const Weighted term = path.rest.items[i];
        const Expr *count = solution_count(self->flows->solution, term.block);
        const Value itself = value_known(self->program->solver, count);
        Value most = is_open(self, count) && self->is_annotated
                         ? polyhedron_extreme(polyhedron_of(self), count, EXTREME_WORST, true)
                         : itself;
        most = bound_or_else(envelopes, most, itself); /* where no run ends, it stays open */
        const Expr *passes = most.why ? count : in_one(self, most);
        if (is_open(self, passes))
            VECTOR_PUSH(self->arena, bound->unbounded, path.unbounded.items[i]);
        const Expr *paid = expr_mul(self->algebra, term.weight, passes);
        const Value in_cases = count_in_cases(self->program, paid);
        if (value_formula(in_cases) == paid) {
            expr_sum_add(plain, paid);
            continue;
        }
        const Value sum = bound_add(envelopes, total, in_cases);
        total =
            sum.why ? bound_add(envelopes, total, value_known(self->program->solver, paid)) : sum;
    }
    const Value rest = value_known(self->program->solver, expr_sum_end(plain));
    return total.why ? total : bound_add(envelopes, total, rest);
}

static bool is_of_lines(Region region, Region known)
{
    for (const Constraint *at = region.last; at && at != known.last; at = at->before)
        for (size_t term = 0; term < expr_term_count(at->expr); term++)
            if (expr_factor_count(at->expr, term) > 1 ||
                (expr_factor_count(at->expr, term) &&
                 (expr_factor(at->expr, term, 0).exponent > 1 || !is_total(at->expr))))
                return false;
    return true;
}

static bool is_likely(Sample *sample, Region region)
{
    for (const Constraint *at = region.last; at; at = at->before) {
        const ExprSign sign = sample_sign(sample, at->expr, &(bool){false});
        if (sign == SIGN_NEGATIVE || sign == SIGN_UNKNOWN)
            return false;
    }
    return true;
}

/* Either is sound anywhere. So where only a curve would divide them, the likely values choose. */
static Value tighter_of(const Extremes *self, Extreme extreme, Value path, Value other)
{
    Envelopes *envelopes = &self->program->envelopes;
    Sample *sample = self->flows->pieces.sample;
    Value better = {0};
    for (const Case *own = path.cases; own; own = own->next) {
        for (const Case *at = other.cases; at; at = at->next) {
            Region where = regions_meet(envelopes, own->where, at->where);
            const Expr *gain = extreme == EXTREME_WORST
                                   ? expr_sub(self->algebra, own->expr, at->expr)
                                   : expr_sub(self->algebra, at->expr, own->expr);
            if (where.is_empty ||
                is_not_negative_in(envelopes, where, expr_neg(self->algebra, gain)))
                continue;
            const bool is_whole = is_integer_form(envelopes->inequalities, gain);
            const Region gains = is_whole ? split_by_sign(envelopes, where, gain).yes : where;
            if (is_whole && is_of_lines(gains, own->where))
                value_add_case(envelopes->solver, &better, gains, at->expr);
            else if (is_likely(sample, where) &&
                     sample_sign(sample, gain, &(bool){false}) == SIGN_POSITIVE)
                value_add_case(envelopes->solver, &better, where, at->expr);
        }
    }
    return better.cases ? bound_or_else(envelopes, better, path) : path;
}

static CountBound bound_once(Extremes *self, const KeyMap *costs, const Expr *total,
                             Extreme extreme)
{
    const PathBound path = extreme_path(self->program, costs, extreme);
    CountBound bound = {.reach = self->is_annotated ? REACH_UNKNOWN : path.reach};
    Value value = path_with_rest(self, path, &bound);
    const bool may_not_end = extreme == EXTREME_WORST && (value.why || bound.unbounded.count);
    const Value other =
        may_not_end && !self->is_annotated
            ? (Value){.why = "the polyhedron holds only the runs that end"}
            : polyhedron_extreme(polyhedron_of(self), total, extreme, value.why != NULL);
    if (!other.why && other.cases && (value.why || bound.unbounded.count)) {
        const Value whole =
            bound_or_else(&self->program->envelopes, other,
                          value.why ? value_known(self->program->solver,
                                                  extreme == EXTREME_WORST ? total : expr_zero())
                                    : value);
        value = whole.why ? value : whole;
        bound.reach = REACH_UNKNOWN;
    } else if (!other.why && !value.why) {
        const Value tighter = tighter_of(self, extreme, value, other);
        value = tighter.why ? value : tighter;
    }
    if (value.why && extreme == EXTREME_WORST)
        VECTOR_PUSH(self->arena, bound.unbounded,
                    (Unbounded){self->flows->graph->entry->name_span, NULL, value.why});
    bound.reach = value.why ? REACH_UNKNOWN : bound.reach;
    bound.expr = !value.why ? in_one(self, value) : extreme == EXTREME_WORST ? total : expr_zero();
    bound.unbounded.count = is_open(self, bound.expr) ? bound.unbounded.count : 0;
    return bound;
}

static KeyMap costs_of(const Extremes *self, WeightedSum sum)
{
    KeyMap costs = {0};
    for (size_t i = 0; i < sum.count; i++) {
        const Value *before = keymap_get(&costs, sum.items[i].block->id);
        const Value cost = value_known(self->program->solver,
                                       expr_add(self->algebra, sum.items[i].weight,
                                                before ? value_formula(*before) : expr_zero()));
        keymap_put(self->arena, &costs, sum.items[i].block->id,
                   arena_copy(self->arena, &cost, sizeof cost));
    }
    return costs;
}

/* With no bound that can be trusted, a count is still at least 0 and at most itself. */
static CountBound bound_of_positive(Extremes *self, WeightedSum sum, Extreme extreme)
{
    const Expr *total = weighted_total(self->flows, sum);
    const uint64_t key = expr_hash(total) + extreme;
    const Answer *known = keymap_get(&self->answers, key);
    if (known && expr_equal(known->total, total))
        return known->bound;
    Solver *solver = self->flows->summer->indicators.solver;
    solver->budget = budget_new(self->algebra);
    self->program = self->program ? self->program
                                  : program_bounds_new(self->flows->summer, self->annotated,
                                                       self->names_limits);
    self->program->knowledge.may_assume = extreme == EXTREME_WORST;
    const KeyMap costs = costs_of(self, sum);
    for (int attempt = 0;
         attempt < MOST_ATTEMPTS && !knowledge_is_exhausted(&self->program->knowledge); attempt++) {
        solver->budget = budget_new(self->algebra);
        const Answer answer = {total, bound_once(self, &costs, total, extreme)};
        solver->budget = budget_new(self->algebra);
        if (!knowledge_is_exhausted(&self->program->knowledge) &&
            program_bounds_are_safe(self->program) && !algebra_failed(self->algebra)) {
            keymap_put(self->arena, &self->answers, key,
                       arena_copy(self->arena, &answer, sizeof answer));
            return answer.bound;
        }
        self->polyhedron = NULL;
    }
    algebra_clear_failure(self->algebra);
    self->program->inequalities.work = MOST_WORK + 1L; /* what it has found may be unsafe */
    CountBound bound = {extreme == EXTREME_WORST ? total : expr_zero(), REACH_UNKNOWN, {0}};
    if (extreme == EXTREME_WORST)
        VECTOR_PUSH(self->arena, bound.unbounded,
                    (Unbounded){self->flows->graph->entry->name_span, NULL, TOO_MUCH_WORK});
    return bound;
}

/* ---- Any sum ---- */

static void hand_over(Extremes *self, const Expr *bound)
{
    Flows *flows = self->flows;
    const Symbols *symbols = flows->summer->settler->forms->interpreter->symbols;
    const IndicatorList used = indicators_by_size(&flows->summer->indicators, bound);
    for (size_t i = 0; i < used.count; i++) {
        const size_t id = expr_symbol_id(used.items[i]->symbol);
        if (!keymap_get(&self->used, id))
            VECTOR_PUSH(self->arena, flows->pieces.used, used.items[i]);
        keymap_put(self->arena, &self->used, id, self);
    }
    for (; self->program && self->needs_stated < self->program->needs.count; self->needs_stated++)
        VECTOR_PUSH(self->arena, flows->conditions, self->program->needs.items[self->needs_stated]);
    flows->symbols = symbols->listed;
    flows->unknowns = symbols->unknowns;
}

/* The terms whose weights are positive multiples of one factor. */
typedef struct {
    const Expr *factor;
    WeightedSum sum;
} Share;

typedef VECTOR(Share) Shares;

static void add_to_share(const Extremes *self, Shares *shares, Weighted term)
{
    const ExprSign sign =
        expr_is_number(term.weight) ? expr_sign(self->algebra, term.weight) : SIGN_UNKNOWN;
    const Expr *factor = sign == SIGN_UNKNOWN ? term.weight : expr_integer(self->algebra, sign);
    size_t same = 0;
    while (same < shares->count && !expr_equal(shares->items[same].factor, factor))
        same++;
    if (same == shares->count)
        VECTOR_PUSH(self->arena, *shares, (Share){factor, {0}});
    VECTOR_PUSH(self->arena, shares->items[same].sum,
                (Weighted){term.block, expr_div(self->algebra, term.weight, factor)});
}

CountBound extremes_of(Extremes *self, WeightedSum sum, Extreme extreme)
{
    Algebra *algebra = self->algebra;
    CountBound whole = {weighted_total(self->flows, sum), REACH_ALWAYS, {0}};
    if (!is_open(self, whole.expr))
        return whole;
    WeightedSum fixed = {0};
    Shares shares = {0};
    for (size_t i = 0; i < sum.count; i++) {
        const Weighted term = sum.items[i];
        if (!term.block->is_reachable || expr_is_zero(term.weight))
            continue;
        if (is_open(self, solution_count(self->flows->solution, term.block)))
            add_to_share(self, &shares, term);
        else
            VECTOR_PUSH(self->arena, fixed, term);
    }
    whole.expr = weighted_total(self->flows, fixed);
    for (size_t i = 0; i < shares.count; i++) {
        const Share share = shares.items[i];
        const bool is_negative = expr_sign(algebra, share.factor) == SIGN_NEGATIVE;
        const CountBound part =
            bound_of_positive(self, share.sum, is_negative ? extreme_opposite(extreme) : extreme);
        whole.expr = expr_add(algebra, whole.expr, expr_mul(algebra, share.factor, part.expr));
        whole.reach = shares.count == 1 ? part.reach : REACH_UNKNOWN;
        for (size_t j = 0; j < part.unbounded.count; j++)
            VECTOR_PUSH(self->arena, whole.unbounded, part.unbounded.items[j]);
        hand_over(self, part.expr);
    }
    return whole;
}
