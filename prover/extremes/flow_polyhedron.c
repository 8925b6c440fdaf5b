#include "prover/extremes/flow_polyhedron.h"

#include "prover/annotations.h"
#include "prover/extremes/integer_programme.h"
#include "prover/extremes/net_changes.h"
#include "prover/floors.h"
#include "symbolic/collect.h"
#include "symbolic/substitute.h"

enum { MOST_UNKNOWNS = 12, MOST_CELLS = 24, MOST_GATES = 3, MOST_ROWS = 4000, MOST_SOLVED = 600 };
enum { LARGEST_SPLIT = 400 }; /* of a count that is taken apart by its indicators */

/* A line in the open flows that is not negative, case by case. */
typedef struct {
    Value line;
    Lines unknowns;
    bool ties; /* it says what the longest path cannot know */
} FlowRow;

typedef VECTOR(const FlowRow *) FlowRows;
typedef VECTOR(IntegerProgramme) Cells;

struct FlowPolyhedron {
    ProgramBounds *program;
    Envelopes *envelopes;
    Solver *solver;
    const Flows *flows;
    const KeyMap *unknowns;
    FlowRows rows;
    KeyMap cells; /* by the symbol id of any unknown of theirs */
    KeyMap maxima;
    size_t solved;
};

const Expr *weighted_total(const Flows *flows, WeightedSum sum)
{
    for (size_t i = 0; i < sum.count; i++)
        if (sum.items[i].block->is_reachable)
            solution_add(flows->solution, sum.items[i].block, sum.items[i].weight);
    return solution_total(flows->solution);
}

Value count_in_cases(ProgramBounds *program, const Expr *count)
{
    Solver *solver = program->solver;
    const ExprList symbols = expr_symbols(solver->algebra, count);
    Value value = value_known(solver, count);
    for (size_t i = 0; i < symbols.count && !value.why; i++) {
        const Indicator *indicator = indicator_of(&program->summer->indicators, symbols.items[i]);
        if (indicator && expr_size(count) > LARGEST_SPLIT)
            return (Value){.why = TOO_MANY_PIECES};
        if (indicator)
            value =
                bound_tidied(&program->envelopes,
                             value_substitute(solver, value, indicator->symbol,
                                              value_or_zero(solver, indicator->where, expr_one())));
    }
    return value;
}

/* ---- Rows ---- */

static bool is_unknown(const Expr *symbol, void *self)
{
    return keymap_get(((FlowPolyhedron *)self)->unknowns, expr_symbol_id(symbol)) != NULL;
}

static bool include(Arena *arena, Lines *set, const Expr *item)
{
    for (size_t i = 0; i < set->count; i++)
        if (expr_equal(set->items[i], item))
            return false;
    VECTOR_PUSH(arena, *set, item);
    return true;
}

static void include_unknowns(FlowPolyhedron *self, Lines *set, const Expr *expr)
{
    const ExprList symbols = expr_symbols(self->solver->algebra, expr);
    for (size_t i = 0; i < symbols.count && set->count <= MOST_UNKNOWNS; i++)
        if (is_unknown(symbols.items[i], self))
            include(self->solver->arena, set, symbols.items[i]);
}

/* With whole numbers as the unknowns' coefficients; NULL if they are not numbers. */
static const Expr *as_row(FlowPolyhedron *self, const Expr *line)
{
    Algebra *algebra = self->solver->algebra;
    const Expr *scale = expr_one();
    ExprParts parts;
    if (!expr_split(algebra, line, is_unknown, self, &parts))
        return NULL;
    for (size_t i = 0; i < parts.count && !expr_is_one(parts.items[i].monomial); i++) {
        if (!expr_is_symbol(parts.items[i].monomial) || !expr_is_number(parts.items[i].coefficient))
            return NULL;
        scale = expr_mul(algebra, scale,
                         common_denominator(
                             algebra, expr_mul(algebra, scale, parts.items[i].coefficient), NULL));
    }
    return expr_mul(algebra, scale, line);
}

