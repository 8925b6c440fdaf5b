#include "prover/recursion/origins.h"

#include "prover/ranges.h"

/* An overflow is put down to large arguments if it needs a line in them to pass LARGE. */
enum { LARGE = 32, LARGEST_WEIGHT = 8 };

typedef struct {
    const Steps *steps;
    Solver *solver;
    Placeholders *table;
    const Invariant *invariant;
    size_t member, start;
    Substitution *current; /* fresh symbols for the entry values of the call that meets it */
    ExprVector variables;  /* those symbols */
    Region where;
} Tracing;

/* An expression in the member's entry values, as the call that meets the hazard has it. */
static const Expr *in_that_call(Tracing *self, const Expr *expr)
{
    Solver *solver = self->solver;
    const PlaceholderList used =
        placeholders_in(self->table, (Value){.cases = &(Case){.expr = expr}}, false);
    for (size_t i = 0; i < used.count; i++) {
        const Expr *entry = used.items[i]->symbol;
        if (substitution_get(self->current, entry))
            continue;
        const Expr *symbol = expr_fresh_symbol(solver->algebra, "argument");
        domains_declare(&solver->domains, symbol, domains_type(&solver->domains, entry));
        substitution_set(self->current, entry, symbol);
        VECTOR_PUSH(solver->arena, self->variables, symbol);
    }
    return substitution_apply(self->current, expr);
}

static void assume(Tracing *self, Region region)
{
    const Constraints all = region_constraints(region);
    for (size_t i = 0; i < all.count; i++)
        self->where = region_and(self->solver, self->where, in_that_call(self, all.items[i]->expr));
}

/* If no step raises the line, notes that it is at most what it was at the start. */
static bool tie_to_start(Tracing *self, const Expr *line)
{
    const Steps *steps = self->steps;
    Algebra *algebra = self->solver->algebra;
    const Expr *in_member[MOST_MEMBERS];
    for (size_t i = 0; i < steps->recursion->members.count; i++) {
        in_member[i] = counterpart(steps->recursion, line, i);
        if (!in_member[i])
            return false;
    }
    for (size_t i = 0; i < steps->all.count; i++) {
        const CallStep *step = &steps->all.items[i];
        if (!step_ensures(steps, step, self->invariant->domains[step->from],
                          expr_neg(algebra, in_member[step->to]), in_member[step->from]))
            return false;
    }
    self->where = region_and(
        self->solver, self->where,
        expr_sub(algebra, in_member[self->start], in_that_call(self, in_member[self->member])));
    return true;
}

/* A line that rises may do so only as fast as a variable of the recursion's control moves. */
static void tie_with_another(Tracing *self, const Expr *line)
{
    Algebra *algebra = self->solver->algebra;
    const ExprVector others = self->steps->variables[self->member];
    for (long weight = 1; weight <= LARGEST_WEIGHT; weight *= 2) {
        for (size_t i = 0; i < others.count; i++) {
            const Expr *other = expr_mul(algebra, expr_integer(algebra, weight), others.items[i]);
            if (!expr_depends_on(line, others.items[i]) &&
                (tie_to_start(self, expr_add(algebra, line, other)) ||
                 tie_to_start(self, expr_sub(algebra, line, other))))
                return;
        }
    }
}

/* The hazards wherever some value of the symbol, of either sign, lies in one of these. */
static Value without_symbol(Solver *solver, Value value, const Expr *symbol)
{
    Value result = {.why = value.why};
    const Expr *distance = expr_fresh_symbol(solver->algebra, "distance");
    const Expr *sides[] = {distance, negation(solver->algebra, distance)};
    domains_declare(&solver->domains, distance, SCALAR_LENGTH);
    for (const Hazard *at = value.hazards; at; at = at->next) {
        const bool is_free = !region_depends_on(at->where, symbol);
        const size_t count = is_free || !domains_type(&solver->domains, symbol).is_signed ? 1 : 2;
        for (size_t i = 0; i < count; i++) {
            const Region side = region_substitute(solver, (Region){0}, at->where, symbol, sides[i]);
            range_project(solver, &result, &(Hazard){side, at->danger, NULL}, distance, NULL);
        }
    }
    return result;
}

