/* What functions and powers simplify to, what they must not, their values, and their calculus. */
#include "symbolic/calculus.h"
#include "tests/symbolic/fixture.h"

#include <math.h>

static void identities_hold(void **state)
{
    const Fixture *f = *state;
    static const char *const PAIRS[][2] = {
        {"H(3)", "11/6"},
        {"H(0)", "0"},
        {"H(10)", "7381/2520"},
        {"log2(8)", "3"},
        {"log2(1/4)", "-2"},
        {"ln(1)", "0"},
        {"ln(27)/ln(3)", "3"},
        {"log2(100)/log2(10)", "2"},
        {"sqrt(9/4)", "3/2"},
        {"8^(2/3)", "4"},
        {"sqrt(1009^2*1013^2)", "1009*1013"},
        {"sqrt(2)*sqrt(8)", "4"},
        {"0^0", "1"},
        {"0^(1/2)", "0"},
        {"(-1)^(10^30 + 1)", "-1"},
        {"floor(7/2)", "3"},
        {"floor(-7/2)", "-4"},
        {"ceil(7/2)", "4"},
        {"ceil(-7/2)", "-3"},
        {"floor(log2(1000))", "9"},
        {"ceil(log2(1000))", "10"},
        {"floor(log2(2^80 - 1))", "79"},
        {"ceil(log2(2^80 + 1))", "81"},
        {"floor(sqrt(99))", "9"},
        {"floor(10*ln(10))", "23"},
        {"floor(H(1000000))", "14"},
        {"max(log2(3), 1.5)", "log2(3)"},
        {"min(N, N + 1)", "N"},
        {"max(N, M)", "max(M, N)"},
        {"2^(N + 1)", "2*2^N"},
        {"4^N", "(2^N)^2"},
        {"(1/2)^N*2^N", "1"},
        {"6^N", "2^N*3^N"},
        {"(2^N)^M", "2^(M*N)"},
        {"(2^(N/2))^2", "2^N"},
        {"(2*x)^N", "2^N*x^N"},
        {"x^(N + 1)", "x*x^N"},
        {"1^N", "1"},
        {"sqrt(x)^3", "x*sqrt(x)"},
        {"(x^(1/4))^2", "sqrt(x)"},
        {"log2(2^N)", "N"},
        {"2^log2(N)", "N"},
        {"4^log2(N)", "N^2"},
        {"log2(N/2)", "log2(N) - 1"},
        {"floor(N/2 + 3)", "floor(N/2) + 3"},
        {"ceil(floor(x))", "floor(x)"},
        {"H(n + 1) - H(n)", "1/(n + 1)"},
        {"H(n + 2) - 2*H(n + 1) + H(n)", "1/(n + 2) - 1/(n + 1)"},
        {"(n + 1)*H(n + 1) - H(n)", "n*H(n) + 1"},
        {"H(20001) - H(20000)", "1/20001"},
        {"H(5/2) - H(1/2)", "2/3 + 2/5"}};
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++)
        assert_formula(f, formula(f, PAIRS[i][0]), PAIRS[i][1]);
}

