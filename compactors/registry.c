/* The table of compactors, and the names of what they count. */
#include "compactors/registry.h"

#include "compactors/heap/survey.h"
#include "compactors/marking.h"
#include "support/map.h"

#include <inttypes.h>
#include <strings.h>

#define BOTH_BUILDS(name) name##_plain, name##_counting

const Compactor compactors[COMPACTOR_COUNT] = {
    {"lisp2", "one word per cell", "SIZEC/(SIZEC - 1)", MARK_IN_LINK, TO_CELLS, SLIDES_DOWN, SERIAL,
     "", BOTH_BUILDS(lisp2)},
    {"lisp2-nocombine", "one word per cell", "SIZEC/(SIZEC - 1)", MARK_IN_LINK, TO_CELLS,
     SLIDES_DOWN, SERIAL, "", BOTH_BUILDS(lisp2_nocombine)},
    {"haddon-waite", "a mark bit per cell", "1", MARK_IN_HEADER, TO_ANY_WORD, SLIDES_DOWN, SERIAL,
     "_HW", BOTH_BUILDS(haddon_waite)},
    {"table", "a mark bit per cell", "1", MARK_IN_HEADER, TO_ANY_WORD, SLIDES_DOWN, SERIAL, "",
     BOTH_BUILDS(table)},
    {"table-indexed", "a mark bit per cell", "1", MARK_IN_HEADER, TO_ANY_WORD, SLIDES_DOWN, SERIAL,
     "_IX", BOTH_BUILDS(table_indexed)},
    {"morris", "two bits per word", "1", MARK_EVERY_WORD, TO_ANY_WORD, SLIDES_UP, SERIAL, "",
     BOTH_BUILDS(morris)},
    {"jonkers", "a mark bit and one more bit per cell", "1", MARK_IN_HEADER, TO_CELLS, SLIDES_DOWN,
     SERIAL, "", BOTH_BUILDS(jonkers)},
    {"meurer", "a mark bit and two more bits per cell", "1", MARK_IN_HEADER, TO_INTERIOR_HEADERS,
     SLIDES_DOWN, SERIAL, "", BOTH_BUILDS(meurer)},
    {"two-finger", "a mark bit and one more bit per cell, two words per size", "1", MARK_IN_HEADER,
     TO_CELLS, FILLS_REGIONS, SERIAL, "", BOTH_BUILDS(two_finger)},
    {"compressor", "two words per 32, beside the heap", "17/16", MARK_IN_BITMAP, TO_ANY_WORD,
     SLIDES_DOWN, SERIAL, "", BOTH_BUILDS(compressor)},
    {"lisp2-tuned", "one word per cell", "SIZEC/(SIZEC - 1)", MARK_IN_LINK, TO_CELLS, SLIDES_DOWN,
     SERIAL, "", BOTH_BUILDS(lisp2_tuned)},
    {"jonkers-tuned", "a mark bit and one more bit per cell", "1", MARK_IN_HEADER, TO_CELLS,
     SLIDES_DOWN, SERIAL, "", BOTH_BUILDS(jonkers_tuned)},
    {"morris-headers", "a mark bit, one more bit and a size field per cell", "1",
     MARK_WITH_END_SIZES, TO_CELLS, SLIDES_UP, SERIAL, "", BOTH_BUILDS(morris_headers)},
    {"table-fullsort", "a mark bit per cell", "1", MARK_IN_HEADER, TO_ANY_WORD, SLIDES_DOWN, SERIAL,
     "", BOTH_BUILDS(table_fullsort)},
    {"cheney", "as much again as the heap", "2", MARK_BY_COPYING, TO_CELLS, COPIES_ACROSS, SERIAL,
     "", BOTH_BUILDS(cheney)},
    {"compressor-parallel", "a second space, three words per 32 and three per page", "67/32",
     MARK_IN_TWO_BITMAPS, TO_ANY_WORD, SLIDES_ACROSS, PARALLEL, "",
     BOTH_BUILDS(compressor_parallel)},
    {"compressor-concurrent", "a second space, three words per 32 and three per page", "67/32",
     MARK_IN_TWO_BITMAPS, TO_ANY_WORD, SLIDES_ACROSS, CONCURRENT, "",
     BOTH_BUILDS(compressor_concurrent)},
};

const char *const entry_names[COMPACTOR_ENTRIES] = {"Compact", "Collect"};

#define NAMED(operation) [COUNT_##operation] = #operation

const char *const operation_names[COUNTED_OPERATIONS] = {
    NAMED(ADDITION), NAMED(AND),  NAMED(ASSIGN),   NAMED(BITAND),  NAMED(BITOR),
    NAMED(BSFDWORD), NAMED(COND), NAMED(DIVIDE),   NAMED(FOROH),   NAMED(GOTOOH),
    NAMED(IFOH),     NAMED(OR),   NAMED(NEGATION), NAMED(POPCNT),  NAMED(REPEATOH),
    NAMED(SHIFT),    NAMED(SUB1), NAMED(SUBTRACT), NAMED(WHILEOH), NAMED(CALLOH),
};

