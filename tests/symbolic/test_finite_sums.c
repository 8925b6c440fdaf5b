/* sum(E, i, first, last): its index, its closed forms and its values, against loops. */
#include "symbolic/calculus.h"
#include "symbolic/summation.h"
#include "tests/symbolic/fixture.h"

#include <math.h>

static const Expr *with(const Fixture *f, const Expr *expr, const char *name, const Expr *value)
{
    return expr_substitute(f->algebra, expr, formula(f, name), value);
}

static const Expr *by_loop(const Fixture *f, const Expr *term, const Expr *first, const Expr *last)
{
    Algebra *a = f->algebra;
    const Expr *total = expr_zero();
    for (const Expr *i = first; expr_sign(a, expr_sub(a, last, i)) != SIGN_NEGATIVE;
         i = expr_add(a, i, expr_one())) {
        total = expr_add(a, total, with(f, term, "i", i));
        if (algebra_failed(a))
            fail_msg("%s: %s", expr_text(a, term), algebra_error(a));
    }
    return total;
}

static void the_index_is_bound(void **state)
{
    const Fixture *f = *state;
    const Expr *sum = formula(f, "sum(floor(n/i), i, 1, m)");
    assert_ptr_equal(sum, formula(f, "sum(floor(n/k), k, 1, m)"));
    assert_false(expr_depends_on(sum, formula(f, "i")));
    assert_int_equal(expr_symbols(f->algebra, sum).count, 2);
    assert_ptr_equal(with(f, sum, "i", expr_one()), sum);
    assert_string_equal(expr_text(f->algebra, with(f, sum, "n", formula(f, "i"))),
                        "sum(floor(i/j), j, 1, m)");
    assert_formula(f, formula(f, "sum(floor(n/i), i, 1, i)"), "sum(floor(n/k), k, 1, i)");
    assert_formula(f, formula(f, "sum(sum(mod(i, j), j, 1, n), i, 1, n)"),
                   "sum(sum(mod(j, i), i, 1, n), j, 1, n)");
    assert_false(expr_equal(formula(f, "sum(sum(mod(i, j), j, 1, n), i, 1, m)"),
                            formula(f, "sum(sum(mod(j, i), j, 1, n), i, 1, m)")));
    assert_formula(f, formula(f, "sum(c*floor(n/i)/d, i, 1, m)"), "c/d*sum(floor(n/i), i, 1, m)");
}

static void a_sum_goes_into_a_sum(void **state)
{
    const Fixture *f = *state;
    const Expr *nested = with(f, formula(f, "sum(floor(x/i), i, 1, x)"), "x",
                              formula(f, "sum(floor(n/i), i, 1, n)"));
    assert_formula(f, nested, expr_text(f->algebra, nested));
    /* The divisors of the numbers up to 20 are 66, and those up to 66 are 292. */
    assert_formula(f, with(f, nested, "n", formula(f, "20")), "292");
}

/* Exactly and in floating point, at negative, whole and fractional n. */
static void values_match_a_loop(void **state)
{
    const Fixture *f = *state;
    static const char *const TERMS[] = {"1",
                                        "i^3 - n*i",
                                        "i*2^i",
                                        "1/i",
                                        "1/i^2",
                                        "floor(n/i)",
                                        "ceil(n/i)^2",
                                        "i*floor(n/(i + 1))",
                                        "mod(n, i)",
                                        "mod(-i, 3)",
                                        "popcount(i)",
                                        "floor(sqrt(i))",
                                        "ceil(sqrt(i/2))",
                                        "floor(i^(1/3))",
                                        "floor(log2(i))",
                                        "ceil(log(i, 3))",
                                        "floor(log(100/i, 3))",
                                        "ceil(log(7*i/2, 10))",
                                        "floor((3*i + 1)/(i + 7))",
                                        "floor(9/(3*i - 61))",
                                        "max(i - 5, 0)",
                                        "max(i - 1, 0)",
                                        "min(i, n)",
                                        "min(n - i, 0)",
                                        "floor(n - i)",
                                        "floor(i/2)/3",
                                        "fib(i)",
                                        "binomial(30, floor(i))",
                                        "2^floor(log2(i))",
                                        "floor(i^2/n)",
                                        "sum(j*i, j, 1, i)",
                                        "sum(floor(i/j), j, 1, i)",
                                        "sum(sum(1, k, j, i), j, i, n)",
                                        "sum(popcount(i + j), j, -1, 20)"};
    static const char *const RANGES[][2] = {
        {"1", "n"}, {"3/2", "n"}, {"floor(n^2/40) + 1", "30"}, {"3", "2*n"}};
    static const char *const SIZES[] = {"-2", "1/2", "1", "7/2", "17", "32", "81/2"};
    for (size_t i = 0; i < COUNT_OF(TERMS) * COUNT_OF(RANGES); i++) {
        const Expr *term = formula(f, TERMS[i / COUNT_OF(RANGES)]);
        const char *const *range = RANGES[i % COUNT_OF(RANGES)];
        const FiniteSum parts = {term, formula(f, "i"), formula(f, range[0]), formula(f, range[1])};
        const Expr *sum = expr_finite_sum(f->algebra, parts);
        assert_formula(f, sum, expr_text(f->algebra, sum));
        for (size_t k = 0; k < COUNT_OF(SIZES); k++) {
            const Expr *n = formula(f, SIZES[k]);
            const Expr *expected = by_loop(f, with(f, term, "n", n), with(f, parts.first, "n", n),
                                           with(f, parts.last, "n", n));
            const Expr *exact = with(f, sum, "n", n);
            const double value = expr_to_double(f->algebra, expected);
            if (expr_is_number(expected) && !expr_depends_on(expr_denominator(term), parts.index))
                assert_same(f, exact, expected);
            assert_close(expr_to_double(f->algebra, exact), value);
            const SymbolValue point = {formula(f, "n"), expr_to_double(f->algebra, n)};
            assert_close(expr_evaluate(f->algebra, sum, &point, 1), value);
            assert_false(algebra_failed(f->algebra));
            algebra_clear_failure(f->algebra);
        }
    }
}

