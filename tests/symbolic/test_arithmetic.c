/* Numbers against GMP, the laws of a field, common factors, and the queries. */
#include "symbolic/collect.h"
#include "tests/symbolic/fixture.h"

#include <limits.h>

static void random_rational(Fixture *f, mpq_ptr value)
{
    static const int BITS[] = {0, 1, 4, 29, 30, 31, 32, 60, 61, 62, 63, 64, 130};
    mpz_ptr parts[] = {mpq_numref(value), mpq_denref(value)};
    for (int i = 0; i < 2; i++) {
        mpz_ui_pow_ui(parts[i], 2, (unsigned long)BITS[random_below(&f->random, COUNT_OF(BITS))]);
        mpz_add_ui(parts[i], parts[i], random_below(&f->random, 3));
        mpz_sub_ui(parts[i], parts[i], mpz_cmp_ui(parts[i], 1) > 0);
    }
    mpq_canonicalize(value);
    if (random_between(f, 0, 1))
        mpq_neg(value, value);
}

static void numbers_agree_with_gmp(void **state)
{
    Fixture *f = *state;
    const Expr *(*const ours[])(Algebra *, const Expr *, const Expr *) = {expr_add, expr_sub,
                                                                          expr_mul, expr_div};
    void (*const theirs[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul, mpq_div};
    mpq_t x, y, got;
    mpq_inits(x, y, got, NULL);
    for (int i = 0; i < 40000; i++) {
        random_rational(f, x);
        random_rational(f, y);
        const Expr *result =
            ours[i % 4](f->algebra, expr_from_mpq(f->algebra, x), expr_from_mpq(f->algebra, y));
        theirs[i % 4](x, x, y);
        assert_true(expr_get_mpq(result, got) && mpq_equal(got, x));
        assert_same(f, result, expr_from_mpq(f->algebra, x));
    }
    mpq_clears(x, y, got, NULL);
    long value = 0;
    assert_true(expr_get_long(expr_integer(f->algebra, LONG_MIN), &value) && value == LONG_MIN);
    assert_false(expr_get_long(formula(f, "2^63"), &value));
    assert_formula(f, expr_ratio(f->algebra, 6, -4), "-3/2");
}

static void decimals_are_exact(void **state)
{
    const Fixture *f = *state;
    static const char *const GOOD[][2] = {
        {"0.61", "61/100"},
        {"-.5", "-1/2"},
        {"+7.", "7"},
        {"1e-3", "1/1000"},
        {"2.5E+2", "250"},
        {"0e99999999999999999999", "0"},
        {"100000000000000000000.00000000000000000001", "10^20 + 1/10^20"}};
    static const char *const BAD[] = {"",   ".",  "-",    "1e",    "1e+", "1.2.3",
                                      "1 ", "e5", "0x10", "1e2.5", "nan"};
    for (size_t i = 0; i < COUNT_OF(GOOD); i++)
        assert_formula(f, expr_decimal(f->algebra, GOOD[i][0]), GOOD[i][1]);
    for (size_t i = 0; i < COUNT_OF(BAD); i++)
        assert_null(expr_decimal(f->algebra, BAD[i]));
}

static void symbols_ignore_case_unless_fresh(void **state)
{
    const Fixture *f = *state;
    assert_null(expr_find_symbol(f->algebra, "nmc"));
    const Expr *first = expr_symbol(f->algebra, "Nmc"),
               *fresh = expr_fresh_symbol(f->algebra, "NMC");
    assert_ptr_equal(formula(f, "(NMC + 1)*2/2 - 1"), first);
    assert_string_equal(expr_symbol_name(expr_symbol(f->algebra, "nmc")), "Nmc");
    assert_string_equal(expr_text(f->algebra, expr_sub(f->algebra, first, fresh)), "Nmc - NMC_");
    assert_false(expr_is_symbol(formula(f, "2*nmc")) || expr_is_symbol(formula(f, "H(nmc)")));
}

static void quotients_form_a_field(void **state)
{
    Fixture *f = *state;
    Algebra *a = f->algebra;
    for (int i = 0; i < 200; i++) {
        const Expr *x = formula(f, random_quotient(f, "abc")),
                   *y = formula(f, random_quotient(f, "abc"));
        const Expr *z =
            formula(f, i % 2 ? random_quotient(f, "bcd") : random_polynomial(f, "abcd", 5, 3));
        assert_same(f, expr_add(a, x, y), expr_add(a, y, x));
        assert_same(f, expr_mul(a, x, y), expr_mul(a, y, x));
        assert_same(f, expr_add(a, expr_add(a, x, y), z), expr_add(a, x, expr_add(a, y, z)));
        assert_same(f, expr_mul(a, expr_mul(a, x, y), z), expr_mul(a, x, expr_mul(a, y, z)));
        assert_same(f, expr_mul(a, x, expr_add(a, y, z)),
                    expr_add(a, expr_mul(a, x, y), expr_mul(a, x, z)));
        assert_same(f, expr_sub(a, expr_add(a, x, y), y), x);
        assert_same(f, expr_div(a, expr_mul(a, x, z), z), x);
        assert_same(f, expr_pow(a, x, expr_integer(a, -2)),
                    expr_div(a, expr_one(), expr_mul(a, x, x)));
        algebra_clear_failure(a);
    }
}

/* p and p*r + 1 are coprime, so the planted factor is the whole gcd. */
static void planted_factors_are_found(void **state)
{
    Fixture *f = *state;
    Algebra *a = f->algebra;
    static const char *const LETTERS[] = {"a", "ab", "abc", "abcde", "abcdefghij"};
    for (size_t i = 0; i < 300; i++) {
        const char *letters = LETTERS[i % COUNT_OF(LETTERS)];
        const Expr *common = formula(f, random_polynomial(f, letters, 5, 3));
        const Expr *p = formula(f, random_polynomial(f, letters, 4, 3));
        const Expr *q = expr_add(a, expr_mul(a, p, formula(f, random_polynomial(f, letters, 3, 2))),
                                 expr_one());
        const Expr *gcd = expr_gcd(a, expr_mul(a, common, p), expr_mul(a, common, q));
        assert_true(expr_is_number(expr_div(a, gcd, common)));
        assert_same(f, expr_primitive(a, gcd), gcd);
        assert_int_equal(expr_sign(a, expr_term_coefficient(gcd, 0)), SIGN_POSITIVE);
        algebra_clear_failure(a);
    }
}

static void factors_of_high_degree_cancel(void **state)
{
    const Fixture *f = *state;
    const Expr *top = formula(f, "(1 + x + y + z)^8*(x - y*z + 3)^5");
    const Expr *quotient =
        expr_div(f->algebra, top, formula(f, "(1 + x + y + z)^6*(x*y + z + 2)^6"));
    assert_formula(f, expr_denominator(quotient), "(x*y + z + 2)^6");
    assert_formula(f, formula(f, "(x^60 - y^60)/(x^45 - y^45)"),
                   "(x^30 + y^30)*(x^15 + y^15)/(x^30 + x^15*y^15 + y^30)");
}

static void powers_are_repeated_products(void **state)
{
    Fixture *f = *state;
    for (int i = 0; i < 30; i++) {
        const Expr *base = formula(f, random_polynomial(f, "abc", 4, 2)), *product = expr_one();
        for (long n = 0; n < 7; n++, product = expr_mul(f->algebra, product, base))
            assert_same(f, expr_pow(f->algebra, base, expr_integer(f->algebra, n)), product);
    }
}

/* The accumulator takes one term at a time, so it never uses the dense method. */
static void dense_products_equal_sparse_ones(void **state)
{
    const Fixture *f = *state;
    static const char *const PAIRS[][2] = {{"(1 + x + y + z)^7", "(1 - x + y - z)^6"},
                                           {"(x/2 - y/3 + 1)^9", "(0.7*x + y)^12"},
                                           {"(y + z + 1)^8", "(x^2 - y + 1)^7"},
                                           {"(x - 9)^18", "(x + 8)^19"},
                                           {"(x + 99)^20", "(x - 99)^20"}};
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
        const Expr *left = formula(f, PAIRS[i][0]), *right = formula(f, PAIRS[i][1]);
        ExprSum *sum = expr_sum_begin(f->algebra);
        for (size_t j = 0; j < expr_term_count(right); j++)
            expr_sum_add_product(sum, left, expr_term(f->algebra, right, j));
        assert_same(f, expr_mul(f->algebra, left, right), expr_sum_end(sum));
    }
}

