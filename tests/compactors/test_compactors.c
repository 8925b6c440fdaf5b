/* Every compactor leaves the right heap, in both builds; and the verifier would notice if not. */
#include "tests/unit.h"

#include "compactors/heap/survey.h"
#include "tests/compactors/heaps.h"

#include <string.h>

enum { SEEDS = 600 };

static void assert_compacted(Arena *arena, const Compactor *compactor, const Heap *heap, int seed)
{
    const char *fault = verify_compaction(arena, heap, compactor->placement);
    if (fault)
        fail_msg("%s, seed %d: %s", compactor->name, seed, fault);
}

static void both_builds_compact_awkward_heaps(void **state)
{
    for (size_t i = 0; i < COMPACTOR_COUNT; i++) {
        for (int seed = 0; seed < SEEDS; seed++) {
            Arena *arena = arena_new();
            Heap *heap = awkward_heap(arena, &compactors[i], seed);
            assert_null(compactor_refusal(arena, &compactors[i], heap));
            compactor_count(&compactors[i], heap);
            assert_compacted(*state, &compactors[i], heap, seed);
            heap_rewind(heap);
            compactors[i].plain(&heap->store);
            assert_compacted(*state, &compactors[i], heap, seed);
            if (!collect_refusal(heap, &compactors[i]))
                compactor_count_collect(&compactors[i], heap);
            assert_compacted(*state, &compactors[i], heap, seed);
            arena_free(arena);
        }
    }
}

/* Otherwise the test above could pass without meeting the cases that it is meant for. */
static void awkward_heaps_reach_every_case(void **state)
{
    Survey most = {0};
    Tally steps = {0};
    for (size_t i = 0; i < COMPACTOR_COUNT; i++) {
        for (int seed = 0; seed < SEEDS / 10; seed++) {
            const Heap *heap = awkward_heap(*state, &compactors[i], seed);
            const Survey survey = survey_heap(heap);
            const Tally tally = compactor_count(&compactors[i], heap);
            for (size_t k = 0; k < SURVEYED_PARAMETERS; k++)
                most.totals[k] |= survey.totals[k];
            for (size_t k = 0; k < MEASURED_STEPS; k++)
                steps.steps[k] |= tally.steps[k];
        }
    }
    for (size_t k = 0; k < SURVEYED_PARAMETERS; k++)
        if (most.totals[k] == 0)
            fail_msg("%s is always 0", surveyed_parameters[k].name);
    for (size_t k = 0; k < MEASURED_STEPS; k++)
        if (steps.steps[k] == 0)
            fail_msg("%s is always 0", measured_steps[k].name);
}

static void verifier_notices_any_wrong_word(void **state)
{
    HeapSpec spec = heap_spec_of_paper(12, 0.6, 0.9);
    spec.min_size = spec.max_size = 7;
    for (size_t i = 0; i < COMPACTOR_COUNT; i++) {
        const Compactor *compactor = &compactors[i];
        Heap *heap = compactor_heap(*state, compactor, &spec);
        const Store *store = &heap->store;
        assert_non_null(verify_compaction(*state, heap, compactor->placement));
        compactor->plain(store);
        Word first = store->to_start != NIL ? store->to_start : store->start;
        if (compactor->placement == SLIDES_UP)
            first = store->stop - store->live_words;
        for (Word word = 1; word < first + store->live_words; word = word == 1 ? first : word + 1) {
            store->m[word] ^= 1;
            assert_non_null(verify_compaction(*state, heap, compactor->placement));
            store->m[word] ^= 1;
        }
        assert_compacted(*state, compactor, heap, 0);
        store->bits[1] = 4;
        assert_non_null(verify_compaction(*state, heap, compactor->placement));
    }
}

static void verifier_notices_a_changed_order(void **state)
{
    const HeapSpec spec = heap_spec_of_paper(50, 0.5, 0.9);
    const Compactor *two_finger = compactor_find("two-finger");
    const Heap *heap = compactor_heap(*state, two_finger, &spec);
    two_finger->plain(&heap->store);
    assert_non_null(verify_compaction(*state, heap, SLIDES_DOWN));
}

static void verifier_notices_a_shared_copy_and_a_lost_end_size(void **state)
{
    const HeapSpec spec = heap_spec_of_paper(2, 1, 0);
    const Compactor *cheney = compactor_find("cheney"), *morris = compactor_find("morris-headers");
    const Heap *heap = compactor_heap(*state, cheney, &spec);
    cheney->plain(&heap->store);
    heap->store.m[heap->store.start] = heap->store.m[heap->store.start + spec.min_size];
    assert_non_null(strstr(verify_compaction(*state, heap, cheney->placement), "no copy"));
    heap = compactor_heap(*state, morris, &spec);
    morris->plain(&heap->store);
    heap->store.end_sizes[heap->store.stop - 1]++;
    assert_non_null(strstr(verify_compaction(*state, heap, morris->placement), "its size"));
}

static bool holds_words(const Store *store, const Word *words, size_t size)
{
    for (Word at = store->start + store->live_words; at + size / sizeof(Word) <= store->stop + 3U;
         at++)
        if (memcmp(store->m + at, words, size) == 0)
            return true;
    return false;
}

/* Figure 1 of Haddon and Waite: 2000 words, with live blocks at 100, 950 and 1600. Their text says
 * that 950 becomes 100, and 990 becomes 140. */
