#include "prover/extremes/passes.h"

#include "prover/extremes/elimination.h"
#include "prover/extremes/exclusion.h"
#include "prover/extremes/lemmas.h"
#include "prover/extremes/lexicographic.h"
#include "prover/extremes/templates.h"
#include "prover/floors.h"
#include "prover/ranges.h"

enum { MOST_OUTSIDES = 48, MOST_EXITS_STUDIED = 24 };

typedef struct {
    Envelopes *envelopes;
    Knowledge *knowledge;
    Inequalities *inequalities;
    Solver *solver;
    const Loop *loop;
    const Expr *pass, *never;
    Disjunction finished; /* where a pass may get to a latch */
    ConditionList needs;
    bool may_need_condition;
} Study;

static Disjunction passes_that_reach(const Study *self, const Block *block)
{
    const Question question = {block, self->loop, .is_about_pass = true};
    return steady_situations_at(self->knowledge, &question, (ExprList){0}, self->loop->preheader);
}

/* ---- The most passes ---- */

/* Adds each way to break one fact of every alternative from this one on. */
static void add_outsides(const Study *self, Disjunction *outsides, const Fact *chosen, size_t next,
                         int *allowance)
{
    Inequalities *inequalities = self->inequalities;
    const Fact *known = facts_and(inequalities, NULL, self->pass);
    const Fact *all =
        facts_with_lemmas(inequalities, facts_and_all(inequalities, known, chosen), NULL);
    if (*allowance <= 0 || !facts_are_consistent(inequalities, all))
        return;
    if (next == self->finished.count) {
        --*allowance;
        disjunction_add(inequalities, outsides, facts_reduced(inequalities, chosen, known));
        return;
    }
    if (!facts_are_consistent(inequalities,
                              facts_and_all(inequalities, all, self->finished.items[next]))) {
        add_outsides(self, outsides, chosen, next + 1, allowance);
        return;
    }
    for (const Fact *at = self->finished.items[next]; at; at = at->before)
        add_outsides(self, outsides,
                     facts_and(inequalities, chosen, negation(self->solver->algebra, at->expr)),
                     next + 1, allowance);
}

/* Unknown if the region's first pass cannot be found. */
static Value earlier_pass(const Study *self, Value so_far, const Fact *facts)
{
    const Region where = region_of_facts(self->envelopes, facts);
    const Value first =
        where.is_empty ? so_far : range_first(self->solver, so_far, where, self->pass, self->never);
    return first.hazards ? (Value){.why = TOO_MUCH_WORK} : bound_tidied(self->envelopes, first);
}

static Value first_unfinished_pass(const Study *self)
{
    Disjunction outsides = {0};
    add_outsides(self, &outsides, NULL, 0, &(int){MOST_OUTSIDES});
    Value first = value_known(self->solver, self->never);
    for (size_t i = 0; i < outsides.count; i++) {
        const Value earlier = earlier_pass(self, first, outsides.items[i]);
        first = earlier.why ? first : earlier;
    }
    return first;
}

/* That a loop makes some pass is the usual case, and the one to print. */
static Region with_usual_marks(const Study *self, const Case *passes)
{
    const Constraints all = region_constraints(passes->where);
    Region marked = {0};
    for (size_t i = 0; i < all.count; i++)
        marked =
            region_extended(self->solver, marked, all.items[i]->expr, !expr_is_zero(passes->expr));
    return marked;
}

static Value without_never(const Study *self, Value passes)
{
    Value kept = {.why = passes.why};
    for (const Case *at = passes.cases; at; at = at->next)
        if (at->expr != self->never)
            value_add_case(self->solver, &kept, with_usual_marks(self, at), at->expr);
    return kept;
}