const StepInfo measured_steps[MEASURED_STEPS] = {
    [MEASURED_ROLLS] = {"NROLL", "rolls of the table"},
    [MEASURED_WHOLE_ROLLS] = {"NWHOLE", "rolls that move all of it"},
    [MEASURED_LIFTS] = {"NLIFT", "copies of the table in order"},
    [MEASURED_ROLLED_WORDS] = {"NROLLW", "words rolled"},
    [MEASURED_LIFTED_WORDS] = {"NLIFTW", "words copied in order"},
    [MEASURED_IN_ORDER] = {"NORDER", "entries after the last descent"},
    [MEASURED_DESCENTS] = {"NDESC", "1 if the table is out of order"},
    [MEASURED_BEFORE_DESCENT] = {"NBEFORE", "entries before the last descent"},
    [MEASURED_RECORDS] = {"NRECORD", "new maxima among those"},
    [MEASURED_SORTED] = {"NSORT", "entries sorted"},
    [MEASURED_PARENTS] = {"NPARENT", "half of those, rounded down"},
    [MEASURED_SIFTS] = {"NSIFT", "levels visited by heapsort"},
    [MEASURED_PAIRS] = {"NPAIR", "levels with two children"},
    [MEASURED_RIGHT_CHILDREN] = {"NRIGHT", "levels where the right child is larger"},
    [MEASURED_EARLY_STOPS] = {"NEARLY", "sifts that stop above a leaf"},
    [MEASURED_SWAPS] = {"NSWAP", "swaps that restore the order"},
    [MEASURED_PROBES] = {"NPROBE", "probes of the table"},
    [MEASURED_UPPER_HALVES] = {"NUPPER", "probes that choose the upper half"},
    [MEASURED_PARTITIONS] = {"NPART", "partitions by Quicksort"},
    [MEASURED_SCANS_UP] = {"NSCANUP", "keys compared going up"},
    [MEASURED_SCANS_DOWN] = {"NSCANDOWN", "keys compared going down"},
    [MEASURED_EXCHANGES] = {"NEXCH", "exchanges across a pivot"},
    [MEASURED_SHORT_LOWER_PARTS] = {"NSHORT", "partitions whose lower part is the shorter"},
};

const Compactor *compactor_find(const char *name)
{
    for (size_t i = 0; i < COMPACTOR_COUNT; i++)
        if (strcasecmp(compactors[i].name, name) == 0)
            return &compactors[i];
    return NULL;
}

Heap *compactor_heap(Arena *arena, const Compactor *compactor, const HeapSpec *spec)
{
    HeapSpec suited = *spec;
    suited.targets = compactor->targets;
    suited.by_size |= compactor->placement == FILLS_REGIONS;
    Heap *heap = heap_generate(arena, &suited, compactor->marking);
    heap_mark(heap);
    return heap;
}

static const char *refuse_scattered_sizes(Arena *arena, const Store *store, const Word *words)
{
    KeyMap seen = {0};
    for (Word region = 0; region < store->regions; region++) {
        const Word *size = &words[store->region_start[region] + SIZE_FIELD];
        if (keymap_get(&seen, *size))
            return arena_printf(arena,
                                "needs one region for each size of cell, but cells of %" PRIu64
                                " words lie among others",
                                (uint64_t)*size);
        keymap_put(arena, &seen, *size, size);
    }
    return NULL;
}

const char *compactor_refusal(Arena *arena, const Compactor *compactor, const Heap *heap)
{
    if (heap->marking != compactor->marking)
        return "cannot read the marks of this heap";
    if (compactor->targets != TO_ANY_WORD && survey_targets(heap) > compactor->targets)
        return compactor->targets == TO_CELLS
                   ? "takes no pointers into the middle of a cell"
                   : "takes pointers into the middle of a cell only at interior headers";
    if (compactor->placement == FILLS_REGIONS)
        return refuse_scattered_sizes(arena, &heap->store, heap->unmarked);
    return NULL;
}

Tally compactor_count(const Compactor *compactor, const Heap *heap)
{
    Tally tally = {0};
    Store store = heap->store;
    store.tally = &tally;
    compactor->counting(&store);
    return tally;
}

const char *collect_refusal(const Heap *heap, const Compactor *compactor)
{
    if (compactor->targets == TO_ANY_WORD && survey_targets(heap) != TO_CELLS)
        return "cannot mark from a pointer into the middle of a cell";
    return NULL;
}

Tally compactor_count_collect(const Compactor *compactor, const Heap *heap)
{
    Tally tally = {0};
    Store store = heap->store;
    store.tally = &tally;
    heap_unmark(heap);
    mark_counting(&store, compactor->marking, compactor->targets);
    tally.operations[COUNT_CALLOH]++; /* Collect's call of Compact */
    compactor->counting(&store);
    return tally;
}
