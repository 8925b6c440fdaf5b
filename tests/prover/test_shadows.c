/* Exact shadows against trying every point of a box. */
#include "prover/shadows.h"
#include "support/random.h"
#include "tests/unit.h"

#include <limits.h>
#include <stdbool.h>

enum { VARIABLES = 3, REACH = 4, TRIALS = 4000 };

static bool holds_at(const Inequalities *all, long x, long y, long z)
{
    for (int i = 0; i < all->rows; i++) {
        const long *row = all->cells[i];
        if (row[0] + row[1] * x + row[2] * y + row[3] * z < 0)
            return false;
    }
    return true;
}

static bool has_point(const Inequalities *all)
{
    for (long x = -REACH; x <= REACH; x++)
        for (long y = -REACH; y <= REACH; y++)
            for (long z = -REACH; z <= REACH; z++)
                if (holds_at(all, x, y, z))
                    return true;
    return false;
}

static long within(Random *random, long most)
{
    return (long)random_below(random, (uint64_t)(2 * most + 1)) - most;
}

static void fill(Inequalities *all, Random *random)
{
    *all = (Inequalities){.columns = 1 + VARIABLES};
    for (; all->rows < 2 * VARIABLES; all->rows++) {
        all->cells[all->rows][0] = REACH;
        all->cells[all->rows][1 + all->rows / 2] = all->rows % 2 ? 1 : -1;
    }
    const long steepest = 1 + (long)random_below(random, 3);
    for (uint64_t more = 2 + random_below(random, 5); more > 0; more--, all->rows++)
        for (int column = 0; column < all->columns; column++)
            all->cells[all->rows][column] = within(random, column ? steepest : REACH);
}

static void agrees_with_a_search(void **state)
{
    (void)state;
    Random random = {1};
    int answers[3] = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        Inequalities all;
        fill(&all, &random);
        const Solutions answer = solutions_by_shadows(&all);
        answers[answer]++;
        if (answer != SOLUTIONS_UNDECIDED)
            assert_int_equal(answer == SOLUTIONS_SOME, has_point(&all));
    }
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        assert_true(answers[i] > TRIALS / 20);
}

/* Pugh's example: 27 <= 11x + 13y <= 45 and -10 <= 7x - 9y <= 4 hold at real points only. */
static void leaves_an_inexact_shadow_undecided(void **state)
{
    (void)state;
    const Inequalities all = {4, 3, {{-27, 11, 13}, {45, -11, -13}, {10, 7, -9}, {4, -7, 9}}};
    assert_int_equal(solutions_by_shadows(&all), SOLUTIONS_UNDECIDED);
}

static void leaves_an_overflow_undecided(void **state)
{
    (void)state;
    const Inequalities all = {2, 2, {{-LONG_MAX, 1}, {-LONG_MAX, -1}}};
    assert_int_equal(solutions_by_shadows(&all), SOLUTIONS_UNDECIDED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(agrees_with_a_search),
                                       cmocka_unit_test(leaves_an_inexact_shadow_undecided),
                                       cmocka_unit_test(leaves_an_overflow_undecided)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
