#include "prover/phases.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"
#include "prover/ranges.h"
#include "prover/remainders.h"

enum { MOST_PHASES = 4, MOST_RULES = 4 };

typedef struct Phase {
    const Expr *start, *begin; /* the counter's first value in it, and its first pass */
    const Expr *formula;       /* in the passes since it began; NULL if it is not known */
    const Expr *end;           /* the first pass after it; NULL if there is none */
    const struct Phase *before;
} Phase;

typedef struct {
    Solver *solver;
    Algebra *algebra;
    const Induction *induction;
    const Expr *never;
    Value result;
} Phasing;

static void begin_phase(Phasing *self, Region where, Phase phase);

bool has_no_rule(Solver *solver, const Induction *induction, Region where)
{
    for (const Case *rule = induction->next.cases; rule; rule = rule->next)
        if (!region_meet(solver, rule->where, where).is_empty)
            return false;
    return true;
}

static const Expr *with(const Phasing *self, const Expr *expr, const Expr *symbol,
                        const Expr *value)
{
    return tidy_substitute(&self->solver->domains, expr, symbol, value);
}

/* Adds the cases of these phases. `cycle` is the one that follows the last, or NULL. */
static void add_phases(Phasing *self, Region where, const Phase *last, const Phase *cycle)
{
    Solver *solver = self->solver;
    Algebra *algebra = self->algebra;
    const Expr *pass = self->induction->pass, *now = pass;
    Region reached = where;
    if (cycle) {
        const Expr *since = expr_sub(algebra, pass, cycle->begin);
        reached = region_and(solver, where, since);
        now = expr_add(
            algebra, cycle->begin,
            floor_remainder(&solver->domains, since, expr_sub(algebra, last->end, cycle->begin)));
    }
    for (const Phase *phase = last; phase; phase = phase->before) {
        const Expr *since = expr_sub(algebra, now, phase->begin);
        Region during = region_and(solver, reached, since);
        if (phase->end)
            during =
                region_and(solver, during, less_one(algebra, expr_sub(algebra, phase->end, now)));
        if (!phase->formula)
            value_add_hazard(solver, &self->result, during, IRREGULAR_COUNTER);
        else if (!during.is_empty)
            value_add_case(solver, &self->result, during, with(self, phase->formula, pass, since));
        now = phase == cycle ? pass : now;
        reached = phase == cycle ? where : reached;
    }
}

static void end_phase(Phasing *self, Region where, Phase phase, const Expr *length,
                      const Expr *next_start)
{
    phase.end = expr_add(self->algebra, phase.begin, length);
    begin_phase(self, where, (Phase){next_start, phase.end, .before = &phase});
}

/* Until the counter breaks one of the rule's constraints. */
static void follow_formula(Phasing *self, Region where, Phase phase, const Case *rule)
{
    Solver *solver = self->solver;
    const Expr *counter = self->induction->counter, *pass = self->induction->pass;
    Value length = {.cases = &(Case){where, self->never, NULL}};
    for (const Constraint *at = rule->where.last; at; at = at->before) {
        if (!expr_depends_on(at->expr, counter))
            continue;
        const Expr *broken = negation(self->algebra, with(self, at->expr, counter, phase.formula));
        length = range_first(solver, length, region_and(solver, where, broken), pass, self->never);
    }
    value_inherit(solver, &self->result, length, (Region){0});
    for (const Case *at = length.cases; at; at = at->next) {
        if (at->expr == self->never)
            add_phases(self, at->where, &phase, NULL);
        else
            end_phase(self, at->where, phase, at->expr, with(self, phase.formula, pass, at->expr));
    }
}

static void follow_rule(Phasing *self, Region where, Phase phase, const Case *rule)
{
    Solver *solver = self->solver;
    const Expr *counter = self->induction->counter;
    const Expr *second = with(self, rule->expr, counter, phase.start);
    if (expr_equal(second, phase.start)) {
        phase.formula = second;
        add_phases(self, where, &phase, NULL);
        return;
    }
    if (!expr_depends_on(rule->expr, counter)) {
        phase.formula = phase.start;
        end_phase(self, where, phase, expr_one(), second);
        return;
    }
    const Value closed =
        value_substitute(solver, by_one_rule(solver, self->induction, where, rule->expr), counter,
                         value_known(solver, phase.start));
    if (closed.why || closed.hazards || !closed.cases || closed.cases->next) {
        add_phases(self, where, &phase, NULL);
        return;
    }
    phase.formula = closed.cases->expr;
    follow_formula(self, where, phase, rule);
}

/* A whole lap of a type is too long a cycle to take apart by remainders. */
static void begin_phase(Phasing *self, Region where, Phase phase)
{
    Solver *solver = self->solver;
    const Induction *induction = self->induction;
    int count = 0;
    if (self->result.why || !budget_spend(&solver->budget, 1))
        return;
    for (const Phase *earlier = phase.before; earlier; earlier = earlier->before, count++) {
        if (!induction->wraps && expr_equal(earlier->start, phase.start)) {
            add_phases(self, where, phase.before, earlier);
            return;
        }
    }
    if (count == MOST_PHASES) {
        add_phases(self, where, &phase, NULL);
        return;
    }
    for (const Case *rule = induction->next.cases; rule; rule = rule->next) {
        const Region here =
            region_substitute(solver, where, rule->where, induction->counter, phase.start);
        if (!here.is_empty)
            follow_rule(self, here, phase, rule);
    }
}

/* The rules must be the same in every pass, and say what happens to every value. */
static bool has_fixed_rules(Solver *solver, const Induction *induction)
{
    size_t count = 0;
    for (const Case *rule = induction->next.cases; rule; rule = rule->next)
        count++;
    for (const Hazard *at = induction->next.hazards; at; at = at->next)
        if (at->danger.kind != HAZARD_OVERFLOW && has_no_rule(solver, induction, at->where))
            return false;
    return count > 1 && count <= MOST_RULES && !value_depends_on(induction->next, induction->pass);
}

Value phase_by_phase(Solver *solver, const Induction *induction)
{
    if (!has_fixed_rules(solver, induction))
        return (Value){.why = NOT_FOLLOWED};
    Phasing self = {solver, solver->algebra, induction, expr_fresh_symbol(solver->algebra, "never"),
                    .result = {.marks = MARK_ADVANCED}};
    value_inherit(solver, &self.result, induction->start, (Region){0});
    for (const Case *start = induction->start.cases; start; start = start->next)
        begin_phase(&self, start->where, (Phase){start->expr, .begin = expr_zero()});
    return value_finish(solver, self.result);
}
