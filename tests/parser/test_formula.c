/* The formula language: precedence, pasted text, errors and depth. */
#include <string.h>

#include "parser/formula/reader.h"
#include "support/text.h"
#include "tests/parser/outline.h"
#include "tests/unit.h"

static const Source *source_of(Arena *arena, const char *text)
{
    return source_from_bytes(arena, "t.tf", text, strlen(text), &(Diagnostics){0});
}

/* The outline of a formula, or the message that refuses it. */
static const char *read_formula(Arena *arena, const char *text)
{
    const Source *source = source_of(arena, text);
    FormulaError error;
    const FormulaNode *node =
        formula_try_expression(arena, (Span){source, 0, source->length}, &error);
    return node ? outline_formula(arena, node) : error.message;
}

static void operators_bind_as_in_algebra(void **state)
{
    assert_string_equal(read_formula(*state, "a - b + c*d/e"), "(+ a -b (* c d /e))");
    assert_string_equal(read_formula(*state, "-a^2"), "(+ -(^ a 2))");
    assert_string_equal(read_formula(*state, "2^3^-n"), "(^ 2 (^ 3 (+ -n)))");
    assert_string_equal(read_formula(*state, "a - (b - c)"), "(+ a -(+ b -c))");
    assert_string_equal(read_formula(*state, "a / (b / c)"), "(* a /(* b /c))");
    assert_string_equal(read_formula(*state, "min(n, H(n) * .5e-3)"), "(min n (* (H n) 0.5e-3))");
}

static void typeset_text_reads_as_ascii(void **state)
{
    assert_string_equal(read_formula(*state, "α\u00a0×\u00a0(1 − β)·γ²"),
                        "(* alpha (+ 1 -beta) (^ gamma 2))");
    assert_string_equal(read_formula(*state, "ω1 + Ω + µ + σ + log₂(n)"),
                        "(+ omega1 omega mu sigma (log2 n))");
}

static void errors_say_what_was_expected(void **state)
{
    assert_string_equal(read_formula(*state, "2 N"), "expected an operator, but found 'N'");
    assert_string_equal(read_formula(*state, "αβ"), "expected an operator, but found 'β'");
    assert_string_equal(read_formula(*state, "(a"),
                        "expected an operator or ')', but the text ends");
    assert_string_equal(read_formula(*state, "a +"),
                        "expected a name, a number or '(', but the text ends");
    assert_string_equal(read_formula(*state, "a (* b"), "this comment is never closed");
}

static void a_file_holds_definitions_and_comments(void **state)
{
    const Source *source = source_of(*state, "{ one } A := B + 1; (* two ** *) ;\n"
                                             "// three\n"
                                             "β := 2");
    const FormulaFile *file = formula_parse_file(*state, source, &(Diagnostics){0});
    assert_int_equal(file->count, 2);
    assert_string_equal(span_text(*state, file->items[0]->formula->span), "B + 1");
    assert_string_equal(file->items[1]->name, "beta");
    assert_int_equal(span_line(file->items[1]->name_span), 3);
}

static void each_bad_definition_is_reported(void **state)
{
    Diagnostics diagnostics = {0};
    assert_null(formula_parse_file(*state, source_of(*state, "A = 1; B := 2; C := ; D := 3 4;"),
                                   &diagnostics));
    assert_int_equal(diagnostics.errors, 3);
}

static void a_long_sum_is_flat(void **state)
{
    Text text = text_new(*state);
    for (int i = 0; i < 100000; i++)
        text_printf(&text, "%sx%d", i ? "+" : "", i);
    const Source *source = source_of(*state, text.chars);
    const FormulaNode *sum =
        formula_parse_expression(*state, (Span){source, 0, source->length}, &(Diagnostics){0});
    assert_int_equal(sum->operands.count, 100000);
    assert_int_equal(sum->height, 2);
}

static void depth_is_limited(void **state)
{
    const struct {
        char sign;
        size_t times;
    } cases[] = {{'(', 1000000}, {'-', FORMULA_MAX_DEPTH}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Text text = text_new(*state);
        text_repeat(&text, cases[i].sign, cases[i].times);
        text_add(&text, "1");
        assert_string_equal(read_formula(*state, text.chars),
                            "the formula is nested more than 1000 levels deep");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(operators_bind_as_in_algebra),
        ARENA_TEST(typeset_text_reads_as_ascii),
        ARENA_TEST(errors_say_what_was_expected),
        ARENA_TEST(a_file_holds_definitions_and_comments),
        ARENA_TEST(each_bad_definition_is_reported),
        ARENA_TEST(a_long_sum_is_flat),
        ARENA_TEST(depth_is_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
