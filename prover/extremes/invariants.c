/* Candidates are fitted to the first pass, and then weakened or dropped until a pass that begins
 * with all of them ends with all of them, as in Flanagan and Leino's Houdini. */
#include "prover/extremes/invariants.h"

#include "prover/extremes/geometric.h"

enum { MOST_ROUNDS = 14, MOST_WEAKENINGS = 2, MOST_PAIRED = 4, LARGEST_NUMBER = 1 << 20 };

typedef enum {
    CANDIDATE_PROGRESS, /* it has grown by at least `number` for each pass */
    CANDIDATE_LEAST,    /* it is at least `number`, after the first pass */
    CANDIDATE_FIXED     /* it is not negative, after the first pass */
} CandidateKind;

typedef struct {
    CandidateKind kind;
    const Expr *expr;
    long number;
    int weakenings;
    bool is_fitted, is_dropped;
} Candidate;

/* For all passes; or for those that the flag lets go on. */
typedef struct {
    VECTOR(Candidate) all;
    bool is_flagged, is_reached;
} Candidates;

static void propose(const Transition *self, Candidates *candidates, CandidateKind kind,
                    const Expr *expr)
{
    const Expr *both[] = {expr, expr_neg(self->algebra, expr)};
    for (size_t i = 0; i < COUNT_OF(both); i++)
        VECTOR_PUSH(self->knowledge->solver->arena, candidates->all,
                    (Candidate){kind, both[i], .is_fitted = kind == CANDIDATE_FIXED});
}

/* A step that is no number, and a value that is assigned outright. */
static void propose_formulas(const Transition *self, Candidates *candidates, size_t index)
{
    Algebra *algebra = self->algebra;
    const Expr *counter = self->counters.items[index];
    const Templates formulas = next_formulas(self->knowledge, self->loop->counters.items[index]);
    const Question *question = &self->arcs.items[0].question;
    for (size_t i = 0; i < formulas.count; i++) {
        const Expr *formula = formulas.items[i], *step = expr_sub(algebra, formula, counter);
        const Expr *expected = NULL;
        if (!expr_is_number(formula) && is_steady(self->knowledge, question, formula))
            expected = expr_substitute(algebra, formula, self->pass,
                                       expr_sub(algebra, self->pass, expr_one()));
        else if (!expr_is_number(step) && !expr_depends_on(step, self->pass) &&
                 is_steady(self->knowledge, question, step))
            expected = expr_add(algebra, substitution_get(self->start, counter),
                                expr_mul(algebra, step, self->pass));
        if (expected)
            propose(self, candidates, CANDIDATE_FIXED, expr_sub(algebra, counter, expected));
    }
}

/* The simplest come first, so that they are kept and those that follow from them are not. */
static Candidates candidates_for(const Transition *self, bool is_flagged)
{
    Solver *solver = self->knowledge->solver;
    Candidates candidates = {.is_flagged = is_flagged};
    Templates moving = {0}, bounded = {0};
    const Expr *const *counters = self->counters.items;
    for (size_t i = 0; i < self->counters.count; i++) {
        propose_formulas(self, &candidates, i);
        templates_add(solver, &moving, counters[i]);
        templates_add(solver, &bounded, counters[i]);
    }
    for (size_t i = 0; i < self->tests.count; i++)
        templates_add(solver, &bounded, self->tests.items[i]);
    for (size_t i = 0; i < self->counters.count && i < MOST_PAIRED; i++) {
        for (size_t j = 0; j < i; j++) {
            templates_add(solver, &moving, expr_add(self->algebra, counters[i], counters[j]));
            templates_add(solver, &moving, expr_sub(self->algebra, counters[i], counters[j]));
            templates_add(solver, &bounded, expr_sub(self->algebra, counters[i], counters[j]));
        }
    }
    const Expr *all_tests = expr_zero();
    for (size_t i = 0; i < self->tests.count; i++) {
        const Expr *test = self->tests.items[i];
        all_tests = expr_add(self->algebra, all_tests, test);
        if (expr_term_count(test) > 3)
            templates_add(solver, &moving, test);
    }
    if (self->tests.count > 2)
        templates_add(solver, &moving, all_tests);
    for (size_t i = 0; i < moving.count; i++)
        propose(self, &candidates, CANDIDATE_PROGRESS, moving.items[i]);
    for (size_t i = 0; i < bounded.count; i++)
        propose(self, &candidates, CANDIDATE_LEAST, bounded.items[i]);
    return candidates;
}

static const Expr *claim_of(const Transition *self, const Candidate *candidate)
{
    Algebra *algebra = self->algebra;
    const Expr *least = expr_integer(algebra, candidate->number);
    if (candidate->kind == CANDIDATE_PROGRESS)
        least = expr_add(algebra, substitution_apply(self->start, candidate->expr),
                         expr_mul(algebra, least, self->pass));
    return expr_sub(algebra, candidate->expr, least);
}

