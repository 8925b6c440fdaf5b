/* A variable that every call hands on unchanged is no argument of the recurrence, but a parameter:
 * while that is solved, one symbol stands for it in all the members. */
#include "prover/recursion/totals.h"

typedef struct {
    const Expr *symbol;
    const Expr *in_member[MOST_MEMBERS];
} Parameter;

typedef struct {
    const Steps *steps;
    Placeholders *table;
    const Invariant *invariant;
    CallAmount amount;
    VECTOR(Parameter) parameters;
    ExprVector examined;
} Totalling;

static bool is_handed_on(const Totalling *self, const Parameter *parameter)
{
    const Steps *steps = self->steps;
    const CallSites sites = steps->recursion->inner_calls;
    for (size_t i = 0; i < sites.count; i++) {
        const CallSite *site = sites.items[i];
        const Expr *received = parameter->in_member[member_index(steps->recursion, site->callee)];
        const Value passed = value_at_call(steps->recursion->settler->forms->interpreter,
                                           value_known(steps->solver, received), site);
        if (passed.hazards ||
            value_formula(passed) !=
                parameter->in_member[member_index(steps->recursion, site->block->owner)])
            return false;
    }
    return true;
}

static void examine(Totalling *self, const Placeholder *entry)
{
    const Recursion *recursion = self->steps->recursion;
    Solver *solver = self->steps->solver;
    Parameter parameter = {0};
    if (!exprs_add(solver->arena, &self->examined, entry->symbol))
        return;
    for (size_t i = 0; i < recursion->members.count; i++) {
        parameter.in_member[i] = counterpart(recursion, entry->symbol, i);
        if (!parameter.in_member[i])
            return;
    }
    if (!is_handed_on(self, &parameter))
        return;
    parameter.symbol = expr_fresh_symbol(solver->algebra, entry->variable->name);
    domains_declare(&solver->domains, parameter.symbol, entry->variable->type);
    for (size_t i = 0; i < recursion->members.count; i++)
        exprs_add(solver->arena, &self->examined, parameter.in_member[i]);
    VECTOR_PUSH(solver->arena, self->parameters, parameter);
}

static Value in_parameters(Totalling *self, size_t member, Value value)
{
    Solver *solver = self->steps->solver;
    const PlaceholderList used = placeholders_in(self->table, value, false);
    for (size_t i = 0; i < used.count; i++) {
        if (!is_of_entry_values(self->steps, member, used.items[i]->symbol) ||
            !scalar_is_integer(used.items[i]->variable->type))
            return (Value){.why = why_unsettled(self->steps->recursion->settler, used.items[i])};
        examine(self, used.items[i]);
    }
    for (size_t i = 0; i < self->parameters.count; i++)
        value = value_substitute(solver, value, self->parameters.items[i].in_member[member],
                                 value_known(solver, self->parameters.items[i].symbol));
    return value;
}

static Value right_side(void *context, size_t member, const Expr *const *unknowns)
{
    Totalling *self = context;
    return in_parameters(self, member,
                         self->amount.right_side(self->amount.context, member, unknowns));
}

const char *recursion_totals(Recursion *recursion, const Invariant *invariant, CallAmount amount,
                             Value *totals)
{
    if (invariant->why)
        return invariant->why;
    Totalling self = {steps_of(recursion), &recursion->settler->forms->interpreter->placeholders,
                      invariant, .amount = amount};
    Solver *solver = self.steps->solver;
    const size_t count = recursion->members.count;
    const char *names[MOST_MEMBERS];
    Region domains[MOST_MEMBERS];
    for (size_t i = 0; i < count; i++) {
        const Case whole = {invariant->domains[i], expr_one(), NULL};
        const Value domain = in_parameters(&self, i, (Value){.cases = &whole});
        domains[i] = domain.cases ? domain.cases->where : (Region){0};
        names[i] = arena_printf(solver->arena, "%s_%u", recursion->members.items[i]->name,
                                span_line(amount.span));
    }
    const char *why = recurrences_solve(
        self.table, &(RecurrenceSystem){count, names, domains, right_side, &self}, totals);
    for (size_t i = 0; i < count && !why; i++) {
        for (size_t j = 0; j < self.parameters.count; j++)
            totals[i] =
                value_substitute(solver, totals[i], self.parameters.items[j].symbol,
                                 value_known(solver, self.parameters.items[j].in_member[i]));
        totals[i].hazards = hazards_outside(recursion, invariant, i);
        why = totals[i].why;
    }
    return why;
}
