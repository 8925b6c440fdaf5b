/* Replays tests/fuzz/corpus/READER-what-it-is: what fuzzing has found, and inputs that press on a
 * limit. */
#include "tests/fuzz/readers.h"
#include "tests/unit.h"

#include "support/files.h"

#include <glob.h>
#include <string.h>

static bool reads(const char *reader, const char *text)
{
    return fuzz_read(reader, text, strlen(text));
}

static void each_reader_goes_through_to_a_formula(void **state)
{
    (void)state;
    assert_true(reads("pascal", "var i: integer; begin for i := 1 to 9 do writeln(i) end."));
    assert_true(reads("formulas", "T := N*ASSIGN;"));
    assert_true(reads("machine", "name,time (us)\nASSIGN,1.5\n"));
    assert_true(reads("heap", "heap 8\nroot 8\nobject 8 40 8\nend"));
    assert_false(reads("hprof", "JAVA PROFILE"));
    assert_false(reads("pascal", "begin for end."));
    assert_false(reads("formulas", "T := 1/0;"));
    assert_false(reads("machine", "name,time (us)\nASSIGN,-1\n"));
}

static void the_corpus_does_no_harm(void **state)
{
    Arena *arena = *state;
    glob_t found;
    assert_int_equal(glob("tests/fuzz/corpus/*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *name = path_base(found.gl_pathv[i]);
        Text bytes = text_new(arena);
        print_message("%s\n", name);
        assert_true(file_read(found.gl_pathv[i], SOURCE_SIZE_LIMIT, &bytes));
        fuzz_read(arena_strndup(arena, name, strcspn(name, "-")), bytes.chars, bytes.length);
    }
    globfree(&found);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_reader_goes_through_to_a_formula),
                                       ARENA_TEST(the_corpus_does_no_harm)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