static void accumulated_sums_equal_added_ones(void **state)
{
    Fixture *f = *state;
    ExprSum *outer = expr_sum_begin(f->algebra);
    const Expr *total = expr_zero();
    for (int i = 0; i < 60; i++) {
        const Expr *x = formula(f, random_polynomial(f, "abcdefg", 6, 2));
        const Expr *y = formula(f, i % 3 ? "c/2" : i % 2 ? "1/(a + 1)" : "(a + b)/c");
        ExprSum *inner = expr_sum_begin(f->algebra);
        expr_sum_add_product(inner, x, y);
        expr_sum_add(outer, expr_sum_end(inner));
        total = expr_add(f->algebra, total, expr_mul(f->algebra, x, y));
    }
    assert_same(f, expr_sum_end(outer), total);
    expr_sum_add(expr_sum_begin(f->algebra), total); /* abandoned, which must not leak */
}

static void substitution_commutes_with_evaluation(void **state)
{
    Fixture *f = *state;
    const Expr *symbols[] = {formula(f, "x"), formula(f, "y"), formula(f, "z")};
    static const char *const VALUES[] = {"y + 1", "x", "z/(x + 1)", "3/2", "2*y", "1", "sqrt(z)"};
    Substitution *map = substitution_new(f->algebra);
    for (int i = 0; i < 400; i++) {
        const Expr *expr = formula(f, random_formula(f, 3));
        const SymbolValue point[] = {{symbols[0], 1.37}, {symbols[1], 2.11}, {symbols[2], 0.83}};
        SymbolValue image[3];
        for (int j = 0; j < 3; j++) {
            const Expr *value = formula(f, VALUES[random_below(&f->random, COUNT_OF(VALUES))]);
            substitution_set(map, symbols[j], value);
            image[j] = (SymbolValue){symbols[j], expr_evaluate(f->algebra, value, point, 3)};
        }
        assert_close(expr_evaluate(f->algebra, substitution_apply(map, expr), point, 3),
                     expr_evaluate(f->algebra, expr, image, 3));
    }
}

