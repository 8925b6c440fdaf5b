/* What other commands use of formulas/, and the command line does not reach. */
#include "tests/unit.h"

#include "formulas/derivation.h"

#include <string.h>

static Workspace quiet_workspace(Arena *arena)
{
    Diagnostics *diagnostics = ARENA_NEW(arena, Diagnostics);
    *diagnostics = diagnostics_to(NULL);
    return workspace_new(arena, diagnostics);
}

static const Source *source_of(const Workspace *work, const char *name, const char *text)
{
    return source_from_bytes(work->arena, name, text, strlen(text), work->diagnostics);
}

static void a_written_table_reads_back(void **state)
{
    const Workspace work = quiet_workspace(*state);
    const MachineRow rows[] = {
        {"ASSIGN", expr_ratio(work.algebra, 121, 100), "with, \"quotes\"", .is_estimate = false},
        {"SUB1", expr_ratio(work.algebra, 1, 3), "a guess", .is_estimate = true},
        {"MULT", expr_integer(work.algebra, 2), "69", .is_estimate = false},
        {"COND", expr_zero(), NULL, .is_estimate = true},
    };
    Machine machine = {.name = "m", .title = "A test", .unit = UNIT_NS};
    VECTOR_PUSH(work.arena, machine.facts, (MachineFact){"processor", "KA10, serial\n7"});
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        machine_add(work.arena, &machine, rows[i]);
    Text text = text_new(work.arena);
    machine_write(work.algebra, &machine, &text);

    const Machine *read = machine_parse(&work, "m", source_of(&work, "m", text.chars));
    assert_non_null(read);
    assert_int_equal(read->unit, UNIT_NS);
    assert_string_equal(read->title, "A test");
    assert_string_equal(read->facts.items[0].value, "KA10, serial 7");
    assert_int_equal(read->rows.count, COUNT_OF(rows));
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const MachineRow *row = machine_row(read, rows[i].name);
        assert_true(expr_equal(row->time, rows[i].time));
        assert_int_equal(row->is_estimate, rows[i].is_estimate);
        assert_string_equal(row->note ? row->note : "none", rows[i].note ? rows[i].note : "none");
    }
}

static void rebinding_leaves_the_original_alone(void **state)
{
    const Workspace work = quiet_workspace(*state);
    Algebra *algebra = work.algebra;
    const Input *subject =
        input_parse(&work, "a", source_of(&work, "a.tf", "T := M + K; M := 2*N; K := 1;"));
    Bindings bindings = {0};
    assert_true(bindings_set(&work, &bindings, "N=5"));
    const Derivation *first = derive(&work, subject, (DeriveOptions){0}, &bindings);

    Bindings other = bindings_copy(work.arena, &first->bindings);
    const Expr *size = expr_symbol(algebra, "N");
    bindings_define(work.arena, &other, "K", size);
    assert_true(
        expr_equal(derivation_rebind(&work, first, &other)->formula, expr_integer(algebra, 15)));
    bindings_leave_free(work.arena, &other, "n");
    assert_true(expr_equal(derivation_rebind(&work, first, &other)->formula,
                           expr_mul(algebra, expr_integer(algebra, 3), size)));
    assert_true(expr_equal(first->formula, expr_integer(algebra, 11)));
    assert_true(expr_equal(derivation_count(&work, first, size), expr_integer(algebra, 5)));
}

static void units_in_headings(void **state)
{
    (void)state;
    assert_int_equal(unit_in_heading("PDP-10 bindings (μs)"), UNIT_US);
    assert_int_equal(unit_in_heading("Time [Milliseconds]"), UNIT_MS);
    assert_int_equal(unit_in_heading("ns/op"), UNIT_NS);
    assert_int_equal(unit_in_heading("cycles"), UNIT_CYCLES);
    assert_int_equal(unit_in_heading("Knuth's time"), UNIT_NONE);
    assert_int_equal(unit_in_heading("cycles per us"), UNIT_NONE);
    assert_int_equal(unit_in_heading("time ()"), UNIT_NONE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_written_table_reads_back),
        ARENA_TEST(rebinding_leaves_the_original_alone),
        cmocka_unit_test(units_in_headings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
