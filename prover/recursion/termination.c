#include "prover/recursion/termination.h"

#include "prover/floors.h"
#include "prover/recursion/clauses.h"

enum { MOST_GUARDS = 12, LOWEST_FLOOR = 1000000 };

/* One bit for each step. */
typedef uint64_t StepSet;

static StepSet only(size_t step)
{
    return (StepSet)1 << step;
}

/* ---- Lines to try ---- */

/* As it is in the first pass of each loop. */
static const Expr *at_first_passes(const Steps *steps, const Expr *expr)
{
    const PlaceholderList used =
        placeholders_in(&steps->recursion->settler->forms->interpreter->placeholders,
                        (Value){.cases = &(Case){.expr = expr}}, false);
    for (size_t i = 0; i < used.count && has_no_atoms(expr); i++)
        if (used.items[i]->kind == PLACEHOLDER_PASS)
            expr =
                expr_substitute(steps->solver->algebra, expr, used.items[i]->symbol, expr_zero());
    return expr;
}

static void add_guard(Rankings *rankings, size_t member, const Expr *expr)
{
    const Steps *steps = rankings->steps;
    expr = at_first_passes(steps, expr);
    if (has_no_atoms(expr) && is_of_entry_values(steps, member, expr) &&
        rankings->guards[member].count < MOST_GUARDS)
        exprs_add(steps->solver->arena, &rankings->guards[member], expr);
}

/* A member may leave its tests to the one that it calls. */
static void pull_guards_back(Rankings *rankings, const CallStep *step)
{
    const ExprVector guards = rankings->guards[step->to];
    for (size_t i = 0; step->from != step->to && i < guards.count; i++)
        for (const Case *at = step_passes(rankings->steps, step, guards.items[i]).cases; at;
             at = at->next)
            add_guard(rankings, step->from, at->expr);
}

static void list_measures(Rankings *rankings, size_t member)
{
    const Solver *solver = rankings->steps->solver;
    const ExprVector guards = rankings->guards[member],
                     variables = rankings->steps->variables[member];
    ExprVector *measures = &rankings->measures[member];
    const Expr *total = expr_zero();
    for (size_t i = 0; i < guards.count; i++)
        exprs_add(solver->arena, measures,
                  expr_sub(solver->algebra, guards.items[i], expr_constant_term(guards.items[i])));
    for (size_t i = 0; i < variables.count; i++) {
        exprs_add(solver->arena, measures, variables.items[i]);
        exprs_add(solver->arena, measures, expr_neg(solver->algebra, variables.items[i]));
        total = expr_add(solver->algebra, total, variables.items[i]);
    }
    exprs_add(solver->arena, measures, total);
}

Rankings rankings_of(const Steps *steps)
{
    const size_t members = steps->recursion->members.count;
    Rankings rankings = {.steps = steps};
    for (size_t i = 0; i < steps->all.count; i++) {
        const CallStep *step = &steps->all.items[i];
        const Value taken = terms_within(
            steps->solver, (Value){.cases = &(Case){step->where, expr_one(), NULL}}, (Region){0});
        const Constraints all = region_constraints(taken.cases ? taken.cases->where : step->where);
        for (size_t j = 0; j < all.count && !step->is_unusual; j++)
            add_guard(&rankings, step->from, all.items[j]->expr);
    }
    for (size_t round = 1; round < members; round++)
        for (size_t i = 0; i < steps->all.count; i++)
            pull_guards_back(&rankings, &steps->all.items[i]);
    for (size_t member = 0; member < members; member++)
        list_measures(&rankings, member);
    return rankings;
}

/* ---- The search ---- */

typedef struct {
    const Rankings *rankings;
    const Region *domains;
    StepSet left;
    const Expr *chosen[MOST_MEMBERS]; /* NULL for a member that no step is left from */
} Search;