/* Each tempting rule would change the value, or lose it, at this x. */
static void no_rule_is_unsound(void **state)
{
    const Fixture *f = *state;
    static const char *const CASES[][3] = {{"floor(x)", "5/2", "2"},
                                           {"floor(2*x)", "1/4", "0"},
                                           {"sqrt(x^2)", "-3", "3"},
                                           {"log2(x^2)", "-4", "4"},
                                           {"(x^2)^(x + 5/2)", "-2", "2"},
                                           {"H(x + 1)", "-1", "0"},
                                           {"x^(x + 3 - 1)", "0", "0"},
                                           {"(x - 2)^(x - 1)", "2", "0"},
                                           {"(-1)^(x*(x + 1)/2)", "1", "-1"},
                                           {"sqrt(x*(x - 3))", "-1", "2"},
                                           {"max(x, 0)", "-1", "0"},
                                           {"0^x", "0", "1"},
                                           {"(-2)^x", "3", "-8"},
                                           {"floor(floor(x)/2)", "3", "1"},
                                           {"sqrt(-4*x)", "-1", "2"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const Expr *expr = formula(f, CASES[i][0]), *x = formula(f, "x"),
                   *value = formula(f, CASES[i][1]);
        assert_formula(f, expr_substitute(f->algebra, expr, x, value), CASES[i][2]);
        assert_close(expr_evaluate(f->algebra, expr,
                                   &(SymbolValue){x, expr_to_double(f->algebra, value)}, 1),
                     expr_to_double(f->algebra, formula(f, CASES[i][2])));
    }
}

static void signs_are_proved_or_unknown(void **state)
{
    const Fixture *f = *state;
    assert_int_equal(expr_sign(f->algebra, formula(f, "log2(3) - 1.58")), SIGN_POSITIVE);
    assert_int_equal(expr_sign(f->algebra, formula(f, "1/(sqrt(2) - 1.42)")), SIGN_NEGATIVE);
    assert_int_equal(expr_sign(f->algebra, formula(f, "ln(6) - ln(2) - ln(3)")), SIGN_ZERO);
    assert_int_equal(expr_sign(f->algebra, formula(f, "floor(ln(6)^2 - (ln(2) + ln(3))^2) + 1/2")),
                     SIGN_UNKNOWN);
    assert_int_equal(expr_sign(f->algebra, formula(f, "x^2 + 1")), SIGN_UNKNOWN);
}

static double value_at(const Fixture *f, const char *text, double x)
{
    return expr_evaluate(f->algebra, formula(f, text), &(SymbolValue){formula(f, "x"), x}, 1);
}

static void values_match_the_c_library(void **state)
{
    const Fixture *f = *state;
    assert_close(value_at(f, "x*log2(x) + ln(x)/sqrt(x) + x^x", 2.5),
                 2.5 * log2(2.5) + log(2.5) / sqrt(2.5) + pow(2.5, 2.5));
    assert_close(value_at(f, "H(x)", 0.5), 2 - 2 * log(2));
    assert_close(value_at(f, "H(x)", 1000), expr_to_double(f->algebra, formula(f, "H(1000)")));
    assert_close(value_at(f, "0.99999^x", 1e5), pow(0.99999, 1e5));
    assert_close(value_at(f, "(2^x - 1)/2^x", 1e6), 1);
    assert_close(value_at(f, "floor(x/3) + ceil(x/49)", 147), 52);
    assert_close(value_at(f, "floor(10*x)", 0.3), 3);
    assert_close(value_at(f, "ceil(log2(x))", 1024), 10);
    static const char *const GAPS[] = {"1/(10*x - 1)", "ln(x - 0.1)", "sqrt(-x)",
                                       "H(-20*x)",     "x + y",       "min(x, ln(-x))"};
    for (size_t i = 0; i < COUNT_OF(GAPS); i++)
        assert_true(isnan(value_at(f, GAPS[i], 0.1)));
    assert_false(algebra_failed(f->algebra));
}

static void derivatives_match_difference_quotients(void **state)
{
    Fixture *f = *state;
    const Expr *x = formula(f, "x"), *y = formula(f, "y"), *z = formula(f, "z");
    int checked = 0;
    for (int i = 0; i < 300; i++) {
        const Expr *expr = formula(f, random_formula(f, 2)),
                   *slope = expr_derivative(f->algebra, expr, x);
        if (!slope || expr_is_zero(slope))
            continue;
        double values[3];
        for (int j = 0; j < 3; j++)
            values[j] =
                expr_evaluate(f->algebra, j == 1 ? slope : expr,
                              (SymbolValue[]){{x, 1.3 + (j - 1) * 1e-5}, {y, 2.1}, {z, 0.7}}, 3);
        assert_true(fabs((values[2] - values[0]) / 2e-5 - values[1]) <
                    1e-6 * (1 + fabs(values[1])));
        checked++;
    }
    assert_true(checked > 40);
    assert_null(expr_derivative(f->algebra, formula(f, "x + floor(x)"), x));
    assert_formula(f, expr_derivative(f->algebra, formula(f, "x^2*floor(y)"), x), "2*x*floor(y)");
}

static void leading_terms_are_found(void **state)
{
    const Fixture *f = *state;
    static const char *const PAIRS[][2] = {{"3*N^2 + a*N^2 + N*log2(N)", "(3 + a)*N^2"},
                                           {"N^9 + 2^(N + 1) + 1.9^N*N", "2*2^N"},
                                           {"2*(N + 1)*H(N) - 4*N", "2*N*ln(N)"},
                                           {"N*floor(log2(N + 1)) + 7*N", "N*log2(N)"},
                                           {"floor(N/2)*ceil(N/3)", "N^2/6"},
                                           {"(N^2 + 1)/(2*N + a)", "N/2"},
                                           {"sqrt(4*N + 1) + log2(N)^3", "2*sqrt(N)"},
                                           {"a + 1/N", "a"},
                                           {"a", "a"},
                                           {"0", "0"},
                                           {"max(N - 1, 0) + min(N, M)", "N"},
                                           {"1 - 1/2^N", "1"},
                                           {"N*ln(ln(N)) + N", "N*ln(ln(N))"},
                                           {"5*N^k", "5*N^k"},
                                           {"max(1 - N, 0) + 1/N", "1/N"}};
    static const char *const DECLINED[] = {"N^k + N", "N - floor(N)", "p^N + N",
                                           "(-1)^N",  "sqrt(-N)",     "ln(1 + 1/N)"};
    const Expr *n = formula(f, "N");
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++)
        assert_formula(f, expr_leading_term(f->algebra, formula(f, PAIRS[i][0]), n), PAIRS[i][1]);
    for (size_t i = 0; i < COUNT_OF(DECLINED); i++)
        assert_null(expr_leading_term(f->algebra, formula(f, DECLINED[i]), n));
    assert_false(algebra_failed(f->algebra));
}

int main(void)
{
    const struct CMUnitTest tests[] = {ALGEBRA_TEST(identities_hold),
                                       ALGEBRA_TEST(no_rule_is_unsound),
                                       ALGEBRA_TEST(signs_are_proved_or_unknown),
                                       ALGEBRA_TEST(values_match_the_c_library),
                                       ALGEBRA_TEST(derivatives_match_difference_quotients),
                                       ALGEBRA_TEST(leading_terms_are_found)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