static void add_row(FlowPolyhedron *self, FlowRows *rows, const Expr *line, Value constant,
                    bool ties)
{
    FlowRow *row = ARENA_NEW(self->solver->arena, FlowRow);
    include_unknowns(self, &row->unknowns, line);
    if (!row->unknowns.count || row->unknowns.count > MOST_UNKNOWNS || constant.why)
        return;
    budget_begin_question(&self->solver->budget);
    Value whole = {0};
    for (const Case *at = constant.cases; at; at = at->next)
        whole = bound_or_else(
            self->envelopes, whole,
            bound_add(
                self->envelopes, bound_in(self->envelopes, at->where, expr_zero()),
                count_in_cases(self->program, expr_add(self->solver->algebra, line, at->expr))));
    row->line = whole;
    row->ties = ties;
    if (!whole.why)
        VECTOR_PUSH(self->solver->arena, *rows, row);
}

/* A count is whole, and the end of a range need not be. */
static Value rounded(const FlowPolyhedron *self, Value end, bool is_upper)
{
    Algebra *algebra = self->solver->algebra;
    Value whole = {.hazards = end.hazards, .why = end.why};
    for (const Case *at = end.cases; at; at = at->next)
        value_add_case(
            self->solver, &whole, at->where,
            has_no_atoms(at->expr) && expr_is_one(common_denominator(algebra, at->expr, NULL))
                ? at->expr
                : expr_call(algebra, is_upper ? FUNCTION_FLOOR : FUNCTION_CEIL, at->expr, NULL));
    return whole;
}

static void add_range(FlowPolyhedron *self, const Claim *range, bool is_upper,
                      Diagnostics *diagnostics)
{
    Algebra *algebra = self->solver->algebra;
    const Block *base = NULL;
    budget_begin_question(&self->solver->budget);
    const Value end = rounded(
        self, read_range_end(self->program->summer, range, is_upper, &base, diagnostics), is_upper);
    Equation sum = {
        .span = range->annotation->span, .block = range->block, .constant = expr_zero()};
    if (end.why || range->annotation->kind == ANNOTATION_PROBABILITY)
        return;
    if (range->annotation->kind == ANNOTATION_IN_TOTAL) {
        if (value_varies(self->program->knowledge.placeholders, end) ||
            range->block->owner->has_hidden_callers)
            return;
        sum.constant = value_in_one(self->program->summer, end, sum.span);
    } else if (sum_over(self->program->summer, &sum, base, end)) {
        return;
    }
    for (size_t i = 0; i < sum.needs.count; i++)
        VECTOR_PUSH(self->solver->arena, self->program->needs, sum.needs.items[i]);
    const Expr *room =
        expr_sub(algebra, expr_add(algebra, sum.constant, weighted_total(self->flows, sum.terms)),
                 solution_count(self->flows->solution, range->block));
    add_row(self, &self->rows, is_upper ? room : expr_neg(algebra, room),
            value_known(self->solver, expr_zero()), true);
}

static bool rests_on_the_user(const FlowPolyhedron *self)
{
    return self->flows->graph->claims.count ||
           self->unknowns->table.count < self->flows->open.count;
}

FlowPolyhedron *polyhedron_new(ProgramBounds *program, const Flows *flows, const KeyMap *unknowns,
                               Diagnostics *diagnostics)
{
    Solver *solver = program->solver;
    FlowPolyhedron *self = ARENA_NEW(solver->arena, FlowPolyhedron);
    *self = (FlowPolyhedron){program, &program->envelopes, solver, flows, unknowns, .solved = 0};
    const FlowInequalities laws = net_changes(program);
    for (size_t i = 0; i < laws.count; i++)
        add_row(self, &self->rows, weighted_total(flows, laws.items[i].sum), laws.items[i].constant,
                true);
    for (size_t i = 0; i < 2 * flows->graph->ranges.count; i++)
        if (flows->graph->ranges.items[i / 2].block->is_reachable)
            add_range(self, &flows->graph->ranges.items[i / 2], i % 2, diagnostics);
    const Conservation *law = &flows->solution->law;
    for (FlowId flow = 0; flow < law->runs && self->rows.count < MOST_ROWS; flow++)
        if (flows->solution->evaluator->values[flow])
            add_row(self, &self->rows, flows->solution->evaluator->values[flow],
                    value_known(solver, expr_zero()), rests_on_the_user(self));
    return self;
}

