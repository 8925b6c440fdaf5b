/* Root isolation on polynomials whose roots are known by construction. */
#include "symbolic/roots.h"
#include "tests/symbolic/fixture.h"

#include <math.h>

static RootList roots_of(const Fixture *f, const char *text, const char *low, const char *high)
{
    RootList roots;
    assert_true(expr_real_roots(f->algebra, formula(f, text), formula(f, "x"),
                                low ? formula(f, low) : NULL, high ? formula(f, high) : NULL,
                                &roots));
    for (size_t i = 1; i < roots.count; i++)
        assert_int_equal(expr_sign(f->algebra, expr_sub(f->algebra, roots.items[i].low,
                                                        roots.items[i - 1].high)),
                         SIGN_POSITIVE);
    return roots;
}

typedef struct {
    double value;
    bool exact;
    long power;
} Planted;

/* The factors are x - k/3 and (3x - k)^2 - 1/50, whose roots lie within 1/20 of k/3. */
static void planted_roots_are_found(void **state)
{
    Fixture *f = *state;
    for (int round = 0; round < 60; round++) {
        Planted planted[12];
        size_t count = 0;
        Text text = text_new(f->arena);
        text_add(&text, "-7*(x^2 + 1)");
        for (long k = random_between(f, -20, 0), left = 4; left > 0;
             k += random_between(f, 1, 9), left--) {
            const long power = random_between(f, 1, 3) * (random_between(f, 0, 3) ? 1 : -1);
            const bool exact = random_between(f, 0, 1);
            text_printf(&text, exact ? "*(x - %ld/3)^(%ld)" : "*((3*x - %ld)^2 - 1/50)^(%ld)", k,
                        power);
            for (int side = exact ? 0 : -1; side <= 1; side += 2)
                planted[count++] = (Planted){((double)k + side * sqrt(0.02)) / 3, exact, power};
        }
        const RootList roots = roots_of(f, text.chars, NULL, NULL);
        assert_int_equal(roots.count, count);
        for (size_t i = 0; i < count; i++) {
            const Root *root = &roots.items[i];
            assert_close(root_value(f->algebra, root), planted[i].value);
            assert_int_equal(root_is_exact(root), planted[i].exact);
            assert_int_equal(root->is_pole ? -root->multiplicity : root->multiplicity,
                             planted[i].power);
        }
    }
}

static void intervals_are_closed(void **state)
{
    const Fixture *f = *state;
    const char *cubic = "x*(x - 1/2)^2*(x - 1)";
    assert_int_equal(roots_of(f, cubic, "0", "1").count, 3);
    assert_int_equal(roots_of(f, cubic, "0.001", "0.999").count, 1);
    assert_int_equal(roots_of(f, cubic, "1/2", "1/2").count, 1);
    assert_int_equal(roots_of(f, cubic, "1", NULL).count, 1);
    assert_int_equal(roots_of(f, cubic, NULL, "-10^9").count, 0);
    assert_int_equal(roots_of(f, "0", NULL, NULL).count, 0);
    assert_formula(f, roots_of(f, "x - 10^40/7", "1", NULL).items[0].low, "10^40/7");
}

static void close_roots_are_separated(void **state)
{
    const Fixture *f = *state;
    /* Mignotte's polynomial has two roots within 10^-21 of 1/100. */
    assert_int_equal(roots_of(f, "x^20 - 2*(100*x - 1)^2", "0", "1").count, 2);
    assert_int_equal(roots_of(f, "(x - 1)^2 + 1/10^50", NULL, NULL).count, 0);
    Root root = roots_of(f, "x^2 - 2", "0", NULL).items[0];
    root_refine(f->algebra, &root, formula(f, "1/10^30"));
    const Expr *digits = expr_mul(f->algebra, root.low, formula(f, "10^25"));
    assert_formula(f, expr_call(f->algebra, FUNCTION_FLOOR, digits, NULL),
                   "14142135623730950488016887");
}

static void other_expressions_are_declined(void **state)
{
    const Fixture *f = *state;
    RootList roots;
    assert_false(
        expr_real_roots(f->algebra, formula(f, "x - y"), formula(f, "x"), NULL, NULL, &roots));
    assert_false(
        expr_real_roots(f->algebra, formula(f, "x - ln(2)"), formula(f, "x"), NULL, NULL, &roots));
    assert_false(algebra_failed(f->algebra));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ALGEBRA_TEST(planted_roots_are_found), ALGEBRA_TEST(intervals_are_closed),
        ALGEBRA_TEST(close_roots_are_separated), ALGEBRA_TEST(other_expressions_are_declined)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
