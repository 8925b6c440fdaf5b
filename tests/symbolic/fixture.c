#include "tests/symbolic/fixture.h"

#include "support/process.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

int fixture_begin(void **state)
{
    Arena *arena = arena_new();
    Fixture *fixture = ARENA_NEW(arena, Fixture);
    *fixture = (Fixture){algebra_new(), arena, {1983}};
    *state = fixture;
    return 0;
}

int fixture_end(void **state)
{
    const Fixture *fixture = *state;
    algebra_free(fixture->algebra);
    arena_free(fixture->arena);
    return 0;
}

/* ---- Reading ---- */

typedef struct {
    Algebra *algebra;
    Arena *arena;
    const char *at;
} Reader;

static bool accept(Reader *reader, char character)
{
    reader->at += strspn(reader->at, " ");
    const bool found = *reader->at == character;
    reader->at += found;
    return found;
}

static const Expr *read_sum(Reader *reader);

static const Expr *read_primary(Reader *reader)
{
    const char *start = reader->at;
    while (isalnum((unsigned char)*reader->at) || *reader->at == '.' || *reader->at == '_')
        reader->at++;
    const char *word = arena_strndup(reader->arena, start, (size_t)(reader->at - start));
    if (!accept(reader, '(')) {
        assert_true(*word);
        return (isdigit((unsigned char)*word) ? expr_decimal : expr_symbol)(reader->algebra, word);
    }
    const Expr *first = read_sum(reader), *second = accept(reader, ',') ? read_sum(reader) : NULL;
    if (strcmp(word, "sum") == 0) {
        FiniteSum sum = {first, second, NULL, NULL};
        sum.first = accept(reader, ',') ? read_sum(reader) : NULL;
        sum.last = accept(reader, ',') ? read_sum(reader) : NULL;
        assert_true(sum.last && accept(reader, ')'));
        return expr_finite_sum(reader->algebra, sum);
    }
    assert_true(accept(reader, ')'));
    ExprFunction function = FUNCTION_POWER;
    assert_true(!*word || expr_function_named(word, &function));
    return *word ? expr_call(reader->algebra, function, first, second) : first;
}

static const Expr *read_factor(Reader *reader)
{
    if (accept(reader, '-'))
        return expr_neg(reader->algebra, read_factor(reader));
    const Expr *base = read_primary(reader);
    return accept(reader, '^') ? expr_pow(reader->algebra, base, read_factor(reader)) : base;
}

static const Expr *read_product(Reader *reader)
{
    for (const Expr *product = read_factor(reader);;)
        if (accept(reader, '*'))
            product = expr_mul(reader->algebra, product, read_factor(reader));
        else if (accept(reader, '/'))
            product = expr_div(reader->algebra, product, read_factor(reader));
        else
            return product;
}

static const Expr *read_sum(Reader *reader)
{
    for (const Expr *sum = read_product(reader);;)
        if (accept(reader, '+'))
            sum = expr_add(reader->algebra, sum, read_product(reader));
        else if (accept(reader, '-'))
            sum = expr_sub(reader->algebra, sum, read_product(reader));
        else
            return sum;
}

const Expr *formula(const Fixture *fixture, const char *text)
{
    Reader reader = {fixture->algebra, fixture->arena, text};
    const Expr *expr = read_sum(&reader);
    assert_string_equal(reader.at, "");
    return expr;
}

/* ---- Assertions ---- */

void assert_same(const Fixture *fixture, const Expr *actual, const Expr *expected)
{
    assert_string_equal(algebra_error(fixture->algebra), "");
    assert_non_null(actual);
    if (!expr_equal(actual, expected))
        fail_msg("%s is not %s", expr_text(fixture->algebra, actual),
                 expr_text(fixture->algebra, expected));
    assert_true(expr_hash(actual) == expr_hash(expected));
}

void assert_formula(const Fixture *fixture, const Expr *actual, const char *expected)
{
    if (!actual)
        fail_msg("nothing in place of %s", expected);
    assert_same(fixture, actual, formula(fixture, expected));
}

