/* What the algebra's tests share: a context for each test, a reader of formulas, so that tests are
 * written as text, and seeded random formulas. */
#ifndef TESTS_SYMBOLIC_FIXTURE_H
#define TESTS_SYMBOLIC_FIXTURE_H

#include "support/random.h"
#include "support/text.h"
#include "symbolic/print.h"
#include "symbolic/substitute.h"
#include "tests/unit.h"

typedef struct {
    Algebra *algebra;
    Arena *arena;
    Random random;
} Fixture;

#define ALGEBRA_TEST(test) cmocka_unit_test_setup_teardown(test, fixture_begin, fixture_end)

int fixture_begin(void **state);
int fixture_end(void **state);

const Expr *formula(const Fixture *fixture, const char *text);
/* Both also assert that the algebra has not failed. */
void assert_same(const Fixture *fixture, const Expr *actual, const Expr *expected);
void assert_formula(const Fixture *fixture, const Expr *actual, const char *expected);
void assert_close(double actual, double expected);

/* From `low` to `high`, inclusive. */
long random_between(Fixture *fixture, long low, long high);
/* In brackets; the variables are the letters of `letters`. It is not zero. */
const char *random_polynomial(Fixture *fixture, const char *letters, int terms, int degree);
const char *random_quotient(Fixture *fixture, const char *letters);
/* A tree of operators and functions over x, y and z, defined wherever they are positive. */
const char *random_formula(Fixture *fixture, int depth);

/* What a program prints for this input; it must succeed. */
const char *output_of(const Fixture *fixture, const char *const *arguments, const char *input);

#endif