/* ---- The part that an unknown is tied to ---- */

typedef struct {
    Lines unknowns;
    FlowRows rows;
    VECTOR(const Loop *) loops;
    bool ties;
} Component;

static bool shares_unknown(Lines first, Lines second)
{
    for (size_t i = 0; i < first.count; i++)
        for (size_t j = 0; j < second.count; j++)
            if (first.items[i] == second.items[j])
                return true;
    return false;
}

static void gather_rows(FlowPolyhedron *self, Component *part)
{
    Arena *arena = self->solver->arena;
    for (size_t known = 0; known < part->unknowns.count && part->unknowns.count <= MOST_UNKNOWNS;) {
        known = part->unknowns.count;
        part->rows.count = 0;
        for (size_t i = 0; i < self->rows.count; i++) {
            const FlowRow *row = self->rows.items[i];
            if (!shares_unknown(part->unknowns, row->unknowns))
                continue;
            VECTOR_PUSH(arena, part->rows, row);
            part->ties |= row->ties;
            for (size_t j = 0; j < row->unknowns.count; j++)
                include(arena, &part->unknowns, row->unknowns.items[j]);
        }
    }
}

/* The polyhedron only tightens bounds, so it is the first to go when they have many pieces. */
static bool has_cost_too_much(const FlowPolyhedron *self)
{
    return self->program->inequalities.work > MOST_WORK / 2;
}

static void add_own_bounds(FlowPolyhedron *self, Component *part, const Block *block)
{
    Algebra *algebra = self->solver->algebra;
    const Value one = value_known(self->solver, expr_one());
    const Expr *count = solution_count(self->flows->solution, block);
    KeyMap costs = {0};
    keymap_put(self->solver->arena, &costs, block->id, &one);
    const PathBound most = extreme_path(self->program, &costs, EXTREME_WORST);
    const PathBound least = extreme_path(self->program, &costs, EXTREME_BEST);
    add_row(self, &part->rows, expr_sub(algebra, weighted_total(self->flows, most.rest), count),
            most.value, false);
    add_row(self, &part->rows, count,
            bound_scaled(self->envelopes, least.value, expr_integer(algebra, -1)), false);
}

/* Of each unknown, and of each loop's header. */
static void add_bounds(FlowPolyhedron *self, Component *part)
{
    Ssa *ssa = self->program->ssa;
    const BlockList *blocks = &self->flows->graph->blocks;
    Lines bounded = {0};
    for (size_t i = 0; i < blocks->count; i++) {
        const Block *block = blocks->items[i];
        if (!block->is_reachable || !ssa_may_run(ssa, block))
            continue;
        const Loop *loop = ssa_loop_of(ssa, block);
        const bool is_header = loop && loop->header == block && loop->preheader;
        if (!is_header && flows_origin(self->flows, block) != ORIGIN_OPEN)
            continue;
        Lines own = {0};
        include_unknowns(self, &own, solution_count(self->flows->solution, block));
        if (!shares_unknown(part->unknowns, own))
            continue;
        if (is_header)
            VECTOR_PUSH(self->solver->arena, part->loops, loop);
        if (!has_cost_too_much(self) &&
            include(self->solver->arena, &bounded, solution_count(self->flows->solution, block)))
            add_own_bounds(self, part, block);
    }
}

/* ---- Cells: the regions in which each row is one line ---- */

static bool is_within(FlowPolyhedron *self, const Component *part, const Expr *line)
{
    Lines all = {0};
    for (size_t i = 0; i < part->unknowns.count; i++)
        include(self->solver->arena, &all, part->unknowns.items[i]);
    include_unknowns(self, &all, line);
    return all.count == part->unknowns.count;
}

