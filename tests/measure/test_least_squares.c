/* The solver against known answers, and against the conditions that define an optimum. */
#include "tests/unit.h"

#include "measure/fit/least_squares.h"
#include "support/random.h"

#include <math.h>

enum { MOST_ROWS = 20, MOST_COLUMNS = 8 };

static void assert_near(double value, double expected)
{
    assert_true(fabs(value - expected) < 1e-9);
}

static LeastSquaresSolution solve(Arena *arena, size_t rows, size_t columns, const double *cells)
{
    LeastSquares system = least_squares_new(arena, columns);
    for (const double *row = cells; row < cells + rows * (columns + 1); row += columns + 1)
        least_squares_add(&system, row, row[columns]);
    return least_squares_solve(arena, &system);
}

/* The textbook line: slope Sxy/Sxx = 10.1/5, with the variance 0.018/2/5. */
static void fits_a_line_with_its_standard_error(void **state)
{
    const double cells[] = {1, 0, 1.0, 1, 1, 2.9, 1, 2, 5.1, 1, 3, 7.0};
    const LeastSquaresSolution line = solve(*state, 4, 2, cells);
    assert_near(line.values[0], 0.97);
    assert_near(line.values[1], 2.02);
    assert_near(line.errors[1], sqrt(0.018 / 2 / 5));
}

/* Unconstrained it is 2x - 1. Through the origin the slope is 22/14, not the 2 of clipping. */
static void refits_when_a_value_is_held_at_zero(void **state)
{
    const double cells[] = {1, 1, 1, 1, 2, 3, 1, 3, 5};
    const LeastSquaresSolution line = solve(*state, 3, 2, cells);
    assert_near(line.values[0], 0);
    assert_near(line.values[1], 22.0 / 14);
}

static void finds_the_sum_that_proportional_columns_leave(void **state)
{
    const double cells[] = {1, 2, 0, 7, 2, 4, 1, 19, 3, 6, 5, 46};
    const LeastSquaresSolution found = solve(*state, 3, 3, cells);
    const size_t kept = found.is_apart[0] ? 0 : 1;
    assert_false(found.is_apart[1 - kept]);
    assert_near(found.shares[kept][1 - kept], kept ? 0.5 : 2);
    assert_near(found.values[kept], kept ? 3.5 : 7);
    assert_near(found.shares[2][1 - kept], 0);
    assert_near(found.values[2], 5);
}

/* Karush, Kuhn and Tucker: no value could rise, and no positive one fall, and lessen the error. */
static void meets_the_conditions_of_an_optimum(void **state)
{
    Random random = {7};
    for (int trial = 0; trial < 500; trial++) {
        const size_t columns = 1 + random_below(&random, MOST_COLUMNS);
        const size_t rows = 1 + random_below(&random, MOST_ROWS), width = columns + 1;
        double cells[MOST_ROWS * (MOST_COLUMNS + 1)] = {0}, slopes[MOST_COLUMNS] = {0};
        for (size_t i = 0; i < rows * width; i++)
            cells[i] = (double)random_below(&random, 7) - 2;
        const LeastSquaresSolution found = solve(*state, rows, columns, cells);
        for (const double *row = cells; row < cells + rows * width; row += width) {
            double rest = row[columns];
            for (size_t j = 0; j < columns; j++)
                rest -= row[j] * found.values[j];
            for (size_t j = 0; j < columns; j++)
                slopes[j] += row[j] * rest;
        }
        for (size_t j = 0; j < columns; j++) {
            assert_true(found.values[j] >= 0);
            assert_true(!found.is_apart[j] || slopes[j] < 1e-6);
            assert_true(found.values[j] == 0 || slopes[j] > -1e-6);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(fits_a_line_with_its_standard_error),
        ARENA_TEST(refits_when_a_value_is_held_at_zero),
        ARENA_TEST(finds_the_sum_that_proportional_columns_leave),
        ARENA_TEST(meets_the_conditions_of_an_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