static void nests_of_polynomials_close(void **state)
{
    const Fixture *f = *state;
    assert_formula(f, formula(f, "sum(sum(sum(1, k, 1, j), j, 1, i), i, 1, n)"),
                   "binomial(max(floor(n), 0) + 2, 3)");
    assert_formula(f, formula(f, "sum(i, i, 1, 10^30)"), "10^30*(10^30 + 1)/2");
    assert_formula(f, formula(f, "sum(ln(i), i, 5, 4)"), "0");
    assert_formula(f, with(f, formula(f, "sum(H(n - i), i, 1, n)"), "n", formula(f, "-3")), "0");
}

/* The divisor sums were counted by Python. */
static void long_sums_are_added_up_or_kept(void **state)
{
    const Fixture *f = *state;
    assert_formula(f, formula(f, "sum(floor(10^6/i), i, 1, 10^6)"), "13970034");
    assert_formula(f, formula(f, "sum(floor(10^10/i), i, 1, 10^10)"), "231802823220");
    assert_formula(f, formula(f, "sum(popcount(i), i, 0, 2^18 - 1)"), "18*2^17");
    const SymbolValue million = {formula(f, "n"), 1e6}, huge = {formula(f, "n"), 1e15};
    assert_true(expr_evaluate(f->algebra, formula(f, "sum(floor(n/i), i, 1, n)"), &million, 1) ==
                13970034);
    assert_true(isnan(expr_evaluate(f->algebra, formula(f, "sum(mod(n, i), i, 1, n)"), &huge, 1)));
    assert_string_equal(expr_text(f->algebra, formula(f, "sum(popcount(i), i, 1, 10^9)")),
                        "sum(popcount(i), i, 1, 1000000000)");
    assert_close(expr_to_double(f->algebra, formula(f, "sum(ln(i), i, 1, 1000)")), lgamma(1001));
    assert_false(algebra_failed(f->algebra));
    formula(f, "sum(floor(5/(i - 50)), i, 1, 100)");
    assert_string_equal(algebra_error(f->algebra), "division by zero");
}

static void sums_of_rounded_logarithms_close(void **state)
{
    const Fixture *f = *state;
    static const char *const SHAPES[] = {"L", "(i^2 - 3*i)*L", "L^2", "2^L", "i*10^L", "1/3^L"};
    static const char *const LOGS[] = {"log2(i)", "log(i + 4, 3)", "log(i, 10)", "log(i - 1, 4)",
                                       "log(70 - i, 6)"};
    for (size_t i = 0; i < 2 * COUNT_OF(SHAPES) * COUNT_OF(LOGS); i++) {
        const char *steps = arena_printf(f->arena, "%s(%s)", i % 2 ? "ceil" : "floor",
                                         LOGS[i / 2 % COUNT_OF(LOGS)]);
        const Expr *term =
            with(f, formula(f, SHAPES[i / 2 / COUNT_OF(LOGS)]), "L", formula(f, steps));
        SumConditions conditions;
        const Expr *closed = expr_summation(f->algebra, term, formula(f, "i"), formula(f, "a"),
                                            formula(f, "b"), &conditions);
        assert_true(closed && conditions.count == 2);
        for (long a = 2; a < 12; a += 7) {
            const Expr *first = expr_integer(f->algebra, a), *from = with(f, closed, "a", first),
                       *total = expr_zero();
            for (long b = a - 1; b < 69; b++) {
                assert_same(f, with(f, from, "b", expr_integer(f->algebra, b)), total);
                total = expr_add(f->algebra, total,
                                 with(f, term, "i", expr_integer(f->algebra, b + 1)));
            }
        }
        algebra_clear_failure(f->algebra);
    }
    const Expr *term = formula(f, "floor(log2(i))"), *i = formula(f, "i"), *n = formula(f, "n");
    assert_non_null(expr_summation(f->algebra, term, i, expr_one(), n, NULL));
    assert_null(expr_summation(f->algebra, term, i, expr_zero(), n, NULL));
    assert_null(expr_summation(f->algebra, term, i, formula(f, "3/2"), n, NULL));
}

