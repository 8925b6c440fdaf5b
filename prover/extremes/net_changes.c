#include "prover/extremes/net_changes.h"

#include "prover/extremes/elimination.h"
#include "prover/extremes/quantities.h"

enum { MOST_LAWS = 24, MOST_BLOCKS = 2000 };

typedef struct {
    ProgramBounds *program;
    Algebra *algebra;
    QuantitySteps steps;
    /* By Block.index: from the start of the law to these, the quantity is only stepped. */
    bool *is_inside;
    const Block *start;
    const Loop *last; /* if not NULL, a counted loop whose passes go on where the steps end */
} Law;

/* ---- The extent of a law ---- */

static void find_extent(Law *law, const Loop *first)
{
    Ssa *ssa = law->program->ssa;
    const Dominators *dominators = ssa_dominators(ssa, first->header->owner);
    const Blocks all = dominators->in_preorder;
    law->start = first->preheader;
    law->is_inside =
        ARENA_ARRAY(law->program->solver->arena, bool, first->header->owner->blocks.count);
    for (uint32_t i = 0; i < all.count; i++)
        law->is_inside[all.items[i]->index] = dominates(dominators, first->header, all.items[i]) &&
                                              !(law->last && law->last->header == all.items[i]) &&
                                              quantity_is_stepped(&law->steps, all.items[i]);
    for (bool has_shrunk = true; has_shrunk;) {
        has_shrunk = false;
        for (uint32_t i = 0; i < all.count; i++) {
            const Block *block = all.items[i];
            const Blocks before = dominator_node(dominators, block)->predecessors;
            for (uint32_t j = 0; law->is_inside[block->index] && j < before.count; j++) {
                if (law->is_inside[before.items[j]->index] ||
                    (block == first->header && before.items[j] == law->start))
                    continue;
                law->is_inside[block->index] = false;
                has_shrunk = true;
            }
        }
    }
}

/* ---- Its inequalities ---- */

/* Bounds for each execution of the blocks where a law ends: on the net gain, and on the net loss.
 */
typedef struct {
    KeyMap most_gain, least_loss;
    bool is_unbounded;
} Ends;

static void note_end(const Law *law, Ends *ends, const Block *place, const Expr *change)
{
    ProgramBounds *program = law->program;
    Solver *solver = program->solver;
    Envelopes *envelopes = &program->envelopes;
    const Expr *gain = value_as_expr(&program->operands, (Value){.why = "any"}, place);
    const Question question = {place, ssa_loop_of(program->ssa, place),
                               .given =
                                   facts_and_equal(&program->inequalities, NULL, gain, change)};
    for (int is_loss = 0; is_loss <= 1; is_loss++) {
        const Value part = bound_or_zero(
            envelopes,
            bound_if_not_negative(
                envelopes, value_known(solver, is_loss ? expr_neg(law->algebra, gain) : gain)));
        budget_begin_question(&solver->budget);
        const Value bound =
            bound_made_steady(envelopes, &program->knowledge,
                              is_loss ? EXTREME_BEST : EXTREME_WORST, part, question, NULL);
        ends->is_unbounded |= bound.why != NULL;
        keymap_put(solver->arena, is_loss ? &ends->least_loss : &ends->most_gain, place->id,
                   arena_copy(solver->arena, &bound, sizeof bound));
    }
}

static Value trips_of(ProgramBounds *program, const Loop *loop)
{
    Placeholders *table = program->knowledge.placeholders;
    Placeholder *pass = placeholder_of(table, pass_symbol(table, loop));
    return pass ? value_of_placeholder(&program->operands, pass) : (Value){.why = TOO_MUCH_WORK};
}

static const Expr *passes_of_last(const Law *law)
{
    return value_as_expr(&law->program->operands, trips_of(law->program, law->last),
                         law->last->preheader);
}

