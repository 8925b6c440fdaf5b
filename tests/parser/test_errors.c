/* Messages: syntax errors and recovery, refusals, slips of meaning, and limits. */
#include <string.h>

#include "support/text.h"
#include "tests/parser/outline.h"
#include "tests/unit.h"

static void several_errors_are_found_in_one_run(void **state)
{
    const char *messages = read_pascal(*state, "const a = ;\n"
                                               "var x: ; y: integer;\n"
                                               "procedure p(a integer); begin x := 1 y := 2 end;\n"
                                               "function f: integer begin end;\n"
                                               "begin\n"
                                               "  while x > 0 begin x := (1 + 2 end;\n"
                                               "  if x = 1 then y := 1; else y := 2;\n"
                                               "  writeln('abc);\n"
                                               "end.")
                               .messages;
    const char *const expected[] = {
        "1:11: error: expected an expression, but found ';'",
        "2:8: error: expected a type, but found ';'",
        "3:15: error: expected ';', ')', ',' or ':', but found 'integer'",
        "3:38: error: expected an operator, 'end' or ';', but found 'y'",
        "4:21: error: expected ';', but found 'begin'",
        "6:15: error: expected an operator or 'do', but found 'begin'",
        "6:33: error: expected an operator or ')', but found 'end'",
        "7:25: error: expected a statement, 'end' or ';', but found 'else'; a ';' before",
        "8:11: error: this string is not closed"};
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        if (!strstr(messages, expected[i]))
            fail_msg("no \"%s\" in:\n%s", expected[i], messages);
}

