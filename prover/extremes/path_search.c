#include "prover/extremes/path_search.h"

#include "prover/extremes/elimination.h"

void search_doubt(PathSearch *self, Reach reach)
{
    self->result.reach = reach_of_both(self->result.reach, reach);
}

void search_lessen_detail(PathSearch *self, const RoutineGraph *routine, Detail detail)
{
    if (!self->must_restart && self->details[routine->id] < detail) {
        self->details[routine->id] = detail;
        self->must_restart = true;
    }
}

void search_loosen_loops(PathSearch *self, const RoutineGraph *routine, const Expr *symbol)
{
    const Placeholder *culprit =
        symbol ? placeholder_of(self->program->knowledge.placeholders, symbol) : NULL;
    const bool was_restarting = self->must_restart;
    if (!was_restarting && routine_shape(self->program, routine).is_recursive &&
        !keymap_get(&self->loosened, routine->entry->id)) {
        keymap_put(self->solver->arena, &self->loosened, routine->entry->id, routine);
        self->must_restart = true;
        return;
    }
    for (size_t i = 0; culprit && !was_restarting && i < routine->blocks.count; i++) {
        const Block *header = routine->blocks.items[i];
        const LoopBounds *bounds = keymap_get(&self->program->loops, header->id);
        if (!bounds || keymap_get(&self->loosened, header->id) ||
            !value_depends_on(bounds->most, symbol))
            continue;
        keymap_put(self->solver->arena, &self->loosened, header->id,
                   culprit->variable
                       ? arena_printf(self->solver->arena,
                                      "its bound rests on '%s', which has none",
                                      culprit->variable->name)
                       : "its bound rests on the passes of a loop around it, which have none");
        self->must_restart = true;
    }
    search_lessen_detail(self, routine, DETAIL_FLAT);
}

const Expr *search_at_its_most(PathSearch *self, const RoutineGraph *routine, Value cost)
{
    const PlaceholderList used =
        placeholders_in(self->program->knowledge.placeholders, cost, false);
    for (size_t i = 0; i < used.count && !cost.why; i++) {
        cost = bound_without(self->envelopes, EXTREME_WORST, cost, used.items[i]->symbol);
        if (cost.why)
            search_loosen_loops(self, routine, used.items[i]->symbol);
    }
    if (cost.why)
        search_lessen_detail(self, routine, DETAIL_FLAT);
    return cost.why ? expr_zero() : value_in_one(self->program->summer, cost, routine->name_span);
}

bool search_is_unpaid(PathSearch *self, const Block *block)
{
    const bool is_new = !keymap_get(&self->paid, block->id);
    keymap_put(self->solver->arena, &self->paid, block->id, block);
    return is_new;
}

void search_pay_by_count(PathSearch *self, const Block *block, const Expr *weight, Span span,
                         const char *why)
{
    if (expr_is_zero(weight))
        return;
    search_doubt(self, REACH_UNKNOWN);
    VECTOR_PUSH(self->solver->arena, self->result.rest, (Weighted){block, weight});
    VECTOR_PUSH(self->solver->arena, self->result.unbounded, (Unbounded){span, block, why});
}

void search_pay_for_passes(PathSearch *self, const Loop *loop, Value pass, const char *why)
{
    const Construct *statement = loop->header->statement;
    const Dominators *dominators = ssa_dominators(self->ssa, loop->header->owner);
    const Block *body = construct_is_loop(statement) ? statement->control->body : NULL;
    const Expr *weight = search_at_its_most(self, loop->header->owner, pass);
    for (size_t i = 0; body && i < loop->latches.count; i++)
        body = body->is_reachable && dominates(dominators, body, loop->latches.items[i]) &&
                       body != loop->header && ssa_loop_of(self->ssa, body) == loop
                   ? body
                   : NULL;
    for (size_t i = 0; i < (body ? 1 : loop->latches.count); i++)
        search_pay_by_count(self, body ? body : loop->latches.items[i], weight, statement->span,
                            why);
}
