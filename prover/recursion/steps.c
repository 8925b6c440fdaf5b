#include "prover/recursion/steps.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"

typedef struct {
    const Expr *expr;
    const CallSite *site;
    Value value;
} Passed;

bool exprs_add(Arena *arena, ExprVector *list, const Expr *expr)
{
    for (size_t i = 0; i < list->count; i++)
        if (expr_equal(list->items[i], expr))
            return false;
    VECTOR_PUSH(arena, *list, expr);
    return true;
}

static Placeholders *table_of(const Steps *steps)
{
    return &steps->recursion->settler->forms->interpreter->placeholders;
}

/* No value gets a new name for the sake of a question about steps. */
static Value settled(Settler *settler, Value value, const Block *block)
{
    const Naming naming = settler->naming;
    settler->naming = NAMING_INPUT;
    value.hazards = NULL;
    value = settle(settler, value, block);
    value.hazards = NULL;
    settler->naming = naming;
    return value;
}

static Value passed_at(const Steps *steps, const CallSite *site, const Expr *expr)
{
    Settler *settler = steps->recursion->settler;
    const uint64_t key = hash_mix(site->block->id) ^ expr_hash(expr);
    const Passed *known = keymap_get(steps->passed, key);
    if (known && known->site == site && expr_equal(known->expr, expr))
        return known->value;
    const Value value =
        value_at_call(settler->forms->interpreter, value_known(steps->solver, expr), site);
    const Passed found = {expr, site, settled(settler, value, site->block)};
    if (budget_spend(&steps->solver->budget, 0))
        keymap_put(steps->solver->arena, steps->passed, key,
                   arena_copy(steps->solver->arena, &found, sizeof found));
    return found.value;
}

Value step_passes(const Steps *steps, const CallStep *step, const Expr *expr)
{
    return passed_at(steps, step->site, expr);
}

Value step_leads_into(const Steps *steps, const CallStep *step, Region region)
{
    Settler *settler = steps->recursion->settler;
    const Case inside = {region, expr_one(), NULL}, taken = {step->where, expr_one(), NULL};
    const Value passed =
        value_at_call(settler->forms->interpreter, (Value){.cases = &inside}, step->site);
    return condition_and(steps->solver, (Value){.cases = &taken},
                         settled(settler, passed, step->site->block));
}

/* A quotient is at most half of what is divided, which no line tells if the divisor varies. */
static Region with_quotients_bounded(Solver *solver, Region where, const Expr *expr)
{
    Algebra *algebra = solver->algebra;
    for (size_t term = 0; term < expr_term_count(expr) && !where.is_empty; term++) {
        const Expr *quotient =
            expr_factor_count(expr, term) ? expr_factor(expr, term, 0).base : NULL;
        const Expr *exact = quotient ? floored(quotient) : NULL;
        if (!exact || expr_is_polynomial(exact))
            continue;
        const Expr *top = expr_numerator(exact), *two = expr_integer(algebra, 2);
        if (region_implies(solver, where, top) &&
            region_implies(solver, where, expr_sub(algebra, expr_denominator(exact), two)))
            where = region_extended(
                solver, where, expr_sub(algebra, top, expr_mul(algebra, two, quotient)), false);
    }
    return where;
}

bool step_ensures(const Steps *steps, const CallStep *step, Region within, const Expr *in_callee,
                  const Expr *in_caller)
{
    Solver *solver = steps->solver;
    const Region taken = region_meet(solver, step->where, within);
    const Value passed = taken.is_empty ? (Value){0} : step_passes(steps, step, in_callee);
    for (const Case *at = passed.cases; at; at = at->next) {
        const Region where =
            with_quotients_bounded(solver, region_meet(solver, taken, at->where), at->expr);
        if (!region_implies(solver, where, expr_add(solver->algebra, at->expr, in_caller)))
            return false;
    }
    return !passed.why && budget_spend(&solver->budget, 1);
}

static bool is_entry_value(const Steps *steps, size_t member, const Placeholder *placeholder)
{
    return placeholder->kind == PLACEHOLDER_ENTRY &&
           placeholder->block->owner == steps->recursion->members.items[member];
}

bool is_of_entry_values(const Steps *steps, size_t member, const Expr *expr)
{
    const PlaceholderList used =
        placeholders_in(table_of(steps), (Value){.cases = &(Case){.expr = expr}}, false);
    for (size_t i = 0; i < used.count; i++)
        if (!is_entry_value(steps, member, used.items[i]))
            return false;
    return used.count > 0;
}

/* ---- Where a call is made ---- */

static Value narrowed(Settler *settler, Value so_far, Value condition, const Block *block)
{
    condition = settled(settler, condition, block);
    const Value both = condition_and(settler->forms->solver, condition, so_far);
    return both.why || both.marks & MARK_DOUBTFUL ? so_far : both;
}

static Value tests_between(Paths *paths, const Block *top, const Block *block)
{
    const Value exact = path_condition(paths, top, block);
    return exact.why || exact.marks & MARK_DOUBTFUL ? path_condition_at_most(paths, top, block)
                                                    : exact;
}

