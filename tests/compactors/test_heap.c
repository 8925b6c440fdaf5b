/* The marker, the survey and the generator. */
#include "tests/unit.h"

#include "compactors/heap/generate.h"
#include "compactors/heap/survey.h"

#define TOTAL(name) survey.totals[SURVEYED_##name]

/* Three roots, then from address 5:
 *
 *     a (4 words, live) -> d        b (3, garbage)        c (4, garbage) -> c
 *     d (6, live) -> a, d, e        e (5, live) -> nil    f (4, garbage) -> e       */
enum { A = 5, B = 9, C = 12, D = 16, E = 22, F = 27, STOP = 31 };

static Heap *drawn_heap(Arena *arena)
{
    static const CellShape shapes[] = {{4, 1}, {3, 0}, {4, 1}, {6, 3}, {5, 1}, {4, 1}};
    Heap *heap = heap_new(arena, MARK_IN_HEADER, 3, shapes, COUNT_OF(shapes));
    Word *m = heap->store.m;
    m[1] = m[3] = m[A + 3] = m[D + 4] = D;
    m[C + 3] = C;
    m[D + 3] = A;
    m[D + 5] = m[F + 3] = E;
    return heap;
}

static void marker_finds_what_the_roots_reach(void **state)
{
    Heap *heap = drawn_heap(*state);
    heap_mark(heap);
    assert_int_equal(heap->store.stop, STOP);
    assert_int_equal(heap->store.live_words, 15);
    static const Word live[] = {A, D, E}, garbage[] = {B, C, F};
    for (size_t i = 0; i < 3; i++) {
        assert_true(heap->store.m[live[i]] < UNMARKED_HEADER);
        assert_true(heap->store.m[garbage[i]] >= UNMARKED_HEADER);
    }
}

static void marker_follows_interior_pointers_and_held_cells(void **state)
{
    Heap *heap = drawn_heap(*state);
    heap->store.m[1] = B + 2;
    heap->store.m[3] = NIL;
    heap->flags[F] |= CELL_IS_HELD;
    heap_mark(heap);
    assert_int_equal(heap->store.live_words, 3 + 4 + 5);
    assert_int_equal(survey_targets(heap), TO_ANY_WORD);
}

static void every_word_finds_its_cell(void **state)
{
    static const CellShape shapes[] = {{3, 0}, {1025, 0}, {4, 0}, {3000, 0}};
    const Heap *heap = heap_new(*state, MARK_IN_HEADER, 0, shapes, COUNT_OF(shapes));
    Word cell = heap->store.start;
    for (size_t i = 0; i < COUNT_OF(shapes); cell += shapes[i++].size)
        for (Word offset = 0; offset < shapes[i].size; offset++)
            assert_int_equal(heap_cell_at(heap, cell + offset), cell);
}

static void survey_matches_the_drawing(void **state)
{
    static const uint64_t expected[SURVEYED_PARAMETERS] = {
        [SURVEYED_NC] = 6,    [SURVEYED_NMC] = 3,    [SURVEYED_NGC] = 3,   [SURVEYED_NGB] = 2,
        [SURVEYED_NMB] = 2,   [SURVEYED_SIZEC] = 15, [SURVEYED_NPC] = 5,   [SURVEYED_NNP] = 1,
        [SURVEYED_NAPC] = 4,  [SURVEYED_NAP] = 6,    [SURVEYED_NIP] = 3,   [SURVEYED_NIAP] = 2,
        [SURVEYED_NIPF] = 3,  [SURVEYED_NFP] = 4,    [SURVEYED_NBP] = 1,   [SURVEYED_NSP] = 1,
        [SURVEYED_NBT] = 1,   [SURVEYED_NLC] = 1,    [SURVEYED_NLW] = 4,   [SURVEYED_NLP] = 1,
        [SURVEYED_NSLOT] = 5, [SURVEYED_NSHIFT] = 3, [SURVEYED_NREG] = 6,  [SURVEYED_NMEET] = 3,
        [SURVEYED_NHP] = 5,   [SURVEYED_NBLK] = 1,   [SURVEYED_NSKIP] = 1, [SURVEYED_THREADS] = 4,
        [SURVEYED_NPAGE] = 1, [SURVEYED_NFIRST] = 1,
    };
    Heap *heap = drawn_heap(*state);
    heap_mark(heap);
    const Survey survey = survey_heap(heap);
    for (size_t i = 0; i < SURVEYED_PARAMETERS; i++)
        if (survey.totals[i] != expected[i])
            fail_msg("%s is %d", surveyed_parameters[i].name, (int)survey.totals[i]);
}

static Survey survey_of(Arena *arena, const HeapSpec *spec, Marking marking)
{
    Heap *heap = heap_generate(arena, spec, marking);
    heap_mark(heap);
    return survey_heap(heap);
}

static void a_seed_gives_one_graph_under_every_marking(void **state)
{
    HeapSpec spec = heap_spec_of_paper(500, 0.4, 0.7);
    spec.max_size = 11;
    const Survey first = survey_of(*state, &spec, MARK_IN_LINK);
    for (Marking marking = MARK_IN_LINK; marking <= MARK_IN_BITMAP; marking++) {
        const Survey other = survey_of(*state, &spec, marking);
        assert_memory_equal(&first, &other, sizeof first);
    }
    spec.seed++;
    const Survey another = survey_of(*state, &spec, MARK_IN_LINK);
    assert_memory_not_equal(&first, &another, sizeof first);
}

static void generator_honours_the_ends_of_its_ranges(void **state)
{
    HeapSpec spec = heap_spec_of_paper(300, 1, 1);
    spec.roots = 4;
    Survey survey = survey_of(*state, &spec, MARK_IN_HEADER);
    assert_int_equal(TOTAL(NMC), 300);
    assert_int_equal(TOTAL(NAP), 604);
    spec.beta = 0;
    spec.nil_roots = 1;
    survey = survey_of(*state, &spec, MARK_IN_HEADER);
    assert_int_equal(TOTAL(NMC), 300);
    assert_int_equal(TOTAL(NAP), 0);
    spec = heap_spec_of_paper(300, 0, 1);
    survey = survey_of(*state, &spec, MARK_IN_HEADER);
    assert_int_equal(TOTAL(NGC), 300);
    assert_int_equal(TOTAL(NGB), 1);
}

static void heaps_beyond_the_word_do_not_fit(void **state)
{
    (void)state;
    HeapSpec spec = heap_spec_of_paper(WORD_LIMIT / 5 - 2, 0.5, 0.5);
    assert_true(heap_spec_fits(&spec));
    spec.cells += 2;
    assert_false(heap_spec_fits(&spec));
    spec.cells = UINT64_MAX / 5 + 1;
    assert_false(heap_spec_fits(&spec));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(marker_finds_what_the_roots_reach),
        ARENA_TEST(marker_follows_interior_pointers_and_held_cells),
        ARENA_TEST(every_word_finds_its_cell),
        ARENA_TEST(survey_matches_the_drawing),
        ARENA_TEST(a_seed_gives_one_graph_under_every_marking),
        ARENA_TEST(generator_honours_the_ends_of_its_ranges),
        cmocka_unit_test(heaps_beyond_the_word_do_not_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