static void substitution_is_simultaneous(void **state)
{
    const Fixture *f = *state;
    Substitution *map = substitution_new(f->algebra);
    substitution_set(map, formula(f, "x"), formula(f, "y"));
    substitution_set(map, formula(f, "y"), formula(f, "x"));
    assert_formula(f, substitution_apply(map, formula(f, "x^2/H(y) + z")), "y^2/H(x) + z");
    substitution_set(map, formula(f, "y"), NULL);
    assert_null(substitution_get(map, formula(f, "y")));
    assert_formula(f, substitution_apply(map, formula(f, "x^2/H(y) + z")), "y^2/H(y) + z");
}

static bool is_not(const Expr *symbol, void *other)
{
    return symbol != other;
}

static void coefficients_are_collected(void **state)
{
    const Fixture *f = *state;
    const Expr *x = formula(f, "x"), *n = formula(f, "n");
    ExprList powers;
    assert_true(expr_coefficients(f->algebra, formula(f, "(n*x^2 + x^2*H(n) + 1)/n"), x, &powers));
    assert_int_equal(powers.count, 3);
    assert_formula(f, powers.items[0], "1/n");
    assert_formula(f, powers.items[1], "0");
    assert_formula(f, powers.items[2], "1 + H(n)/n");
    assert_int_equal(expr_degree(formula(f, "x + 2^x"), x), -1);
    assert_int_equal(expr_degree(formula(f, "1/x"), x), -1);
    ExprParts parts;
    assert_true(
        expr_split(f->algebra, formula(f, "x*n + 2*x - y/n + H(n)"), is_not, (void *)n, &parts));
    assert_int_equal(parts.count, 3);
    static const char *const EXPECTED[][2] = {{"x", "n + 2"}, {"y", "-1/n"}, {"1", "H(n)"}};
    for (size_t i = 0; i < 3; i++) {
        assert_formula(f, parts.items[i].monomial, EXPECTED[i][0]);
        assert_formula(f, parts.items[i].coefficient, EXPECTED[i][1]);
    }
    assert_false(
        expr_split(f->algebra, formula(f, "H(n) + ln(n + ln(x))"), is_not, (void *)n, &parts));
    assert_false(expr_split(f->algebra, formula(f, "n/(x + 1)"), is_not, (void *)n, &parts));
}

static void parts_can_be_inspected(void **state)
{
    const Fixture *f = *state;
    const Expr *expr = formula(f, "3*a^2*sqrt(b + ln(c))/(2*d + 2)");
    const ExprList symbols = expr_symbols(f->algebra, expr);
    assert_int_equal(symbols.count, 4);
    assert_formula(f, symbols.items[2], "c");
    assert_true(expr_depends_on(expr, symbols.items[2]));
    assert_false(expr_depends_on(expr, formula(f, "e")));
    assert_formula(f, expr_denominator(expr), "d + 1");
    assert_formula(f, expr_term_coefficient(expr, 0), "3/2");
    assert_int_equal(expr_factor_count(expr, 0), 2);
    assert_int_equal(expr_factor(expr, 0, 0).exponent, 2);
    ExprCall call;
    assert_true(expr_get_call(expr_factor(expr, 0, 1).base, &call) &&
                call.function == FUNCTION_SQRT);
    assert_formula(f, call.first, "b + ln(c)");
    assert_formula(f, expr_primitive(f->algebra, formula(f, "3/2 - 9*a/4")), "2 - 3*a");
}

int main(void)
{
    const struct CMUnitTest tests[] = {ALGEBRA_TEST(numbers_agree_with_gmp),
                                       ALGEBRA_TEST(decimals_are_exact),
                                       ALGEBRA_TEST(symbols_ignore_case_unless_fresh),
                                       ALGEBRA_TEST(quotients_form_a_field),
                                       ALGEBRA_TEST(planted_factors_are_found),
                                       ALGEBRA_TEST(factors_of_high_degree_cancel),
                                       ALGEBRA_TEST(powers_are_repeated_products),
                                       ALGEBRA_TEST(dense_products_equal_sparse_ones),
                                       ALGEBRA_TEST(accumulated_sums_equal_added_ones),
                                       ALGEBRA_TEST(substitution_commutes_with_evaluation),
                                       ALGEBRA_TEST(substitution_is_simultaneous),
                                       ALGEBRA_TEST(coefficients_are_collected),
                                       ALGEBRA_TEST(parts_can_be_inspected)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
