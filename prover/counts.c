/* The questions that can be put to solved flows. */
#include "prover/flows.h"

const Expr *flows_count(const Flows *flows, const Block *block)
{
    return flows->bounds ? flows->bounds[block->id] : solution_count(flows->solution, block);
}

CountOrigin flows_origin(const Flows *flows, const Block *block)
{
    return solution_origin(flows->solution, block);
}

const WeightedCharge *flows_weighted_charge(const Flows *flows, const Charge *charge)
{
    if (charge->operation && !charge_is_copy(charge))
        return NULL;
    return keymap_get(&flows->weighted_charges, (uint64_t)(charge - flows->graph->charges.items));
}

const Expr *flows_charge_weight(const Flows *flows, const Charge *charge)
{
    const WeightedCharge *weighted = flows_weighted_charge(flows, charge);
    return weighted ? weighted->weight : expr_one();
}

const Expr *flows_total(const Flows *flows, const Charge *const *charges, size_t count)
{
    const FlowId *flow_of = flows->solution->law.variable_of;
    for (size_t i = 0; i < count; i++) {
        const WeightedCharge *weighted = flows_weighted_charge(flows, charges[i]);
        flows->tallies[flow_of[charges[i]->block->id]] += !weighted;
        for (size_t j = 0; weighted && j < weighted->total.terms.count; j++)
            solution_add(flows->solution, weighted->total.terms.items[j].block,
                         weighted->total.terms.items[j].weight);
    }
    for (size_t i = 0; i < count; i++) {
        long *times = &flows->tallies[flow_of[charges[i]->block->id]];
        if (*times)
            solution_add(flows->solution, charges[i]->block, expr_integer(flows->algebra, *times));
        *times = 0;
    }
    return solution_total(flows->solution);
}

/* ---- Pieces ---- */

/* The block that control must pass to get to a flow, from outside that flow's own loop. */
static const Block *gate_of(const Flows *flows, const Block *block)
{
    const Loop *loop = ssa_loop_of(flows->ssa, block);
    const bool is_own_loop = loop && loop->header->statement == block->statement;
    return ssa_node(flows->ssa, is_own_loop ? loop->header : block)->dominator;
}

static bool is_never_reached(const Flows *flows, const Piece *piece, PieceRequest request,
                             const Block *block)
{
    const Solution *solution = flows->solution;
    for (int level = 0; block && level < 2; level++) {
        block = gate_of(flows, block);
        const Expr *count =
            block ? solution->evaluator->values[solution->law.variable_of[block->id]] : NULL;
        count = count && !expr_is_number(count)
                    ? request.bind(request.context, piece_apply(piece, count))
                    : count;
        if (count && expr_is_zero(count))
            return true;
    }
    return false;
}

Piece *flows_piece(const Flows *flows, PieceRequest request)
{
    Piece *piece = piece_choose(&flows->pieces, request, (ExprList){0});
    const bool may_have_zeros = !piece->is_trivial || flows->proved.count;
    for (size_t i = 0; may_have_zeros && i < flows->open.count && !algebra_failed(flows->algebra);
         i++) {
        const OpenFlow flow = flows->open.items[i];
        if (is_never_reached(flows, piece, request, flow.block) &&
            request.bind(request.context, flow.symbol) == flow.symbol) {
            substitution_set(piece->values, flow.symbol, expr_zero());
            piece->is_trivial = false;
        }
    }
    return piece;
}

static ExprList applied(Arena *arena, const Piece *piece, ExprList exprs)
{
    const ExprList result = {exprs.count ? ARENA_ARRAY(arena, const Expr *, exprs.count) : NULL,
                             exprs.count};
    for (size_t i = 0; i < exprs.count; i++)
        result.items[i] = piece_apply(piece, exprs.items[i]);
    return result;
}

static bool is_possible_in(Solver *solver, const Piece *piece, const Expr *constraint)
{
    Region region = {0};
    for (size_t i = 0; i < piece->boundaries.count && i + 1 < MOST_CONSTRAINTS; i++)
        if (is_of_integers(solver, piece->boundaries.items[i].expr))
            region = region_extended(solver, region, piece->boundaries.items[i].expr, false);
    budget_begin_question(&solver->budget);
    return !is_of_integers(solver, constraint) || !region_and(solver, region, constraint).is_empty;
}

/* A condition is listed without its exceptions. Any of them would do in its place, so one that the
 * piece allows is taken if the piece rules out the condition itself. */
static void suit_to_piece(Solver *solver, const Piece *piece, Condition *condition)
{
    for (size_t i = 0;
         i < condition->unless.count && !is_possible_in(solver, piece, condition->expr); i++) {
        const Expr *exception = condition->unless.items[i];
        condition->unless.items[i] = condition->expr;
        condition->expr = exception;
    }
}

ConditionList flows_conditions(Arena *arena, const Flows *flows, const Piece *piece)
{
    ConditionSet set =
        condition_set_new(arena, flows->algebra, piece->boundaries.count + flows->conditions.count);
    for (size_t i = 0; i < piece->boundaries.count; i++)
        condition_set_add(&set, piece->boundaries.items[i]);
    for (size_t i = 0; i < flows->conditions.count && !algebra_failed(flows->algebra); i++) {
        Condition condition = flows->conditions.items[i];
        condition.expr = piece_apply(piece, condition.expr);
        condition.unless = applied(arena, piece, condition.unless);
        if (piece->boundaries.count && !condition.is_obvious)
            suit_to_piece(flows->pieces.indicators->solver, piece, &condition);
        condition_set_add(&set, condition);
    }
    condition_set_mark_obvious(&set);
    return set.list;
}
