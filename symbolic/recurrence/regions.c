/* Putting the solutions of functions in the place of their applications. */
#include "symbolic/recurrence/regions.h"

#include "symbolic/substitute.h"

static bool may_be_fractional(const Variable *variable, const void *unused);

bool is_whole_with_symbols(const Expr *expr)
{
    bool is_whole = expr_is_polynomial(expr) && !poly_has_variable(expr, may_be_fractional, NULL);
    for (size_t i = 0; is_whole && i < poly_count(expr); i++)
        is_whole = expr_is_integer(poly_term(expr, i).coefficient);
    return is_whole;
}

static bool may_be_fractional(const Variable *variable, const void *unused)
{
    (void)unused;
    const Atom *atom = variable->atom;
    if (!atom || atom->is_whole_valued)
        return false;
    switch (atom->call.function) {
    case FUNCTION_MIN:
    case FUNCTION_MAX:
    case FUNCTION_MOD:
    case FUNCTION_POWER:
        return !is_whole_with_symbols(atom->call.first) ||
               !is_whole_with_symbols(atom->call.second);
    default:
        return true;
    }
}

static bool tests_only(const Application *application, bool accepts(const Expr *))
{
    const Recurrence *function = application->function;
    const Group *group = function->group;
    const ExprList values = parameter_values(function->algebra, group, application->parameters);
    for (size_t i = 0; i < function->arguments.count; i++)
        if (!accepts(application->arguments[i]) && is_tested(group, function->arguments.items[i]))
            return false;
    for (size_t i = 0; i < values.count; i++)
        if (!accepts(values.items[i]) && is_tested(group, group->parameters.items[i]))
            return false;
    return true;
}

bool conditions_add(Algebra *algebra, ExprList *conditions, const Expr *condition)
{
    const ExprSign sign = expr_sign(algebra, condition);
    if (sign != SIGN_UNKNOWN)
        return sign != SIGN_NEGATIVE;
    ExprVector kept = {0};
    for (size_t i = 0; i < conditions->count; i++) {
        const Expr *known = conditions->items[i];
        const ExprSign gap = expr_sign(algebra, expr_sub(algebra, condition, known));
        if (gap == SIGN_ZERO || gap == SIGN_POSITIVE)
            return true;
        if (expr_sign(algebra, expr_add(algebra, condition, known)) == SIGN_NEGATIVE)
            return false;
        if (gap != SIGN_NEGATIVE)
            VECTOR_PUSH(algebra->arena, kept, known);
    }
    VECTOR_PUSH(algebra->arena, kept, condition);
    *conditions = (ExprList){kept.items, kept.count};
    return true;
}

/* Adds the conditions of a region of the solution; false if they cannot hold. */
static bool enter_region(const Application *application, const SolutionRegion *region,
                         ExprList *conditions)
{
    for (size_t i = 0; i < region->conditions.count; i++)
        if (!conditions_add(application->function->algebra, conditions,
                            instantiate(application, region->conditions.items[i])))
            return false;
    return true;
}

static bool is_sum(const Variable *variable, const void *unused)
{
    (void)unused;
    return variable->atom && variable->atom->term;
}

const Expr *value_by_solution(const Application *application)
{
    Algebra *algebra = application->function->algebra;
    if (!tests_only(application, expr_is_integer))
        return NULL;
    const SolutionRegions solution = solution_of(application->function);
    for (size_t i = 0; i < solution.count; i++) {
        const Expr *formula = solution.items[i].formula;
        ExprList conditions = {0};
        if (!enter_region(application, &solution.items[i], &conditions))
            continue;
        if (conditions.count || !formula ||
            poly_has_variable(expr_numerator(formula), is_sum, NULL))
            return NULL;
        const Expr *value = instantiate(application, formula);
        return algebra_take_undefined(algebra) ? NULL : value;
    }
    return NULL;
}

/* ---- Whole expressions ---- */

