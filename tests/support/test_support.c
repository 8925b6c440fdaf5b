#include "tests/unit.h"

#include "support/files.h"
#include "support/map.h"
#include "support/nearest.h"
#include "support/process.h"
#include "support/table.h"

#include <string.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static const Source *decoded(Arena *arena, const char *bytes, size_t length)
{
    Diagnostics quiet = diagnostics_to(NULL);
    return source_from_bytes(arena, "sample", bytes, length, &quiet);
}

static void every_saved_form_gives_the_same_text(void **state)
{
    const char *clean = "a\n\xC2\xB5\n";
    assert_string_equal(decoded(*state, BYTES("a\r\n\xC2\xB5\r\n"))->text, clean);
    assert_string_equal(decoded(*state, BYTES("a\r\xB5\r"))->text, clean);
    assert_string_equal(decoded(*state, BYTES("\xEF\xBB\xBF\x61\n\xC2\xB5\n\x1A\xFF"))->text,
                        clean);
    assert_string_equal(decoded(*state, BYTES("\xFF\xFE\x61\0\n\0\xB5\0\n\0"))->text, clean);
    assert_string_equal(decoded(*state, BYTES("\0a\0\n\0\xB5\0\n"))->text, clean);
    assert_null(decoded(*state, BYTES("\177ELF\0\0\0\0\0\1 binary")));
}

static void eight_bit_text_converts_back_exactly(void **state)
{
    char bytes[128];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (char)(0x80 + i);
    const Source *source = decoded(*state, bytes, sizeof bytes);
    Text again = text_new(*state);
    assert_true(encoding_encode(source->encoding, source->text, source->length, &again));
    assert_int_equal(again.length, sizeof bytes);
    assert_memory_equal(again.chars, bytes, sizeof bytes);
}

static void a_message_has_its_place_line_and_caret(void **state)
{
    char printed[200] = "";
    FILE *stream = fmemopen(printed, sizeof printed, "w");
    Diagnostics diagnostics = diagnostics_to(stream);
    const Source *source = decoded(*state, BYTES("one\n\t\xCE\xB1 ?\033\n"));
    report_error(&diagnostics, (Span){source, 8, 9}, "no %d", 7);
    fclose(stream);
    assert_string_equal(printed, "sample:2:4: error: no 7\n  \t\xCE\xB1 ??\n  \t  ^\n");
}

static void maps_keep_many_keys_and_ignore_case(void **state)
{
    Map names = {0};
    KeyMap numbers = {0};
    static const char values[1000];
    for (size_t i = 0; i < sizeof values; i++) {
        map_put(*state, &names, arena_printf(*state, "name%zu", i), &values[i]);
        keymap_put(*state, &numbers, i, &values[i]);
    }
    for (size_t i = 0; i < sizeof values; i++) {
        assert_ptr_equal(map_get(&names, arena_printf(*state, "NAME%zu", i)), &values[i]);
        assert_ptr_equal(keymap_get(&numbers, i), &values[i]);
    }
    assert_null(map_get(&names, "name"));
    assert_null(keymap_get(&numbers, sizeof values));
}

static void the_nearest_word_is_a_likely_slip(void **state)
{
    Nearest slip = nearest_to("drevie"), stranger = nearest_to("x");
    nearest_offer(&slip, "probes");
    nearest_offer(&slip, "derive");
    nearest_offer(&stranger, "y");
    assert_string_equal(nearest_hint(*state, &slip), "; did you mean 'derive'?");
    assert_null(stranger.best);
}

static void tables_line_up_and_csv_stays_text(void **state)
{
    Table table = table_new(*state, "lr");
    const char *cells[] = {"=a\"", "-1", "\xCE\xB1", "a,b"};
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        table_add(&table, cells[i]);
    Text text = text_new(*state), csv = text_new(*state);
    table_print(&table, "", &text);
    table_print_csv(&table, &csv);
    assert_string_equal(text.chars, "=a\"   -1\n\xCE\xB1    a,b\n");
    assert_string_equal(csv.chars, "\" =a\"\"\",-1\n\xCE\xB1,\"a,b\"\n");
}

static void a_temporary_folder_goes_with_its_arena(void **state)
{
    Diagnostics quiet = diagnostics_to(NULL);
    Arena *inner = arena_new();
    const char *folder = arena_strdup(*state, folder_make_temporary(inner, &quiet));
    const char *path = arena_printf(*state, "%s/a/b/file", folder);
    assert_false(file_write(path, BYTES("lost"), &quiet));
    assert_true(folder_make(path_folder(*state, path), &quiet));
    assert_true(file_write(path, BYTES("old text"), &quiet));
    assert_true(file_write(path, BYTES("new"), &quiet));
    Text read = text_new(*state);
    assert_true(file_read(path, 3, &read));
    assert_string_equal(read.chars, "new");
    assert_false(file_read(path, 2, &read));
    arena_free(inner);
    assert_false(file_exists(folder));
}

static void a_child_is_fed_and_drained_without_deadlock(void **state)
{
    Text input = text_new(*state), output = text_new(*state);
    text_repeat(&input, 'x', 3000000);
    assert_true(process_succeeded(process_run(&(Process){.arguments = (const char *[]){"cat", NULL},
                                                         .input = input.chars,
                                                         .input_length = input.length,
                                                         .output = &output})));
    assert_int_equal(strcmp(input.chars, output.chars), 0);
}

static void each_way_of_failing_is_told_apart(void **state)
{
    (void)state;
    const Process slow = {.arguments = (const char *[]){"sleep", "60", NULL}, .timeout = 0.05};
    const Process absent = {.arguments = (const char *[]){"no-such-program", NULL}};
    const Process failing = {.arguments = (const char *[]){"false", NULL}};
    assert_int_equal(process_run(&slow).outcome, PROCESS_TIMED_OUT);
    assert_int_equal(process_run(&absent).outcome, PROCESS_NOT_FOUND);
    assert_int_equal(process_run(&failing).code, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(every_saved_form_gives_the_same_text),
        ARENA_TEST(eight_bit_text_converts_back_exactly),
        ARENA_TEST(a_message_has_its_place_line_and_caret),
        ARENA_TEST(maps_keep_many_keys_and_ignore_case),
        ARENA_TEST(the_nearest_word_is_a_likely_slip),
        ARENA_TEST(tables_line_up_and_csv_stays_text),
        ARENA_TEST(a_temporary_folder_goes_with_its_arena),
        ARENA_TEST(a_child_is_fed_and_drained_without_deadlock),
        ARENA_TEST(each_way_of_failing_is_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
