#include "measure/clock/avr/cases.h"

#include "measure/clock/avr/open_terms.h"
#include "measure/clock/avr/term_bounds.h"

enum { MOST_ROUNDS = 100 };

CallValueList evidence_values(const Evidence *evidence)
{
    CallValueList values = {0};
    for (size_t i = 0; i < evidence->calls.count; i++)
        VECTOR_PUSH(evidence->program->work->arena, values, evidence->calls.items[i]->values);
    return values;
}

/* ---- Weights that are not negative ----
 * Terms with weights of opposite signs are bounded apart, which is loose. So, as in Johnson's
 * algorithm, each way of a test gets what it costs beyond the cheapest way to the routine's end. */

typedef struct {
    Algebra *algebra;
    const Expr **weights, **to_end; /* by Block.id; the second is NULL until it is known */
} Paths;

static bool is_less(const Paths *paths, const Expr *left, const Expr *right)
{
    return left && (!right || expr_sign(paths->algebra, expr_sub(paths->algebra, left, right)) ==
                                  SIGN_NEGATIVE);
}

static const Expr *cheapest_after(const Paths *paths, const Block *block)
{
    const Expr *least = block_is_ending(block) ? expr_zero() : NULL;
    for (size_t i = 0; !block_is_ending(block) && i < block->successors.count; i++)
        if (is_less(paths, paths->to_end[block->successors.items[i]->id], least))
            least = paths->to_end[block->successors.items[i]->id];
    return least;
}

/* Says whether it found a cheaper way. */
static bool relax(const Paths *paths, const Block *block)
{
    const CallSite *site = block->site;
    const Expr *call =
        site && !site->is_replaced ? paths->to_end[site->callee->entry->id] : expr_zero();
    const Expr *rest = cheapest_after(paths, block);
    if (!call || !rest)
        return false;
    const Expr *cost =
        expr_add(paths->algebra, paths->weights[block->id], expr_add(paths->algebra, call, rest));
    const bool is_cheaper = is_less(paths, cost, paths->to_end[block->id]);
    if (is_cheaper)
        paths->to_end[block->id] = cost;
    return is_cheaper;
}

/* The sum is kept as it is unless the new one is seen to be equal, which a cycle of negative weight
 * prevents. What every call costs is added to `constant`. */
static WeightedSum reweighted(const ClockedProgram *program, WeightedSum sum, const Expr **constant)
{
    Arena *arena = program->work->arena;
    const BlockList blocks = program->graph->blocks;
    const Paths paths = {program->work->algebra, ARENA_ARRAY(arena, const Expr *, blocks.count),
                         ARENA_ARRAY(arena, const Expr *, blocks.count)};
    for (size_t i = 0; i < blocks.count; i++)
        paths.weights[i] = expr_zero();
    for (size_t i = 0; i < sum.count; i++)
        paths.weights[sum.items[i].block->id] = sum.items[i].weight;
    bool has_changed = true;
    for (int round = 0; has_changed && round < MOST_ROUNDS; round++) {
        has_changed = false;
        for (size_t i = blocks.count; i-- > 0;)
            has_changed |= relax(&paths, blocks.items[i]);
    }
    WeightedSum result = {0};
    for (size_t i = 0; i < blocks.count; i++) {
        const Block *test = blocks.items[i];
        for (size_t j = 0; test->successors.count > 1 && j < test->successors.count; j++) {
            const Block *way = test->successors.items[j];
            const Expr *least = cheapest_after(&paths, test);
            if (paths.to_end[way->id] && is_less(&paths, least, paths.to_end[way->id]))
                VECTOR_PUSH(arena, result,
                            (Weighted){way, expr_sub(paths.algebra, paths.to_end[way->id], least)});
        }
    }
    const Expr *always = paths.to_end[program->graph->entry->entry->id];
    if (has_changed || !always ||
        !expr_equal(clock_total(program, sum),
                    expr_add(paths.algebra, clock_total(program, result), always)))
        return sum;
    *constant = expr_add(paths.algebra, *constant, always);
    return result;
}

/* ---- The cases ---- */

/* Whether its usual piece is chosen by a value that the program computes, and that no call shows.
 * It may then be the piece of no call at all. */
static bool rests_on_unseen_values(const ClockCases *cases, ClockPieces pieces)
{
    const ClockedProgram *program = cases->program;
    const ExprList seen = {program->names.items, program->names.count};
    const OpenFlows unknowns = cases->analysis ? cases->analysis->flows->unknowns : (OpenFlows){0};
    const Boundaries boundaries = pieces.count ? VECTOR_LAST(pieces).boundaries : (Boundaries){0};
    for (size_t i = 0; i < boundaries.count; i++)
        for (size_t j = 0; j < unknowns.count; j++)
            if (expr_depends_on(boundaries.items[i], unknowns.items[j].symbol) &&
                !symbols_include(seen, unknowns.items[j].symbol))
                return true;
    return false;
}

ClockPieces avr_case(const ClockCases *cases, const Evidence *evidence,
                     const Explanation *explanation, Extreme extreme)
{
    const ClockedProgram *program = evidence->program;
    const Workspace *work = program->work;
    const CycleTerms terms = explanation->terms;
    TermFactors bound = term_bound(evidence, explanation, explanation->time, extreme, true);
    const Expr *in_open_flows = term_sum_count(work, program->flows, terms, bound);
    WeightedSum blocks = {0};
    for (size_t i = 0; i < terms.count; i++) {
        if (terms.items[i].kind == TERM_BLOCK && !expr_is_zero(bound[i])) {
            VECTOR_PUSH(work->arena, blocks, (Weighted){terms.items[i].block, bound[i]});
            bound[i] = expr_zero();
        }
    }
    const Expr *more = term_sum_count(
        work, cases->analysis ? cases->analysis->flows : program->flows, terms, bound);
    blocks = reweighted(program, blocks, &more);
    const CallValueList calls = evidence_values(evidence);
    const ClockPieces pieces = clock_extreme(cases, blocks, more, extreme, calls);
    return rests_on_unseen_values(cases, pieces) && !program->is_mean
               ? clock_pieces(program, in_open_flows, calls)
               : pieces;
}
