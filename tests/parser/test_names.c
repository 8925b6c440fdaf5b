/* What names resolve to, and the types and values of expressions. */
#include <string.h>

#include "support/text.h"
#include "tests/parser/outline.h"
#include "tests/unit.h"

/* The value that a program's last statement assigns. */
static const Expression *value_of(Arena *arena, const char *declarations, const char *expression)
{
    const Program *program =
        read_clean(arena, arena_printf(arena, "%s var answer: variant; begin answer := %s end.",
                                       declarations, expression));
    return program->main->body->statements.items[0]->value;
}

static void expressions_have_types(void **state)
{
    const char *declarations =
        "uses math; type P = ^R; R = record next: P; w: array[1..2, boolean] of real end;\n"
        "var i: byte; b: boolean; s: string; q: P; d: array of char; t: set of char; f: file of R;";
    const struct {
        const char *expression;
        TypeKind kind;
    } cases[] = {{"i and 3", TYPE_INTEGER},   {"b and (i > 3)", TYPE_BOOLEAN},
                 {"not i", TYPE_INTEGER},     {"i / 2", TYPE_REAL},
                 {"i * 2.0", TYPE_REAL},      {"s[1]", TYPE_CHAR},
                 {"'a' + 'b'", TYPE_STRING},  {"'é'", TYPE_CHAR},
                 {"q^.next", TYPE_POINTER},   {"q^.next^", TYPE_RECORD},
                 {"q^.w[1]", TYPE_ARRAY},     {"q^.w[1, b]", TYPE_REAL},
                 {"t * ['a']", TYPE_SET},     {"copy(d, 1, 2)", TYPE_DYNAMIC_ARRAY},
                 {"f^", TYPE_RECORD},         {"abs(i)", TYPE_INTEGER},
                 {"max(i, 0.5)", TYPE_REAL},  {"random", TYPE_REAL},
                 {"random(6)", TYPE_INTEGER}, {"char(i)", TYPE_CHAR},
                 {"q + 1", TYPE_POINTER},     {"high(q^.w[1])", TYPE_BOOLEAN}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(
            type_kind_name(value_of(*state, declarations, cases[i].expression)->type->kind),
            type_kind_name(cases[i].kind));
}

static const char constants[] = "const N = 10; M = N * 2 - 1; S = 'four'; Typed: integer = 3;\n"
                                "type E = (a, b = 5, c); var v: array[2..M] of E; d: array of E;";

/* The expected values are what Free Pascal prints. */
static void constants_are_folded(void **state)
{
    const struct {
        const char *expression;
        int64_t value;
    } cases[] = {
        {"M div 4", 4},      {"-7 div 2", -3},  {"1 shl N", 1024},      {"not 5", -6},
        {"ord(c)", 6},       {"high(v)", 19},   {"low(d)", 0},          {"length(v)", 18},
        {"length(S)", 4},    {"byte(300)", 44}, {"shortint(200)", -56}, {"ord(succ('a'))", 98},
        {"sqr(abs(-3))", 9}, {"maxint", 32767}, {"sizeof(int64)", 8},   {"ord(N > M)", 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Expression *node = value_of(*state, constants, cases[i].expression);
        assert_true(node->is_constant && node->has_value);
        assert_int_equal(node->value, cases[i].value);
    }
    assert_int_equal(value_of(*state, "{$mode objfpc}", "maxint")->value, INT32_MAX);
}

static void doubtful_values_are_left_unknown(void **state)
{
    const char *const valueless[] = {"N div 0", "-7 mod 2", "high(int64) + 1",
                                     "sqrt(N) * sizeof(file)"};
    const char *const varying[] = {"Typed + 1", "high(d)", "random(N)", "v[2]"};
    for (size_t i = 0; i < COUNT_OF(valueless); i++) {
        const Expression *node = value_of(*state, constants, valueless[i]);
        assert_true(node->is_constant && !node->has_value);
        assert_false(value_of(*state, constants, varying[i])->is_constant);
    }
}

static void a_name_means_what_is_declared_before_it(void **state)
{
    const Program *program =
        read_clean(*state, "program p; var x: integer;\n"
                           "procedure Outer;\n"
                           "  procedure Early; begin x := 1; writeln end;\n"
                           "  var x: real;\n"
                           "  procedure writeln; begin x := 2; system.writeln; p.x := 3 end;\n"
                           "begin writeln end;\n"
                           "begin end.");
    const StatementList early = program_find_routine(program, "outer.early")->body->statements;
    const StatementList late = program_find_routine(program, "writeln")->body->statements;
    assert_null(early.items[0]->target->declaration->owner);
    assert_int_equal(call_library(early.items[1]->value), LIBRARY_WRITELN);
    assert_string_equal(late.items[0]->target->declaration->owner->name, "Outer");
    assert_int_equal(call_library(late.items[1]->value), LIBRARY_WRITELN);
    assert_ptr_equal(late.items[2]->target->declaration, early.items[0]->target->declaration);
    assert_string_equal(outline_body(*state, program, "outer"), "writeln()");
}

static void with_opens_fields(void **state)
{
    ASSERT_BODY("type R = record x: record y: byte end; z: byte end; var a: array[1..2] of R; y, "
                "w: byte; begin with a[1], x do y := z + w end.",
                NULL, "(with a[1] (with a[1]/x a[1]/x/y := (+ a[1]/z w)))");
}

static void a_function_name_is_its_result_or_a_call(void **state)
{
    const char *text = "function F: integer; begin F := 1; F := F + F() end; begin end.";
    ASSERT_BODY(text, "F", "result:F := 1; result:F := (+ result:F F())");
    ASSERT_BODY(arena_printf(*state, "{$mode iso} %s", text), "F",
                "result:F := 1; result:F := (+ F() F())");
    assert_warning(*state, "function F: integer; begin F := F + 1 end; begin end.",
                   "'F' is taken for a recursive call");
    assert_warning(*state, arena_printf(*state, "program p(output); %s", text),
                   "'F' is taken for the function's result");
}

static void result_yields_to_a_global_outside_object_modes(void **state)
{
    const char *text = "var result: byte; function F: byte; begin result := 1 end; begin end.";
    ASSERT_BODY(text, "F", "result := 1");
    ASSERT_BODY(arena_printf(*state, "{$mode delphi} %s", text), "F", "result:F := 1");
}

static void routines_are_values_where_one_is_wanted(void **state)
{
    const Program *program = read_clean(
        *state, "{$mode tp} type T = function: byte; var v: T; x: byte;\n"
                "function G: byte; begin end; function H: byte; begin end;\n"
                "procedure Use(function f: byte; y: byte); begin x := f; Use(f, f) end;\n"
                "begin v := G; x := v; if assigned(v) and (v <> nil) then Use(G, H) end.");
    assert_string_equal(outline_body(*state, program, "Use"), "x := via:f(); Use(f via:f())");
    assert_string_equal(outline_body(*state, program, NULL),
                        "v := routine:G; x := via:v(); (if (and library:assigned(v) (<> v nil)) "
                        "Use(routine:G H()))");
    assert_true(program_find_routine(program, "G")->is_used_as_value);
    assert_false(program_find_routine(program, "H")->is_used_as_value);
}

/* Each overload is on its own line; the expected lines are those that Free Pascal calls. */
static void overloads_are_chosen_by_type(void **state)
{
    const char *declarations = "function F(x: longint): byte; begin end;\n"
                               "function F(x: int64): byte; begin end;\n"
                               "function F(x: double): byte; begin end;\n"
                               "function F(x: string): byte; begin end;\n"
                               "function F(x: char; y: byte): byte; begin end;\n"
                               "function F(const x: array of boolean): byte; begin end;\n"
                               "var w: word; big: int64; r: single;";
    const struct {
        const char *call;
        uint32_t line;
    } cases[] = {{"F(1)", 1}, {"F(w)", 1},   {"F(big)", 2},    {"F(w / 2)", 3},
                 {"F(r)", 3}, {"F('a')", 4}, {"F('a', 1)", 5}, {"F([true])", 6}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(
            span_line(value_of(*state, declarations, cases[i].call)->declaration->span),
            cases[i].line);
    assert_warning(*state, arena_printf(*state, "uses u; %s begin F(imported) end.", declarations),
                   "cannot tell whether this calls");
}

static void overloaded_operators_are_calls(void **state)
{
    ASSERT_BODY(
        "type V = record x: real end; var a: V; i: byte;\n"
        "operator + (p, q: V) r: V; begin end; operator = (p, q: V) r: boolean; begin end;\n"
        "operator := (n: byte) r: V; begin end; operator explicit (p: V) r: byte; begin end;\n"
        "begin a += 1; if a <> a then i := i + byte(a) end.",
        NULL,
        "a := operator +(a operator :=(1)); (if (not operator =(a a)) i := (+ i (integer operator "
        "explicit(a))))");
}

static void calls_know_what_they_may_write(void **state)
{
    const Program *program = read_clean(
        *state, "var a, b: integer; s: string;\n"
                "procedure P(x: integer; var y: integer; z: integer = 7); begin end;\n"
                "begin P(a, b); val(s, a, b); Unknown(a); assert(a > b); {$C+} assert(a > b) end.");
    Statement *const *calls = program->main->body->statements.items;
    assert_false(call_may_write(calls[0]->value, 0));
    assert_true(call_may_write(calls[0]->value, 1));
    assert_int_equal(call_argument(calls[0]->value, 2)->value, 7);
    assert_false(call_may_write(calls[1]->value, 0));
    assert_true(call_may_write(calls[1]->value, 2));
    assert_true(call_may_write(calls[2]->value, 0));
    assert_int_equal(calls[3]->value->arguments.count, 0);
    assert_int_equal(calls[4]->value->arguments.count, 1);
}

static void bounds_and_aliases_are_kept(void **state)
{
    const Program *program = read_clean(
        *state, "const N = 4; var a: array[0..N - 1] of byte; b: longint absolute a;\n"
                "procedure P(k: byte; var v: array[lo..hi: integer] of real); begin k := hi end;\n"
                "begin end.");
    const Declaration *array = program->globals.items[1];
    assert_string_equal(outline_expression(*state, array->type->index->high), "(- N 1)");
    assert_true(array->is_aliased);
    assert_ptr_equal(program->globals.items[2]->alias, array);
    const Declaration *bound =
        program->routines.items[0]->body->statements.items[0]->value->declaration;
    assert_int_equal(bound->kind, DECLARATION_BOUND);
    assert_int_equal(bound->position, 1);
}

static void a_goto_finds_the_nearest_label(void **state)
{
    const Program *program =
        read_clean(*state, "label 1, 2;\n"
                           "procedure P; label 1; begin 1: goto 1; goto 2 end;\n"
                           "begin 1: P; 2: end.");
    const StatementList inner = program->routines.items[0]->body->statements;
    assert_ptr_equal(inner.items[0]->body->label->statement, inner.items[0]);
    assert_ptr_equal(inner.items[1]->label->owner, program->main);
    assert_ptr_equal(inner.items[1]->label->statement, program->main->body->statements.items[1]);
}

static void routines_are_listed_by_first_heading(void **state)
{
    const Program *program =
        read_clean(*state, "procedure B(n: byte); forward;\n"
                           "procedure A; procedure Inner; begin end; begin B(1) end;\n"
                           "procedure B; begin B(n) end; begin end.");
    const char *const names[] = {"B", "A", "Inner", "main"};
    assert_int_equal(program->routines.count, COUNT_OF(names));
    for (int i = 0; i < program->routines.count; i++) {
        assert_string_equal(program->routines.items[i]->name, names[i]);
        assert_int_equal(program->routines.items[i]->id, i);
    }
    assert_int_equal(span_line(program->routines.items[0]->span), 3);
}

/* The expression on the right of the one assignment inside a with on a library's record. */
static const Expression *value_in_with(Arena *arena, const char *expression)
{
    const Program *program =
        read_clean(arena, arena_printf(arena,
                                       "uses sysutils; const day = 2; var t: TSystemTime; i, k: "
                                       "longint; a: array[1..3] of byte;"
                                       "begin with t do for i := 1 to 2 do day := %s end.",
                                       expression));
    return program->main->body->statements.items[0]->body->body->value;
}

static void a_name_in_a_with_on_an_unknown_record_may_be_a_field(void **state)
{
    const char *doubtful[] = {"day", "k", "maxint", "now"}, *certain[] = {"i", "true"};
    for (size_t i = 0; i < COUNT_OF(doubtful); i++)
        assert_true(value_in_with(*state, doubtful[i])->may_be_field);
    for (size_t i = 0; i < COUNT_OF(certain); i++)
        assert_false(value_in_with(*state, certain[i])->may_be_field);
    const char *unfolded[] = {"day", "day + 1", "high(a)", "sizeof(k)"};
    for (size_t i = 0; i < COUNT_OF(unfolded); i++) {
        const Expression *value = value_in_with(*state, unfolded[i]);
        assert_false(value->is_constant || value->has_value);
    }
}

/* Under Free Pascal, with b = 200, w = 1000 and t true, each expression has the value beside it. */
static void a_library_result_is_not_given_too_narrow_a_type(void **state)
{
    const char *declarations = "uses math; var b: byte; w: word; q: int64; t: bytebool;";
    const struct {
        const char *expression;
        int64_t value;
    } cases[] = {{"sqr(b)", 40000},
                 {"max(b, w)", 1000},
                 {"sum([b, b])", 400},
                 {"ord(t)", -1},
                 {"max(b, 5000000000)", 5000000000},
                 {"ifthen(false, b, w)", 1000}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Type *type = value_of(*state, declarations, cases[i].expression)->type;
        assert_true(!type->has_range ||
                    (type->minimum <= cases[i].value && cases[i].value <= type->maximum));
    }
    assert_true(value_of(*state, declarations, "not t and t")->type->is_c_boolean);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(expressions_have_types),
        ARENA_TEST(constants_are_folded),
        ARENA_TEST(a_name_in_a_with_on_an_unknown_record_may_be_a_field),
        ARENA_TEST(a_library_result_is_not_given_too_narrow_a_type),
        ARENA_TEST(doubtful_values_are_left_unknown),
        ARENA_TEST(a_name_means_what_is_declared_before_it),
        ARENA_TEST(with_opens_fields),
        ARENA_TEST(a_function_name_is_its_result_or_a_call),
        ARENA_TEST(result_yields_to_a_global_outside_object_modes),
        ARENA_TEST(routines_are_values_where_one_is_wanted),
        ARENA_TEST(overloads_are_chosen_by_type),
        ARENA_TEST(overloaded_operators_are_calls),
        ARENA_TEST(calls_know_what_they_may_write),
        ARENA_TEST(bounds_and_aliases_are_kept),
        ARENA_TEST(a_goto_finds_the_nearest_label),
        ARENA_TEST(routines_are_listed_by_first_heading),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
