/* How formulas look, and that their text reads back. */
#include "tests/symbolic/fixture.h"

#include <string.h>

static const char *printed(const Fixture *f, const char *text, PrintStyle style)
{
    return expr_print(expr_printer_new(f->algebra, style), formula(f, text));
}

static void tidy_text_is_printed_as_written(void **state)
{
    const Fixture *f = *state;
    static const char *const TEXTS[] = {"0",
                                        "-7",
                                        "11/6",
                                        "0.61",
                                        "-0.00000001",
                                        "1/1099511627776",
                                        "N^2/2 - N/2",
                                        "N^5/5 + N^4/2 + N^3/3 - N/30",
                                        "8*NGC + 2*NMC*SIZEC + 13*NMC",
                                        "IF_9 + IF_10",
                                        "2*2^N + N^2 + N*log2(N) - 1",
                                        "4^N",
                                        "0.99^N",
                                        "(2/3)^N",
                                        "-N/2^N",
                                        "H(N) - 1/N",
                                        "a/(2*b*c)",
                                        "(a + 1)/(2*b - 2)",
                                        "-a/(b + 1)",
                                        "floor((N + 1)/2)",
                                        "ceil(a/(2*b))",
                                        "sqrt(6)*x",
                                        "x^(2/3)",
                                        "(x + 1)^(N - 1)",
                                        "(x^N)^2",
                                        "(-1)^N",
                                        "log2(N)^2",
                                        "max(a - 1, 0)",
                                        "2^(2^N)",
                                        "N^1.585",
                                        "1 - S",
                                        "(a + b)/(1 - p)",
                                        "b + N - a - 1",
                                        "-N^2 + 1"};
    formula(f, "x + c + b + a + SIZEC + NMC + IF_10");
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++)
        assert_string_equal(expr_text(f->algebra, formula(f, TEXTS[i])), TEXTS[i]);
}

static void terms_are_collected_as_in_the_paper(void **state)
{
    const Fixture *f = *state;
    const char *lisp2 = "-2.265*alpha^2 + (11.935 + 1.604*beta)*alpha + 2.21302197";
    const Expr *beta = formula(f, "beta");
    ExprPrinter *collecting = expr_printer_new(f->algebra, (PrintStyle){.collect = true});
    assert_string_equal(expr_print(collecting, formula(f, lisp2)), lisp2);
    assert_string_equal(
        printed(f, "1 - a*beta - 2*b*beta", (PrintStyle){.collect = true, .variable = beta}),
        "-(a + 2*b)*beta + 1");
    assert_string_equal(
        printed(f, lisp2, (PrintStyle){.syntax = SYNTAX_LATEX, .collect = true}),
        "-2.265\\,{\\alpha}^{2} + \\left(11.935 + 1.604\\,\\beta\\right)\\,\\alpha + 2.21302197");
}

static void numbers_follow_the_style(void **state)
{
    const Fixture *f = *state;
    assert_string_equal(printed(f, "x/2 + 1/3", (PrintStyle){.numbers = NUMBERS_DECIMAL}),
                        "0.5*x + 1/3");
    assert_string_equal(printed(f, "0.61*x", (PrintStyle){.numbers = NUMBERS_FRACTION}),
                        "61*x/100");
    assert_string_equal(printed(f, "x^2/3000 + 0.99999*x + 200000/3", (PrintStyle){.digits = 3}),
                        "0.000333*x^2 + 1*x + 66667");
    assert_string_equal(printed(f, "x^2/2 + 1/3", (PrintStyle){.syntax = SYNTAX_C}),
                        "pow(x, 2.0)/2.0 + 1.0/3.0");
}

static void random_formulas_read_back(void **state)
{
    Fixture *f = *state;
    for (int i = 0; i < 1500; i++) {
        const Expr *expr =
            formula(f, i % 3 ? random_formula(f, 1 + i % 4) : random_quotient(f, "xyz"));
        const PrintStyle style = {.collect = i % 2,
                                  .numbers = (NumberStyle)random_between(f, 0, 2)};
        const Expr *again = formula(f, expr_print(expr_printer_new(f->algebra, style), expr));
        assert_same(f, again, expr);
    }
}

static void renaming_never_collides(void **state)
{
    const Fixture *f = *state;
    ExprPrinter *python = expr_printer_new(f->algebra, (PrintStyle){.syntax = SYNTAX_PYTHON});
    expr_printer_reserve(python, "time");
    assert_string_equal(expr_print(python, formula(f, "int + lambda + lambda_ + time")),
                        "int + lambda__ + lambda_ + time_");
    assert_string_equal(expr_printer_name(python, formula(f, "time_")), "time__");
    assert_string_equal(expr_printer_name(python, formula(f, "time")), "time_");
    assert_string_equal(expr_printer_prelude(python), "import math\n");
}

static void markup_in_names_stays_text(void **state)
{
    const Fixture *f = *state;
    const Expr *odd = expr_symbol(f->algebra, "a<b>\\$");
    ExprPrinter *mathml = expr_printer_new(f->algebra, (PrintStyle){.syntax = SYNTAX_MATHML});
    ExprPrinter *latex = expr_printer_new(f->algebra, (PrintStyle){.syntax = SYNTAX_LATEX});
    assert_string_equal(
        expr_print(mathml, expr_div(f->algebra, odd, formula(f, "beta"))),
        "<mrow><mfrac><mrow><mi>a_b___</mi></mrow><mrow><mi>&#x3B2;</mi></mrow></mfrac></mrow>");
    assert_string_equal(expr_print(latex, odd), "\\mathit{a\\_b\\_\\_\\_}");
}

int main(void)
{
    const struct CMUnitTest tests[] = {ALGEBRA_TEST(tidy_text_is_printed_as_written),
                                       ALGEBRA_TEST(terms_are_collected_as_in_the_paper),
                                       ALGEBRA_TEST(numbers_follow_the_style),
                                       ALGEBRA_TEST(random_formulas_read_back),
                                       ALGEBRA_TEST(renaming_never_collides),
                                       ALGEBRA_TEST(markup_in_names_stays_text)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
