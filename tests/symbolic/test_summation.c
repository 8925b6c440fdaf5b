/* Closed forms against adding the terms one by one. */
#include "symbolic/summation.h"
#include "tests/symbolic/fixture.h"

static const Expr *sum_of(const Fixture *f, const char *term, const char *low, const char *high,
                          SumConditions *conditions)
{
    return expr_summation(f->algebra, formula(f, term), formula(f, "i"), formula(f, low),
                          formula(f, high), conditions);
}

static const Expr *brute_force(const Fixture *f, Substitution *values, const char *term,
                               const char *low, const char *high)
{
    const Expr *bound = substitution_apply(values, formula(f, term)), *total = expr_zero();
    long from = 0, to = 0;
    assert_true(expr_get_long(substitution_apply(values, formula(f, low)), &from));
    assert_true(expr_get_long(substitution_apply(values, formula(f, high)), &to));
    for (long i = from; i <= to; i++)
        total = expr_add(
            f->algebra, total,
            expr_substitute(f->algebra, bound, formula(f, "i"), expr_integer(f->algebra, i)));
    return total;
}

/* For N from `first`, where the range is shortest, and with M = 20 and p = 2/3. */
static void check_sum(const Fixture *f, const char *term, const char *low, const char *high,
                      long first)
{
    SumConditions conditions;
    const Expr *closed = sum_of(f, term, low, high, &conditions);
    if (!closed)
        fail_msg("no closed form for %s", term);
    Substitution *values = substitution_new(f->algebra);
    substitution_set(values, formula(f, "M"), formula(f, "20"));
    substitution_set(values, formula(f, "p"), formula(f, "2/3"));
    for (long n = first; n < first + 7; n++) {
        substitution_set(values, formula(f, "N"), expr_integer(f->algebra, n));
        for (size_t i = 0; i < conditions.count; i++) {
            const ExprSign sign =
                expr_sign(f->algebra, substitution_apply(values, conditions.items[i].expr));
            assert_true(
                sign == SIGN_POSITIVE ||
                (sign == SIGN_NEGATIVE && conditions.items[i].requirement == SUM_NEEDS_NONZERO));
        }
        assert_same(f, substitution_apply(values, closed), brute_force(f, values, term, low, high));
    }
}

static void known_shapes_match_brute_force(void **state)
{
    static const char *const TERMS[] = {"i^5",
                                        "(N - i)^2/M",
                                        "2^i",
                                        "i^2/2^i",
                                        "i*3^(N - i)",
                                        "p^i",
                                        "i*p^(i - 1)",
                                        "p^(N - i)",
                                        "(-1)^i*i",
                                        "4^(i/2)",
                                        "2^i*3^i + i",
                                        "1/i",
                                        "(i - 1)/i",
                                        "1/(N - i + 1)",
                                        "1/(i*(i + 1))",
                                        "i^3/(i + 2)",
                                        "1/(2*i + 1)",
                                        "1/(4*i^2 - 1)",
                                        "1/(i + M)",
                                        "1/(M - i)",
                                        "1/((M - i)*(M - i + 1))",
                                        "1/(i*(M - i))",
                                        "1/((i + 1)*(i + M))",
                                        "1/(p*i + 2)",
                                        "1/((i + 20)*(i + 50))",
                                        "H(i)",
                                        "H(i - 1)",
                                        "i^2*H(i + 2)",
                                        "i*H(N - i)",
                                        "H(N)*i + 1/i + 2^i"};
    for (size_t i = 0; i < COUNT_OF(TERMS); i++)
        check_sum(*state, TERMS[i], "1", "N", 0);
    check_sum(*state, "1/i", "N", "2*N", 1);
    check_sum(*state, "1/(i - N)", "N + 1", "M", 14);
    check_sum(*state, "1/i", "-N", "-1", 0);
    check_sum(*state, "H(i)", "0", "N", -1);
}

static void random_terms_match_brute_force(void **state)
{
    Fixture *f = *state;
    static const char *const KERNELS[] = {"1",         "2^i",      "(2/5)^i",
                                          "1/(i + 7)", "H(i + 4)", "1/(M - i)"};
    for (size_t i = 0; i < 120; i++) {
        const char *term = arena_printf(f->arena, "%s*%s", random_polynomial(f, "iiNp", 4, 4),
                                        KERNELS[i % COUNT_OF(KERNELS)]);
        const long low = random_between(f, -3, 3);
        check_sum(f, term, arena_printf(f->arena, "%ld", low), "N", low - 1);
    }
}

static void textbook_forms_come_out(void **state)
{
    const Fixture *f = *state;
    assert_formula(f, sum_of(f, "i^2", "1", "N", NULL), "N*(N + 1)*(2*N + 1)/6");
    assert_formula(f, sum_of(f, "1/i", "2", "N", NULL), "H(N) - 1");
    assert_formula(f, sum_of(f, "1/(i*(i + 1))", "1", "N", NULL), "N/(N + 1)");
    assert_formula(f, sum_of(f, "H(i)", "1", "N", NULL), "(N + 1)*H(N) - N");
    assert_formula(f, sum_of(f, "i*2^i", "0", "N", NULL), "(N - 1)*2^(N + 1) + 2");
    assert_formula(f, sum_of(f, "i", "1", "10^12", NULL), "10^12*(10^12 + 1)/2");
}

static void conditions_are_reported(void **state)
{
    const Fixture *f = *state;
    SumConditions conditions;
    assert_non_null(sum_of(f, "p^i", "0", "N", &conditions));
    assert_true(conditions.count == 1 && conditions.items[0].requirement == SUM_NEEDS_NONZERO);
    assert_formula(f, conditions.items[0].expr, "p - 1");
    assert_non_null(sum_of(f, "1/(M - i)", "1", "N", &conditions));
    assert_true(conditions.count == 1 && conditions.items[0].requirement == SUM_NEEDS_POSITIVE);
    assert_formula(f, conditions.items[0].expr, "M - N");
    assert_null(sum_of(f, "p^i", "0", "N", NULL));
    assert_formula(f, sum_of(f, "p^i", "0", "2", &conditions), "1 + p + p^2");
    assert_int_equal(conditions.count, 0);
}

static void other_terms_are_declined_or_added_up(void **state)
{
    const Fixture *f = *state;
    static const char *const TERMS[] = {"1/i^2",  "log2(i)",    "floor(i/2)",  "2^i/i",
                                        "H(i)^2", "H(2*i)",     "1/(i^2 + 1)", "2^(i^2)",
                                        "i^i",    "1/(2^i + 1)"};
    SumConditions conditions;
    for (size_t i = 0; i < COUNT_OF(TERMS); i++)
        assert_null(sum_of(f, TERMS[i], "1", "N", &conditions));
    assert_formula(f, sum_of(f, "floor(log2(i))", "1", "16", NULL), "2 + 2*4 + 3*8 + 4");
    assert_formula(f, sum_of(f, "1/i^2", "N", "N - 1", NULL), "0");
    sum_of(f, "1/(i - 3)", "1", "5", &conditions);
    assert_string_equal(algebra_error(f->algebra), "division by zero");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ALGEBRA_TEST(known_shapes_match_brute_force), ALGEBRA_TEST(random_terms_match_brute_force),
        ALGEBRA_TEST(textbook_forms_come_out), ALGEBRA_TEST(conditions_are_reported),
        ALGEBRA_TEST(other_terms_are_declined_or_added_up)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