/* Where it may never end, a condition may rule that out: but only so many. */
static Value most_by_invariants(Study *self, size_t conditions)
{
    const size_t needs = self->needs.count;
    self->finished = (Disjunction){0};
    for (size_t i = 0; i < self->loop->latches.count; i++) {
        const Disjunction own = passes_that_reach(self, self->loop->latches.items[i]);
        for (size_t j = 0; j < own.count; j++)
            disjunction_add(self->inequalities, &self->finished, own.items[j]);
    }
    const Value first = first_unfinished_pass(self);
    const Value most = without_never(self, first);
    bool is_bounded = most.cases && !value_depends_on(first, self->never);
    for (const Case *at = most.cases; at; at = at->next)
        is_bounded |= !expr_is_zero(at->expr); /* "only if it is never entered" is no bound */
    for (const Case *at = first.cases; at && is_bounded; at = at->next)
        is_bounded = at->expr != self->never ||
                     exclude_with_invariants(self->envelopes, self->knowledge,
                                             &(Hazard){at->where, NEEDED_FOR_A_BOUND, NULL},
                                             self->loop->preheader, &self->needs);
    self->may_need_condition |= is_bounded;
    return is_bounded && self->needs.count <= needs + conditions ? most : (Value){.why = ""};
}

static void assume_at_least(Study *self, const Expr *expr, long least)
{
    Algebra *algebra = self->solver->algebra;
    const Block *preheader = self->loop->preheader;
    if (!expr_is_number(expr) && has_no_atoms(expr) &&
        is_steady(self->knowledge, &(Question){.block = preheader}, expr))
        assume_on_entry(self->envelopes, self->knowledge,
                        expr_sub(algebra, expr, expr_integer(algebra, least)), preheader->owner,
                        &self->needs);
}

/* What a loop may need of its parameters, in the order in which that is tried. */
typedef enum {
    PREMISE_STEPS_POSITIVE,
    PREMISE_STARTS_NOT_NEGATIVE, /* as in Euclid's algorithm */
    PREMISE_STARTS_POSITIVE,
    PREMISE_TESTS_NOT_PASSED, /* no counter starts beyond its limit */
    PREMISE_LIMITS_POSITIVE,
    PREMISE_KINDS
} Premise;

static void assume_premise(Study *self, LoopKnowledge *loop, Premise premise)
{
    Knowledge *knowledge = self->knowledge;
    Algebra *algebra = self->solver->algebra;
    const Templates tests = tests_in_counters(knowledge, loop);
    Substitution *starts = substitution_new(algebra);
    substitution_set(starts, self->pass, expr_zero());
    for (size_t i = 0; i < loop->counters.count; i++) {
        const Placeholder *counter = loop->counters.items[i];
        const Expr *start = value_formula(
            value_at_end(knowledge->operands, counter->variable, self->loop->preheader));
        substitution_set(starts, counter->symbol, start);
        if (start && (premise == PREMISE_STARTS_NOT_NEGATIVE || premise == PREMISE_STARTS_POSITIVE))
            assume_at_least(self, start, premise == PREMISE_STARTS_POSITIVE);
        const Templates next =
            premise == PREMISE_STEPS_POSITIVE ? next_formulas(knowledge, counter) : (Templates){0};
        for (size_t j = 0; j < next.count; j++) {
            const Expr *step = expr_sub(algebra, next.items[j], counter->symbol);
            assume_at_least(self, expr_is_symbol(step) ? step : expr_neg(algebra, step), 1);
        }
    }
    for (size_t i = 0; premise == PREMISE_TESTS_NOT_PASSED && i < tests.count; i++)
        assume_at_least(self, substitution_apply(starts, tests.items[i]), -1);
    for (size_t i = 0; premise == PREMISE_LIMITS_POSITIVE && i < tests.count; i++) {
        const ExprList symbols = expr_symbols(algebra, tests.items[i]);
        for (size_t j = 0; j < symbols.count; j++)
            assume_at_least(self, symbols.items[j], 1);
    }
}

typedef Value Method(Study *self);

static Value by_invariants(Study *self)
{
    return most_by_invariants(self, 0);
}

static Value by_pairs(Study *self)
{
    return most_passes_by_pairs(self->envelopes, self->knowledge, self->loop);
}

