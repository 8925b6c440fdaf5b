#include "prover/extremes/lexicographic.h"

#include "prover/extremes/elimination.h"
#include "prover/extremes/transition.h"

enum { MOST_PAIRED = 4 };

typedef struct {
    Envelopes *envelopes;
    Transition transition;
    bool is_flagged;
    Templates lines; /* each with its negation */
} Pairing;

static const Value NO_PAIR = {.why = "no pair of its counters is shown to rank its passes"};

static Templates lines_to_try(const Transition *transition)
{
    Solver *solver = transition->knowledge->solver;
    const Templates counters = transition->counters;
    Templates lines = {0};
    for (size_t i = 0; i < counters.count; i++)
        templates_add(solver, &lines, counters.items[i]);
    for (size_t i = 0; i < counters.count && i < MOST_PAIRED; i++) {
        for (size_t j = 0; j < i; j++) {
            const Expr *first = counters.items[i], *second = counters.items[j];
            templates_add(solver, &lines, expr_sub(solver->algebra, first, second));
            templates_add(solver, &lines, expr_add(solver->algebra, first, second));
        }
    }
    for (size_t i = lines.count; i-- > 0;)
        VECTOR_PUSH(solver->arena, lines, expr_neg(solver->algebra, lines.items[i]));
    return lines;
}

static const Expr *gain_of(const Pairing *self, const BackArc *arc, const Expr *line)
{
    return expr_sub(self->transition.algebra, substitution_apply(arc->next, line), line);
}

static bool rises_where_level(const Pairing *self, const Expr *minor, const Expr *major)
{
    Algebra *algebra = self->transition.algebra;
    Inequalities *inequalities = self->envelopes->inequalities;
    for (size_t i = 0; i < self->transition.arcs.count; i++) {
        const BackArc *arc = &self->transition.arcs.items[i];
        const Disjunction situations = self->is_flagged ? arc->flagged : arc->situations;
        const Expr *is_level = expr_neg(algebra, gain_of(self, arc, major));
        const Expr *rises = less_one(algebra, gain_of(self, arc, minor));
        for (size_t j = 0; j < situations.count; j++)
            if (!facts_imply(inequalities, facts_and(inequalities, situations.items[j], is_level),
                             rises))
                return false;
    }
    return true;
}

/* At the start of any pass that is finished, in the steady symbols around the loop. */
static Value greatest_of(const Pairing *self, const Expr *line)
{
    Knowledge *knowledge = self->transition.knowledge;
    const Loop *loop = self->transition.loop->loop;
    const Expr *symbol = value_as_expr(knowledge->operands, NO_PAIR, loop->header);
    Value greatest = {0};
    for (size_t i = 0; i < loop->latches.count && !greatest.why; i++) {
        Question question = {loop->latches.items[i], loop->parent,
                             .given = facts_and_equal(knowledge->inequalities, NULL, symbol, line)};
        const Disjunction all =
            steady_situations_at(knowledge, &question, (ExprList){&symbol, 1}, NULL);
        for (size_t j = 0; j < all.count && !greatest.why; j++) {
            const Region where = region_of_facts(self->envelopes, all.items[j]);
            greatest =
                bound_either(self->envelopes, EXTREME_WORST, greatest,
                             bound_without(self->envelopes, EXTREME_WORST,
                                           bound_in(self->envelopes, where, symbol), symbol));
        }
    }
    return greatest;
}

static Value number_of_values(const Pairing *self, const Expr *line)
{
    Solver *solver = self->envelopes->solver;
    const Value high = greatest_of(self, expr_add(solver->algebra, line, expr_one()));
    return high.why ? high
                    : bound_if_not_negative(
                          self->envelopes,
                          bound_add(self->envelopes, high,
                                    greatest_of(self, expr_neg(solver->algebra, line))));
}

static Value product_of(const Pairing *self, Value first, Value second)
{
    Value product = {.why = first.why ? first.why : second.why};
    for (const Case *at = first.cases; at && !product.why; at = at->next)
        product = bound_or_else(self->envelopes, product,
                                bound_add(self->envelopes,
                                          bound_in(self->envelopes, at->where, expr_zero()),
                                          bound_scaled(self->envelopes, second, at->expr)));
    return bound_or_zero(self->envelopes, product);
}

/* What never falls is best measured from its first value, which may be data. */
static Value most_with_major(const Pairing *self, const Expr *major)
{
    const Transition *transition = &self->transition;
    Algebra *algebra = transition->algebra;
    const long least =
        transition_least(transition, major, expr_neg(algebra, major), self->is_flagged);
    Value most = NO_PAIR;
    for (size_t i = 0; least >= 0 && i < self->lines.count && most.why; i++) {
        if (!rises_where_level(self, self->lines.items[i], major))
            continue;
        const Value majors = number_of_values(
            self, expr_sub(algebra, major, substitution_apply(transition->start, major)));
        if (majors.why)
            break;
        most = product_of(self, majors, number_of_values(self, self->lines.items[i]));
    }
    return most;
}

Value most_passes_by_pairs(Envelopes *envelopes, Knowledge *knowledge, const Loop *loop)
{
    LoopKnowledge *known = knowledge_of_loop(knowledge, loop);
    Pairing self = {envelopes, transition_of(knowledge, known), .is_flagged = false};
    if (!self.transition.arcs.count || self.transition.counters.count < 2)
        return NO_PAIR;
    knowledge->find_invariants(knowledge, known);
    transition_suppose(&self.transition, known->proved);
    self.is_flagged = known->flag_on.cases != NULL;
    self.lines = lines_to_try(&self.transition);
    Value most = NO_PAIR;
    for (size_t i = 0; i < self.lines.count && most.why && !knowledge_is_exhausted(knowledge); i++)
        most = most_with_major(&self, self.lines.items[i]);
    return most;
}