static void break_table_is_haddon_and_waites(void **state)
{
    static const CellShape shapes[] = {{100, 0}, {100, 0}, {750, 0}, {250, 0}, {400, 0}, {400, 0}};
    static const Word before[] = {100, 950, 990, 1600}, after[] = {0, 100, 140, 350};
    static const char *const names[] = {"haddon-waite", "table", "table-indexed", "table-fullsort"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Heap *heap = heap_new(*state, MARK_IN_HEADER, COUNT_OF(before), shapes, COUNT_OF(shapes));
        const Word bottom = heap->store.start;
        for (size_t k = 0; k < COUNT_OF(before); k++)
            heap->store.m[1 + k] = bottom + before[k];
        heap_mark(heap);
        compactor_find(names[i])->plain(&heap->store);
        const Word table[] = {bottom + 100, 100, bottom + 950, 850, bottom + 1600, 1250};
        assert_true(holds_words(&heap->store, table, sizeof table));
        for (size_t k = 0; k < COUNT_OF(after); k++)
            assert_int_equal(heap->store.m[1 + k], bottom + after[k]);
    }
}

static Tally count_on(Arena *arena, const char *name, const HeapSpec *spec, Survey *survey)
{
    const Heap *heap = compactor_heap(arena, compactor_find(name), spec);
    *survey = survey_heap(heap);
    return compactor_count(compactor_find(name), heap);
}

static void meurer_adds_only_its_tests_to_jonkers(void **state)
{
    const HeapSpec spec = heap_spec_of_paper(500, 0.6, 0.8);
    Survey survey;
    Tally expected = count_on(*state, "jonkers", &spec, &survey);
    const Tally meurer = count_on(*state, "meurer", &spec, &survey);
    expected.operations[COUNT_IFOH] += 2 * survey.totals[SURVEYED_NAP];
    expected.operations[COUNT_COND] += 2 * survey.totals[SURVEYED_NAP];
    expected.operations[COUNT_SUB1] += survey.totals[SURVEYED_NAP];
    assert_memory_equal(meurer.operations, expected.operations, sizeof expected.operations);
}

/* With three-word holes a table that is rolled freely never comes back into order. */
static void table_rolls_only_when_it_must(void **state)
{
    HeapSpec spec = heap_spec_of_paper(2000, 0.9, 0.5);
    spec.min_size = spec.max_size = HEADER_WORDS;
    Survey survey;
    const Tally eager = count_on(*state, "haddon-waite", &spec, &survey);
    const Tally lazy = count_on(*state, "table", &spec, &survey);
    assert_true(eager.steps[MEASURED_ROLLS] > 2 * eager.steps[MEASURED_WHOLE_ROLLS]);
    assert_int_equal(eager.steps[MEASURED_SORTED], survey.totals[SURVEYED_NBT]);
    assert_int_equal(lazy.steps[MEASURED_ROLLS], 0);
    assert_int_equal(lazy.steps[MEASURED_SORTED], 0);
}

/* The paper's argument: b entries leave at least b spare words, so no cell of T words forces a roll
 * after the T-th entry. Here a tiny hole comes before each such cell, which is the worst case. */
static void table_sorts_a_prefix_no_longer_than_the_largest_cell(void **state)
{
    enum { CELLS = 1000, LARGEST = 40 };
    CellShape shapes[CELLS];
    for (size_t i = 0; i < CELLS; i++)
        shapes[i] = (CellShape){i % 2 ? LARGEST : HEADER_WORDS, 0};
    Heap *heap = heap_new(*state, MARK_IN_HEADER, 0, shapes, CELLS);
    for (Word cell = heap->store.start; cell < heap->store.stop; cell += LARGEST + HEADER_WORDS)
        heap->flags[cell + HEADER_WORDS] |= CELL_IS_HELD;
    heap_mark(heap);
    const Tally tally = compactor_count(compactor_find("table"), heap);
    assert_in_range(tally.steps[MEASURED_SORTED], 2, LARGEST);
    assert_compacted(*state, compactor_find("table"), heap, 0);
}

static const char *refusal_of(Arena *arena, const char *name, HeapSpec spec, Targets targets)
{
    spec.targets = targets;
    Heap *heap = heap_generate(arena, &spec, compactor_find(name)->marking);
    heap_mark(heap);
    return compactor_refusal(arena, compactor_find(name), heap);
}

static void compactors_refuse_what_they_cannot_take(void **state)
{
    HeapSpec spec = heap_spec_of_paper(100, 0.5, 0.9);
    spec.max_size = 9;
    spec.interior = 0.5;
    assert_non_null(strstr(refusal_of(*state, "two-finger", spec, TO_CELLS), "one region"));
    assert_non_null(strstr(refusal_of(*state, "jonkers", spec, TO_INTERIOR_HEADERS), "middle"));
    assert_non_null(strstr(refusal_of(*state, "meurer", spec, TO_ANY_WORD), "interior headers"));
    assert_null(refusal_of(*state, "meurer", spec, TO_INTERIOR_HEADERS));
    const Heap *heap = compactor_heap(*state, compactor_find("morris"), &spec);
    assert_non_null(strstr(compactor_refusal(*state, compactor_find("table"), heap), "marks"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(both_builds_compact_awkward_heaps),
        ARENA_TEST(awkward_heaps_reach_every_case),
        ARENA_TEST(verifier_notices_any_wrong_word),
        ARENA_TEST(verifier_notices_a_changed_order),
        ARENA_TEST(verifier_notices_a_shared_copy_and_a_lost_end_size),
        ARENA_TEST(break_table_is_haddon_and_waites),
        ARENA_TEST(meurer_adds_only_its_tests_to_jonkers),
        ARENA_TEST(table_rolls_only_when_it_must),
        ARENA_TEST(table_sorts_a_prefix_no_longer_than_the_largest_cell),
        ARENA_TEST(compactors_refuse_what_they_cannot_take),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
