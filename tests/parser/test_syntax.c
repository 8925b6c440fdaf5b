/* What the grammar accepts, and the trees and spans that it builds. */
#include <string.h>

#include "support/text.h"
#include "tests/parser/outline.h"
#include "tests/unit.h"

static void operators_bind_as_in_pascal(void **state)
{
    ASSERT_BODY("begin x := a - b - c * d shl 1 end.", NULL, "x := (- (- a b) (shl (* c d) 1))");
    ASSERT_BODY("begin x := not a and b or c = d end.", NULL, "x := (= (or (and (not a) b) c) d)");
    ASSERT_BODY("begin x += -2 * p^.q[i, j]^ end.", NULL, "x += (* (- 2) p^.q[i j]^)");
}

static void literals_have_their_values(void **state)
{
    ASSERT_BODY("begin x := [$FF, &17, %101, 1..2, 1.5e3, 'a''b'#65#$42, ^A = #1] end.", NULL,
                "x := [255 15 5 1..2 1.5e3 'a'bAB' (= '\1' '\1')]");
    ASSERT_BODY("begin a(.1.) := 2 − 1 × 3 end.", NULL, "a[1] := (- 2 (* 1 3))");
}

static void else_takes_the_nearest_if(void **state)
{
    ASSERT_BODY("begin if a then if b then x := 1 else x := 2 end.", NULL,
                "(if a (if b x := 1 else x := 2))");
    ASSERT_BODY("begin case k of 1: if a then x := 1 else x := 2 end end.", NULL,
                "(case k 1: (if a x := 1 else x := 2))");
    ASSERT_BODY("begin case k of 1: if a then begin end; else x := 2 end end.", NULL,
                "(case k 1: (if a {_}) else {x := 2})");
}

static void a_case_has_three_kinds_of_default(void **state)
{
    ASSERT_BODY("begin case k of 1, 3..4: ; otherwise x := 1; y := 2 end end.", NULL,
                "(case k 1 3..4: _ else {x := 1; y := 2})");
    ASSERT_BODY("begin case k of others: x := 1; 2: end end.", NULL, "(case k 2: _ else x := 1)");
    ASSERT_BODY("const others = 1; begin case k of others: x := 1 end end.", NULL,
                "(case k others: x := 1)");
}

static void every_loop_and_jump_is_read(void **state)
{
    ASSERT_BODY("label 07, out; begin 7: for i := 9 downto 1 do goto out; out: repeat goto 007 "
                "until b; for c in s do while b do with p, q do end.",
                NULL,
                "(label 7 (for-down i 9 1 (goto out))); (label out (repeat b {(goto 7)})); (for-in "
                "c s (while b (with p (with q _))))");
}

static void later_keywords_are_names_in_iso(void **state)
{
    ASSERT_BODY(
        "program p(output);\n"
        "type operator = (object, class); string = packed array [1..8] of char;\n"
        "var uses, shl, out, inline, unit, is, property, raise, asm, far: integer; o: operator;\n"
        "procedure try(xor: integer); begin end;\n"
        "begin o := object; uses := shl shl out; raise := is; try(unit); asm := far end.",
        NULL, "o := object; uses := (shl shl out); raise := is; try(unit); asm := far");
    ASSERT_BODY("var &begin: integer; begin &begin := 1 end.", NULL, "begin := 1");
}

static void declarations_of_free_pascal_are_read(void **state)
{
    const Program *program = read_clean(
        *state,
        "{$mode objfpc} uses SysUtils, Shapes in 'shapes.pas';\n"
        "type Point = packed record x, y: real; case tag: byte of 0: (a: char); 1, 2: () end;\n"
        "  Hook = procedure(n: integer); cdecl; Handle = ^file; Colour = (red := 1, blue = 5);\n"
        "const Origin: Point = (x: 0; y: 0); Grid: array[0..1, 0..1] of byte = ((1, 2), (3, 4));\n"
        "resourcestring Hello = 'hi' deprecated 'no';\n"
        "threadvar t: string[20];\n"
        "var quit: procedure; cdecl = nil; errno: longint; cvar; external;\n"
        "function puts(s: pchar): integer; cdecl; external 'c' name 'puts';\n"
        "procedure Fast; inline; [public, alias: 'fast']; begin end;\n"
        "begin end. Notes that don't parse {");
    assert_int_equal(program->kind, PROGRAM_COMPLETE);
    assert_int_equal(program->dialect, DIALECT_OBJFPC);
    assert_int_equal(program->uses.count, 2);
    assert_true(program->uses_unknown_unit);
    assert_int_equal(program->routines.count, 3);
    assert_null(program->routines.items[0]->body);
    assert_false(program->routines.items[0]->is_inline);
    assert_true(program->routines.items[1]->is_inline);
}

