/* Annotations: their spellings, their places, and the messages for those that fail. */
#include <string.h>

#include "support/text.h"
#include "tests/parser/outline.h"
#include "tests/unit.h"

static void short_forms_have_three_spellings(void **state)
{
    ASSERT_BODY("begin {@ N } a := 1; (*@ 2*N in total *) b := 1; //@ cost 3\n"
                "// a remark\n"
                "{@ Extra  Cost α } {@N} c := 1 end.",
                NULL, "<call N>a := 1; <total (* 2 N)>b := 1; <cost 3><extra alpha><call N>c := 1");
    ASSERT_BODY("begin {@ cost } a := 1; {@ total times per call } b := 1 end.", NULL,
                "<call cost>a := 1; <call total>b := 1");
}

static void operands_and_empty_statements_take_counts(void **state)
{
    ASSERT_BODY(
        "begin if a and {@ N } (b > 1) or ({@ probability p } c) then {@ A } else {@ B } end.",
        NULL, "(if (or (and a <call N>(> b 1)) <probability p>c) <call A>_ else <call B>_)");
    ASSERT_BODY("begin repeat x := 1; {@ N } until b end.", NULL, "(repeat b {x := 1; <call N>_})");
    ASSERT_BODY("begin case k of {@ A } 1: ; 2: {@ B } x := 1 else {@ probability p } end end.",
                NULL, "(case k 1: <call A>_ 2: <call B>x := 1 else <probability p>{_})");
}

static void per_entry_hangs_on_its_loop(void **state)
{
    const char *expected = "<entry body N>(while a {x := 1})";
    ASSERT_BODY("begin while a do {@ N per entry } begin x := 1 end end.", NULL, expected);
    ASSERT_BODY("begin while a do begin {@ N per entry } x := 1 end end.", NULL, expected);
    ASSERT_BODY("begin {@ N per entry } while a do begin x := 1 end end.", NULL, expected);
    ASSERT_BODY("begin while a do {@ N per entry } while b do end.", NULL,
                "<entry body N>(while a (while b _))");
    assert_warning(*state, "begin while a do begin {@ N per entry }\nwhile b do end end.",
                   "describes the one at line 2");
}

static void a_loop_sentence_opens_a_body_or_precedes_a_loop(void **state)
{
    ASSERT_BODY(
        "begin repeat (* this loop is executed (N) times; a remark *) while b do until a end.",
        NULL, "<call body N>(repeat a {(while b _)})");
    ASSERT_BODY(
        "begin { Pass 1. This loop is\nexecuted (N) times in total } i := 0; while b do end.", NULL,
        "i := 0; <total body N>(while b _)");
    ASSERT_BODY("begin while a do // the loop header is executed (N+1) times, and\n"
                "  // the body (N) times in total\n"
                "end.",
                NULL, "<total header (+ N 1)><total body N>(while a _)");
}

static void a_branch_sentence_describes_its_arm(void **state)
{
    ASSERT_BODY("begin if a then begin { this branch is executed (N) times } while b do end end.",
                NULL, "(if a <call N>{(while b _)})");
}

static void a_heading_passes_its_annotations_to_the_body(void **state)
{
    const Program *program = read_clean(
        *state, "{@ cost 1 } procedure A; begin end;\n"
                "procedure B; {@ extra cost 2 } var x: byte; {@ C in total } begin end;");
    assert_string_equal(outline_body(*state, program, "A"), "<cost 1>_");
    assert_string_equal(outline_body(*state, program, "B"), "<extra 2><total C>_");
}

static void names_are_looked_up_where_the_annotation_stands(void **state)
{
    const Program *program = read_clean(*state, "const N = 3; procedure P(k: byte); begin {@ n + k "
                                                "+ i + Free + pi } for i := 1 to 2 do end;");
    const Statement *loop = program->routines.items[0]->body->statements.items[0];
    FormulaNode *const *names = loop->annotations->formula->operands.items;
    assert_int_equal(names[0]->declaration->kind, DECLARATION_CONSTANT);
    assert_int_equal(names[1]->declaration->kind, DECLARATION_PARAMETER);
    assert_ptr_equal(names[2]->declaration, loop->target->declaration);
    assert_null(names[3]->declaration);
    assert_null(names[4]->declaration);
}

static void a_bad_short_form_is_an_error(void **state)
{
    assert_error(*state, "begin {@ N + * 2 } end.",
                 "1:14: error: cannot read this annotation: expected a name");
    assert_error(*state, "begin x := {@ N } 1 end.", "1:12: error: cannot place");
    assert_error(*state, "begin x := 1 {@ N } end.", "cannot place");
    assert_error(*state, "var i: byte; begin i := i and {@ N } 1 end.", "cannot place");
    assert_error(*state, "begin if a or {@ cost 1 } b then end.", "an operand takes a count");
    assert_error(*state, "begin {@ N per entry } x := 1 end.", "before a loop or its body");
    assert_error(*state, "begin {@ probability 1/2 } x := 1 end.", "a probability goes after");
}

static void what_may_be_prose_only_warns(void **state)
{
    assert_warning(*state, "{@author Ada} begin end.", "documentation tag");
    assert_warning(*state, "begin //@deprecated\nend.", "documentation tag");
    assert_warning(*state, "begin {@note a b} end.", "not read as an annotation");
    assert_warning(*state, "begin { @ N } end.", "'@' must be its first character");
    assert_warning(*state, "begin { this loop is executed N times } while a do end.",
                   "'(E) times'");
    assert_warning(*state, "begin { this loop is executed (N) times } x := 1 end.", "cannot place");
    assert_warning(*state, "begin { this branch is executed (N) times } if a then end.",
                   "cannot place");
    ASSERT_BODY("begin { this loop is executed at start-up } while a do end.", NULL, "(while a _)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(short_forms_have_three_spellings),
        ARENA_TEST(operands_and_empty_statements_take_counts),
        ARENA_TEST(per_entry_hangs_on_its_loop),
        ARENA_TEST(a_loop_sentence_opens_a_body_or_precedes_a_loop),
        ARENA_TEST(a_branch_sentence_describes_its_arm),
        ARENA_TEST(a_heading_passes_its_annotations_to_the_body),
        ARENA_TEST(names_are_looked_up_where_the_annotation_stands),
        ARENA_TEST(a_bad_short_form_is_an_error),
        ARENA_TEST(what_may_be_prose_only_warns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
