/* The solution of a function, region by region: a closed form for large sizes, taken down as far as
 * it gives the right values, and below that the clauses themselves. */
#include "symbolic/recurrence/problem.h"

enum { MOST_OWN_REGIONS = 32, FARTHEST_EXTENSION = 128, SIZES_CHECKED = 10, MOST_POINTS = 4 };

/* Adds the regions within the assumptions, unless it asks a question. */
typedef void Method(Problem *problem, RegionVector *regions);

static bool has_internal_function(Algebra *algebra, const Expr *expr)
{
    const Variables atoms = atoms_with_applications(algebra, expr);
    Application call;
    for (size_t i = 0; i < atoms.count; i++)
        if (get_application(algebra, atoms.items[i]->expr, &call) &&
            (call.function->is_internal || !call.parameters))
            return true;
    return false;
}

static void add_region(const Problem *problem, RegionVector *regions, const Expr *formula)
{
    Algebra *algebra = problem->algebra;
    const size_t count = problem->assumptions.count;
    SolutionRegion region = {{ARENA_ARRAY(algebra->arena, const Expr *, count), count}, NULL};
    for (size_t i = 0; i < count; i++)
        region.conditions.items[i] = problem_restore(problem, problem->assumptions.items[i]);
    if (formula && !has_internal_function(algebra, formula))
        region.formula = problem_restore(problem, formula);
    VECTOR_PUSH(algebra->arena, *regions, region);
}

static bool assume(Problem *problem, const Expr *condition)
{
    return conditions_add(problem->algebra, &problem->assumptions, condition);
}

static const Expr *opposite_of(Algebra *algebra, const Expr *condition)
{
    return expr_sub(algebra, SMALL(-1), condition);
}

static void explore(const Problem *problem, Method *method, RegionVector *regions)
{
    Problem trial = *problem;
    trial.question = NULL;
    if (regions->count < MOST_OWN_REGIONS && problem->assumptions.count < MOST_OWN_REGIONS &&
        !problem->algebra->status)
        method(&trial, regions);
    else
        add_region(problem, regions, NULL);
    for (int side = 0; trial.question && side < 2; side++) {
        Problem part = *problem;
        if (assume(&part, side ? opposite_of(problem->algebra, trial.question) : trial.question))
            explore(&part, method, regions);
    }
}

static void take_clause(Problem *problem, RegionVector *regions)
{
    problem->m = NULL;
    const Expr *formula = formula_that_holds(problem, &problem->original);
    if (algebra_take_undefined(problem->algebra))
        formula = NULL;
    if (!problem->question)
        add_region(problem, regions, formula);
}

/* ---- One size ---- */

static bool is_right_at(const Problem *problem, const Expr *formula, long size)
{
    return are_same(problem->algebra, formula_value(problem, formula, size),
                    target_value(problem, size));
}

/* The solvers prove their results. This guards against their own mistakes. */
static bool passes_check(const Problem *problem, const Expr *formula)
{
    for (long size = problem->start; !problem->proviso && size < problem->start + SIZES_CHECKED;
         size++)
        if (!is_right_at(problem, formula, size))
            return false;
    return !has_internal_function(problem->algebra, formula);
}

static void extend_downwards(Problem *problem, const Expr *formula)
{
    for (int i = 0; i < FARTHEST_EXTENSION && problem->start != 0 &&
                    is_right_at(problem, formula, problem->start - 1);
         i++)
        problem->start--;
}

/* Under the assumptions it may not recur, or do so only through a function that has a solution. */
static const Expr *solve_without_recursion(Problem *problem)
{
    const Application large = {problem->target, {problem->m}, NULL};
    problem->period = 1;
    const Expr *formula =
        problem->target->group->recurs ? NULL : formula_that_holds(problem, &large);
    if (!formula || (applications_of(problem->target).count && !expr_has_application(formula)))
        return NULL;
    formula = for_large_sizes(problem, formula);
    problem->start = problem->start == NO_START ? 0 : problem->start;
    return expr_substitute(problem->algebra, formula, problem->m, problem->n);
}

typedef const Expr *Solver(Problem *problem);

static const Expr *checked(Problem *problem, Solver *solver)
{
    const Expr *formula = solver(problem);
    return !algebra_take_undefined(problem->algebra) && formula && !problem->question &&
                   passes_check(problem, formula)
               ? formula
               : NULL;
}

/* Where two methods apply, the shorter form is kept, unless it has a sum. */
static const Expr *solve_by_shifts(Problem *problem)
{
    Problem other = *problem;
    const Expr *fitted = checked(&other, solve_constant_coefficients);
    const Expr *unrolled = other.question ? NULL : checked(problem, solve_first_order);
    if (!other.question && (!fitted || (unrolled && !expr_top_level(unrolled) &&
                                        weight_of(unrolled) < weight_of(fitted))))
        return unrolled;
    *problem = other;
    return fitted;
}