static bool needs_large_values(Algebra *algebra, const Expr *constraint)
{
    return expr_sign(algebra, expr_add(algebra, expr_constant_term(constraint),
                                       expr_integer(algebra, LARGE))) == SIGN_NEGATIVE;
}

/* The last constraint is the one that the user's condition is to deny. */
static Region with_large_values_last(Solver *solver, Region where)
{
    const Constraints all = region_constraints(where);
    Region ordered = {0};
    for (int is_large = 0; is_large <= 1; is_large++)
        for (size_t i = 0; i < all.count; i++)
            if (needs_large_values(solver->algebra, all.items[i]->expr) == is_large)
                ordered = region_extended(solver, ordered, all.items[i]->expr, false);
    return ordered;
}

static Value as_conditions(Solver *solver, Value origins)
{
    Value result = {.why = origins.why};
    for (const Hazard *at = origins.hazards; at; at = at->next) {
        const bool overflows = at->danger.kind == HAZARD_OVERFLOW;
        const Region where = overflows ? with_large_values_last(solver, at->where) : at->where;
        if (overflows && !(where.last && needs_large_values(solver->algebra, where.last->expr)))
            return value_unknown(solver, "%s, and in its recursion that cannot be shown",
                                 at->danger.reason);
        value_add_hazard(solver, &result, where, at->danger);
    }
    return value_finish(solver, result);
}

static Value traced(Recursion *recursion, const Invariant *invariant, Hazard hazard, size_t member,
                    size_t start)
{
    Placeholders *table = &recursion->settler->forms->interpreter->placeholders;
    Solver *solver = table->solver;
    Tracing self = {steps_of(recursion),
                    solver,
                    table,
                    invariant,
                    member,
                    start,
                    .current = substitution_new(solver->algebra)};
    assume(&self, hazard.where);
    assume(&self, invariant->domains[member]);
    const PlaceholderList used =
        placeholders_in(table, (Value){.cases = &(Case){hazard.where, expr_one(), NULL}}, false);
    for (size_t i = 0; i < 2 * used.count && !self.where.is_empty; i++) {
        const Expr *variable = used.items[i / 2]->symbol;
        const Expr *line = i % 2 ? expr_neg(solver->algebra, variable) : variable;
        if (is_of_entry_values(self.steps, member, line) && !tie_to_start(&self, line))
            tie_with_another(&self, line);
    }
    Value origins = {0};
    value_add_hazard(solver, &origins, self.where, hazard.danger);
    for (size_t i = 0; i < self.variables.count; i++)
        origins = without_symbol(solver, origins, self.variables.items[i]);
    return as_conditions(solver, origins);
}

/* The hazard is met in the first call, or else some step leads into it. That tells more, since no
 * step of f(n - 1) under n > 0 leads below 0, however low the start may be. */
static Value traced_through_steps(Recursion *recursion, const Invariant *invariant, Hazard hazard,
                                  size_t member, size_t start)
{
    const Steps *steps = steps_of(recursion);
    Solver *solver = steps->solver;
    Value origins = {0};
    value_add_hazard(solver, &origins, member == start ? hazard.where : NOWHERE_REGION,
                     hazard.danger);
    for (size_t i = 0; i < steps->all.count && !origins.why; i++) {
        const CallStep *step = &steps->all.items[i];
        const Value before =
            step->to == member ? step_leads_into(steps, step, hazard.where) : (Value){0};
        origins.why = before.why;
        for (const Case *at = before.cases; at; at = at->next)
            value_inherit(solver, &origins,
                          traced(recursion, invariant, (Hazard){at->where, hazard.danger, NULL},
                                 step->from, start),
                          (Region){0});
    }
    return origins;
}

Value hazard_origins(Recursion *recursion, const Invariant *invariant, Hazard hazard, size_t member,
                     size_t start)
{
    const Value origins = traced(recursion, invariant, hazard, member, start);
    return origins.why || hazard.danger.kind != HAZARD_OVERFLOW
               ? traced_through_steps(recursion, invariant, hazard, member, start)
               : origins;
}