typedef struct {
    Algebra *algebra;
    size_t most;
    bool only_closes; /* as in expr_closed_form */
    size_t promised;  /* regions that are found or waiting */
    RegionVector found;
    KeyMap kept; /* the atoms that stay, on the way to the present region */
} Splitting;

typedef struct {
    const Expr *atom, *formula;
} Replacement;

static const Expr *replace_application(const Application *application, void *context)
{
    const Replacement *replacement = context;
    return application_atom(application) == replacement->atom ? replacement->formula : NULL;
}

/* The innermost first. One that has the index of a sum has no single region. */
static const Variable *next_application(const Splitting *splitting, const Expr *expr,
                                        Application *application)
{
    const Variables atoms = atoms_with_applications(splitting->algebra, expr);
    for (size_t i = atoms.count; i-- > 0;) {
        const Variable *atom = atoms.items[i];
        if (!keymap_get(&splitting->kept, atom->id) && !atom->atom->free_levels &&
            !atom->atom->has_recursive_call &&
            get_application(splitting->algebra, atom->expr, application) &&
            (!splitting->only_closes || application->function->group->recurs) &&
            tests_only(application, is_whole_with_symbols) &&
            solution_of(application->function).count)
            return atom;
    }
    return NULL;
}

static RegionVector regions_of_application(const Application *application, const Expr *atom,
                                           SolutionRegion whole, bool wants_one)
{
    Algebra *algebra = application->function->algebra;
    const SolutionRegions solution = solution_of(application->function);
    RegionVector parts = {0};
    for (size_t i = 0; i < solution.count && !(wants_one && parts.count); i++) {
        SolutionRegion part = whole;
        if (!enter_region(application, &solution.items[i], &part.conditions))
            continue;
        const Expr *formula = solution.items[i].formula;
        Replacement replacement = {atom, formula ? instantiate(application, formula) : atom};
        part.formula =
            rewrite_applications(algebra, whole.formula, replace_application, &replacement);
        if (algebra_take_undefined(algebra))
            part.formula = whole.formula;
        VECTOR_PUSH(algebra->arena, parts, part);
    }
    return parts;
}

static void split(Splitting *splitting, SolutionRegion region, int depth)
{
    enum { MOST_APPLICATIONS = 500 };
    Algebra *algebra = splitting->algebra;
    Application application;
    const Variable *atom = depth < MOST_APPLICATIONS && !algebra->status
                               ? next_application(splitting, region.formula, &application)
                               : NULL;
    if (!atom) {
        VECTOR_PUSH(algebra->arena, splitting->found, region);
        return;
    }
    const RegionVector parts =
        regions_of_application(&application, atom->expr, region, splitting->most == 1);
    keymap_put(algebra->arena, &splitting->kept, atom->id, atom);
    if (!parts.count ||
        (splitting->only_closes && expr_equal(parts.items->formula, region.formula)) ||
        splitting->promised + parts.count - 1 > splitting->most) {
        split(splitting, region, depth + 1);
    } else {
        splitting->promised += parts.count - 1;
        for (size_t i = 0; i < parts.count; i++)
            split(splitting, parts.items[i], depth + 1);
    }
    keymap_put(algebra->arena, &splitting->kept, atom->id, NULL);
}

SolutionRegions expr_regions(Algebra *algebra, const Expr *expr, size_t most)
{
    Splitting splitting = {.algebra = algebra, .most = most, .promised = 1};
    split(&splitting, (SolutionRegion){.formula = expr}, 0);
    return (SolutionRegions){splitting.found.items, splitting.found.count};
}

SolutionRegion expr_closed_form(Algebra *algebra, const Expr *expr)
{
    Splitting splitting = {.algebra = algebra, .most = 1, .only_closes = true, .promised = 1};
    split(&splitting, (SolutionRegion){.formula = expr}, 0);
    return splitting.found.count ? splitting.found.items[0] : (SolutionRegion){.formula = expr};
}
