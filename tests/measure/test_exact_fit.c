/* Tables are made by integer code here, and a fit is judged at a point far outside them. */
#include "tests/unit.h"

#include "measure/check/exact_fit.h"
#include "support/random.h"
#include "symbolic/substitute.h"

typedef long Counting(long n);

static long floor_log2(long n)
{
    return n < 2 ? 0 : 1 + floor_log2(n / 2);
}

static long triples(long n)
{
    return n * (n - 1) * (n - 2) / 6;
}

static long hanoi(long n)
{
    return n ? 2 * hanoi(n - 1) + 1 : 0;
}

static long quarter_square(long n)
{
    return n * n / 4;
}

static long halvings_of_each(long n)
{
    return n ? floor_log2(n) + halvings_of_each(n - 1) : 0;
}

static long merge_sort(long n)
{
    return n < 2 ? 0 : merge_sort(n / 2) + merge_sort(n - n / 2) + n - 1;
}

static long subsets_and_half(long n)
{
    return (1L << n) + n / 2;
}

static long square_until_last(long n)
{
    return n * n + (n == 18);
}

static long irregular_steps(long n)
{
    return n < 4 ? 1 : n < 8 ? 3 : n < 16 ? 10 : 11;
}

static long fibonacci(long n)
{
    long value = 0;
    for (long next = 1; n > 0; n--) {
        next += value;
        value = next - value;
    }
    return value;
}

static long pell(long n)
{
    return n < 2 ? n : 2 * pell(n - 1) + pell(n - 2);
}

static const Expr *fit_table(const Workspace *work, const long *sizes, const long *counts,
                             size_t count)
{
    const long **points = ARENA_ARRAY(work->arena, const long *, count);
    const Expr **values = ARENA_ARRAY(work->arena, const Expr *, count);
    for (size_t i = 0; i < count; i++) {
        points[i] = &sizes[i];
        values[i] = expr_integer(work->algebra, counts[i]);
    }
    const Expr *symbol = expr_symbol(work->algebra, "N");
    return exact_fit(work, &(Samples){{&symbol, 1}, points, count}, values).formula;
}

enum { FIRST = 2, SIZES = 17 };

static const Expr *fit_function(const Workspace *work, Counting *counting)
{
    long sizes[SIZES], counts[SIZES];
    for (long i = 0; i < SIZES; i++) {
        sizes[i] = FIRST + i;
        counts[i] = counting(sizes[i]);
    }
    return fit_table(work, sizes, counts, SIZES);
}

static void assert_value(const Workspace *work, const Expr *formula, long at, long expected)
{
    assert_non_null(formula);
    long value = -1;
    expr_get_long(expr_substitute(work->algebra, formula, expr_symbol(work->algebra, "N"),
                                  expr_integer(work->algebra, at)),
                  &value);
    assert_int_equal(value, expected);
}

static void fits_hold_beyond_their_tables(void **state)
{
    const Workspace work = workspace_new(*state, NULL);
    Counting *const countings[] = {triples,          hanoi,      quarter_square,   floor_log2,
                                   halvings_of_each, merge_sort, subsets_and_half, fibonacci};
    for (size_t i = 0; i < COUNT_OF(countings); i++)
        assert_value(&work, fit_function(&work, countings[i]), 41, countings[i](41));
}

static void powers_of_two_give_a_plain_logarithm(void **state)
{
    const Workspace work = workspace_new(*state, NULL);
    const long sizes[] = {2, 4, 8, 16, 32, 64}, counts[] = {2, 8, 24, 64, 160, 384};
    assert_value(&work, fit_table(&work, sizes, counts, COUNT_OF(sizes)), 1024, 10240);
}

static void what_is_not_confirmed_is_no_fit(void **state)
{
    const Workspace work = workspace_new(*state, NULL);
    assert_null(fit_function(&work, square_until_last));
    assert_null(fit_function(&work, irregular_steps));
    assert_null(fit_function(&work, pell));
    assert_null(fit_table(&work, (long[]){1, 2, 3, 4}, (long[]){1, 4, 10, 20}, 4));
}

static void random_growth_fits_nothing(void **state)
{
    const Workspace work = workspace_new(*state, NULL);
    Random random = {1};
    for (int round = 0; round < 100; round++) {
        long sizes[SIZES], counts[SIZES];
        for (long i = 0; i < SIZES; i++) {
            sizes[i] = FIRST + i;
            counts[i] = (i ? counts[i - 1] : 0) + (long)random_below(&random, (uint64_t)i + 2);
        }
        assert_null(fit_table(&work, sizes, counts, SIZES));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(fits_hold_beyond_their_tables),
        ARENA_TEST(powers_of_two_give_a_plain_logarithm),
        ARENA_TEST(what_is_not_confirmed_is_no_fit),
        ARENA_TEST(random_growth_fits_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
