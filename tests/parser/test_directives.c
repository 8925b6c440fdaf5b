/* Conditional text, switches, macros and included files. */
#include <string.h>

#include "support/files.h"
#include "support/text.h"
#include "tests/parser/outline.h"
#include "tests/unit.h"

static void conditionals_choose_the_text(void **state)
{
    ASSERT_BODY(
        "{$define Mine} {$undef UNIX} begin\n"
        "{$ifdef mine} a := 1 {$else} it's not read {$ifdef x} {$else} {@ nor this } {$endif}\n"
        "{$endif}; {$ifndef FPC} b := 1 {$elseif defined(LINUX) and not defined(unix)} b := 2\n"
        "{$else} b := 3 {$endif}; {$R+,Q-} {$ifopt R+} c := 1 {$endif} end.",
        NULL, "a := 1; b := 2; c := 1");
}

static void conditions_see_constants_and_declarations(void **state)
{
    ASSERT_BODY(
        "const N = 4; Big = N * 2 > 7; begin\n"
        "{$if Big and (sizeof(pointer) = 8) and (FPC_FULLVERSION >= 30000)} a := 1; {$ifend}\n"
        "{$if declared(Absent) and (Absent > 1)} b := 1; {$elseif declared(N)} b := 2 {$endif} "
        "end.",
        NULL, "a := 1; b := 2");
    assert_error(*state, "{$if Absent > 1} {$endif} begin end.", "cannot evaluate this condition");
}

static void unbalanced_directives_are_errors(void **state)
{
    assert_error(*state, "begin {$ifdef X} end.", "1:7: error: this directive has no {$endif}");
    assert_error(*state, "begin {$endif} end.", "no {$if} or {$ifdef} is open");
    assert_error(*state, "{$ifdef X} {$else} {$else} {$endif}", "already has an {$else}");
    assert_error(*state, "{$ifndef WINDOWS} {$fatal no} {$endif}", "stops its own compilation");
}

static void each_operator_knows_the_boolean_switch(void **state)
{
    const Program *program =
        read_clean(*state, "begin x := a and b; {$push} {$R-,B+} x := a or b; {$pop} x := a or b;\n"
                           "{$booleval on} x := a and b {$B-} end.");
    for (int i = 0; i < 4; i++)
        assert_int_equal(program->main->body->statements.items[i]->value->full_boolean, i % 2);
}

static void macros_expand_within_limits(void **state)
{
    ASSERT_BODY("{$macro on} {$define twice := 2 * } begin x := twice y end.", NULL,
                "x := (* 2 y)");
    assert_error(*state, "{$macro on} {$define a := a} begin a end.", "nested more than 32 deep");
    Text text = text_new(*state);
    text_add(&text, "{$macro on} {$define m0 := ;}");
    for (int i = 0; i < 30; i++)
        text_printf(&text, "{$define m%d := m%d m%d}", i + 1, i, i);
    text_add(&text, "begin m30 end.");
    assert_error(*state, text.chars, "expanded more than");
}

static const char *write_file(Arena *arena, const char *folder, const char *name, const char *text)
{
    const char *path = arena_printf(arena, "%s/%s", folder, name);
    assert_true(file_write(path, text, strlen(text), &(Diagnostics){0}));
    return path;
}

static void an_include_is_a_source_of_its_own(void **state)
{
    Diagnostics diagnostics = {0};
    const char *folder = folder_make_temporary(*state, &diagnostics);
    write_file(*state, folder, "step.inc", "{@ N }\r\nx := x + 1");
    const char *path = write_file(*state, folder, "main.pas",
                                  "begin if a then {$I STEP}; {$include 'step.inc'} end.");
    const Program *program =
        pascal_parse(*state, source_read(*state, path, &diagnostics), &diagnostics);
    assert_string_equal(outline_body(*state, program, NULL),
                        "(if a <call N>x := (+ x 1)); <call N>x := (+ x 1)");
    assert_int_equal(program->includes.count, 2);
    const Statement *choice = program->main->body->statements.items[0];
    assert_string_equal(span_text(*state, choice->span), "if a then {$I STEP}");
    assert_ptr_equal(choice->body->span.source, program->includes.items[0]->source);
    assert_int_equal(span_line(choice->body->span), 2);
}

static void an_include_must_exist_and_end(void **state)
{
    assert_error(*state, "begin {$i no-such-file.inc} end.",
                 "cannot find the include file 'no-such-file.inc'");
    const char *folder = folder_make_temporary(*state, &(Diagnostics){0});
    const char *path = write_file(*state, folder, "self.inc", "{$i self.inc}");
    assert_error(*state, arena_printf(*state, "{$i '%s'}", path), "nested more than 32 deep");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(conditionals_choose_the_text),
        ARENA_TEST(conditions_see_constants_and_declarations),
        ARENA_TEST(unbalanced_directives_are_errors),
        ARENA_TEST(each_operator_knows_the_boolean_switch),
        ARENA_TEST(macros_expand_within_limits),
        ARENA_TEST(an_include_is_a_source_of_its_own),
        ARENA_TEST(an_include_must_exist_and_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
