#include "prover/region.h"

#include "prover/floors.h"
#include "prover/normal_form.h"

Solver *solver_new(Arena *arena, Algebra *algebra)
{
    Solver *solver = ARENA_NEW(arena, Solver);
    *solver = (Solver){.arena = arena,
                       .algebra = algebra,
                       .budget = budget_new(algebra),
                       .domains = {.arena = arena, .algebra = algebra},
                       .feasibility = {.domains = &solver->domains, .budget = &solver->budget}};
    return solver;
}

const Expr *less_one(Algebra *algebra, const Expr *expr)
{
    return expr_sub(algebra, expr, expr_one());
}

const Expr *negation(Algebra *algebra, const Expr *integer)
{
    return expr_sub(algebra, expr_integer(algebra, -1), integer);
}

Constraints region_constraints(Region region)
{
    Constraints list;
    list.count = 0;
    for (const Constraint *at = region.last; at; at = at->before)
        list.count++;
    size_t place = list.count;
    for (const Constraint *at = region.last; at; at = at->before)
        list.items[--place] = at;
    return list;
}

/* Whether the region has a point at which this, in normal form, is not negative. */
static bool allows(Solver *solver, Region region, const Expr *constraint)
{
    const ExprSign sign = expr_sign(solver->algebra, constraint);
    if (sign != SIGN_UNKNOWN)
        return sign != SIGN_NEGATIVE;
    const Expr *all[MOST_CONSTRAINTS + 1] = {constraint};
    size_t count = 1;
    for (const Constraint *at = region.last; at; at = at->before)
        all[count++] = at->expr;
    return is_feasible(&solver->feasibility, all, count);
}

/* A region with too many constraints would be wrong, but its question fails before it is used. */
Region region_extended(Solver *solver, Region region, const Expr *constraint, bool is_range)
{
    if (region_constraints(region).count == MOST_CONSTRAINTS) {
        solver->budget.fuel = -1;
        return region;
    }
    const Constraint added = {constraint, is_range, region.last};
    return (Region){arena_copy(solver->arena, &added, sizeof added), false};
}

static bool has_constraint(Region region, const Expr *constraint)
{
    for (const Constraint *at = region.last; at; at = at->before)
        if (expr_equal(at->expr, constraint))
            return true;
    return false;
}

/* How a constraint divides a region. */
typedef struct {
    Region region;
    const Expr *integer;
    const Expr *yes, *no; /* it and its negation, in normal form */
    bool may_hold, may_fail;
} Division;

static Division divide(Solver *solver, Region region, const Expr *integer)
{
    const Expr *yes = normal_form(solver, region, integer, NULL),
               *no = negation(solver->algebra, yes);
    const ExprSign sign = expr_sign(solver->algebra, yes);
    if (sign != SIGN_UNKNOWN)
        return (Division){region, integer, yes, no, sign != SIGN_NEGATIVE, sign == SIGN_NEGATIVE};
    const bool may_fail = !has_constraint(region, yes) && allows(solver, region, no);
    return (Division){region,
                      integer,
                      yes,
                      no,
                      !may_fail || (!has_constraint(region, no) && allows(solver, region, yes)),
                      may_fail};
}

/* The same question comes again and again, as values are combined case by case. */
static Division division_of(Solver *solver, Region region, const Expr *integer)
{
    const uint64_t key = hash_mix(region_hash(region)) ^ expr_hash(integer);
    const Division *known = keymap_get(&solver->divisions, key);
    if (known && expr_equal(known->integer, integer) && region_equal(known->region, region) &&
        budget_spend(&solver->budget, 1))
        return *known;
    const Division found = divide(solver, region, integer);
    if (budget_spend(&solver->budget, 0))
        keymap_put(solver->arena, &solver->divisions, key,
                   arena_copy(solver->arena, &found, sizeof found));
    return found;
}

static Split split(Solver *solver, Region region, const Expr *integer, bool is_range)
{
    if (region.is_empty)
        return (Split){region, region};
    if (expr_is_number(integer))
        return expr_sign(solver->algebra, integer) == SIGN_NEGATIVE
                   ? (Split){NOWHERE_REGION, region}
                   : (Split){region, NOWHERE_REGION};
    const Division division = division_of(solver, region, integer);
    if (!division.may_fail || !division.may_hold)
        return division.may_hold ? (Split){region, NOWHERE_REGION}
                                 : (Split){NOWHERE_REGION, region};
    return (Split){region_extended(solver, region, division.yes, is_range),
                   region_extended(solver, region, division.no, false)};
}

Split region_split(Solver *solver, Region region, const Expr *integer)
{
    return split(solver, region, integer, false);
}

Split region_split_range(Solver *solver, Region region, const Expr *integer)
{
    return split(solver, region, integer, true);
}

Region region_and(Solver *solver, Region region, const Expr *integer)
{
    return split(solver, region, integer, false).yes;
}

Region region_and_range(Solver *solver, Region region, const Expr *integer, bool is_range)
{
    return split(solver, region, integer, is_range).yes;
}

bool region_implies(Solver *solver, Region region, const Expr *integer)
{
    return region.is_empty ||
           !allows(solver, region,
                   normal_form(solver, region, negation(solver->algebra, integer), NULL));
}

Region region_meet(Solver *solver, Region first, Region second)
{
    if (!first.last || second.is_empty)
        return first.is_empty ? first : second;
    const Constraints added = region_constraints(second);
    for (size_t i = 0; i < added.count && second.last != first.last; i++)
        first = region_and_range(solver, first, added.items[i]->expr, added.items[i]->is_range);
    return first;
}

Region region_substitute(Solver *solver, Region start, Region region, const Expr *symbol,
                         const Expr *value)
{
    const Constraints all = region_constraints(region);
    for (size_t i = 0; i < all.count && !start.is_empty; i++)
        start = region_and_range(
            solver, start, tidy_substitute(&solver->domains, all.items[i]->expr, symbol, value),
            all.items[i]->is_range);
    return region.is_empty ? region : start;
}

bool region_depends_on(Region region, const Expr *symbol)
{
    for (const Constraint *at = region.last; at; at = at->before)
        if (expr_depends_on(at->expr, symbol))
            return true;
    return false;
}

Region region_without(Solver *solver, Region region, const Expr *symbol)
{
    if (!region_depends_on(region, symbol))
        return region;
    const Constraints all = region_constraints(region);
    Region kept = {0};
    for (size_t i = 0; i < all.count; i++)
        if (!expr_depends_on(all.items[i]->expr, symbol))
            kept = region_extended(solver, kept, all.items[i]->expr, all.items[i]->is_range);
    return kept;
}

uint64_t region_hash(Region region)
{
    uint64_t hash = 0;
    for (const Constraint *at = region.last; at; at = at->before)
        hash = hash_mix(hash + 1) ^ expr_hash(at->expr);
    return hash;
}

bool region_equal(Region first, Region second)
{
    const Constraint *left = first.last, *right = second.last;
    for (; left && right && left != right; left = left->before, right = right->before)
        if (!expr_equal(left->expr, right->expr))
            return false;
    return left == right && first.is_empty == second.is_empty;
}
