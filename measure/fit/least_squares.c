/* Givens rotations make the triangle. Lawson and Hanson's active sets solve it, over columns scaled
 * to length 1, and each of their unconstrained steps is a Gram-Schmidt projection. */
#include "measure/fit/least_squares.h"

#include <math.h>
#include <string.h>

/* Lengths and slopes below this are rounding. */
static const double TINY = 1e-9;
/* A column is not told apart if its standard error would pass this share of the right-hand side. */
static const double HOPELESS_ERROR = 0.5;

LeastSquares least_squares_new(Arena *arena, size_t unknowns)
{
    const size_t side = unknowns + 1;
    return (LeastSquares){unknowns, 0, ARENA_ARRAY(arena, double, side *side),
                          ARENA_ARRAY(arena, double, side)};
}

void least_squares_add(LeastSquares *system, const double *coefficients, double right)
{
    const size_t side = system->unknowns + 1;
    double *row = system->row;
    memcpy(row, coefficients, system->unknowns * sizeof *row);
    row[system->unknowns] = right;
    for (size_t i = 0; i < side; i++) {
        if (row[i] == 0)
            continue;
        double *upper = system->triangle + i * side;
        const double length = hypot(upper[i], row[i]);
        const double cosine = upper[i] / length, sine = row[i] / length;
        for (size_t j = i; j < side; j++) {
            const double above = upper[j];
            upper[j] = cosine * above + sine * row[j];
            row[j] = cosine * row[j] - sine * above;
        }
    }
    system->equations++;
}

/* ---- Projections ---- */

typedef struct {
    Arena *arena;
    size_t count, side;              /* unknowns, and the length of a column */
    double **columns;                /* of length 1 or 0; the right-hand side is the last */
    double *scales;                  /* their lengths as given */
    double **axes, **heights, *rest; /* the work of a projection */
} Solver;

static double **matrix_new(Arena *arena, size_t side)
{
    double **rows = ARENA_ARRAY(arena, double *, side);
    for (size_t i = 0; i < side; i++)
        rows[i] = ARENA_ARRAY(arena, double, side);
    return rows;
}

static double dot(const Solver *solver, const double *left, const double *right)
{
    double sum = 0;
    for (size_t i = 0; i < solver->side; i++)
        sum += left[i] * right[i];
    return sum;
}

static Solver solver_new(Arena *arena, const LeastSquares *system)
{
    const size_t side = system->unknowns + 1;
    const Solver solver = {arena,
                           system->unknowns,
                           side,
                           matrix_new(arena, side),
                           ARENA_ARRAY(arena, double, side),
                           matrix_new(arena, side),
                           matrix_new(arena, side),
                           ARENA_ARRAY(arena, double, side)};
    for (size_t j = 0; j < side; j++) {
        for (size_t i = 0; i < side; i++)
            solver.scales[j] = hypot(solver.scales[j], system->triangle[i * side + j]);
        for (size_t i = 0; i < side && solver.scales[j] > 0; i++)
            solver.columns[j][i] = system->triangle[i * side + j] / solver.scales[j];
    }
    return solver;
}

/* Leaves in `vector` what the chosen axes below `end` miss of a column, and returns its length. */
static double reduce(const Solver *solver, const bool *chosen, size_t end, size_t column,
                     double *vector, double *heights)
{
    memcpy(vector, solver->columns[column], solver->side * sizeof *vector);
    for (size_t i = 0; i < end; i++) {
        heights[i] = chosen[i] ? dot(solver, solver->axes[i], vector) : 0;
        for (size_t k = 0; k < solver->side && chosen[i]; k++)
            vector[k] -= heights[i] * solver->axes[i][k];
    }
    return sqrt(dot(solver, vector, vector));
}

/* The weights of the chosen columns, which must be independent, that come nearest to another.
 * Returns the distance, and leaves the difference in `rest`. */
static double project(const Solver *solver, const bool *chosen, size_t target, double *weights)
{
    for (size_t j = 0; j < solver->count; j++) {
        if (!chosen[j])
            continue;
        solver->heights[j][j] = reduce(solver, chosen, j, j, solver->axes[j], solver->heights[j]);
        for (size_t k = 0; k < solver->side; k++)
            solver->axes[j][k] /= solver->heights[j][j];
    }
    const double distance = reduce(solver, chosen, solver->count, target, solver->rest, weights);
    for (size_t j = solver->count; j-- > 0;) {
        if (!chosen[j])
            continue;
        weights[j] /= solver->heights[j][j];
        for (size_t i = 0; i < j; i++)
            weights[i] -= weights[j] * solver->heights[j][i];
    }
    return distance;
}

/* ---- Active sets ---- */

/* The column that would shorten `rest` fastest; `count` if none would. */
static size_t steepest(const Solver *solver, const bool *allowed, const bool *chosen)
{
    size_t best = solver->count;
    double slope = TINY * fmax(TINY, sqrt(dot(solver, solver->rest, solver->rest))) + 1e-14;
    for (size_t j = 0; j < solver->count; j++) {
        const double own = dot(solver, solver->columns[j], solver->rest);
        if (allowed[j] && !chosen[j] && own > slope * (1 + TINY)) {
            best = j;
            slope = own;
        }
    }
    return best;
}