/* The steps of a set that lie on a circle of its steps. */
static StepSet on_circles(const Steps *steps, StepSet set)
{
    unsigned reaches[MOST_MEMBERS] = {0};
    for (size_t round = 0; round < steps->recursion->members.count; round++)
        for (size_t i = 0; i < steps->all.count; i++)
            if (set & only(i))
                reaches[steps->all.items[i].from] |=
                    1U << steps->all.items[i].to | reaches[steps->all.items[i].to];
    for (size_t i = 0; i < steps->all.count; i++)
        if (!(reaches[steps->all.items[i].to] >> steps->all.items[i].from & 1))
            set &= ~only(i);
    return set;
}

static bool falls_by(const Search *search, const CallStep *step, long least)
{
    Algebra *algebra = search->rankings->steps->solver->algebra;
    return step_ensures(
        search->rankings->steps, step, search->domains[step->from],
        expr_neg(algebra, search->chosen[step->to]),
        expr_sub(algebra, search->chosen[step->from], expr_integer(algebra, least)));
}

static bool has_floor(const Search *search, const CallStep *step)
{
    Solver *solver = search->rankings->steps->solver;
    return region_implies(solver, region_meet(solver, step->where, search->domains[step->from]),
                          expr_add(solver->algebra, search->chosen[step->from],
                                   expr_integer(solver->algebra, LOWEST_FLOOR)));
}

static bool all_end(const Rankings *rankings, const Region *domains, StepSet set);

/* An endless chain cannot take both the falling steps and those above the floor again and again. */
static bool ranks_some_steps(const Search *search)
{
    const Steps *steps = search->rankings->steps;
    StepSet falling = 0, floored = 0;
    for (size_t i = 0; i < steps->all.count; i++) {
        if (!(search->left & only(i)))
            continue;
        falling |= falls_by(search, &steps->all.items[i], 1) ? only(i) : 0;
        floored |= has_floor(search, &steps->all.items[i]) ? only(i) : 0;
    }
    if (falling & floored)
        return all_end(search->rankings, search->domains, search->left & ~(falling & floored));
    return falling && floored &&
           all_end(search->rankings, search->domains, search->left & ~falling) &&
           all_end(search->rankings, search->domains, search->left & ~floored);
}

/* Of the steps between this member and those before it. */
static bool none_rises(const Search *search, size_t member)
{
    const Steps *steps = search->rankings->steps;
    for (size_t i = 0; i < steps->all.count; i++) {
        const CallStep *step = &steps->all.items[i];
        const size_t later = step->from > step->to ? step->from : step->to;
        if (search->left & only(i) && later == member && !falls_by(search, step, 0))
            return false;
    }
    return true;
}

static bool choose_from(Search *search, size_t member)
{
    const Steps *steps = search->rankings->steps;
    if (member == steps->recursion->members.count)
        return ranks_some_steps(search);
    bool is_involved = false;
    for (size_t i = 0; i < steps->all.count; i++)
        is_involved |= search->left & only(i) && steps->all.items[i].from == member;
    if (!is_involved)
        return choose_from(search, member + 1);
    const ExprVector measures = search->rankings->measures[member];
    for (size_t i = 0; i < measures.count && budget_spend(&steps->solver->budget, 1); i++) {
        search->chosen[member] = measures.items[i];
        if (none_rises(search, member) && choose_from(search, member + 1))
            return true;
    }
    return false;
}

static bool all_end(const Rankings *rankings, const Region *domains, StepSet set)
{
    Search search = {rankings, domains, on_circles(rankings->steps, set), {0}};
    return !search.left || choose_from(&search, 0);
}

bool steps_terminate(const Rankings *rankings, const Region *domains)
{
    const Steps *steps = rankings->steps;
    StepSet possible = 0;
    for (size_t i = 0; i < steps->all.count; i++) {
        const CallStep *step = &steps->all.items[i];
        possible |=
            region_meet(steps->solver, step->where, domains[step->from]).is_empty ? 0 : only(i);
    }
    return all_end(rankings, domains, possible) && budget_spend(&steps->solver->budget, 0);
}
