/* The survey: each function counts one family of parameters from their definitions. */
#include "compactors/heap/survey.h"

#include "compactors/heap/survey_pages.h"

#define SURVEY_INFO(name, is_mean, meaning) {#name, is_mean, meaning},
const ParameterInfo surveyed_parameters[SURVEYED_PARAMETERS] = {SURVEY_PARAMETERS(SURVEY_INFO)};

#define TOTAL(name) (survey->totals[SURVEYED_##name])

#define EACH_CELL(cell, first, end)                                                                \
    for (Word cell = (first); cell < (end); cell += heap->unmarked[cell + SIZE_FIELD])

static bool is_live(const Heap *heap, Word cell)
{
    return heap->flags[cell] & CELL_IS_LIVE;
}

/* A pointer that is not nil, in a marked cell or, if `holder` is NIL, in a root. */
typedef struct {
    Word holder, field, target, target_cell;
} Pointer;

typedef void Visit(const Heap *heap, Pointer pointer, void *context);

static inline void visit_fields(const Heap *heap, Word holder, Word first, Word count, Visit *visit,
                                void *context)
{
    for (Word field = first; field < first + count; field++) {
        Word target = heap->unmarked[field];
        if (target != NIL)
            visit(heap, (Pointer){holder, field, target, heap_cell_at(heap, target)}, context);
    }
}

/* In order of the fields' addresses. */
static inline void visit_pointers(const Heap *heap, Visit *visit, void *context)
{
    visit_fields(heap, NIL, 1, heap->store.roots, visit, context);
    EACH_CELL (cell, heap->store.start, heap->store.stop)
        if (is_live(heap, cell))
            visit_fields(heap, cell, cell + HEADER_WORDS, heap->unmarked[cell + COUNT_FIELD], visit,
                         context);
}

static void count_cells(const Heap *heap, Survey *survey)
{
    bool was_live = false;
    EACH_CELL (cell, heap->store.start, heap->store.stop) {
        bool live = is_live(heap, cell), starts_block = TOTAL(NC)++ == 0 || live != was_live;
        was_live = live;
        if (!live) {
            TOTAL(NGC)++;
            TOTAL(NGB) += starts_block;
            continue;
        }
        TOTAL(NMC)++;
        TOTAL(NHELD) += (heap->flags[cell] & CELL_IS_HELD) != 0;
        TOTAL(NMB) += starts_block;
        TOTAL(SIZEC) += heap->unmarked[cell + SIZE_FIELD];
        TOTAL(NPC) += heap->unmarked[cell + COUNT_FIELD];
        if (TOTAL(NGC) == 0) {
            TOTAL(NLC) = TOTAL(NMC);
            TOTAL(NLW) = TOTAL(SIZEC);
        }
    }
    TOTAL(NBT) = TOTAL(NMB) - (TOTAL(NLC) > 0);
    TOTAL(NBTHALF) = TOTAL(NBT) / 2;
}

/* Sets a flag in `displaced`, at cell / HEADER_WORDS, for each live cell above its region's final
 * top. Returns that top. */
static Word count_region(const Heap *heap, Word first, Word end, Survey *survey, bool *displaced)
{
    Word size = heap->unmarked[first + SIZE_FIELD], top = first;
    for (Word cell = first; cell < end; cell += size)
        top += is_live(heap, cell) ? size : 0;
    TOTAL(NREG)++;
    TOTAL(NMEET) += top < end && !is_live(heap, top);
    for (Word cell = top; cell < end; cell += size) {
        bool live = is_live(heap, cell);
        displaced[cell / HEADER_WORDS] = live;
        TOTAL(NRC) += live;
        TOTAL(NRW) += live ? size : 0;
    }
    return top;
}

typedef struct {
    Survey *survey;
    bool *displaced;
    Word first_top;
} Census;

static void count_regions(const Heap *heap, Census *census)
{
    const Word *starts = heap->store.region_start;
    for (Word i = 0; i < heap->store.regions; i++) {
        Word top = count_region(heap, starts[i], starts[i + 1], census->survey, census->displaced);
        if (i == 0)
            census->first_top = top;
    }
}

static void count_pointer(const Heap *heap, Pointer p, void *context)
{
    Census *census = context;
    Survey *survey = census->survey;
    TOTAL(NAP)++;
    TOTAL(NIAP) += p.holder == NIL;
    TOTAL(NFP) += p.target_cell > p.holder;
    TOTAL(NBP) += p.target_cell < p.holder;
    TOTAL(NSP) += p.target_cell == p.holder;
    TOTAL(NSF) += p.target_cell == p.holder && p.target > p.field;
    TOTAL(NSW) += p.target == p.field;
    TOTAL(NLP) += p.target < heap->store.start + TOTAL(NLW);
    TOTAL(NHP) += p.target >= census->first_top;
    TOTAL(NRP) += census->displaced[p.target_cell / HEADER_WORDS];
    TOTAL(NINNER) += p.target != p.target_cell;
}

/* Pointers to a cell fall in two groups: those from below it, and the rest. Within a group, the
 * first pointer to each interior word is threaded behind the earlier ones to the cell itself. */
