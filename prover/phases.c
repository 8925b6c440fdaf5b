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
    bool may_repeat; /* the rules are the same in every pass, and a cycle would be short */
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

/* Nothing is asked, so no constraint is dropped for following from the others at this one pass. */
static Region at_pass(const Phasing *self, Region region, const Expr *value)
{
    const Constraints all = region_constraints(region);
    Region result = {0};
    for (size_t i = 0; i < all.count; i++)
        result = region_extended(self->solver, result,
                                 with(self, all.items[i]->expr, self->induction->pass, value),
                                 all.items[i]->is_range);
    return result;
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
        if (!expr_depends_on(at->expr, counter) && !expr_depends_on(at->expr, pass))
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

/* The rule counts its passes from the beginning of the phase. */
static void follow_rule(Phasing *self, Region where, Phase phase, const Case *rule)
{
    Solver *solver = self->solver;
    const Expr *counter = self->induction->counter, *pass = self->induction->pass;
    const Expr *second = with(self, rule->expr, counter, phase.start);
    if (expr_equal(second, phase.start) && !region_depends_on(rule->where, pass)) {
        phase.formula = second;
        add_phases(self, where, &phase, NULL);
        return;
    }
    if (!expr_depends_on(rule->expr, counter)) {
        const bool goes_on =
            has_no_atoms(second) &&
            expr_equal(with(self, second, pass, expr_integer(self->algebra, -1)), phase.start);
        phase.formula =
            goes_on ? with(self, second, pass, less_one(self->algebra, pass)) : phase.start;
        if (goes_on)
            follow_formula(self, where, phase, rule);
        else
            end_phase(self, where, phase, expr_one(), with(self, second, pass, expr_zero()));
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

static void begin_phase(Phasing *self, Region where, Phase phase)
{
    Solver *solver = self->solver;
    const Induction *induction = self->induction;
    int count = 0;
    if (self->result.why || !budget_spend(&solver->budget, 1))
        return;
    for (const Phase *earlier = phase.before; earlier; earlier = earlier->before, count++) {
        if (self->may_repeat && expr_equal(earlier->start, phase.start)) {
            add_phases(self, where, phase.before, earlier);
            return;
        }
    }
    if (count == MOST_PHASES) {
        add_phases(self, where, &phase, NULL);
        return;
    }
    for (const Case *rule = induction->next.cases; rule; rule = rule->next) {
        const Expr *pass = induction->pass, *now = expr_add(self->algebra, phase.begin, pass);
        const Region at_first = at_pass(self, rule->where, phase.begin);
        const Region here =
            region_substitute(solver, where, at_first, induction->counter, phase.start);
        if (!here.is_empty)
            follow_rule(
                self, here, phase,
                &(Case){at_pass(self, rule->where, now), with(self, rule->expr, pass, now), NULL});
    }
}

/* The rules must be few, and say what happens to every value. Those that change with the pass must
 * have no floors or powers. */
static bool has_plain_rules(Solver *solver, const Induction *induction)
{
    size_t count = 0;
    bool are_polynomials = true;
    for (const Case *rule = induction->next.cases; rule; rule = rule->next, count++) {
        are_polynomials &= has_no_atoms(rule->expr);
        for (const Constraint *at = rule->where.last; at; at = at->before)
            are_polynomials &= has_no_atoms(at->expr);
    }
    for (const Hazard *at = induction->next.hazards; at; at = at->next)
        if (at->danger.kind != HAZARD_OVERFLOW && has_no_rule(solver, induction, at->where))
            return false;
    return count > 1 && count <= MOST_RULES &&
           (are_polynomials || !value_depends_on(induction->next, induction->pass));
}

/* A whole lap of a type is too long a cycle to take apart by remainders. */
Value phase_by_phase(Solver *solver, const Induction *induction)
{
    if (!has_plain_rules(solver, induction))
        return (Value){.why = NOT_FOLLOWED};
    Phasing self = {solver,
                    solver->algebra,
                    induction,
                    expr_fresh_symbol(solver->algebra, "never"),
                    !induction->wraps && !value_depends_on(induction->next, induction->pass),
                    .result = {.marks = MARK_ADVANCED}};
    value_inherit(solver, &self.result, induction->start, (Region){0});
    for (const Case *start = induction->start.cases; start; start = start->next)
        begin_phase(&self, start->where, (Phase){start->expr, .begin = expr_zero()});
    return value_finish(solver, self.result);
}
