/* Rounded logarithms and roots at the points where they step, and logarithms without a value. */
#include "tests/symbolic/fixture.h"

#include <math.h>

static const Expr *at(const Fixture *f, const char *text, const Expr *n)
{
    return expr_substitute(f->algebra, formula(f, text), formula(f, "n"), n);
}

static double near(const Fixture *f, const char *text, double n)
{
    return expr_evaluate(f->algebra, formula(f, text), &(SymbolValue){formula(f, "n"), n}, 1);
}

/* As n passes `step`, the expression rises through the integer `value`. */
static void check_step(const Fixture *f, const char *text, const char *step, const char *value)
{
    Algebra *a = f->algebra;
    for (long offset = -1; offset <= 1; offset++) {
        const Expr *n = expr_add(a, formula(f, step), expr_integer(a, offset));
        const double size = expr_to_double(a, n);
        for (int i = 0; i < 4; i++) {
            const bool up = i % 2, mirrored = i / 2;
            const char *rounded = arena_printf(f->arena, mirrored ? "-%s(-(%s))" : "%s(%s)",
                                               up != mirrored ? "ceil" : "floor", text);
            const Expr *expected =
                expr_add(a, formula(f, value), expr_integer(a, up ? offset > 0 : -(offset < 0)));
            assert_same(f, at(f, rounded, n), expected);
            if (size < 1e14 && near(f, rounded, size) != expr_to_double(a, expected))
                fail_msg("%s at %.0f is %g", rounded, size, near(f, rounded, size));
            algebra_clear_failure(a);
        }
    }
}

static void logarithms_step_at_powers(void **state)
{
    const Fixture *f = *state;
    static const int BASES[] = {2, 3, 4, 6, 10, 1000}, POWERS[] = {2, 3, 5, 13, 29, 64, 1500};
    for (size_t i = 0; i < COUNT_OF(BASES) * COUNT_OF(POWERS); i++) {
        const int base = BASES[i / COUNT_OF(POWERS)], k = POWERS[i % COUNT_OF(POWERS)];
        const char *step = arena_printf(f->arena, "%d^%d", base, k),
                   *value = arena_printf(f->arena, "%d", k);
        check_step(f, arena_printf(f->arena, "log(n, %d)", base), step, value);
        check_step(f, arena_printf(f->arena, "ln(n)/ln(%d)", base), step, value);
        check_step(f, arena_printf(f->arena, "2*log(n/7, %d)/3 + 1/3", base),
                   arena_printf(f->arena, "7*%d^%d", base, 3 * k + 1),
                   arena_printf(f->arena, "2*%d + 1", k));
    }
    check_step(f, "log2(log2(n))", "2^64", "6");
    check_step(f, "log(sqrt(n), 10)", "10^60", "30");
    assert_formula(f, formula(f, "floor(log((3/2)^200 - 1/10^9, 3/2))"), "199");
    assert_formula(f, formula(f, "floor(log(1/8, 1/2)) + ceil(log(1/7, 1/2))"), "6");
    assert_formula(f, at(f, "10^floor(log(n, 10))", formula(f, "10^50 - 1")), "10^49");
    assert_formula(f, formula(f, "log(8, 4) + 10^log(x, 10) + log(3^(x + 2), 3)"), "7/2 + 2*x");
    /* By Python's decimal module. */
    assert_formula(f, formula(f, "floor(10^40*log2(3))"),
                   "15849625007211561814537389439478165087598");
    assert_formula(f, formula(f, "ceil(10^30*ln(10^30) - 1/3)"),
                   "69077552789821370520539743640531");
    assert_formula(f, formula(f, "floor(10^25*log(2, 10))"), "3010299956639811952137388");
}

static void roots_step_at_powers(void **state)
{
    const Fixture *f = *state;
    static const char *const ROOTS[] = {
        "2", "7", "1000", "46341", "9999999", "(10^20 + 39)", "(3^700 + 2)"};
    for (size_t i = 0; i < COUNT_OF(ROOTS); i++) {
        const char *k = ROOTS[i];
        check_step(f, "sqrt(n)", arena_printf(f->arena, "%s^2", k), k);
        check_step(f, "1/sqrt(1/n)", arena_printf(f->arena, "%s^2", k), k);
        check_step(f, "n^(1/3)", arena_printf(f->arena, "%s^3", k), k);
        check_step(f, "(n/5)^(1/6)", arena_printf(f->arena, "5*%s^6", k), k);
        check_step(f, "(sqrt(8*n + 1) - 1)/2", arena_printf(f->arena, "%s*(%s + 1)/2", k, k), k);
    }
}

static void a_logarithm_that_does_not_matter_needs_no_value(void **state)
{
    const Fixture *f = *state;
    static const char *const CASES[][3] = {{"max(0, floor(log2(n)) + 1)", "0", "0"},
                                           {"max(ceil(log(n, 3)), 2)", "-5", "2"},
                                           {"n*log2(n) + 4", "0", "4"},
                                           {"max(n, 0)*2^floor(log2(n))", "-3", "0"},
                                           {"min(7, -ln(n))", "0", "7"},
                                           {"max(1, min(5, log2(n)))", "0", "1"},
                                           {"sum(ln(n)*popcount(i), i, 1, n)", "-1", "0"},
                                           {"max(3, log(n, 1/2))*n", "0", "0"},
                                           {"min(0, log2(n))", "0", NULL},
                                           {"max(0, -log2(n))", "0", NULL},
                                           {"log2(n) - ln(2*n)", "0", NULL},
                                           {"log2(n + 2) - log2(2*n + 3)", "-2", NULL},
                                           {"max(0, log2(n)^2)", "0", NULL},
                                           {"1/log2(n)", "0", NULL},
                                           {"2^floor(log2(n))", "0", NULL},
                                           {"max(0, log(n, 1/2))", "0", NULL},
                                           {"max(0, ln(n) - log2(n))", "0", NULL},
                                           {"n*log2(n)", "-1", NULL}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const Expr *n = formula(f, CASES[i][1]), *exact = at(f, CASES[i][0], n);
        const AlgebraStatus status = algebra_status(f->algebra);
        algebra_clear_failure(f->algebra);
        const double value = near(f, CASES[i][0], expr_to_double(f->algebra, n));
        if (CASES[i][2] ? status || value != expr_to_double(f->algebra, exact)
                        : status != ALGEBRA_UNDEFINED || !isnan(value))
            fail_msg("%s gives %s and %g", CASES[i][0], expr_text(f->algebra, exact), value);
        if (CASES[i][2])
            assert_formula(f, exact, CASES[i][2]);
    }
    assert_formula(f, at(f, "(n - 1)*(log2(n - 1) + x)", expr_one()), "0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ALGEBRA_TEST(logarithms_step_at_powers), ALGEBRA_TEST(roots_step_at_powers),
        ALGEBRA_TEST(a_logarithm_that_does_not_matter_needs_no_value)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