static void a_unit_joins_its_interface_to_its_bodies(void **state)
{
    const Program *program = read_clean(
        *state, "unit U; interface function F(n: integer = 2): integer;\n"
                "implementation procedure Hidden; begin end; function F; begin F := n end;\n"
                "initialization Hidden finalization F end.");
    assert_int_equal(program->kind, PROGRAM_UNIT);
    assert_int_equal(program->routines.count, 3);
    assert_true(program_find_routine(program, "f")->is_exported);
    assert_false(program_find_routine(program, "hidden")->is_exported);
    assert_string_equal(outline_body(*state, program, "f"), "result:F := n");
    assert_string_equal(outline_body(*state, program, NULL), "Hidden(); F()");
}

static void a_sketch_reads_as_the_paper_writes(void **state)
{
    const Program *program =
        read_clean(*state, "procedure Scan(P);\n"
                           "begin\n"
                           "  for (all of P's pointers i (if any)) do\n"
                           "    if M[i] is not nil then begin LINK(P) := i end; else MOVE(P, i);\n"
                           "  while POINTER(T) and (T is nil) do low := LENGTH(T)\n"
                           "end;\n"
                           "procedure MOVE(A, B); begin end");
    assert_int_equal(program->kind, PROGRAM_SKETCH);
    assert_string_equal(outline_body(*state, program, "Scan"),
                        "(for-all (if (<> M[i] nil) {undefined:LINK(P) := i} else MOVE(P i))); "
                        "(while (and undefined:POINTER(T) (= T nil)) low := library:LENGTH(T))");
}

static void spans_are_exact(void **state)
{
    const Program *program =
        read_clean(*state, "program p; procedure q; begin if (a + 1) * 2 > b { é } then else "
                           "repeat x := 1 ; y until (c) end ; begin end.");
    const Routine *routine = program->routines.items[0];
    const Statement *choice = routine->body->statements.items[0];
    assert_string_equal(span_text(*state, program->heading), "program p;");
    assert_string_equal(span_text(*state, choice->value->left->span), "(a + 1) * 2");
    assert_string_equal(span_text(*state, choice->otherwise->span), "repeat x := 1 ; y until (c)");
    assert_string_equal(span_text(*state, choice->otherwise->body->span), "x := 1 ; y");
    assert_int_equal(choice->body->span.start, choice->body->span.end);
    assert_true(starts_with(program->source->text + choice->body->span.start, " else"));
    assert_true(starts_with(span_text(*state, routine->span), "procedure q;"));
    assert_true(ends_with(span_text(*state, routine->span), "(c) end"));
}

static void comments_nest_by_dialect(void **state)
{
    ASSERT_BODY("begin { a { b } x := 1 } y := 2 (* (* *) *) end.", NULL, "y := 2");
    ASSERT_BODY("begin { a { b } x := 1 end.", NULL, "x := 1");
    ASSERT_BODY("{$mode tp} begin { { } x := 1; { } y := 2 end.", NULL, "x := 1; y := 2");
    ASSERT_BODY("{$mode iso} begin { a *) x := 1 (* b } end.", NULL, "x := 1");
    assert_error(*state, "{$mode fpc} begin { a { b } end.",
                 "1:19: error: this comment is never closed");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(operators_bind_as_in_pascal),
        ARENA_TEST(literals_have_their_values),
        ARENA_TEST(else_takes_the_nearest_if),
        ARENA_TEST(a_case_has_three_kinds_of_default),
        ARENA_TEST(every_loop_and_jump_is_read),
        ARENA_TEST(later_keywords_are_names_in_iso),
        ARENA_TEST(declarations_of_free_pascal_are_read),
        ARENA_TEST(a_unit_joins_its_interface_to_its_bodies),
        ARENA_TEST(a_sketch_reads_as_the_paper_writes),
        ARENA_TEST(spans_are_exact),
        ARENA_TEST(comments_nest_by_dialect),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
