#include "prover/means/transfer.h"

#include "prover/means/average.h"

PlaceholderList used_in(const Walk *walk, Value value, bool with_hazards)
{
    return placeholders_in(&walk->interpreter->placeholders, value, with_hazards);
}

bool is_above(const Walk *walk, const Block *above, const Block *below)
{
    return dominates(ssa_dominators(walk->interpreter->ssa, below->owner), above, below);
}

const Block *home_of(const Walk *walk, const Placeholder *placeholder)
{
    const Uniform *uniform = uniform_of(walk->chance, placeholder);
    return uniform ? uniform->block : placeholder->block;
}

bool is_set_by(const Walk *walk, const Placeholder *placeholder, const Block *block)
{
    const Block *home = home_of(walk, placeholder);
    return home->owner != block->owner || is_above(walk, home, block);
}

Value forget(const Walk *walk, Value value, const Placeholder *data)
{
    if (value_depends_on(value, data->symbol))
        return (Value){.why = why_unsettled(walk->chance->summer->settler, data)};
    Value kept = {.cases = value.cases, .why = value.why};
    for (const Hazard *at = value.hazards; at; at = at->next) {
        if (!region_depends_on(at->where, data->symbol))
            value_add_hazard(walk->solver, &kept, at->where, at->danger);
        else if (!danger_is_remote(at->danger))
            project_out(walk->solver, &kept, *at, data->symbol);
    }
    return kept;
}

Value replace_all(const Walk *walk, Value value, const PlaceholderList *replaced, const Value *by)
{
    Solver *solver = walk->solver;
    const Expr *aside[MOST_PLACEHOLDERS];
    for (size_t i = 0; i < replaced->count; i++) {
        const Expr *symbol = replaced->items[i]->symbol;
        aside[i] = expr_fresh_symbol(solver->algebra, "next");
        domains_declare(&solver->domains, aside[i], domains_type(&solver->domains, symbol));
        value = value_substitute(solver, value, symbol, value_known(solver, aside[i]));
    }
    for (size_t i = 0; i < replaced->count; i++)
        value = value_substitute(solver, value, aside[i], by[i]);
    return value;
}

bool is_phi_of(const Placeholder *placeholder, const Block *block)
{
    return placeholder->block == block &&
           (placeholder->kind == PLACEHOLDER_JOIN || placeholder->kind == PLACEHOLDER_COUNTER ||
            placeholder->kind == PLACEHOLDER_PASS);
}

Value along_arc(const Walk *walk, Value value, const Block *from, const Block *to)
{
    const PlaceholderList used = used_in(walk, value, true);
    PlaceholderList phis = {0};
    Value by[MOST_PLACEHOLDERS];
    for (size_t i = 0; i < used.count; i++) {
        Placeholder *phi = used.items[i];
        if (!is_phi_of(phi, to))
            continue;
        const Expr *pass = is_above(walk, to, from)
                               ? expr_add(walk->solver->algebra, phi->symbol, expr_one())
                               : expr_zero();
        by[phis.count] = phi->kind == PLACEHOLDER_PASS
                             ? value_known(walk->solver, pass)
                             : variable_value(walk->interpreter, phi->variable, from, AT_BLOCK_END);
        if (by[phis.count].why && !value_depends_on(value, phi->symbol))
            value = forget(walk, value, phi);
        else
            phis.items[phis.count++] = phi;
    }
    return replace_all(walk, value, &phis, by);
}

Value as_far_as(const Walk *walk, Value value, const Block *top)
{
    const PlaceholderList used = used_in(walk, value, true);
    for (size_t i = 0; i < used.count && !value.why; i++)
        value = is_set_by(walk, used.items[i], top) ? value : forget(walk, value, used.items[i]);
    return value;
}

const Variable *left_by(const Placeholder *called)
{
    const CallSite *site = called->call->site;
    const Variable *name = called->variable ? NULL : site->callee->result;
    size_t references = 0;
    for (const Unsequenced *at = called->call->statement->unsequenced; at; at = at->next)
        if (at->write != called->call)
            return NULL;
    for (size_t i = 0; called->variable && i < site->arguments.count; i++) {
        const Argument argument = site->arguments.items[i];
        if (argument.reference != called->variable)
            continue;
        references++;
        name = !argument.value && scalar_equal(argument.parameter->type, called->variable->type)
                   ? argument.parameter
                   : NULL;
    }
    if (called->variable && !references && called->variable->kind == VARIABLE_STATIC)
        return called->variable;
    return references <= 1 ? name : NULL;
}
