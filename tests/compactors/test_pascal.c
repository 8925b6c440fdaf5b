/* Each compactor's Pascal, compiled by Free Pascal and counted as `check` counts it, leaves the
 * same words as its C, garbage included, after the same operations, from either entry. */
#include "tests/unit.h"

#include "formulas/builtin.h"
#include "formulas/input.h"
#include "measure/instrument/counting.h"
#include "tests/compactors/heaps.h"

#include <string.h>

enum { SEEDS = 21 };

static void add_between(Text *out, const char *text, const char *after, const char *before)
{
    const char *start = strstr(text, after);
    assert_non_null(start);
    start += strlen(after);
    const char *end = strstr(start, before);
    assert_non_null(end);
    text_add_bytes(out, start, (size_t)(end - start));
}

#define READ_PAGES                                                                                 \
    "ToStart := Length(M); SetLength(M, ToStart + Stop - Start); K := Stop div 32 + 2;\n"          \
    "SetLength(Bits, K); SetLength(Starts, K); SetLength(Offsets, K); SetLength(PageStart, K);\n"  \
    "SetLength(FirstCell, K); SetLength(FirstMoved, K);\n"                                         \
    "for K := 0 to Stop div 32 do read(Bits[K]);\n"                                                \
    "for K := 0 to Stop div 32 do read(Starts[K]); read(PageWords);"

/* Pascal that reads what only this compactor is given. input_of writes it. */
static const char *extra_input(const Compactor *compactor)
{
    if (compactor->marking == MARK_EVERY_WORD)
        return "read(LiveWords);";
    if (compactor->marking == MARK_WITH_END_SIZES)
        return "read(LiveWords); SetLength(EndSize, Length(M));\n"
               "for K := 0 to High(M) do read(EndSize[K]);";
    if (compactor->marking == MARK_BY_COPYING)
        return "ToStart := Length(M); SetLength(M, ToStart + Stop - Start);";
    if (compactor->marking == MARK_IN_BITMAP)
        return "SetLength(Bits, Stop div 32 + 1); SetLength(Offsets, Stop div 32 + 1);\n"
               "for K := 0 to Stop div 32 do read(Bits[K]);";
    if (compactor->marking == MARK_IN_TWO_BITMAPS)
        return compactor->threading == PARALLEL ? READ_PAGES "read(Workers);" : READ_PAGES;
    if (compactor->placement == FILLS_REGIONS)
        return "read(Regions); SetLength(RegionStart, Regions + 1); SetLength(RegionTop, "
               "Regions);\n"
               "for K := 0 to Regions do read(RegionStart[K]);";
    return "";
}

static const char *extra_output(const Compactor *compactor)
{
    if (compactor->marking == MARK_WITH_END_SIZES)
        return "for K := 0 to High(M) do writeln(EndSize[K]);";
    if (compactor->marking == MARK_IN_TWO_BITMAPS)
        return "for K := 0 to Stop div 32 do writeln(Bits[K] or Starts[K]);";
    if (compactor->marking == MARK_IN_BITMAP)
        return "for K := 0 to Stop div 32 do writeln(Bits[K]);";
    return compactor->placement == FILLS_REGIONS
               ? "for K := 0 to Regions - 1 do writeln(RegionTop[K]);"
               : "";
}

/* The unit, made into a program that reads a heap, compacts it and writes it. */
static const char *driver_of(const Workspace *work, const Compactor *compactor,
                             CompactorEntry entry)
{
    const char *unit = builtin_or_file(work, BUILTIN_PROGRAM, compactor->name)->text;
    Text driver = text_new(work->arena);
    text_add(&driver, "program Driver;\n");
    add_between(&driver, unit, "\ninterface\n", "procedure Compact;");
    add_between(&driver, unit, "\nimplementation\n", "\nend.");
    text_printf(&driver,
                "var K: longint;\nbegin\nread(Roots, Start, Stop); SetLength(M, Stop + %d);\n"
                "for K := 0 to High(M) do read(M[K]);\n"
                "read(HeldCells); SetLength(Held, HeldCells); SetLength(Stack, Stop);\n"
                "for K := 0 to High(Held) do read(Held[K]);\n%s\n%s;\n"
                "for K := 0 to High(M) do writeln(M[K]);\n%s\nend.\n",
                GUARD_WORDS, extra_input(compactor), entry_names[entry], extra_output(compactor));
    return driver.chars;
}

static void add_words(Text *text, const Word *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        text_printf(text, "%lu\n", (unsigned long)words[i]);
}