/* Moves towards `goal` until a value reaches 0, and drops that column. True if none did. */
static bool advance(const Solver *solver, const double *goal, double *values, bool *chosen)
{
    size_t blocking = solver->count;
    double step = 1;
    for (size_t j = 0; j < solver->count; j++) {
        if (chosen[j] && goal[j] < 0 && values[j] / (values[j] - goal[j]) < step) {
            step = values[j] / (values[j] - goal[j]);
            blocking = j;
        }
    }
    for (size_t j = 0; j < solver->count; j++)
        values[j] = j == blocking ? 0 : fmax(0, values[j] + step * (goal[j] - values[j]));
    if (blocking < solver->count)
        chosen[blocking] = false;
    return blocking == solver->count;
}

/* Returns the distance that is left. The limit on rounds is for cycles that rounding may cause. */
static double solve_over(const Solver *solver, const bool *allowed, double *values)
{
    bool *chosen = ARENA_ARRAY(solver->arena, bool, solver->side);
    double *goal = ARENA_ARRAY(solver->arena, double, solver->side);
    double distance = project(solver, chosen, solver->count, values);
    for (size_t round = 0; round < 5 * solver->count; round++) {
        const size_t entering = steepest(solver, allowed, chosen);
        if (entering == solver->count)
            break;
        chosen[entering] = true;
        do
            distance = project(solver, chosen, solver->count, goal);
        while (!advance(solver, goal, values, chosen));
    }
    return distance;
}

/* ---- What is determined ---- */

/* Takes the columns in falling order of their values, so that those which explain most stay. */
static void choose_apart(const Solver *solver, const double *values, double tolerance,
                         bool *is_apart)
{
    bool *is_tried = ARENA_ARRAY(solver->arena, bool, solver->side);
    double *unused = ARENA_ARRAY(solver->arena, double, solver->side);
    for (size_t tried = 0; tried < solver->count; tried++) {
        size_t next = solver->count;
        for (size_t j = 0; j < solver->count; j++)
            if (!is_tried[j] && (next == solver->count || values[j] > values[next]))
                next = j;
        is_tried[next] = true;
        is_apart[next] = project(solver, is_apart, next, unused) > tolerance;
    }
}

static void describe(const Solver *solver, double scatter, double tolerance,
                     const LeastSquaresSolution *solution)
{
    double *weights = ARENA_ARRAY(solver->arena, double, solver->side);
    const double *scales = solver->scales;
    for (size_t j = 0; j < solver->count; j++) {
        const bool is_apart = solution->is_apart[j];
        solution->is_apart[j] = false;
        const double distance = project(solver, solution->is_apart, j, weights);
        solution->is_apart[j] = is_apart;
        if (is_apart) {
            const double scale = scales[solver->count] / scales[j];
            solution->values[j] =
                solution->values[j] > TINY / 1000 ? solution->values[j] * scale : 0;
            solution->errors[j] = scatter / distance * scale;
        }
        for (size_t i = 0; i < solver->count && !is_apart; i++)
            if (fabs(weights[i]) > fmax(tolerance, 1000 * TINY))
                solution->shares[i][j] = weights[i] * scales[j] / scales[i];
    }
}

LeastSquaresSolution least_squares_solve(Arena *arena, const LeastSquares *system)
{
    const Solver solver = solver_new(arena, system);
    const LeastSquaresSolution solution = {
        ARENA_ARRAY(arena, double, solver.side), ARENA_ARRAY(arena, double, solver.side),
        ARENA_ARRAY(arena, bool, solver.side), matrix_new(arena, solver.side)};
    bool *chosen = ARENA_ARRAY(arena, bool, solver.side);
    memset(chosen, true, solver.count);
    const double distance = solve_over(&solver, chosen, solution.values);
    size_t used = 0;
    for (size_t j = 0; j < solver.count; j++)
        used += solution.values[j] > 0;
    const double scatter =
        system->equations > used ? distance / sqrt((double)(system->equations - used)) : NAN;
    const double tolerance = fmax(TINY, fmin(scatter / HOPELESS_ERROR, isnan(scatter) ? 0 : 0.1));
    choose_apart(&solver, solution.values, tolerance, solution.is_apart);
    solve_over(&solver, solution.is_apart, solution.values);
    describe(&solver, scatter, tolerance, &solution);
    return solution;
}

double *least_squares_values(Arena *arena, const LeastSquares *system)
{
    const Solver solver = solver_new(arena, system);
    double *values = ARENA_ARRAY(arena, double, solver.side);
    bool *allowed = ARENA_ARRAY(arena, bool, solver.side);
    memset(allowed, true, solver.count);
    solve_over(&solver, allowed, values);
    for (size_t j = 0; j < solver.count; j++)
        values[j] = values[j] > 0 ? values[j] * solver.scales[solver.count] / solver.scales[j] : 0;
    return values;
}
