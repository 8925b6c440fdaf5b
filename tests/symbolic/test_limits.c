/* Failure is reported and sticky; monsters are refused, and large real formulas are not. */
#include "symbolic/calculus.h"
#include "symbolic/internal.h"
#include "symbolic/roots.h"
#include "symbolic/summation.h"
#include "tests/symbolic/fixture.h"

#include <string.h>

static void assert_fails(const Fixture *f, AlgebraStatus status, const char *words)
{
    assert_int_equal(algebra_status(f->algebra), status);
    if (!strstr(algebra_error(f->algebra), words))
        fail_msg("\"%s\" lacks \"%s\"", algebra_error(f->algebra), words);
    algebra_clear_failure(f->algebra);
}

static void undefined_values_fail(void **state)
{
    const Fixture *f = *state;
    static const char *const CASES[][2] = {{"x/(y - y)", "division by zero"},
                                           {"0^-1", "division by zero"},
                                           {"0^(-1/2)", "division by zero"},
                                           {"log2(0)", "logarithm of zero"},
                                           {"ln(1 - sqrt(2))", "logarithm of a negative"},
                                           {"sqrt(-4)", "root of a negative"},
                                           {"H(-1)", "H of a negative"},
                                           {"ln(0) + 1/0", "logarithm"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        formula(f, CASES[i][0]);
        assert_true(expr_is_zero(formula(f, "(x + 1)^2")));
        assert_fails(f, ALGEBRA_UNDEFINED, CASES[i][1]);
    }
    assert_formula(f, formula(f, "(x + 1)^2"), "x^2 + 2*x + 1");
}

static void a_failed_substitution_is_not_remembered(void **state)
{
    const Fixture *f = *state;
    const Expr *expr = formula(f, "1 + ln(x)");
    Substitution *map = substitution_new(f->algebra);
    substitution_set(map, formula(f, "x"), expr_zero());
    for (int i = 0; i < 2; i++) {
        substitution_apply(map, expr);
        assert_string_equal(expr_text(f->algebra, expr), "ln(x) + 1");
        assert_fails(f, ALGEBRA_UNDEFINED, "logarithm of zero");
    }
}

static void monsters_are_refused(void **state)
{
    const Fixture *f = *state;
    static const char *const CASES[][2] = {{"(a + b + c + d + e + f)^5000", "terms"},
                                           {"9^9^9^9", "digits"},
                                           {"1e999999999999", "digits"},
                                           {"x^(10^30)", "degree"},
                                           {"2^(10^9*x)", "degree"},
                                           {"x^6000*x^6000", "degree"},
                                           {"(a + b + c + d)^40*(e + f + g + h)^40", "work"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        formula(f, CASES[i][0]);
        assert_fails(f, ALGEBRA_LIMIT, CASES[i][1]);
    }
}

static void repeated_doubling_is_refused(void **state)
{
    const Fixture *f = *state;
    static const char *const CASES[][3] = {{"3", "x*x", "digits"},
                                           {"y", "x*x", "degree"},
                                           {"y", "ln(x) + H(x)", "names inside"},
                                           {"y", "ln(x)", "nested"},
                                           {"y + z + 1", "x*x + 1", "work"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const Expr *value = formula(f, CASES[i][0]), *step = formula(f, CASES[i][1]);
        for (int round = 0; round < 120; round++)
            value = expr_substitute(f->algebra, step, formula(f, "x"), value);
        assert_fails(f, ALGEBRA_LIMIT, CASES[i][2]);
    }
}

static const Expr *run_method(Algebra *a, int method, const Expr *left, const Expr *right,
                              const Expr *x)
{
    SumConditions conditions;
    RootList roots;
    switch (method) {
    case 0:
        return expr_add(a, left, right);
    case 1:
        return expr_div(a, expr_mul(a, left, right), expr_add(a, expr_mul(a, left, left), left));
    case 2:
        return expr_pow(a, left, right);
    case 3:
        return expr_call(a, FUNCTION_FLOOR,
                         expr_call(a, FUNCTION_LOG2, expr_substitute(a, left, x, right), NULL),
                         NULL);
    case 4:
        return expr_summation(a, left, x, expr_one(), expr_find_symbol(a, "n"), &conditions);
    case 5:
        return expr_derivative(a, left, x);
    case 6:
        return expr_leading_term(a, left, x);
    case 7:
        return SMALL(strlen(expr_print(expr_printer_new(a, (PrintStyle){.collect = true}), left)));
    default:
        return expr_real_roots(a, left, x, NULL, NULL, &roots) && roots.count
                   ? SMALL((long)(1000 * root_value(a, roots.items)))
                   : NULL;
    }
}

/* Work runs out at a random moment. A method must then report that, or else be right. */
static void failure_at_any_moment_is_clean(void **state)
{
    Fixture *f = *state;
    Algebra *a = f->algebra;
    const Expr *x = formula(f, "x + n - n");
    int interrupted = 0;
    for (int i = 0; i < 3000; i++) {
        const Expr *left =
            formula(f, i % 4 == 0 ? random_formula(f, 2) : random_quotient(f, i % 2 ? "x" : "xyz"));
        const Expr *right = formula(f, random_formula(f, 1));
        a->work_left = random_between(f, 0, 1L << random_between(f, 7, 18));
        const Expr *hurried = run_method(a, i % 9, left, right, x);
        const bool failed = algebra_failed(a);
        interrupted += failed;
        algebra_clear_failure(a);
        const Expr *calm = run_method(a, i % 9, left, right, x);
        if (!failed && (hurried || calm))
            assert_same(f, hurried, calm);
        algebra_clear_failure(a);
    }
    assert_true(interrupted > 500);
}

static void long_linear_formulas_work(void **state)
{
    const Fixture *f = *state;
    enum { COUNT = 100000 };
    Algebra *a = f->algebra;
    ExprSum *sum = expr_sum_begin(a);
    Substitution *ones = substitution_new(a);
    for (long i = 1; i <= COUNT; i++) {
        const Expr *symbol = expr_symbol(a, arena_printf(f->arena, "x%ld", i));
        expr_sum_add_product(sum, symbol, expr_integer(a, i));
        substitution_set(ones, symbol, expr_one());
    }
    const Expr *total = expr_sum_end(sum), *factor = formula(f, "n + 1");
    assert_int_equal(expr_symbols(a, total).count, COUNT);
    assert_formula(f, substitution_apply(ones, total), "100000*100001/2");
    assert_same(f, expr_div(a, expr_mul(a, total, factor), factor), total);
    assert_true(starts_with(expr_text(a, total), "x1 + 2*x2 + 3*x3 + "));
}

/* The work is renewed on the way, as it would end first. */
static void the_limit_on_terms_is_exact(void **state)
{
    const Fixture *f = *state;
    enum { ROWS = 1000, COLUMNS = MAX_TERMS / ROWS };
    Algebra *a = f->algebra;
    const Expr *x = formula(f, "x"), *row = formula(f, "(y^2000 - 1)/(y - 1)");
    assert_int_equal(expr_term_count(row), COLUMNS);
    ExprSum *sum = expr_sum_begin(a);
    for (long i = ROWS; i-- > 0 && !algebra_failed(a);) {
        algebra_clear_failure(a);
        expr_sum_add_product(sum, row, expr_pow(a, x, SMALL(i)));
    }
    assert_false(algebra_failed(a));
    expr_sum_add(sum, formula(f, "z"));
    assert_fails(f, ALGEBRA_LIMIT, "2000000 terms");
}

static void the_limits_on_memory_and_work_are_exact(void **state)
{
    const Fixture *f = *state;
    Algebra *a = f->algebra;
    formula(f, "x");
    a->outside_bytes = (640U << 20) + 256 - arena_size(a->arena);
    assert_true(algebra_has_room(a));
    a->outside_bytes++;
    algebra_has_room(a);
    assert_fails(f, ALGEBRA_LIMIT, "640 megabytes");
    assert_true(algebra_spend(a, 500000000 + 20000));
    algebra_spend(a, 1);
    assert_fails(f, ALGEBRA_LIMIT, "work");
}

int main(void)
{
    const struct CMUnitTest tests[] = {ALGEBRA_TEST(undefined_values_fail),
                                       ALGEBRA_TEST(a_failed_substitution_is_not_remembered),
                                       ALGEBRA_TEST(monsters_are_refused),
                                       ALGEBRA_TEST(repeated_doubling_is_refused),
                                       ALGEBRA_TEST(failure_at_any_moment_is_clean),
                                       ALGEBRA_TEST(long_linear_formulas_work),
                                       ALGEBRA_TEST(the_limit_on_terms_is_exact),
                                       ALGEBRA_TEST(the_limits_on_memory_and_work_are_exact)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