/* Each way out of a fork is a block of its own, so an arc's count is that of one of its ends. */
static Ends ends_of(const Law *law, const Expr *sign)
{
    Ends ends = {.is_unbounded = false};
    Ssa *ssa = law->program->ssa;
    const BlockList *blocks = &law->start->owner->blocks;
    const Expr *first = quantity_at(&law->steps, law->start, true);
    for (size_t i = 0; i < blocks->count && !ends.is_unbounded; i++) {
        const Block *from = blocks->items[i];
        const size_t ways = block_is_ending(from) ? 1 : from->successors.count;
        for (size_t j = 0; law->is_inside[from->index] && j < ways; j++) {
            const Block *to = block_is_ending(from) ? NULL : from->successors.items[j];
            if (to && (law->is_inside[to->index] || !ssa_may_run(ssa, to)))
                continue;
            const Block *place = ways > 1 && to ? to : from;
            ends.is_unbounded |= keymap_get(&ends.most_gain, place->id) != NULL;
            const Expr *change =
                expr_sub(law->algebra, quantity_at(&law->steps, from, true), first);
            if (law->last && to == law->last->header)
                change = expr_add(law->algebra, change, passes_of_last(law));
            note_end(law, &ends, place, expr_mul(law->algebra, sign, change));
        }
    }
    return ends;
}

/* One step that every pass of the first loop takes is known from that loop's own bounds. */
static bool says_more(const Law *law, WeightedSum steps)
{
    Ssa *ssa = law->program->ssa;
    if (steps.count != 1)
        return steps.count > 1;
    const Block *block = steps.items[0].block;
    const Loop *loop = ssa_loop_of(ssa, block);
    return loop && (loop->preheader != law->start ||
                    !dominates(ssa_dominators(ssa, block->owner), block, loop->latches.items[0]));
}

/* The least that the steps can add up to is at most the greatest net gain. */
static void state_law(Law *law, bool is_loss, FlowInequalities *laws)
{
    ProgramBounds *program = law->program;
    const Expr *minus_one = expr_integer(law->algebra, -1);
    FlowInequality stated = {.sum = {0}};
    if (!quantity_least_steps(&law->steps, law->start->owner, law->is_inside, is_loss, &stated.sum))
        return;
    if (law->last && stated.sum.count) {
        VECTOR_PUSH(program->solver->arena, stated.sum,
                    (Weighted){law->last->header, is_loss ? expr_one() : minus_one});
        VECTOR_PUSH(program->solver->arena, stated.sum,
                    (Weighted){law->last->preheader, is_loss ? minus_one : expr_one()});
    }
    const Ends ends = says_more(law, stated.sum) ? ends_of(law, is_loss ? minus_one : expr_one())
                                                 : (Ends){.is_unbounded = true};
    if (ends.is_unbounded)
        return;
    const PathBound gain = extreme_path(program, &ends.most_gain, EXTREME_WORST);
    const PathBound loss = extreme_path(program, &ends.least_loss, EXTREME_BEST);
    stated.constant = bound_add(&program->envelopes, gain.value,
                                bound_scaled(&program->envelopes, loss.value, minus_one));
    for (size_t i = 0; i < gain.rest.count; i++)
        VECTOR_PUSH(program->solver->arena, stated.sum, gain.rest.items[i]);
    if (!stated.constant.why)
        VECTOR_PUSH(program->solver->arena, *laws, stated);
}

/* ---- Which laws ---- */

static void state_once(Law *law, const Loop *first, KeyMap *stated, FlowInequalities *laws)
{
    uint64_t key = hash_mix(first->header->id);
    for (size_t i = 0; i < law->steps.quantity.count; i++)
        key += hash_mix(key_of_pair(1, law->steps.quantity.variables[i]->id));
    key +=
        law->last
            ? hash_mix(key_of_pair(law->last->header->id, (uint32_t)law->steps.quantity.factors[0]))
            : 0;
    if (keymap_get(stated, key))
        return;
    keymap_put(law->program->solver->arena, stated, key, first);
    find_extent(law, first);
    state_law(law, false, laws);
    state_law(law, true, laws);
}

/* From the loop itself, and from the earliest loop since which the quantity is only stepped. */
static void state_laws_of(Law *law, const Loop *loop, KeyMap *stated, FlowInequalities *laws)
{
    Ssa *ssa = law->program->ssa;
    const Loop *earliest = NULL;
    const Block *goal = law->last ? loop->preheader : loop->header;
    for (const Block *at = goal; at; at = ssa_node(ssa, at)->dominator) {
        const Loop *other = ssa_loop_of(ssa, at);
        bool is_changed = false;
        for (size_t i = 0; other && other->header == at && i < law->steps.quantity.count; i++)
            is_changed |= is_changed_in(ssa, other, law->steps.quantity.variables[i]);
        if (!is_changed)
            continue;
        find_extent(law, other);
        if (!law->is_inside[goal->index])
            break;
        earliest = other;
    }
    if (earliest)
        state_once(law, earliest, stated, laws);
    if (earliest && !law->last)
        state_once(law, loop, stated, laws);
}

