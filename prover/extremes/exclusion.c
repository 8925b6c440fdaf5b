#include "prover/extremes/exclusion.h"

#include "prover/extremes/call_results.h"
#include "prover/extremes/lemmas.h"
#include "prover/extremes/wrapping.h"
#include "prover/hazards.h"
#include "symbolic/substitute.h"

enum { DEEPEST_CALL = 8, MOST_VISITS = 200, LEAST_USEFUL_SIZE = 4 };

/* The regions of entry values that are being excluded further down. */
typedef struct Trail {
    const RoutineGraph *routine;
    const Fact *facts;
    const struct Trail *callee;
} Trail;

typedef struct {
    Envelopes *envelopes;
    Knowledge *knowledge;
    Danger danger;
    Equation equation;
    int visits;
    bool is_remote; /* it takes data, and is not as near as the 0 of an unsigned type */
    bool may_wrap;  /* it is of data in a type that wraps by design */
} Exclusion;

static bool exclude(Exclusion *self, const Fact *facts, const Block *block, const Trail *trail);

/* A bound that holds only for n <= 1 is worth less than one that does without the value. */
static bool rules_out_all_sizes(const Exclusion *self, Condition need)
{
    Algebra *algebra = self->knowledge->solver->algebra;
    const Expr *most = expr_constant_term(need.expr);
    return need.is_about_overflow && !need.is_obvious &&
           expr_is_symbol(expr_sub(algebra, most, need.expr)) &&
           expr_to_double(algebra, most) < LEAST_USEFUL_SIZE;
}

/* The prover would take any value that it cannot compute for a size. */
static bool ask_the_prover(Exclusion *self, Region where, const Block *block)
{
    if (self->may_wrap && region_varies(self->knowledge->placeholders, where))
        return false;
    ConditionList *needs = &self->equation.needs;
    const size_t before = needs->count;
    bool is_excluded =
        where.is_empty || !exclude_hazards(self->knowledge->operands->settler, &self->equation,
                                           &(Hazard){where, self->danger, NULL}, block);
    for (size_t i = before; i < needs->count && is_excluded; i++)
        is_excluded = !rules_out_all_sizes(self, needs->items[i]);
    needs->count = is_excluded ? needs->count : before;
    return is_excluded;
}

/* Data is taken not to reach the far end of a wide type, so only huge parameters can. */
static bool is_left_to_data(const Exclusion *self, const Fact *facts)
{
    return self->is_remote && !needs_huge_value(self->knowledge->solver->algebra, facts);
}

static bool is_on_trail(const Exclusion *self, const Fact *facts, const RoutineGraph *routine,
                        const Trail *trail, int *depth)
{
    facts = facts_with_lemmas(self->knowledge->inequalities, facts, NULL);
    for (; trail; trail = trail->callee, ++*depth) {
        bool is_within = trail->routine == routine;
        for (const Fact *at = trail->facts; at && is_within; at = at->before)
            is_within = facts_imply(self->knowledge->inequalities, facts, at->expr);
        if (is_within)
            return true;
    }
    return false;
}

/* A recursive call is safe if it can bring the region about only from within the region. */
static bool exclude_on_entry(Exclusion *self, const Fact *facts, const RoutineGraph *routine,
                             const Trail *trail)
{
    Knowledge *knowledge = self->knowledge;
    int depth = 0;
    if (is_left_to_data(self, facts) || is_on_trail(self, facts, routine, trail, &depth))
        return true;
    const Region where = region_of_facts(self->envelopes, facts);
    if (ask_the_prover(self, where, routine->entry))
        return true;
    if (depth == DEEPEST_CALL || !region_varies(knowledge->placeholders, where))
        return false;
    if (routine == knowledge->operands->interpreter->symbols->graph->entry) {
        const Value outside =
            value_from_start(knowledge->operands, bound_in(self->envelopes, where, expr_one()));
        for (const Case *at = outside.cases; at; at = at->next)
            if (!ask_the_prover(self, at->where, routine->entry))
                return false;
        if (outside.why)
            return false;
    }
    for (size_t i = 0; i < routine->callers.count; i++) {
        const CallSite *site = routine->callers.items[i];
        if (ssa_may_run(knowledge->ssa, site->block) &&
            !exclude(
                self,
                facts_at_call(knowledge, facts, site, substitution_new(knowledge->solver->algebra)),
                site->block, &(Trail){routine, facts, trail}))
            return false;
    }
    return true;
}

static bool exclude(Exclusion *self, const Fact *facts, const Block *block, const Trail *trail)
{
    Knowledge *knowledge = self->knowledge;
    if (++self->visits > MOST_VISITS || !is_reducible(knowledge->ssa, block->owner))
        return self->is_remote;
    const Question question = {block, .given = facts, .knows_types = !self->is_remote};
    const Disjunction on_entry = steady_situations_at(knowledge, &question, (ExprList){0}, NULL);
    for (size_t i = 0; i < on_entry.count; i++)
        if (!exclude_on_entry(self, on_entry.items[i], block->owner, trail))
            return false;
    return true;
}

bool exclude_with_invariants(Envelopes *envelopes, Knowledge *knowledge, const Hazard *hazard,
                             const Block *block, ConditionList *needs)
{
    Exclusion self = {
        envelopes, knowledge, hazard->danger, {.span = block_span(block)}, .visits = 0};
    const Question here = {block, ssa_loop_of(knowledge->ssa, block), .given = NULL};
    bool is_plain = true;
    for (const Constraint *at = hazard->where.last; at; at = at->before)
        is_plain &= is_steady(knowledge, &here, at->expr);
    const Fact *facts = facts_and_region(knowledge->inequalities, NULL, hazard->where);
    const bool is_far =
        danger_is_remote(hazard->danger) && needs_huge_value(knowledge->solver->algebra, facts);
    self.may_wrap =
        is_far && !danger_spares_data(hazard->danger) && !needs_huge_size(knowledge, facts, block);
    self.is_remote = is_far && !is_plain && !self.may_wrap;
    if (!(is_plain && ask_the_prover(&self, hazard->where, block)) &&
        !exclude(&self, facts, block, NULL))
        return false;
    for (size_t i = 0; i < self.equation.needs.count; i++)
        VECTOR_PUSH(knowledge->solver->arena, *needs, self.equation.needs.items[i]);
    return true;
}

bool assume_on_entry(Envelopes *envelopes, Knowledge *knowledge, const Expr *claim,
                     const RoutineGraph *routine, ConditionList *needs)
{
    Solver *solver = knowledge->solver;
    const Hazard denial = {region_and(solver, (Region){0}, negation(solver->algebra, claim)),
                           NEEDED_FOR_A_BOUND, NULL};
    if (!exclude_with_invariants(envelopes, knowledge, &denial, routine->entry, needs))
        return false;
    knowledge->assumed = facts_and(knowledge->inequalities, knowledge->assumed, claim);
    return true;
}