typedef struct {
    Survey *survey;
    Word *to_cell[2]; /* by cell / HEADER_WORDS */
    bool *seen[2];    /* by address */
} Groups;

static void count_interior_pointer(const Heap *heap, Pointer p, void *context)
{
    (void)heap;
    Groups *groups = context;
    Survey *survey = groups->survey;
    bool group = p.holder < p.target_cell;
    Word *earlier = &groups->to_cell[group][p.target_cell / HEADER_WORDS];
    if (p.target == p.target_cell) {
        ++*earlier;
    } else if (!groups->seen[group][p.target]) {
        groups->seen[group][p.target] = true;
        TOTAL(NIH)++;
        TOTAL(NWALK) += *earlier;
    }
}

static void count_interior_headers(Arena *arena, const Heap *heap, Survey *survey)
{
    Groups groups = {.survey = survey};
    for (int group = 0; group < 2; group++) {
        groups.to_cell[group] = ARENA_ARRAY(arena, Word, heap->store.stop / HEADER_WORDS);
        groups.seen[group] = ARENA_ARRAY(arena, bool, heap->store.stop);
    }
    visit_pointers(heap, count_interior_pointer, &groups);
}

/* The hash table has a slot for each value of address / 2^NSHIFT up to that of `stop`, and one
 * more. It is the largest such table with at most 3 NBT + 2 slots that fits, with the break table,
 * in the garbage and the guard cell. */
static void count_hash_table(const Heap *heap, Survey *survey)
{
    uint64_t garbage = heap->store.stop - heap->store.start - TOTAL(SIZEC);
    uint64_t room = garbage + HEADER_WORDS - 2 * TOTAL(NBT), wanted = 3 * TOTAL(NBT) + 2;
    TOTAL(NTIGHT) = room < wanted;
    TOTAL(NSLOT) = (uint64_t)heap->store.stop + 2;
    for (; TOTAL(NSLOT) > room || TOTAL(NSLOT) > wanted; TOTAL(NSHIFT)++)
        TOTAL(NSLOT) = TOTAL(NSLOT) / 2 + 1;
}

static void count_bitmap(const Heap *heap, Survey *survey)
{
    Word stop = heap->store.stop;
    EACH_CELL (cell, heap->store.start, stop) {
        Word end = cell + heap->unmarked[cell + SIZE_FIELD];
        Word endings = end / HEAP_WORD_BITS - cell / HEAP_WORD_BITS;
        endings += end == stop && stop % HEAP_WORD_BITS != 0;
        TOTAL(NBLK) += endings;
        if (is_live(heap, cell))
            TOTAL(NCROSS) += (end - 1) / HEAP_WORD_BITS - cell / HEAP_WORD_BITS;
        else
            TOTAL(NSKIP) += endings;
    }
}

static void count_pointers(Arena *arena, const Heap *heap, Survey *survey)
{
    Census census = {survey, ARENA_ARRAY(arena, bool, heap->store.stop / HEADER_WORDS), 0};
    count_regions(heap, &census);
    visit_pointers(heap, count_pointer, &census);
    TOTAL(NIP) = TOTAL(NIPF) = heap->store.roots;
    TOTAL(NAPC) = TOTAL(NAP) - TOTAL(NIAP);
    TOTAL(NNP) = TOTAL(NPC) - TOTAL(NAPC);
    if (TOTAL(NINNER) > 0)
        count_interior_headers(arena, heap, survey);
}

static void count_pages(Arena *arena, const Heap *heap, Survey *survey)
{
    const PageSurvey pages = survey_pages(arena, heap);
    const PageShare all = page_survey_share(&pages, 0, 1);
    TOTAL(THREADS) = heap->store.workers;
    TOTAL(NPAGE) = pages.count;
    TOTAL(NFIRST) = pages.first_cells;
    TOTAL(NRANK) = pages.ranks;
    TOTAL(NBACK) = pages.blocks_back;
    TOTAL(NCUT) = all.of[SHARE_NHEAD];
    TOTAL(NCUTLOW) = all.of[SHARE_NCUTLOW];
    TOTAL(NCUTHIGH) = all.of[SHARE_NCUTHIGH];
    TOTAL(NGAP) = all.of[SHARE_NGAP];
}

Survey survey_heap(const Heap *heap)
{
    Arena *scratch = arena_new();
    Survey survey = {0};
    count_cells(heap, &survey);
    count_pointers(scratch, heap, &survey);
    count_hash_table(heap, &survey);
    count_bitmap(heap, &survey);
    count_pages(scratch, heap, &survey);
    arena_free(scratch);
    return survey;
}

static void widen_targets(const Heap *heap, Pointer p, void *context)
{
    Targets *widest = context;
    Word offset = p.target - p.target_cell;
    if (offset == 0 || *widest == TO_ANY_WORD)
        return;
    bool is_header = heap->unmarked[p.target] == INTERIOR_HEADER + offset;
    *widest = is_header ? TO_INTERIOR_HEADERS : TO_ANY_WORD;
}

Targets survey_targets(const Heap *heap)
{
    Targets widest = TO_CELLS;
    visit_pointers(heap, widen_targets, &widest);
    return widest;
}