static Value where_it_runs(Settler *settler, const Block *own)
{
    ClosedForms *forms = settler->forms;
    Solver *solver = forms->solver;
    Value where = value_known(solver, expr_one());
    for (const Block *block = own; block;) {
        const Loop *loop = ssa_loop_of(forms->interpreter->ssa, block);
        if (loop && !loop->preheader)
            break;
        const Block *top = loop ? loop->header : block->owner->entry;
        where = narrowed(settler, where, tests_between(forms->paths, top, block), own);
        block = loop ? loop->preheader : NULL;
        if (!loop)
            continue;
        const Value pass =
            value_known(solver, pass_symbol(&forms->interpreter->placeholders, loop));
        where = narrowed(settler, where,
                         value_between(solver, pass, value_known(solver, expr_zero()),
                                       trip_count(forms, loop), true),
                         own);
    }
    return where;
}

/* ---- The variables that matter ---- */

static void note_fixed_symbols(void *context, const Expr *expr)
{
    Steps *steps = context;
    const ExprList symbols = expr_symbols(steps->solver->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++)
        if (!placeholder_of(table_of(steps), symbols.items[i]))
            exprs_add(steps->solver->arena, &steps->fixed_symbols, symbols.items[i]);
}

static bool note_variables(Steps *steps, size_t member, Value value)
{
    value_visit(value, false, note_fixed_symbols, steps);
    const PlaceholderList used = placeholders_in(table_of(steps), value, false);
    bool has_grown = false;
    for (size_t i = 0; i < used.count; i++)
        if (is_entry_value(steps, member, used.items[i]))
            has_grown |=
                exprs_add(steps->solver->arena, &steps->variables[member], used.items[i]->symbol);
    return has_grown;
}

static void close_variables(Steps *steps)
{
    const Recursion *recursion = steps->recursion;
    for (bool has_grown = true; has_grown && budget_spend(&steps->solver->budget, 1);) {
        has_grown = false;
        for (size_t i = 0; i < recursion->inner_calls.count; i++) {
            const CallSite *site = recursion->inner_calls.items[i];
            const ExprVector *needed = &steps->variables[member_index(recursion, site->callee)];
            for (size_t j = 0; j < needed->count; j++)
                has_grown |= note_variables(steps, member_index(recursion, site->block->owner),
                                            passed_at(steps, site, needed->items[j]));
        }
    }
}

/* One step for each case of the arguments. */
static void add_steps(Steps *steps, const CallSite *site, Value where)
{
    const size_t from = member_index(steps->recursion, site->block->owner),
                 to = member_index(steps->recursion, site->callee);
    for (size_t i = 0; i < steps->variables[to].count; i++) {
        const Value passed = passed_at(steps, site, steps->variables[to].items[i]);
        Value parts = {0};
        for (const Case *own = where.cases; own; own = own->next)
            for (const Case *at = passed.cases; at; at = at->next)
                value_add_case(steps->solver, &parts,
                               region_meet(steps->solver, own->where, at->where), expr_one());
        where = passed.why ? where : parts;
    }
    for (const Case *at = where.cases; at; at = at->next)
        VECTOR_PUSH(steps->solver->arena, steps->all, (CallStep){from, to, site, at->where, false});
}

static void mark_unusual_steps(Steps *steps)
{
    Solver *solver = steps->solver;
    KeyMap unusual = {0};
    for (size_t i = 0; i < steps->all.count; i++)
        for (const Constraint *at = steps->all.items[i].where.last; at; at = at->before)
            if (at->is_range)
                keymap_put(solver->arena, &unusual, expr_hash(negation(solver->algebra, at->expr)),
                           at);
    for (size_t i = 0; i < steps->all.count; i++)
        for (const Constraint *at = steps->all.items[i].where.last; at; at = at->before)
            steps->all.items[i].is_unusual |= keymap_get(&unusual, expr_hash(at->expr)) != NULL;
}

static const char *find_steps(Steps *steps)
{
    const Recursion *recursion = steps->recursion;
    const CallSites sites = recursion->inner_calls;
    if (recursion->members.count > MOST_MEMBERS || sites.count > MOST_CALLS)
        return "its recursion has too many routines or calls";
    Value *places = ARENA_ARRAY(steps->solver->arena, Value, sites.count);
    for (size_t i = 0; i < sites.count; i++) {
        places[i] = where_it_runs(recursion->settler, sites.items[i]->block);
        note_variables(steps, member_index(recursion, sites.items[i]->block->owner), places[i]);
    }
    close_variables(steps);
    for (size_t i = 0; i < sites.count && steps->all.count <= MOST_STEPS; i++)
        add_steps(steps, sites.items[i], places[i]);
    if (steps->all.count > MOST_STEPS)
        return "its recursion has too many cases";
    mark_unusual_steps(steps);
    return budget_spend(&steps->solver->budget, 0) ? NULL : TOO_MUCH_WORK;
}

const Steps *steps_of(Recursion *recursion)
{
    if (recursion->steps)
        return recursion->steps;
    Solver *solver = recursion->settler->forms->solver;
    Steps *steps = ARENA_NEW(solver->arena, Steps);
    *steps = (Steps){recursion, solver, .passed = ARENA_NEW(solver->arena, KeyMap)};
    steps->why = find_steps(steps);
    return recursion->steps = steps;
}