static Value with_a_premise_if_needed(Study *self, Method *method)
{
    Knowledge *knowledge = self->knowledge;
    Value most = method(self);
    const bool may_need_condition = self->may_need_condition;
    LoopKnowledge *loop = knowledge_of_loop(knowledge, self->loop);
    const Fact *assumed = knowledge->assumed;
    for (Premise premise = 0; premise < PREMISE_KINDS && most.why && knowledge->may_assume &&
                              (method != by_pairs || loop->counters.count > 1);
         premise++) {
        self->needs.count = 0;
        assume_premise(self, loop, premise);
        if (knowledge->assumed == assumed)
            continue;
        knowledge->loops = (KeyMap){0};
        most = method(self);
        if (most.why) {
            knowledge->assumed = assumed;
            knowledge->loops = (KeyMap){0};
        }
    }
    self->may_need_condition = may_need_condition;
    self->needs.count = most.why ? 0 : self->needs.count;
    return most;
}

static Value most_passes(Study *self)
{
    Value most = with_a_premise_if_needed(self, by_invariants);
    if (most.why && self->may_need_condition && self->knowledge->may_assume)
        most = most_by_invariants(self, 1);
    self->needs.count = most.why ? 0 : self->needs.count;
    return most;
}

static const char *why_unbounded(const Study *self)
{
    const char *why = trip_count(self->knowledge->operands->settler->forms, self->loop).why;
    bool tests_counters = false;
    for (size_t i = 0; i < self->loop->exits.count; i++)
        tests_counters |= !arm_condition(self->knowledge->operands, self->loop->exits.items[i].from,
                                         self->loop->exits.items[i].to)
                               .why;
    const char *kind = !self->loop->exits.count ? "it has no exit"
                       : !why || knowledge_is_exhausted(self->knowledge)
                           ? (why ? TOO_MUCH_WORK : "its number of passes is data with no bound")
                       : tests_counters
                           ? "nothing that it tests is shown to near its limit in every pass"
                           : "only data ends it";
    return why && *why ? arena_printf(self->solver->arena, "%s (%s)", kind, why) : kind;
}

/* ---- Exits ---- */

static bool lies_in_finished(const Study *self, const Fact *facts)
{
    Disjunction outsides = {0};
    add_outsides(self, &outsides, facts, 0, &(int){1});
    return !outsides.count;
}

/* Each fact that is left out can only make the first pass earlier. */
static Value earlier_or_zero(const Study *self, Value so_far, const Fact *facts)
{
    Value earlier = earlier_pass(self, so_far, facts);
    if (earlier.why)
        earlier = earlier_pass(self, so_far, plain_facts(self->inequalities, facts));
    return earlier.why ? value_known(self->solver, expr_zero()) : earlier;
}

static Value last_pass_in(const Study *self, const Fact *facts)
{
    const Region where = region_of_facts(self->envelopes, plain_facts(self->inequalities, facts));
    return bound_without(self->envelopes, EXTREME_WORST,
                         bound_in(self->envelopes, where, self->pass), self->pass);
}

static ExitBounds bounds_of_exit(const Study *self, Arc exit, bool knows_finished)
{
    if (self->loop->exits.count > MOST_EXITS_STUDIED)
        return (ExitBounds){value_known(self->solver, expr_zero()), {.why = TOO_MUCH_WORK}, false};
    const Disjunction taken = passes_that_reach(self, exit.to);
    ExitBounds bounds = {value_known(self->solver, self->never), {0}, knows_finished};
    for (size_t i = 0; i < taken.count; i++) {
        bounds.fewest = earlier_or_zero(self, bounds.fewest, taken.items[i]);
        bounds.latest = bound_either(self->envelopes, EXTREME_WORST, bounds.latest,
                                     last_pass_in(self, taken.items[i]));
        bounds.is_premature = bounds.is_premature && lies_in_finished(self, taken.items[i]);
    }
    bounds.fewest = without_never(self, bounds.fewest);
    return bounds;
}