static void a_misspelt_keyword_is_pointed_at(void **state)
{
    const struct {
        const char *text, *message;
    } cases[] = {
        {"begin\nwhiel i < 9 do i := 1 end.",
         "2:1: error: 'whiel' is not a keyword; did you mean 'while'"},
        {"begin if i < 9 then\nbegn\ni := 1;\nj := 2 end end.",
         "2:1: error: 'begn' is not a keyword"},
        {"begin begin i := 1;\nedn;\ni := 2;\nj := 3\nend.", "2:1: error: 'edn' is not a keyword"},
        {"var i: byte;\nprocedrue P; begin end; begin end.", "did you mean 'procedure'"},
        {"begin\nwhile i < 9 od i := 1 end.",
         "2:13: error: 'od' is not a keyword; did you mean 'do'"},
        {"begin\nwhale := 1 fort := 2 end.", "2:12: error: expected an operator"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *messages = read_pascal(*state, cases[i].text).messages;
        if (!strstr(messages, cases[i].message))
            fail_msg("no \"%s\" in:\n%s", cases[i].message, messages);
    }
}

static void refusals_name_the_construct_and_its_line(void **state)
{
    const struct {
        const char *text, *construct;
    } cases[] = {
        {"type\nT = class end;", "classes"},
        {"type\nT = object end;", "objects"},
        {"type\nT = interface end;", "interfaces"},
        {"type\nT = procedure of object;", "methods of objects"},
        {"type T = record\nprocedure P; end;", "records with methods"},
        {"type T = record\nprivate x: byte end;", "methods, properties and visibility sections"},
        {"type\nT = record helper for string end;", "type helpers"},
        {"\nprocedure T.P; begin end;", "methods"},
        {"type\ngeneric L<T> = record end;", "generics"},
        {"var\nx: TArray<byte>;", "generics"},
        {"var\nx: specialize L<byte>;", "generics"},
        {"begin\ntry x := 1 except end end.", "exceptions (try)"},
        {"begin\nraise E.Create('x') end.", "exceptions (raise)"},
        {"begin\nasm mov ax, 1 end end.", "asm blocks"},
        {"procedure P; assembler;\nasm nop end;", "asm blocks"},
        {"begin\ninline($90/$90) end.", "blocks of inline machine code"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_error(*state, cases[i].text,
                     arena_printf(*state, "error: %s are not supported", cases[i].construct));
        assert_true(starts_with(read_pascal(*state, cases[i].text).messages, "t.pas:2:"));
    }
}

static void what_has_no_meaning_is_an_error(void **state)
{
    assert_error(*state, "{ nothing }", "no routine or main program");
    assert_error(*state, "label 1; begin goto 1 end.", "has the label 1");
    assert_error(*state, "begin 1: ; 1: end.", "on two statements");
    assert_error(*state, "begin break end.", "not inside a loop");
    assert_error(*state, "const N = 1; begin N := 2 end.", "cannot be assigned to");
    assert_error(*state, "var x: byte; begin x end.", "not a statement");
    assert_error(*state, "var a: array[1..2] of byte; begin a[1] := a(2) end.", "square brackets");
    assert_error(*state, "var x: byte; X: real; begin end.", "declared twice");
    assert_error(*state, "procedure P; begin end; procedure P; begin end;", "declared twice");
    assert_error(*state, "procedure P(a: byte); begin end; begin P end.",
                 "has 1 parameter, but is given 0");
    assert_error(*state, "type R = record a: array[1..2] of R end; begin end.",
                 "cannot contain itself");
}

static void a_near_miss_warns_except_in_a_sketch(void **state)
{
    assert_warning(*state, "var Total: byte; begin totl := 1 end.",
                   "'totl' is not declared; did you mean 'Total'?");
    assert_warning(*state, "begin writln end.", "did you mean 'writeln'?");
    ASSERT_BODY("procedure P; var Total: byte; begin totl := 1 end;", NULL, "totl := 1");
    ASSERT_BODY("begin Lost := 1 end.", NULL, "Lost := 1"); /* two slips from 'low' */
    ASSERT_BODY("uses Graph; var keys: byte; begin keys := KEY_A end.", NULL, "keys := KEY_A");
}

static const char *repeated(Arena *arena, const char *start, const char *piece, int times,
                            const char *end)
{
    Text text = text_new(arena);
    text_add(&text, start);
    for (int i = 0; i < times; i++)
        text_add(&text, piece);
    text_add(&text, end);
    return text.chars;
}

static void long_chains_fit_below_the_limit(void **state)
{
    const int links = PARSER_MAX_DEPTH - 5;
    const Program *chain =
        read_clean(*state, repeated(*state, "begin ", "if a then else ", links, "end."));
    assert_int_equal(chain->statement_count, 2 * links + 2);
    const Program *sum =
        read_clean(*state, repeated(*state, "begin x := a", " + a", links, " end."));
    assert_int_equal(sum->main->body->height, links + 3);
}

static void depth_beyond_the_limit_is_refused(void **state)
{
    const char *message = "nested more than 5000 levels deep";
    assert_error(*state, repeated(*state, "begin x := ", "(", 1000000, ""), message);
    assert_error(*state, repeated(*state, "begin x := a", " + a", PARSER_MAX_DEPTH, " end."),
                 message);
    assert_error(*state, repeated(*state, "begin with a", ", a", PARSER_MAX_DEPTH, " do end."),
                 message);
    assert_error(*state,
                 repeated(*state, "var a: array[byte", ", byte", PARSER_MAX_DEPTH, "] of byte;"),
                 message);
    const int depth = PARSER_MAX_ROUTINE_DEPTH + 1;
    assert_error(
        *state,
        repeated(*state, repeated(*state, "", "procedure p;", depth, ""), "begin end;", depth, ""),
        "routines are nested more than 200 deep");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(several_errors_are_found_in_one_run),
        ARENA_TEST(a_misspelt_keyword_is_pointed_at),
        ARENA_TEST(refusals_name_the_construct_and_its_line),
        ARENA_TEST(what_has_no_meaning_is_an_error),
        ARENA_TEST(a_near_miss_warns_except_in_a_sketch),
        ARENA_TEST(long_chains_fit_below_the_limit),
        ARENA_TEST(depth_beyond_the_limit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
