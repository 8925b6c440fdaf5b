/* Pascal's rule: T(x, y) = T(x - 1, y) + T(x, y - 1) + c, in whichever whole coordinates make it
 * so, with a constant on each border. T + c counts lattice paths, each weighted by the border that
 * it ends on, and those are binomial coefficients. */
#include "symbolic/recurrence/problem.h"

typedef struct {
    Problem *problem;
    const Expr *steps[2][2]; /* by call and by argument: what the call takes away */
    const Expr *axes[2];     /* whole symbols */
    long starts[2];
} Lattice;

/* The steps and the toll of a formula with two calls, at any arguments. */
static const Expr *read_rule(Lattice *lattice, const Application *at, const Expr *formula)
{
    Algebra *algebra = lattice->problem->algebra;
    const Variables atoms = atoms_with_applications(algebra, formula);
    size_t count = 0;
    for (size_t i = 0; i < atoms.count; i++) {
        Application call;
        if (!get_application(algebra, atoms.items[i]->expr, &call) || call.parameters)
            continue;
        for (size_t j = 0; j < 2 && count < 2; j++) {
            lattice->steps[count][j] = expr_sub(algebra, at->arguments[j], call.arguments[j]);
            if (!is_small_integer(lattice->steps[count][j]))
                return NULL;
        }
        formula = expr_sub(algebra, formula, atoms.items[i]->expr);
        count++;
    }
    return count == 2 && !expr_recurs(formula) ? formula : NULL;
}

static const Expr *cross(Algebra *algebra, const Expr *const *left, const Expr *const *right)
{
    return expr_sub(algebra, expr_mul(algebra, left[0], right[1]),
                    expr_mul(algebra, left[1], right[0]));
}

static Application point_at(const Lattice *lattice, const Expr *x, const Expr *y)
{
    Algebra *algebra = lattice->problem->algebra;
    Application point = lattice->problem->original;
    for (size_t j = 0; j < 2; j++)
        point.arguments[j] = expr_add(algebra, expr_mul(algebra, x, lattice->steps[0][j]),
                                      expr_mul(algebra, y, lattice->steps[1][j]));
    return point;
}

/* Each guard must have one axis at most. *start is then from where on that axis it is decided. */
static Truth decide_on_axis(const Lattice *lattice, ClauseGuard guard, long starts[2])
{
    Problem *problem = lattice->problem;
    const size_t axis = expr_depends_on(guard.expr, lattice->axes[1]);
    Problem along = *problem;
    along.m = lattice->axes[axis];
    along.period = 1;
    along.start = starts[axis];
    const Truth truth = decide(&along, guard);
    problem->question = along.question;
    starts[axis] = along.start;
    return truth;
}

/* The formula that holds where the axes in the point are large; it raises the starts. */
static const Expr *formula_at(Lattice *lattice, const Application *point)
{
    const Clauses clauses = point->function->clauses;
    for (size_t i = 0; i < clauses.count; i++) {
        const ClauseGuards guards = clauses.items[i].guards;
        Truth truth = TRUTH_YES;
        for (size_t j = 0; truth == TRUTH_YES && j < guards.count; j++)
            truth = decide_on_axis(
                lattice,
                (ClauseGuard){instantiate(point, guards.items[j].expr), guards.items[j].relation},
                lattice->starts);
        if (truth != TRUTH_NO)
            return truth == TRUTH_YES ? instantiate(point, clauses.items[i].formula) : NULL;
    }
    return NULL;
}

static bool is_plain(const Lattice *lattice, const Expr *formula)
{
    return formula && !expr_recurs(formula) && !expr_depends_on(formula, lattice->axes[0]) &&
           !expr_depends_on(formula, lattice->axes[1]);
}

/* The constant just below the start of one axis, for all of the other from its start on. */
static const Expr *border_of(const Lattice *lattice, size_t axis)
{
    Lattice border = *lattice;
    const Expr *edge = SMALL(lattice->starts[axis] - 1);
    const Application point =
        point_at(lattice, axis ? lattice->axes[0] : edge, axis ? edge : lattice->axes[1]);
    const Expr *formula = formula_at(&border, &point);
    return is_plain(lattice, formula) && border.starts[!axis] == lattice->starts[!axis] ? formula
                                                                                        : NULL;
}

static const Expr *toll_of(Lattice *lattice)
{
    Algebra *algebra = lattice->problem->algebra;
    const Application *original = &lattice->problem->original;
    const Clauses clauses = original->function->clauses;
    size_t i = 0;
    while (i < clauses.count &&
           !read_rule(lattice, original, instantiate(original, clauses.items[i].formula)))
        i++;
    if (i == clauses.count)
        return NULL;
    const Expr *area = cross(algebra, lattice->steps[0], lattice->steps[1]);
    if (area != ONE && area != SMALL(-1))
        return NULL;
    const Application point = point_at(lattice, lattice->axes[0], lattice->axes[1]);
    const Expr *toll = formula_at(lattice, &point);
    for (size_t axis = 0; toll && axis < 2; axis++) {
        Application call = point_at(lattice, expr_sub(algebra, lattice->axes[0], SMALL(!axis)),
                                    expr_sub(algebra, lattice->axes[1], SMALL(axis)));
        call.parameters = NULL;
        toll = expr_sub(algebra, toll, application_atom(&call));
    }
    return is_plain(lattice, toll) && lattice->starts[0] != NO_START &&
                   lattice->starts[1] != NO_START
               ? toll
               : NULL;
}

static const Expr *binomial_of(Algebra *algebra, const Expr *n, const Expr *k)
{
    return expr_call(algebra, FUNCTION_BINOMIAL, n, k);
}

const Expr *solve_lattice_paths(Problem *problem, const Expr *bounds[2])
{
    Algebra *algebra = problem->algebra;
    const Recurrence *function = problem->original.function;
    if (function->arguments.count != 2 || function->group->members.count != 1 ||
        !problem->stays_whole)
        return NULL;
    Lattice lattice = {.problem = problem,
                       .axes = {whole_symbol(algebra, "x"), whole_symbol(algebra, "y")},
                       .starts = {NO_START, NO_START}};
    const Expr *toll = toll_of(&lattice);
    const Expr *left = toll ? border_of(&lattice, 0) : NULL;
    const Expr *right = left ? border_of(&lattice, 1) : NULL;
    if (!right)
        return NULL;
    const Expr *const *given = problem->original.arguments;
    const Expr *area = cross(algebra, lattice.steps[0], lattice.steps[1]);
    const Expr *places[] = {cross(algebra, given, lattice.steps[1]),
                            cross(algebra, lattice.steps[0], given)};
    for (size_t i = 0; i < 2; i++)
        bounds[i] = expr_sub(algebra, expr_div(algebra, places[i], area), SMALL(lattice.starts[i]));
    const Expr *x = expr_add(algebra, bounds[0], ONE), *y = expr_add(algebra, bounds[1], ONE);
    const Expr *all = expr_add(algebra, x, y), *fewer = expr_sub(algebra, all, ONE);
    const Expr *paths = binomial_of(algebra, all, expr_size(y) < expr_size(x) ? y : x);
    const Expr *lead =
        expr_mul(algebra, expr_sub(algebra, left, right), binomial_of(algebra, fewer, x));
    return expr_add(algebra, expr_mul(algebra, expr_add(algebra, right, toll), paths),
                    expr_sub(algebra, lead, toll));
}