static bool may_have_laws(ProgramBounds *program, const Block *block)
{
    return block->is_reachable && ssa_may_run(program->ssa, block) &&
           block->owner->blocks.count <= MOST_BLOCKS &&
           routine_shape(program, block->owner).is_reducible &&
           !knowledge_is_exhausted(&program->knowledge);
}

static Law law_of(ProgramBounds *program, Quantity quantity, const Loop *last)
{
    return (Law){
        program, program->solver->algebra, {program, quantity, .changes = {{0}}}, .last = last};
}

/* A for loop has a counter of its own, but may begin or end where an earlier loop left off. */
static void state_laws_into(ProgramBounds *program, const Loop *loop, KeyMap *stated,
                            FlowInequalities *laws)
{
    for (const Instruction *at = loop->preheader->last; at; at = at->previous) {
        if (at->opcode != OP_LOAD || at->statement != loop->header->statement ||
            !scalar_is_integer(at->type) || trips_of(program, loop).why)
            continue;
        for (long sign = -1; sign <= 1; sign += 2) {
            Law law = law_of(program, (Quantity){{at->variable}, {sign}, 1}, loop);
            state_laws_of(&law, loop, stated, laws);
        }
    }
}

/* The loops around the calls of a routine may step what it tests. */
static void state_laws_of_callers(ProgramBounds *program, const RoutineGraph *routine,
                                  Quantity quantity, KeyMap *stated, FlowInequalities *laws)
{
    for (size_t i = 0; i < routine->callers.count && i < MOST_LAWS; i++) {
        const CallSite *site = routine->callers.items[i];
        const Loop *loop =
            may_have_laws(program, site->block) ? ssa_loop_of(program->ssa, site->block) : NULL;
        Law law = law_of(program, quantity_in_caller(quantity, site), NULL);
        if (loop && law.steps.quantity.count)
            state_laws_of(&law, loop, stated, laws);
    }
}

/* A loop may go over all that has been pushed, before the counter is set back. */
static void state_laws_around(ProgramBounds *program, const Loop *loop, KeyMap *stated,
                              FlowInequalities *laws)
{
    Law law = law_of(program, quantity_behind(program, loop->parent, loop->header), NULL);
    if (law.steps.quantity.count)
        state_laws_of(&law, loop->parent, stated, laws);
}

/* A test of data says nothing, and one of steady symbols matters only if it ends a loop early. */
static bool needs_no_law(ProgramBounds *program, const Loop *loop, const Block *fork)
{
    const Question here = {fork, loop, .given = NULL};
    const Value condition = arm_condition(&program->operands, fork, fork->successors.items[0]);
    const PlaceholderList used = placeholders_in(program->knowledge.placeholders, condition, false);
    for (size_t i = 0; i < used.count; i++)
        if (!is_steady(&program->knowledge, &here, used.items[i]->symbol))
            return false;
    return condition.why || loop_bounds(program, loop)->is_exact ||
           (ssa_loop_holds(program->ssa, loop, fork->successors.items[0]) &&
            ssa_loop_holds(program->ssa, loop, fork->successors.items[1]));
}

FlowInequalities net_changes(ProgramBounds *program)
{
    FlowInequalities laws = {0};
    KeyMap stated = {0};
    const BlockList *blocks = &program->graph->blocks;
    for (size_t i = 0; i < blocks->count && laws.count < MOST_LAWS; i++) {
        const Block *block = blocks->items[i];
        const Loop *loop = block->successors.count == 2 && may_have_laws(program, block)
                               ? ssa_loop_of(program->ssa, block)
                               : NULL;
        budget_begin_question(&program->solver->budget);
        if (!loop)
            continue;
        const Quantity tested = quantity_tested(program, loop, block);
        if (tested.count)
            state_laws_of_callers(program, block->owner, tested, &stated, &laws);
        if (needs_no_law(program, loop, block))
            continue;
        Law law = law_of(program, tested, NULL);
        if (tested.count)
            state_laws_of(&law, loop, &stated, &laws);
        if (block == loop->header && loop->parent)
            state_laws_around(program, loop, &stated, &laws);
        if (block == loop->header)
            state_laws_into(program, loop, &stated, &laws);
    }
    return laws;
}