/* Where the row has no case no run gets. A row that would make too many cells is left out. */
static Cells refined(FlowPolyhedron *self, const Component *part, Cells cells, const FlowRow *row)
{
    Arena *arena = self->solver->arena;
    Cells finer = {0};
    for (size_t i = 0; i < cells.count; i++) {
        for (const Case *at = row->line.cases; at; at = at->next) {
            IntegerProgramme cell = {
                part->unknowns,
                .where = regions_meet(self->envelopes, cells.items[i].where, at->where)};
            const Expr *line = as_row(self, at->expr);
            for (size_t j = 0; !cell.where.is_empty && j < cells.items[i].rows.count; j++)
                VECTOR_PUSH(arena, cell.rows, cells.items[i].rows.items[j]);
            if (line && is_within(self, part, line))
                include(arena, &cell.rows, line);
            if (!cell.where.is_empty)
                VECTOR_PUSH(arena, finer, cell);
        }
    }
    return finer.count <= MOST_CELLS && budget_spend(&self->solver->budget, 1) ? finer : cells;
}

/* NULL unless it is one line throughout the region. */
static const Expr *count_within(FlowPolyhedron *self, const Component *part, const Block *block,
                                Region where)
{
    const Value count =
        bound_add(self->envelopes, bound_in(self->envelopes, where, expr_zero()),
                  count_in_cases(self->program, solution_count(self->flows->solution, block)));
    const Expr *line = count.cases && !count.cases->next ? as_row(self, count.cases->expr) : NULL;
    return line && is_within(self, part, line) ? line : NULL;
}

/* A loop that no run arrives at makes no passes, though a circle of flow would be conserved. */
static void add_gates(FlowPolyhedron *self, const Component *part, IntegerProgramme *cell)
{
    for (size_t i = 0; i < part->loops.count && cell->gates.count < MOST_GATES; i++) {
        const Loop *loop = part->loops.items[i];
        const Gate gate = {count_within(self, part, loop->preheader, cell->where),
                           count_within(self, part, loop->header, cell->where)};
        if (gate.gate && gate.gated && !expr_is_number(gate.gate))
            VECTOR_PUSH(self->solver->arena, cell->gates, gate);
    }
}

static const Cells *cells_of(FlowPolyhedron *self, const Expr *unknown, bool is_last_resort)
{
    Arena *arena = self->solver->arena;
    Cells *cells = keymap_get(&self->cells, expr_symbol_id(unknown));
    Component part = {.ties = false};
    VECTOR_PUSH(arena, part.unknowns, unknown);
    gather_rows(self, &part);
    if (part.unknowns.count > MOST_UNKNOWNS || !(part.ties || is_last_resort))
        return NULL;
    if (cells)
        return cells;
    cells = ARENA_NEW(arena, Cells);
    add_bounds(self, &part);
    VECTOR_PUSH(arena, *cells, (IntegerProgramme){.unknowns = part.unknowns});
    budget_begin_question(&self->solver->budget);
    for (size_t i = 0; i < part.rows.count; i++)
        *cells = refined(self, &part, *cells, part.rows.items[i]);
    for (size_t i = 0; i < cells->count; i++)
        add_gates(self, &part, &cells->items[i]);
    for (size_t i = 0; i < part.unknowns.count; i++)
        keymap_put(arena, &self->cells, expr_symbol_id(part.unknowns.items[i]), cells);
    return cells;
}

/* ---- Objectives ---- */

/* The unknowns of one component, whose coefficients are multiples of one factor. */
typedef struct {
    const Cells *cells;
    const Expr *factor, *line;
} Group;

typedef struct {
    const Expr *line;
    Value value;
} Maximum;

static Value maximum_of(FlowPolyhedron *self, const Cells *cells, const Expr *line)
{
    const Maximum *known = keymap_get(&self->maxima, expr_hash(line));
    if (known && expr_equal(known->line, line))
        return known->value;
    Value value = {0};
    for (size_t i = 0; i < cells->count && !value.why; i++) {
        budget_begin_question(&self->solver->budget);
        value = ++self->solved > MOST_SOLVED || has_cost_too_much(self)
                    ? (Value){.why = TOO_MUCH_WORK}
                    : bound_or_else(self->envelopes, value,
                                    programme_maximum(self->envelopes, &cells->items[i], line));
    }
    keymap_put(self->solver->arena, &self->maxima, expr_hash(line),
               arena_copy(self->solver->arena, &(Maximum){line, value}, sizeof(Maximum)));
    return value;
}

