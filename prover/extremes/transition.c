#include "prover/extremes/transition.h"

enum { MOST_LATCHES = 16 };

/* A variable that only ever gets constants, such as `found`. */
static bool is_flag(Ssa *ssa, const Variable *variable)
{
    const Writes *writes = ssa_writes(ssa, variable);
    for (size_t i = 0; variable->type.bits != 1 && i < writes->all.count; i++) {
        const Instruction *write = writes->all.items[i];
        if (write->opcode != OP_STORE || (write->left->block && write->left->type.bits != 1))
            return false;
    }
    return true;
}

static bool tests_a_flag(const Transition *self, Value condition)
{
    const PlaceholderList used = placeholders_in(self->knowledge->placeholders, condition, false);
    return !condition.why && used.count == 1 && used.items[0]->kind == PLACEHOLDER_COUNTER &&
           used.items[0]->loop == self->loop->loop &&
           is_flag(self->knowledge->ssa, used.items[0]->variable);
}

/* The test must be made in every pass that is finished. */
static void find_flag(const Transition *self)
{
    Knowledge *knowledge = self->knowledge;
    const Loop *loop = self->loop->loop;
    const Dominators *dominators = ssa_dominators(knowledge->ssa, loop->header->owner);
    for (size_t i = 0; i < loop->exits.count && !self->loop->flag_on.cases; i++) {
        const Arc exit = loop->exits.items[i];
        bool is_passed = exit.from->successors.count == 2;
        for (size_t j = 0; is_passed && j < loop->latches.count; j++)
            is_passed = dominates(dominators, exit.from, loop->latches.items[j]);
        if (!is_passed)
            continue;
        Block *const *arms = exit.from->successors.items;
        const Value on = arm_condition(knowledge->operands, exit.from, arms[arms[0] == exit.to]);
        const Value off = arm_condition(knowledge->operands, exit.from, exit.to);
        if (!tests_a_flag(self, on) || !tests_a_flag(self, off))
            continue;
        const Placeholder *flag = placeholders_in(knowledge->placeholders, on, false).items[0];
        knowledge_ask_about(knowledge, self->loop, flag);
        for (size_t j = 0; j < self->loop->counters.count; j++) {
            if (self->loop->counters.items[j] == flag) {
                self->loop->flag_on = on;
                self->loop->flag_off = off;
            }
        }
    }
}

static const Expr *expr_at_end(const Transition *self, size_t counter, const Block *block)
{
    Operands *operands = self->knowledge->operands;
    return value_as_expr(
        operands, value_at_end(operands, self->loop->counters.items[counter]->variable, block),
        block);
}

static void add_counter(Transition *self)
{
    const size_t index = self->counters.count;
    const Expr *symbol = self->loop->counters.items[index]->symbol;
    VECTOR_PUSH(self->knowledge->solver->arena, self->counters, symbol);
    substitution_set(self->start, symbol, expr_at_end(self, index, self->loop->loop->preheader));
    for (size_t i = 0; i < self->arcs.count; i++) {
        BackArc *arc = &self->arcs.items[i];
        arc->question.about[2 * index] = symbol;
        arc->question.about[2 * index + 1] = expr_at_end(self, index, arc->question.block);
        substitution_set(arc->next, symbol, arc->question.about[2 * index + 1]);
    }
}

Transition transition_of(Knowledge *knowledge, LoopKnowledge *loop)
{
    Algebra *algebra = knowledge->solver->algebra;
    Transition self = {knowledge, algebra, loop, pass_symbol(knowledge->placeholders, loop->loop),
                       .start = substitution_new(algebra)};
    if (loop->loop->latches.count > MOST_LATCHES)
        return self;
    find_flag(&self);
    self.tests = tests_in_counters(knowledge, loop);
    substitution_set(self.start, self.pass, expr_zero());
    for (size_t i = 0; i < loop->loop->latches.count; i++) {
        const BackArc arc = {substitution_new(algebra),
                             {loop->loop->latches.items[i], loop->loop, .is_about_pass = true},
                             .situations = {0}};
        substitution_set(arc.next, self.pass, expr_add(algebra, self.pass, expr_one()));
        VECTOR_PUSH(knowledge->solver->arena, self.arcs, arc);
    }
    while (self.counters.count < loop->counters.count) {
        while (self.counters.count < loop->counters.count)
            add_counter(&self);
        transition_suppose(&self, (Invariants){0}); /* it asks about more of them */
    }
    return self;
}

static void find_flagged(const Transition *self, BackArc *arc)
{
    Inequalities *inequalities = self->knowledge->inequalities;
    arc->flagged = (Disjunction){0};
    for (const Case *on = self->loop->flag_on.cases; on; on = on->next) {
        for (size_t i = 0; i < arc->situations.count; i++) {
            const Fact *facts = arc->situations.items[i];
            for (const Constraint *at = on->where.last; at; at = at->before)
                facts = facts_and(inequalities, facts, substitution_apply(arc->next, at->expr));
            if (facts_are_consistent(inequalities, facts))
                VECTOR_PUSH(inequalities->solver->arena, arc->flagged, facts);
        }
    }
}

void transition_suppose(Transition *self, Invariants invariants)
{
    Knowledge *knowledge = self->knowledge;
    const Loop *outer_trial = knowledge->on_trial;
    const Invariants outer_candidates = knowledge->candidates;
    knowledge->on_trial = self->loop->loop;
    knowledge->candidates = invariants;
    for (size_t i = 0; i < self->arcs.count; i++) {
        self->arcs.items[i].situations = situations_at(knowledge, &self->arcs.items[i].question);
        find_flagged(self, &self->arcs.items[i]);
    }
    knowledge->on_trial = outer_trial;
    knowledge->candidates = outer_candidates;
}

long transition_least(const Transition *self, const Expr *after, const Expr *before,
                      bool is_flagged)
{
    long least = NO_SOLUTION;
    for (size_t i = 0; i < self->arcs.count && least != NO_LEAST; i++) {
        const BackArc *arc = &self->arcs.items[i];
        const long own =
            least_in(self->knowledge, is_flagged ? arc->flagged : arc->situations,
                     expr_add(self->algebra, substitution_apply(arc->next, after), before));
        least = own < least ? own : least;
    }
    return least;
}

bool transition_keeps(const Transition *self, const Expr *after, bool is_flagged)
{
    for (size_t i = 0; i < self->arcs.count; i++) {
        const BackArc *arc = &self->arcs.items[i];
        if (!holds_in(self->knowledge, is_flagged ? arc->flagged : arc->situations,
                      substitution_apply(arc->next, after)))
            return false;
    }
    return true;
}