static const Expr *closed_form(Problem *problem)
{
    static Solver *const OTHERS[] = {solve_without_recursion, solve_divide_and_conquer,
                                     solve_unrounded_division};
    const Problem given = *problem;
    if (!restate_full_history(problem))
        *problem = given;
    const Expr *formula = solve_by_shifts(problem);
    for (size_t i = 0; !formula && !problem->question && i < COUNT_OF(OTHERS); i++) {
        *problem = given;
        formula = checked(problem, OTHERS[i]);
    }
    return formula;
}

static const Expr *size_above(const Problem *problem, long size)
{
    return expr_sub(problem->algebra, problem->size, SMALL(size));
}

/* Just below the closed form, sizes that recur each get their value. Returns the lowest of them. */
static long add_points(const Problem *problem, RegionVector *regions)
{
    Algebra *algebra = problem->algebra;
    long size = problem->start;
    for (; size > problem->start - MOST_POINTS; size--) {
        Problem point = *problem;
        const Expr *formula =
            formula_that_holds(&point, &(Application){problem->target, {SMALL(size - 1)}, NULL});
        if (algebra_take_undefined(algebra) || !formula || !expr_has_application(formula))
            break;
        if (assume(&point, size_above(problem, size - 1)) &&
            assume(&point, opposite_of(algebra, size_above(problem, size))))
            add_region(&point, regions, target_value(problem, size - 1));
    }
    return size;
}

static void add_regions_of_size(Problem *problem, const Expr *formula, RegionVector *regions)
{
    Algebra *algebra = problem->algebra;
    extend_downwards(problem, formula);
    Problem large = *problem, small = *problem;
    if (assume(&large, size_above(problem, problem->start)) &&
        (!problem->proviso ||
         assume(&large, expr_substitute(algebra, problem->proviso, problem->n, problem->size))))
        add_region(&large, regions, expr_substitute(algebra, formula, problem->n, problem->size));
    if (assume(&small, opposite_of(algebra, size_above(problem, add_points(problem, regions)))))
        explore(&small, take_clause, regions);
}

static bool solve_in_one_size(Problem *problem, RegionVector *regions)
{
    const ExprVector sizes = possible_sizes(problem);
    for (size_t i = 0; i < sizes.count && !problem->question; i++) {
        Problem reduced = *problem;
        const Expr *formula =
            reduce_to_size(&reduced, sizes.items[i]) ? closed_form(&reduced) : NULL;
        algebra_take_undefined(problem->algebra);
        problem->question = reduced.question;
        if (formula) {
            add_regions_of_size(&reduced, formula, regions);
            return true;
        }
    }
    return false;
}

/* ---- Any function ---- */

static bool solve_in_two_sizes(Problem *problem, RegionVector *regions)
{
    const Expr *bounds[2];
    const Expr *formula = solve_lattice_paths(problem, bounds);
    if (!formula || problem->question)
        return false;
    Problem inside = *problem, first = *problem, second = *problem;
    if (assume(&inside, bounds[0]) && assume(&inside, bounds[1]))
        add_region(&inside, regions, formula);
    if (assume(&first, opposite_of(problem->algebra, bounds[0])))
        explore(&first, take_clause, regions);
    if (assume(&second, bounds[0]) && assume(&second, opposite_of(problem->algebra, bounds[1])))
        explore(&second, take_clause, regions);
    return true;
}

static void solve_recursion(Problem *problem, RegionVector *regions)
{
    if (!solve_in_two_sizes(problem, regions) && !solve_in_one_size(problem, regions) &&
        !problem->question)
        add_region(problem, regions, NULL);
}

/* It may use a quarter of the work that is left. To run out of that is no failure. */
SolutionRegions solution_of(Recurrence *function)
{
    Algebra *algebra = function->algebra;
    if (function->is_solved || algebra->status)
        return function->solution;
    function->is_solved = true;
    const int leniency = algebra->leniency;
    const int64_t kept = algebra->work_left - algebra->work_left / 4;
    algebra->leniency = 0;
    algebra->work_left -= kept;
    RegionVector regions = {0};
    const Problem problem = problem_new(function);
    explore(&problem, function->group->recurs ? solve_recursion : take_clause, &regions);
    algebra->work_left += kept;
    algebra->leniency = leniency;
    if (algebra_take_undefined(algebra) || algebra_take_limit(algebra))
        return function->solution;
    for (size_t i = 0; i < regions.count; i++)
        if (regions.items[i].formula)
            function->solution = (SolutionRegions){regions.items, regions.count};
    return function->solution;
}