/* A least value falls through 1, 0 and -1 freely, since those are the ones that tests keep. */
static void weaken(const Transition *self, Candidate *candidate, bool is_flagged)
{
    const bool is_progress = candidate->kind == CANDIDATE_PROGRESS;
    const Expr *before = is_progress ? expr_neg(self->algebra, candidate->expr) : expr_zero();
    long least = transition_least(self, candidate->expr, before, is_flagged);
    if (candidate->is_fitted && (least >= candidate->number || (is_progress && least == NO_LEAST)))
        least = candidate->number > 1 ? 1 : candidate->number - 1;
    candidate->number = is_progress || least < 1 ? least : 1;
    candidate->weakenings += !candidate->is_fitted ? 0 : is_progress ? 1 : 2 * (least < -1);
    candidate->is_fitted = true;
    candidate->is_dropped = candidate->weakenings > MOST_WEAKENINGS ||
                            candidate->number < -LARGEST_NUMBER ||
                            candidate->number > LARGEST_NUMBER;
}

/* Returns whether all held as they were. */
static bool try_candidates(const Transition *self, Candidates *candidates)
{
    if (transition_least(self, expr_zero(), expr_zero(), candidates->is_flagged) == NO_SOLUTION)
        return true;
    bool all_held = candidates->is_reached;
    candidates->is_reached = true;
    for (size_t i = 0; i < candidates->all.count; i++) {
        Candidate *candidate = &candidates->all.items[i];
        if (candidate->is_dropped ||
            (candidate->is_fitted &&
             transition_keeps(self, claim_of(self, candidate), candidates->is_flagged)))
            continue;
        all_held = false;
        if (candidate->kind == CANDIDATE_FIXED)
            candidate->is_dropped = true;
        else
            weaken(self, candidate, candidates->is_flagged);
    }
    return all_held;
}

/* Those that do not follow from `known` and from each other. */
static const Fact *claims_of(const Transition *self, const Candidates *candidates,
                             const Fact *known)
{
    Inequalities *inequalities = self->knowledge->inequalities;
    const Fact *claims = NULL;
    if (!candidates->is_reached)
        return facts_and(inequalities, NULL, expr_integer(self->algebra, -1));
    for (size_t i = 0; i < candidates->all.count; i++) {
        const Expr *claim =
            candidates->all.items[i].is_dropped ? NULL : claim_of(self, &candidates->all.items[i]);
        if (!claim || facts_imply(inequalities, known, claim))
            continue;
        claims = facts_and(inequalities, claims, claim);
        known = facts_and(inequalities, known, claim);
    }
    return claims;
}

static Invariants invariants_of(const Transition *self, const Candidates *plain,
                                const Candidates *flagged)
{
    Inequalities *inequalities = self->knowledge->inequalities;
    Invariants invariants = {0};
    invariants.first = facts_and_equal(inequalities, NULL, self->pass, expr_zero());
    for (size_t i = 0; i < self->counters.count; i++)
        invariants.first = facts_and_equal(inequalities, invariants.first, self->counters.items[i],
                                           substitution_get(self->start, self->counters.items[i]));
    const Fact *later =
        facts_and(inequalities, NULL, expr_sub(self->algebra, self->pass, expr_one()));
    invariants.later = facts_and_all(inequalities, later, claims_of(self, plain, later));
    if (self->loop->flag_on.cases)
        invariants.while_flagged = claims_of(self, flagged, invariants.later);
    return invariants;
}

/* Beside a logarithm, a bound that is a line would only make more pieces. */
static void forget_steps(Candidates *candidates, const Transition *self, const Fact *geometric)
{
    for (size_t i = 0; i < self->counters.count; i++) {
        bool is_scaled = false;
        for (const Fact *at = geometric; at; at = at->before)
            is_scaled |= expr_depends_on(at->expr, self->counters.items[i]);
        for (size_t j = 0; is_scaled && j < candidates->all.count; j++) {
            Candidate *candidate = &candidates->all.items[j];
            if (candidate->kind != CANDIDATE_PROGRESS ||
                !expr_depends_on(candidate->expr, self->counters.items[i]))
                continue;
            candidate->is_dropped |= candidate->number < 0;
            candidate->number = 0;
        }
    }
}

static bool lasts(const Transition *self, const Expr *claim)
{
    Inequalities *inequalities = self->knowledge->inequalities;
    for (size_t i = 0; i < self->arcs.count; i++) {
        const BackArc *arc = &self->arcs.items[i];
        const Expr *next = substitution_apply(arc->next, claim);
        for (size_t j = 0; j < arc->situations.count; j++)
            if (!facts_imply(inequalities, facts_and(inequalities, arc->situations.items[j], claim),
                             next))
                return false;
    }
    return true;
}

