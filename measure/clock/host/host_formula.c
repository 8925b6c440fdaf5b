#include "measure/clock/host/host_formula.h"

#include <math.h>

typedef struct {
    const ClockedProgram *program;
    const HostModel *model;
    const ClockCases *cases;
    const CostRange *range;
    CallValueList calls; /* that were timed in the range */
} Pricer;

/* More digits would only hide the formula. */
static const Expr *with_rounded_terms(const Workspace *work, const Expr *time)
{
    Algebra *algebra = work->algebra;
    if (!expr_is_polynomial(time))
        return time;
    ExprSum *sum = expr_sum_begin(algebra);
    for (size_t i = 0; i < expr_term_count(time); i++) {
        const Expr *exact = expr_term_coefficient(time, i);
        expr_sum_add_product(sum, expr_div(algebra, expr_term(algebra, time, i), exact),
                             rounded_cost(work, expr_to_double(algebra, exact)));
    }
    return expr_sum_end(sum);
}

static const Expr *cost_of(const Pricer *self, const FlowPart *part)
{
    return rounded_cost(self->program->work, self->range->costs[part->term] * part->weight);
}

/* At best no branch is mispredicted, and at worst every other one. */
static WeightedSum block_costs(const Pricer *self, Extreme extreme)
{
    const Workspace *work = self->program->work;
    WeightedSum sum = {0};
    for (size_t i = 0; i < self->model->terms.parts.count; i++) {
        const FlowPart *part = &self->model->terms.parts.items[i];
        const Expr *cost = cost_of(self, part);
        if (part->is_misprediction)
            cost = extreme == EXTREME_WORST
                       ? expr_div(work->algebra, cost, expr_integer(work->algebra, 2))
                       : expr_zero();
        if (!expr_is_zero(cost))
            VECTOR_PUSH(work->arena, sum, (Weighted){part->block, cost});
    }
    return sum;
}

static const Expr *count_of(const void *flows, const Block *block)
{
    return flows_count(flows, block);
}

static const Expr *time_of(const Pricer *self)
{
    Algebra *algebra = self->program->work->algebra;
    const Expr *time = clock_total(self->program, block_costs(self, EXTREME_NONE));
    for (size_t i = 0; i < self->model->terms.parts.count; i++) {
        const FlowPart *part = &self->model->terms.parts.items[i];
        if (!part->is_misprediction || expr_is_zero(cost_of(self, part)))
            continue;
        const Surcharge miss = {.kind = SURCHARGE_MISPREDICT, .block = part->block};
        time = expr_add(algebra, time,
                        expr_mul(algebra, cost_of(self, part),
                                 surcharge_count(algebra, &miss, count_of, self->program->flows)));
    }
    return time;
}

static const Expr *size_less(const Pricer *self, double size)
{
    Algebra *algebra = self->program->work->algebra;
    return expr_sub(algebra, self->model->size, expr_integer(algebra, lround(size)));
}

/* The usual piece of a range that is not the last takes all that its other pieces leave. */
static bool add_pieces(const Pricer *self, ClockPieces *all, ClockPieces own)
{
    const Workspace *work = self->program->work;
    const CostModel costs = self->model->costs;
    const bool is_last = self->range == &costs.items[costs.count - 1];
    for (size_t i = 0; i < own.count; i++) {
        ClockPiece piece = {costs.count > 1 && i + 1 == own.count ? (Boundaries){0}
                                                                  : own.items[i].boundaries,
                            with_rounded_terms(work, own.items[i].formula)};
        if (self->range > costs.items)
            VECTOR_PUSH(work->arena, piece.boundaries,
                        size_less(self, self->range[-1].greatest + 1));
        if (!is_last)
            VECTOR_PUSH(work->arena, piece.boundaries,
                        expr_neg(work->algebra, size_less(self, self->range->greatest)));
        VECTOR_PUSH(work->arena, *all, piece);
    }
    return own.count > 0;
}

static bool add_case(const Pricer *self, ClockPieces *all, Extreme extreme)
{
    if (!self->cases->analysis)
        return add_pieces(self, all, clock_pieces(self->program, time_of(self), self->calls));
    return add_pieces(
        self, all,
        clock_extreme(self->cases, block_costs(self, extreme), expr_zero(), extreme, self->calls));
}

ClockFormula *host_formula_of(const ClockedProgram *program, const HostModel *model)
{
    Arena *arena = program->work->arena;
    const ClockCases *cases = clock_cases_new(program);
    ClockFormula *formula = ARENA_NEW(arena, ClockFormula);
    formula->unit.unit = UNIT_NS;
    for (size_t i = 0; cases && i < model->costs.count; i++) {
        Pricer self = {program, model, cases, .range = &model->costs.items[i]};
        for (size_t run = self.range->first; run < self.range->end; run++)
            for (size_t j = 0; j < model->by_run[run]->values.count; j++)
                VECTOR_PUSH(arena, self.calls, model->by_run[run]->values.items[j]);
        if (!add_pieces(&self, &formula->time, clock_pieces(program, time_of(&self), self.calls)) ||
            !add_case(&self, &formula->best, EXTREME_BEST) ||
            !add_case(&self, &formula->worst, EXTREME_WORST))
            return NULL;
    }
    clock_formula_list_open(program, formula);
    return cases ? formula : NULL;
}
