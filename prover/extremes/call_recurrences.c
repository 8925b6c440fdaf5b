#include "prover/extremes/call_recurrences.h"

#include "prover/extremes/arguments.h"
#include "prover/extremes/elimination.h"
#include "prover/extremes/exclusion.h"
#include "prover/recursion/totals.h"
#include "symbolic/recurrence/recurrence.h"

/* The solver tries everything on one that has no closed form, and keeps what that takes. */
enum { WORK_PER_UNSOLVED = MOST_WORK / 110 };

typedef struct {
    ProgramBounds *program;
    const KeyMap *costs;
    Extreme extreme;
    OneCall *one_call;
    Recursion *recursion;
    KeyMap places; /* by Block.id: 0 in the steady symbols for which that call may be made */
} Bounding;

static const Value NO_RECURRENCE = {.why = "no recurrence bounds its calls"};

static void keep(const Bounding *self, KeyMap *map, const Block *block, Value value)
{
    Arena *arena = self->program->solver->arena;
    keymap_put(arena, map, block->id, arena_copy(arena, &value, sizeof value));
}

/* ---- Where the calls are made ---- */

/* The steps that are known to come to an end. */
static Value steps_from(const Bounding *self, const CallSite *site, const Question *question)
{
    Envelopes *envelopes = &self->program->envelopes;
    const Knowledge *knowledge = &self->program->knowledge;
    const Steps *steps = steps_of(self->recursion);
    Value taken = {0};
    for (size_t i = 0; i < steps->all.count; i++)
        if (steps->all.items[i].site == site)
            taken = bound_or_else(envelopes, taken,
                                  bound_in(envelopes, steps->all.items[i].where, expr_zero()));
    const PlaceholderList used = placeholders_in(knowledge->placeholders, taken, false);
    for (size_t i = 0; i < used.count; i++)
        if (!is_steady(knowledge, question, used.items[i]->symbol))
            taken = bound_without(envelopes, EXTREME_WORST, taken, used.items[i]->symbol);
    return taken;
}

/* The steps take each test at its word, though it may overflow. So they are trusted only if they
 * cover the situations, whose hazards are excluded. */
static Value place_of_call(const Bounding *self, const CallSite *site)
{
    ProgramBounds *program = self->program;
    Envelopes *envelopes = &program->envelopes;
    Question question = {site->block, ssa_loop_of(program->ssa, site->block), .given = NULL};
    const Value taken = steps_from(self, site, &question);
    const PlaceholderList used = placeholders_in(program->knowledge.placeholders, taken, false);
    for (size_t i = 0; i < used.count && i < COUNT_OF(question.about); i++)
        question.about[i] = used.items[i]->symbol;
    const Disjunction all =
        steady_situations_at(&program->knowledge, &question, (ExprList){0}, NULL);
    for (size_t i = 0; i < all.count; i++) {
        const Value covered = bound_or_else(
            envelopes, taken,
            bound_in(envelopes, region_of_facts(envelopes, all.items[i]), expr_one()));
        bool is_covered = !covered.why;
        for (const Case *at = covered.cases; at; at = at->next)
            is_covered &= expr_is_zero(at->expr);
        if (!is_covered)
            return NO_RECURRENCE;
    }
    return taken;
}

static bool find_places(Bounding *self)
{
    const Recursion *recursion = self->recursion;
    for (size_t i = 0; i < recursion->members.count; i++)
        if (!routine_shape(self->program, recursion->members.items[i]).is_reducible ||
            (self->extreme == EXTREME_BEST && recursion->members.items[i]->escapes.count))
            return false;
    for (size_t i = 0; i < recursion->inner_calls.count; i++) {
        const CallSite *site = recursion->inner_calls.items[i];
        const Value place = site->is_replaced ? NO_RECURRENCE : place_of_call(self, site);
        if (place.why)
            return false;
        keep(self, &self->places, site->block, place);
    }
    return true;
}

/* ---- The recurrences ---- */

static Value right_side(void *context, size_t member, const Expr *const *unknowns)
{
    const Bounding *self = context;
    ProgramBounds *program = self->program;
    const Recursion *recursion = self->recursion;
    const RoutineGraph *routine = recursion->members.items[member];
    KeyMap calls = {0};
    for (size_t i = 0; i < recursion->inner_calls.count; i++) {
        const CallSite *site = recursion->inner_calls.items[i];
        if (site->block->owner != routine)
            continue;
        const Expr *unsteady = NULL, *callee = unknowns[member_index(recursion, site->callee)];
        const Value *place = keymap_get(&self->places, site->block->id);
        const Value passed = bound_at_call(program, self->extreme,
                                           value_known(program->solver, callee), site, &unsteady);
        const Value cost =
            bound_or_zero(&program->envelopes, bound_add(&program->envelopes, *place, passed));
        if (cost.why || unsteady)
            return NO_RECURRENCE;
        keep(self, &calls, site->block, cost);
    }
    const bool outer = program->envelopes.has_unknown_calls;
    program->envelopes.has_unknown_calls = true;
    const Value side = self->one_call(program, self->costs, self->extreme, routine, &calls);
    program->envelopes.has_unknown_calls = outer;
    return side;
}

static bool is_closed(Value total)
{
    for (const Case *at = total.cases; at; at = at->next)
        if (expr_has_application(at->expr))
            return false;
    return true;
}

/* A best case can do without a condition. */
static bool begins_in_domain(const Bounding *self, const RoutineGraph *routine, Value total)
{
    ProgramBounds *program = self->program;
    ConditionList needs = {0};
    for (const Hazard *at = total.hazards; at; at = at->next)
        if (!exclude_with_invariants(&program->envelopes, &program->knowledge, at, routine->entry,
                                     &needs) ||
            (needs.count && self->extreme == EXTREME_BEST))
            return false;
    for (size_t i = 0; i < needs.count; i++)
        VECTOR_PUSH(program->solver->arena, program->needs, needs.items[i]);
    return true;
}

Value bound_by_recurrences(ProgramBounds *program, const KeyMap *costs, Extreme extreme,
                           const RoutineGraph *routine, OneCall *one_call, bool must_be_closed)
{
    Bounding self = {program,
                     costs,
                     extreme,
                     one_call,
                     recursion_of(&program->summer->recursions, routine),
                     .places = {{0}}};
    const Invariant *invariant = self.recursion ? invariant_of(self.recursion) : NULL;
    Value totals[MOST_MEMBERS];
    budget_begin_question(&program->solver->budget);
    if (!invariant || invariant->why || program->inequalities.work > MOST_WORK / 2 ||
        !find_places(&self) ||
        recursion_totals(self.recursion, invariant,
                         (CallAmount){right_side, &self, routine->name_span}, totals))
        return NO_RECURRENCE;
    const Value total = totals[member_index(self.recursion, routine)];
    program->inequalities.work += is_closed(total) ? 0 : WORK_PER_UNSOLVED;
    if ((must_be_closed && !is_closed(total)) || !begins_in_domain(&self, routine, total))
        return NO_RECURRENCE;
    return bound_or_zero(&program->envelopes, (Value){.cases = total.cases});
}