static void leading_terms_and_slopes(void **state)
{
    const Fixture *f = *state;
    static const char *const CASES[][2] = {
        {"sum(floor(n/i), i, 1, n)", "n*ln(n)"},
        {"sum(ceil(n/i), i, 2, n/2)", "n*ln(n)"},
        {"sum(floor(n/i), i, 1, sqrt(n))", "n*ln(n)/2"},
        {"sum(log2(i), i, 1, n)", "n*log2(n)"},
        {"sum(floor(log2(i)), i, 1, n)", "n*log2(n)"},
        {"sum(floor(sqrt(i)), i, 1, n)", "2*n^(3/2)/3"},
        {"sum(popcount(i), i, 1, n)", "n*log2(n)/2"},
        {"sum(floor(i/3), i, 1, n)", "n^2/6"},
        {"sum(sum(floor(i/j), j, 1, i), i, 1, n)", "n^2*ln(n)/2"},
        {"n + sum(1/i^2, i, 1, n)", "n"},
        {"2*n - popcount(n)", "2*n"},
        {"n + mod(n, 7)", "n"},
        {"floor(log(n, 3))", "ln(n)/ln(3)"},
        {"factorial(n + 1) + 9^n", "n*factorial(n)"},
        {"binomial(2*n, n) + 3^n", "binomial(2*n, n)"},
        {"binomial(2*n, n) + 4^n", "4^n"},
        {"fib(n) + 2^n", "2^n"},
        {"fib(n) + 1.6^n", "((1 + sqrt(5))/2)^n/sqrt(5)"},
        {"2^floor(log2(n)) + ln(n)", "2^floor(log2(n))"},
        {"sum(i*floor(n/i), i, 1, n)", NULL},
        {"sum(floor(n/i^2), i, 1, n)", NULL},
        {"sum(floor(n/i), i, 1, n^2)", NULL},
        {"sum(floor(n/i), i, 1, n) - n*ln(n)", NULL},
        {"sum(1/i^2, i, 1, n)", NULL},
        {"popcount(n) + 1", NULL},
        {"n - 2^floor(log2(n))", NULL},
        {"n/(mod(n, 2) + 1)", "n/(mod(n, 2) + 1)"},
        {"n/(2 - mod(n, 2))", NULL},
        {"sum(mod(n, i), i, 1, n) + n", NULL}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const Expr *leading =
            expr_leading_term(f->algebra, formula(f, CASES[i][0]), formula(f, "n"));
        if (!leading != !CASES[i][1])
            fail_msg("%s gives %s", CASES[i][0], leading ? expr_text(f->algebra, leading) : "none");
        if (leading)
            assert_formula(f, leading, CASES[i][1]);
    }
    const Expr *x = formula(f, "x");
    assert_formula(f, expr_derivative(f->algebra, formula(f, "sum(ln(x + i^2), i, 1, n)"), x),
                   "sum(1/(x + i^2), i, 1, n)");
    assert_formula(f, expr_derivative(f->algebra, formula(f, "log(x, 3)"), x), "1/(x*ln(3))");
    assert_null(expr_derivative(f->algebra, formula(f, "sum(ln(i), i, 1, x)"), x));
}

int main(void)
{
    const struct CMUnitTest tests[] = {ALGEBRA_TEST(the_index_is_bound),
                                       ALGEBRA_TEST(a_sum_goes_into_a_sum),
                                       ALGEBRA_TEST(values_match_a_loop),
                                       ALGEBRA_TEST(nests_of_polynomials_close),
                                       ALGEBRA_TEST(long_sums_are_added_up_or_kept),
                                       ALGEBRA_TEST(sums_of_rounded_logarithms_close),
                                       ALGEBRA_TEST(leading_terms_and_slopes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
