/* Other programs as judges: Maxima of the algebra, and each language of the code printed for it. */
#include "support/files.h"
#include "support/process.h"
#include "symbolic/summation.h"
#include "tests/symbolic/fixture.h"

#include <stdlib.h>
#include <string.h>

static const char *const MAXIMA[] = {"maxima", "--very-quiet", NULL};

/* ---- The algebra ---- */

/* Only `make setup test-all` installs Maxima and Node. */
static void skip_unless_all(void)
{
    if (!getenv("TIMEFORMULA_TEST_ALL"))
        skip();
}

/* Maxima gets the input as text, and must find our result equal to its own and in lowest terms. */
static void add_question(const Fixture *f, Text *script, const char *theirs, const Expr *ours)
{
    ExprPrinter *printer = expr_printer_new(f->algebra, (PrintStyle){.syntax = SYNTAX_MAXIMA});
    assert_false(algebra_failed(f->algebra));
    text_printf(script, "judge(%s, %s, %s)$\n", theirs, expr_print(printer, expr_numerator(ours)),
                expr_print(printer, expr_denominator(ours)));
}

static void add_questions(Fixture *f, Text *script)
{
    const char *p = random_polynomial(f, "abc", 4, 3), *q = random_polynomial(f, "abc", 4, 3);
    const char *r = random_polynomial(f, "abd", 3, 2), *s = random_quotient(f, "abc");
    const char *texts[] = {arena_printf(f->arena, "%s^2*%s", p, q),
                           arena_printf(f->arena, "%s/%s - %s", p, r, s),
                           arena_printf(f->arena, "(%s*%s^2)/(%s*%s)", p, r, q, r)};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        add_question(f, script, texts[i], formula(f, texts[i]));
    const Expr *a = formula(f, "a");
    add_question(f, script, arena_printf(f->arena, "subst(%s, a, %s)", r, s),
                 expr_substitute(f->algebra, formula(f, s), a, formula(f, r)));
    add_question(
        f, script, arena_printf(f->arena, "sum(expand(rat(%s)), a, 2, n)", p),
        expr_summation(f->algebra, formula(f, p), a, formula(f, "2"), formula(f, "n"), NULL));
}

static void maxima_agrees_on_random_expressions(void **state)
{
    skip_unless_all();
    Fixture *f = *state;
    enum { ROUNDS = 25, QUESTIONS = 5 };
    Text script = text_new(f->arena);
    text_add(&script,
             "ratprint: false$ simpsum: true$ agreed: 0$\n"
             "judge(e, n, d) := if rat(e) - rat(n)/rat(d) = 0 and numberp(gcd(num(rat(n)), d))\n"
             "    then agreed: agreed + 1 else print(string(e))$\n");
    for (int i = 0; i < ROUNDS; i++)
        add_questions(f, &script);
    text_add(&script, "print(agreed)$\n");
    const char *output = output_of(f, MAXIMA, script.chars);
    if (strtol(output, NULL, 10) != (long)ROUNDS * QUESTIONS)
        fail_msg("Maxima says: %s", output);
}

/* ---- Exported code ---- */

typedef struct {
    ExprSyntax syntax;
    const char *start, *define, *show[2], *end; /* `define` stands before "name = value" */
    const char *assign, *stop;
} Language;

static const char *const NAMES[] = {"x",    "y",     "z",   "lambda", "lambda_", "int",   "E",
                                    "M_PI", "_Bool", "min", "H",      "do",      "numer", "inf",
                                    "pow",  "math",  "NAN", "gamma",  "this"};

static const Expr *nth_formula(Fixture *f, size_t n)
{
    static const char *const FIXED[] = {
        "lambda - 2*lambda_ + int/2 + E^2 + M_PI*_Bool + min(min, H)*H(H) + do/numer + inf^pow",
        "math*log2(NAN) + gamma*this",
        "1/3 + 7/2*x",
        "floor(H(floor(x))) + sqrt(H(floor(x/9)))",
        "-x^2 - 2^y",
        "H(500)*x + 2^70",
        "0.999^(1000*min(x, y))"};
    return formula(f, n < COUNT_OF(FIXED) ? FIXED[n] : random_formula(f, 3));
}

/* Runs a program that prints many formulas' values, and compares them with ours. */
static void check_language(Fixture *f, Language language,
                           const char *run(const Fixture *, const char *))
{
    enum { FORMULAS = 60 };
    ExprPrinter *printer =
        expr_printer_new(f->algebra, (PrintStyle){.syntax = language.syntax, .collect = true});
    SymbolValue point[COUNT_OF(NAMES)];
    double expected[FORMULAS];
    Text body = text_new(f->arena);
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        point[i] = (SymbolValue){formula(f, NAMES[i]), 1.171875 + 0.40625 * (double)i};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        text_printf(&body, "%s%s%s%f%s\n", language.define,
                    expr_printer_name(printer, point[i].symbol), language.assign, point[i].value,
                    language.stop);
    for (size_t i = 0; i < FORMULAS; i++) {
        const Expr *expr = nth_formula(f, i);
        expected[i] = expr_evaluate(f->algebra, expr, point, COUNT_OF(point));
        text_printf(&body, "%s%s%s%s\n", language.show[0], expr_print(printer, expr),
                    language.show[1], language.stop);
    }
    const char *output = run(f, arena_printf(f->arena, "%s%s%s%s", expr_printer_prelude(printer),
                                             language.start, body.chars, language.end));
    for (size_t i = 0; i < FORMULAS; i++) {
        char *end = NULL;
        assert_close(strtod(output, &end), expected[i]);
        output = end;
    }
}