void assert_close(double actual, double expected)
{
    if (!(fabs(actual - expected) <= 1e-10 * (1 + fabs(expected))))
        fail_msg("%.17g is not %.17g", actual, expected);
}

/* ---- Random formulas ---- */

long random_between(Fixture *fixture, long low, long high)
{
    return low + (long)random_below(&fixture->random, (uint64_t)(high - low + 1));
}

/* Mostly small, but also at and past the edges of each coding of numbers. */
static const char *random_coefficient(Fixture *fixture)
{
    static const char *const ODD[] = {"1/2",
                                      "2/3",
                                      "61/100",
                                      "2147483647/2",
                                      "2147483649/2",
                                      "1/1073741824",
                                      "2305843009213693951",
                                      "2305843009213693952",
                                      "10^25/7"};
    if (random_between(fixture, 0, 4))
        return arena_printf(fixture->arena, "%ld", random_between(fixture, 1, 9));
    return ODD[random_below(&fixture->random, COUNT_OF(ODD))];
}

const char *random_polynomial(Fixture *fixture, const char *letters, int terms, int degree)
{
    Text text = text_new(fixture->arena);
    text_printf(&text, "(%ld/11", random_between(fixture, 1, 10));
    for (long left = random_between(fixture, 1, terms); left > 0; left--) {
        text_add(&text, random_between(fixture, 0, 1) ? " + " : " - ");
        text_add(&text, random_coefficient(fixture));
        for (long factors = random_between(fixture, 1, degree); factors > 0; factors--)
            text_printf(&text, "*%c", letters[random_below(&fixture->random, strlen(letters))]);
    }
    text_add(&text, ")");
    return text.chars;
}

const char *random_quotient(Fixture *fixture, const char *letters)
{
    const char *top = random_polynomial(fixture, letters, 3, 2);
    return arena_printf(fixture->arena, "(%s/%s)", top, random_polynomial(fixture, letters, 2, 2));
}

const char *random_formula(Fixture *fixture, int depth)
{
    static const char *const LEAVES[] = {"x",    "y",   "z",     "2",   "3",       "(1/3)",
                                         "0.35", "2^x", "0.9^y", "x^y", "6^(z/2)", "z^(x - 1)"};
    static const char *const SHAPES[][3] = {
        {"(", " + ", ")"},       {"(", " + ", ")"},        {"(", "*", ")"},
        {"(", "/", ")"},         {"min(", ", ", ")"},      {"max(", ", 1 - ", ")"},
        {"log2(2 + ", "*", ")"}, {"ln(1 + ", "/", ")"},    {"sqrt(", "*", ")"},
        {"H(", " + ", ")"},      {"ceil(", "/7/", ")"},    {"floor(1 + ", "/7 + ", ")"},
        {"(", "^(2/3)*", ")"},   {"(1 + (", " - ", ")^2)"}};
    if (!depth)
        return LEAVES[random_below(&fixture->random, COUNT_OF(LEAVES))];
    const char *const *shape = SHAPES[random_below(&fixture->random, COUNT_OF(SHAPES))];
    const char *left = random_formula(fixture, depth - 1);
    const char *right = random_formula(fixture, (int)random_between(fixture, 0, depth - 1));
    return arena_printf(fixture->arena, "%s(%s)%s(%s)%s", shape[0], left, shape[1], right,
                        shape[2]);
}

const char *output_of(const Fixture *fixture, const char *const *arguments, const char *input)
{
    Text output = text_new(fixture->arena);
    const ProcessResult result = process_run(&(Process){.arguments = arguments,
                                                        .input = input,
                                                        .input_length = strlen(input),
                                                        .output = &output,
                                                        .timeout = 200});
    if (!process_succeeded(result))
        fail_msg("%s %s", arguments[0], process_describe(fixture->arena, result));
    return output.chars;
}