static Value maximum_of_group(FlowPolyhedron *self, Group group, Region where)
{
    Algebra *algebra = self->solver->algebra;
    const Expr *line = expr_primitive(algebra, group.line);
    const Expr *factor = expr_mul(algebra, group.factor, expr_div(algebra, group.line, line));
    Value result = {0};
    bool is_needed = false;
    for (int side = 0; side < 2; side++) {
        const bool may_gain =
            !is_not_negative_in(self->envelopes, where, expr_neg(algebra, factor));
        is_needed |= may_gain;
        if (may_gain)
            result = bound_either(
                self->envelopes, EXTREME_WORST, result,
                bound_scaled(self->envelopes, maximum_of(self, group.cells, line), factor));
        line = expr_neg(algebra, line);
        factor = expr_neg(algebra, factor);
    }
    return is_needed ? result : value_known(self->solver, expr_zero());
}

static Value maximum_in_case(FlowPolyhedron *self, const Case *objective)
{
    Algebra *algebra = self->solver->algebra;
    VECTOR(Group) groups = {0};
    Value total = bound_in(self->envelopes, objective->where, expr_zero());
    ExprParts parts;
    if (!expr_split(algebra, objective->expr, is_unknown, self, &parts))
        return (Value){.why = "it is no line in the open flows"};
    for (size_t i = 0; i < parts.count; i++) {
        const ExprPart part = parts.items[i];
        if (expr_is_one(part.monomial)) {
            total = bound_in(self->envelopes, objective->where, part.coefficient);
            continue;
        }
        const Cells *cells =
            expr_is_symbol(part.monomial) ? cells_of(self, part.monomial, true) : NULL;
        if (!cells)
            return (Value){.why = "it has no bound"};
        size_t same = 0;
        while (same < groups.count &&
               (groups.items[same].cells != cells ||
                !expr_is_number(expr_div(algebra, part.coefficient, groups.items[same].factor))))
            same++;
        if (same == groups.count)
            VECTOR_PUSH(self->solver->arena, groups, (Group){cells, part.coefficient, expr_zero()});
        Group *group = &groups.items[same];
        group->line = expr_add(
            algebra, group->line,
            expr_mul(algebra, part.monomial, expr_div(algebra, part.coefficient, group->factor)));
    }
    for (size_t i = 0; i < groups.count && !total.why; i++)
        total = bound_add(self->envelopes, total,
                          maximum_of_group(self, groups.items[i], objective->where));
    return total;
}

static bool has_ties(const FlowPolyhedron *self)
{
    for (size_t i = 0; i < self->rows.count; i++)
        if (self->rows.items[i]->ties)
            return true;
    return false;
}

Value polyhedron_extreme(FlowPolyhedron *self, const Expr *count, Extreme extreme,
                         bool is_last_resort)
{
    Algebra *algebra = self->solver->algebra;
    const Expr *sign = expr_integer(algebra, extreme == EXTREME_WORST ? 1 : -1);
    const ExprList symbols = expr_symbols(algebra, count);
    bool is_tied = is_last_resort;
    const bool may_be_tied = !is_tied && has_ties(self);
    for (size_t i = 0; may_be_tied && i < symbols.count && !is_tied; i++)
        is_tied = is_unknown(symbols.items[i], self) && cells_of(self, symbols.items[i], false);
    if (!is_tied)
        return (Value){.why = "nothing ties its flows"};
    budget_begin_question(&self->solver->budget);
    const Value objective = count_in_cases(self->program, expr_mul(algebra, sign, count));
    Value result = {.why = objective.why};
    for (const Case *at = objective.cases; at && !result.why; at = at->next)
        result = bound_or_else(self->envelopes, result, maximum_in_case(self, at));
    return bound_scaled(self->envelopes, result, sign);
}