static const char *run_maxima(const Fixture *f, const char *program)
{
    return output_of(f, MAXIMA, program);
}

static const char *run_python(const Fixture *f, const char *program)
{
    return output_of(f, (const char *[]){"python3", "-", NULL}, program);
}

static const char *run_node(const Fixture *f, const char *program)
{
    return output_of(f, (const char *[]){"node", "-", NULL}, program);
}

static const char *run_c(const Fixture *f, const char *program)
{
    Diagnostics diagnostics = diagnostics_to(stderr);
    const char *folder = folder_make_temporary(f->arena, &diagnostics);
    assert_non_null(folder);
    const char *binary = arena_printf(f->arena, "%s/values", folder);
    output_of(f,
              (const char *[]){"cc", "-Wall", "-Werror", "-x", "c", "-", "-o", binary, "-lm", NULL},
              program);
    return output_of(f, (const char *[]){binary, NULL}, "");
}

static void maxima_gives_our_values(void **state)
{
    skip_unless_all();
    check_language(
        *state,
        (Language){
            SYNTAX_MAXIMA, "ratprint: false$\n", "", {"print(string(float(", ")))"}, "", ": ", "$"},
        run_maxima);
}

static void python_gives_our_values(void **state)
{
    check_language(*state, (Language){SYNTAX_PYTHON, "", "", {"print(", ")"}, "", " = ", ""},
                   run_python);
}

static void c_gives_our_values(void **state)
{
    check_language(*state,
                   (Language){SYNTAX_C,
                              "#include <stdio.h>\nint main(void) {\n",
                              "const double ",
                              {"printf(\"%.17g\\n\", ", ")"},
                              "}\n",
                              " = ",
                              ";"},
                   run_c);
}

static void javascript_gives_our_values(void **state)
{
    skip_unless_all();
    check_language(
        *state,
        (Language){
            SYNTAX_JAVASCRIPT, "{\n", "const ", {"console.log(String(", "))"}, "}\n", " = ", ";"},
        run_node);
}

/* Python takes each formula as it was written, before any simplification. Negative and zero values
 * are there to catch rules that hold only for positive ones. */
static void simplifying_keeps_the_value(void **state)
{
    Fixture *f = *state;
    static const char *const VALUES[] = {"1.37", "0.83", "2.11", "3.19", "-2", "-0.71", "0"};
    static const char *const JUDGE = "from math import *\n"
                                     "ln, compared = log, 0\n"
                                     "def judge(text, ours, x, y, z):\n"
                                     "    global compared\n"
                                     "    try: theirs = eval(text.replace('^', '**'))\n"
                                     "    except (ArithmeticError, ValueError, TypeError): return\n"
                                     "    if isinstance(theirs, complex) or isnan(theirs): return\n"
                                     "    if isnan(ours) and min(x, y, z) <= 0: return\n"
                                     "    compared += 1\n"
                                     "    if not isclose(ours, theirs, rel_tol=1e-8, "
                                     "abs_tol=1e-8): print(text, x, y, z, ours, theirs)\n";
    ExprPrinter *printer = expr_printer_new(f->algebra, (PrintStyle){.syntax = SYNTAX_PYTHON});
    expr_print(printer, formula(f, "H(x)"));
    Text script = text_new(f->arena);
    text_printf(&script, "%s%s", expr_printer_prelude(printer), JUDGE);
    for (int i = 0; i < 2000; i++) {
        const char *text = random_formula(f, 1 + i % 3);
        SymbolValue point[3];
        for (int j = 0; j < 3; j++)
            point[j] =
                (SymbolValue){formula(f, NAMES[j]),
                              strtod(VALUES[random_below(&f->random, COUNT_OF(VALUES))], NULL)};
        text_printf(&script, "judge('%s', %.17g, %g, %g, %g)\n", text,
                    expr_evaluate(f->algebra, formula(f, text), point, 3), point[0].value,
                    point[1].value, point[2].value);
    }
    text_add(&script, "print(compared > 1000)\n");
    assert_string_equal(algebra_error(f->algebra), "");
    assert_string_equal(run_python(f, script.chars), "True\n");
}

static void python_compiles_a_long_sum(void **state)
{
    const Fixture *f = *state;
    ExprPrinter *printer = expr_printer_new(f->algebra, (PrintStyle){.syntax = SYNTAX_PYTHON});
    const char *sum = expr_print(printer, formula(f, "(1 + a - b + c - d)^20"));
    assert_string_equal(
        run_python(f, arena_printf(f->arena, "a, b, c, d = 5, 3, 6, 7\nprint(%s)\n", sum)),
        "1048576\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {ALGEBRA_TEST(maxima_agrees_on_random_expressions),
                                       ALGEBRA_TEST(maxima_gives_our_values),
                                       ALGEBRA_TEST(python_gives_our_values),
                                       ALGEBRA_TEST(c_gives_our_values),
                                       ALGEBRA_TEST(javascript_gives_our_values),
                                       ALGEBRA_TEST(simplifying_keeps_the_value),
                                       ALGEBRA_TEST(python_compiles_a_long_sum)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