static Text input_of(Arena *arena, const Compactor *compactor, const Store *store)
{
    Text text = text_new(arena);
    add_words(&text, (const Word[]){store->roots, store->start, store->stop}, 3);
    add_words(&text, store->m, store->stop + GUARD_WORDS);
    add_words(&text, &store->held_cells, 1);
    add_words(&text, store->held, store->held_cells);
    if (compactor->marking == MARK_EVERY_WORD || store->end_sizes)
        add_words(&text, &store->live_words, 1);
    if (store->end_sizes)
        add_words(&text, store->end_sizes, store->stop + GUARD_WORDS);
    if (compactor->marking == MARK_IN_BITMAP || store->starts)
        add_words(&text, store->bits, (store->stop >> BLOCK_SHIFT) + 1);
    if (store->starts) {
        add_words(&text, store->starts, (store->stop >> BLOCK_SHIFT) + 1);
        add_words(&text, (const Word[]){store->page_words, store->workers}, 2);
    }
    if (compactor->placement == FILLS_REGIONS) {
        add_words(&text, &store->regions, 1);
        add_words(&text, store->region_start, store->regions + 1);
    }
    return text;
}

static Text output_of(Arena *arena, const Compactor *compactor, const Store *store)
{
    Text text = text_new(arena);
    add_words(&text, store->m, store->stop + GUARD_WORDS);
    if (store->to_start != NIL)
        add_words(&text, store->m + store->to_start, store->stop - store->start);
    if (store->end_sizes)
        add_words(&text, store->end_sizes, store->stop + GUARD_WORDS);
    if (compactor->marking == MARK_IN_BITMAP || store->starts)
        add_words(&text, store->bits, (store->stop >> BLOCK_SHIFT) + 1);
    if (compactor->placement == FILLS_REGIONS)
        add_words(&text, store->region_top, store->regions);
    return text;
}

static Tally tally_of(const FlowGraph *graph, const CountedRun *run)
{
    Tally tally = {0};
    for (size_t i = 0; i < graph->charges.count; i++) {
        const Charge *charge = &graph->charges.items[i];
        size_t k = 0;
        while (k < COUNTED_OPERATIONS && strcmp(operation_names[k], charge->operation) != 0)
            k++;
        long count = 0;
        assert_true(expr_get_long(run->total.blocks[charge->block->id], &count));
        if (k == COUNTED_OPERATIONS)
            fail_msg("the C never counts %s", charge->operation);
        else
            tally.operations[k] += (uint64_t)count;
    }
    return tally;
}

static void compare_runs(const Workspace *work, const Compactor *compactor, CompactorEntry entry,
                         const FlowGraph *graph, const Counter *counter, int seed)
{
    const Heap *heap = awkward_heap(work->arena, compactor, seed);
    if (entry == ENTRY_COLLECT && collect_refusal(heap, compactor))
        return;
    if (entry == ENTRY_COLLECT)
        heap_unmark(heap);
    const Text input = input_of(work->arena, compactor, &heap->store);
    Text output = text_new(work->arena);
    const RunOptions options = {
        .input = input.chars, .input_length = input.length, .output = &output, .timeout = 60};
    const CountedRun *run = counter_run(counter, work->arena, &options, work->diagnostics);
    assert_non_null(run);

    const Tally in_c = entry == ENTRY_COLLECT ? compactor_count_collect(compactor, heap)
                                              : compactor_count(compactor, heap);
    const Tally in_pascal = tally_of(graph, run);
    if (strcmp(output.chars, output_of(work->arena, compactor, &heap->store).chars) != 0)
        fail_msg("%s:%s, seed %d: the heaps differ", compactor->name, entry_names[entry], seed);
    for (size_t k = 0; k < COUNTED_OPERATIONS; k++)
        if (in_c.operations[k] != in_pascal.operations[k])
            fail_msg("%s:%s, seed %d: %s differs", compactor->name, entry_names[entry], seed,
                     operation_names[k]);
}

static void compare_twins(Arena *arena, const Compactor *compactor, CompactorEntry entry)
{
    Diagnostics diagnostics = diagnostics_to(stderr);
    const Workspace work = workspace_new(arena, &diagnostics);
    const char *text = driver_of(&work, compactor, entry);
    const Source *source = source_from_bytes(arena, "driver.pas", text, strlen(text), &diagnostics);
    const Input *subject = input_parse(&work, "driver.pas", source);
    assert_non_null(subject);
    const FlowGraph *graph = input_graph(&work, subject, entry_names[entry], (GraphOptions){0});
    assert_non_null(graph);
    const Counter *counter =
        counter_build(arena, work.algebra, graph, &(CounterOptions){0}, &diagnostics);
    assert_non_null(counter);
    for (int seed = 0; seed < SEEDS; seed++)
        compare_runs(&work, compactor, entry, graph, counter, seed);
}

static void pascal_and_c_agree(void **state)
{
    (void)state;
    for (size_t i = 0; i < COMPACTOR_COUNT; i++) {
        Arena *arena = arena_new();
        compare_twins(arena, &compactors[i], ENTRY_COMPACT);
        compare_twins(arena, &compactors[i], ENTRY_COLLECT);
        arena_free(arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(pascal_and_c_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