static bool has_steady_tests(const Study *self)
{
    const Question inside = {self->loop->header, self->loop, .given = NULL};
    for (size_t i = 0; i < self->loop->exits.count; i++) {
        const Arc exit = self->loop->exits.items[i];
        const PlaceholderList used =
            placeholders_in(self->knowledge->placeholders,
                            arm_condition(self->knowledge->operands, exit.from, exit.to), false);
        for (size_t j = 0; j < used.count; j++)
            if (!is_steady(self->knowledge, &inside, used.items[j]->symbol))
                return false;
    }
    return true;
}

LoopBounds bounds_of_loop(Envelopes *envelopes, Knowledge *knowledge, const Loop *loop,
                          ConditionList *needs)
{
    Solver *solver = knowledge->solver;
    Study self = {envelopes,
                  knowledge,
                  knowledge->inequalities,
                  solver,
                  loop,
                  pass_symbol(knowledge->placeholders, loop),
                  knowledge->operands->settler->forms->never,
                  .finished = {0}};
    LoopBounds bounds = {.exits = ARENA_ARRAY(solver->arena, ExitBounds, loop->exits.count + 1)};
    Placeholder *pass = placeholder_of(knowledge->placeholders, self.pass);
    const Value trips =
        pass ? value_of_placeholder(knowledge->operands, pass) : (Value){.why = TOO_MUCH_WORK};
    const Question arrival = {loop->preheader, loop->parent, .given = NULL};
    bounds.most = bound_made_steady(envelopes, knowledge, EXTREME_WORST, trips, arrival, NULL);
    bounds.is_counted = has_steady_tests(&self);
    if (!bounds.most.why && loop->exits.count == 1 &&
        !keymap_get(knowledge->stated, loop->exits.items[0].to->id)) {
        bounds.is_exact = bounds.most.cases == trips.cases;
        bounds.exits[0].latest = bounds.most;
        bounds.exits[0].fewest =
            bound_made_steady(envelopes, knowledge, EXTREME_BEST, trips, arrival, NULL);
        if (!bounds.exits[0].fewest.why)
            return bounds;
    }
    const Value ranked = most_passes(&self);
    const bool is_ranked = !ranked.why;
    if (is_ranked || bounds.most.why)
        bounds.most = is_ranked ? ranked : with_a_premise_if_needed(&self, by_pairs);
    if (bounds.most.why)
        bounds.most = (Value){.why = why_unbounded(&self)};
    for (size_t i = 0; i < loop->exits.count; i++)
        bounds.exits[i] = bounds_of_exit(&self, loop->exits.items[i], is_ranked);
    for (size_t i = 0; i < self.needs.count; i++)
        VECTOR_PUSH(solver->arena, *needs, self.needs.items[i]);
    return bounds;
}

static bool has_plain_formulas(Value value)
{
    for (const Case *at = value.cases; at; at = at->next)
        if (!has_no_atoms(at->expr))
            return false;
    return true;
}

Value latest_pass(Envelopes *envelopes, const LoopBounds *bounds, const ExitBounds *exit)
{
    Value latest = bound_if_not_negative(
        envelopes, bound_add(envelopes, bounds->most,
                             value_known(envelopes->solver, expr_integer(envelopes->solver->algebra,
                                                                         -exit->is_premature))));
    if (!exit->is_premature && !exit->latest.why && has_plain_formulas(latest))
        latest = bound_either(envelopes, EXTREME_BEST, latest,
                              bound_add(envelopes, exit->latest, bound_domain(envelopes, latest)));
    const Value slack = bound_if_not_negative(
        envelopes, bound_add(envelopes, latest,
                             bound_scaled(envelopes, exit->fewest,
                                          expr_integer(envelopes->solver->algebra, -1))));
    const bool is_plain =
        !slack.why && has_plain_formulas(latest) && has_plain_formulas(exit->fewest);
    return bound_add(envelopes, latest, bound_domain(envelopes, is_plain ? slack : exit->fewest));
}