/* `while top <> 0` keeps top from falling below 0, if it began above. Only a loop around this one
 * can tell whether it did, and needs to know this first. */
static void find_lasting(const Transition *self, Invariants *proved)
{
    Solver *solver = self->knowledge->solver;
    size_t count = 0;
    for (size_t i = 0; i < self->tests.count && count < MOST_LASTING; i++) {
        const Expr *claim = expr_add(self->algebra, self->tests.items[i], expr_one());
        const Expr *first = substitution_apply(self->start, claim);
        if (!expr_varies(self->knowledge->placeholders, first) ||
            facts_imply(self->knowledge->inequalities, proved->later, claim) ||
            transition_least(self, claim, expr_neg(self->algebra, claim), false) >= 0 ||
            !lasts(self, claim))
            continue;
        const Split began = region_split(solver, (Region){0}, first);
        Value *either = &proved->lasting[count++];
        value_add_case(solver, either, began.no, expr_one());
        value_add_case(solver, either, region_and(solver, began.yes, claim), expr_one());
        *either = budget_spend(&solver->budget, 0) ? *either : (Value){0};
    }
}

static void prove(Knowledge *knowledge, LoopKnowledge *loop)
{
    Inequalities *inequalities = knowledge->inequalities;
    Transition self = transition_of(knowledge, loop);
    const bool has_flag = loop->flag_on.cases != NULL;
    if (!self.counters.count && !self.tests.count)
        return;
    Candidates plain = candidates_for(&self, false);
    Candidates flagged = has_flag ? candidates_for(&self, true) : (Candidates){0};
    bool is_inductive = false;
    for (int round = 0; round < MOST_ROUNDS && !is_inductive; round++) {
        transition_suppose(&self, invariants_of(&self, &plain, &flagged));
        is_inductive = try_candidates(&self, &plain);
        is_inductive &= !has_flag || try_candidates(&self, &flagged);
    }
    if (!is_inductive || algebra_failed(self.algebra))
        return;
    const GeometricInvariants geometric = geometric_invariants(&self, has_flag);
    forget_steps(&plain, &self, geometric.ranking);
    forget_steps(&flagged, &self, geometric.ranking);
    loop->proved = invariants_of(&self, &plain, &flagged);
    if (loop->loop->parent || loop->loop->header->owner->callers.count)
        find_lasting(&self, &loop->proved);
    const Fact **holder = has_flag ? &loop->proved.while_flagged : &loop->proved.later;
    *holder = facts_and_all(inequalities, *holder,
                            facts_and_all(inequalities, geometric.ranking, geometric.slowest));
}

/* They may now be stronger. */
static void reopen_inner_loops(Knowledge *knowledge, const Loop *outer)
{
    const Blocks all = ssa_dominators(knowledge->ssa, outer->header->owner)->in_preorder;
    const DominatorNode *node = ssa_node(knowledge->ssa, outer->header);
    for (uint32_t i = node->preorder; i < node->last_descendant; i++) {
        LoopKnowledge *inner = keymap_get(&knowledge->loops, all.items[i]->id);
        if (inner && loop_is_within(inner->loop, outer) && inner->progress == PROGRESS_DONE)
            inner->progress = PROGRESS_NOT_BEGUN;
    }
}

static bool needs_proof(const Knowledge *knowledge, const LoopKnowledge *loop)
{
    return loop->progress != PROGRESS_UNDER_WAY &&
           (loop->progress == PROGRESS_NOT_BEGUN ||
            loop->counters_covered < loop->counters.count) &&
           !(knowledge->on_trial && loop_is_within(knowledge->on_trial, loop->loop) &&
             knowledge->on_trial->header->owner == loop->loop->header->owner) &&
           !knowledge_is_exhausted(knowledge);
}

/* Outer loops go first. A proof sees no other loop's candidates, only what is proved. */
void find_invariants(Knowledge *knowledge, LoopKnowledge *loop)
{
    for (int attempt = 0; attempt < 2 && needs_proof(knowledge, loop); attempt++) {
        const Loop *outer_trial = knowledge->on_trial;
        LoopKnowledge *outer =
            loop->loop->parent ? knowledge_of_loop(knowledge, loop->loop->parent) : NULL;
        if (outer && outer->counters.count)
            find_invariants(knowledge, outer);
        if (!budget_enter(&knowledge->solver->budget))
            return;
        loop->progress = PROGRESS_UNDER_WAY;
        knowledge->on_trial = NULL;
        prove(knowledge, loop);
        knowledge->on_trial = outer_trial;
        budget_leave(&knowledge->solver->budget);
        loop->progress = PROGRESS_DONE;
        loop->counters_covered = loop->counters.count;
        reopen_inner_loops(knowledge, loop->loop);
        if (outer && outer->counters.count)
            find_invariants(knowledge, outer);
    }
}
