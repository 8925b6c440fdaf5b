#include "measure/validate/dump_survey.h"

#include "measure/validate/threaded.h"

#include <math.h>
#include <string.h>

typedef struct {
    const Workspace *work;
    DumpSurvey *result;
    const Derivation *formulas[COMPACTOR_COUNT];
    Arena *heap_arena;
    Heap *heap; /* the latest; most compactors with measured steps mark alike */
} Surveyor;

static Heap *marked_heap(Surveyor *s, Marking marking)
{
    if (s->heap && s->heap->marking == marking) {
        heap_rewind(s->heap);
        return s->heap;
    }
    arena_free(s->heap_arena);
    s->heap_arena = arena_new();
    return s->heap = dump_heap(s->heap_arena, s->result->dump, marking, false);
}

static bool derive_formulas(Surveyor *s)
{
    for (size_t i = 0; i < COMPACTOR_COUNT; i++) {
        const Input *input = input_load(s->work, compactors[i].name);
        const Derivation *derivation =
            input ? derive(s->work, input, (DeriveOptions){0}, &(Bindings){0}) : NULL;
        if (!derivation)
            return false;
        s->formulas[i] = derivation;
    }
    return true;
}

static bool uses(const Surveyor *s, size_t compactor, const char *name)
{
    return validate_uses(s->formulas[compactor], expr_symbol(s->work->algebra, name));
}

static bool is_only_user(const Surveyor *s, size_t compactor, const char *name)
{
    for (size_t i = 0; i < COMPACTOR_COUNT; i++)
        if (uses(s, i, name) != (i == compactor))
            return false;
    return true;
}

static void draw_map(const Heap *heap, HeapMap *map)
{
    const Store *store = &heap->store;
    const uint64_t words = store->stop - store->start;
    const uint64_t span = map->span_words = (words + HEAP_MAP_SPANS - 1) / HEAP_MAP_SPANS;
    bool is_live = false;
    for (uint64_t first = 0; first < words; first += span) {
        const uint64_t length = first + span < words ? span : words - first;
        const uint8_t *flags = heap->flags + store->start + first;
        uint64_t live = 0;
        for (uint64_t i = 0; i < length; i++) {
            is_live = flags[i] & CELL_STARTS ? flags[i] & CELL_IS_LIVE : is_live;
            live += is_live;
        }
        const double tenths = round(HEAP_MAP_ALL_LIVE * (double)live / (double)length);
        map->live[map->count++] =
            (uint8_t)fmax(live > 0, fmin(tenths, HEAP_MAP_ALL_LIVE - (live < length)));
    }
}

static void add_ratio(const Surveyor *s, const char *name, const char *meaning, double value)
{
    enum { PARTS = 10000 };
    const long parts = isfinite(value) ? lround(PARTS * value) : 0;
    VECTOR_PUSH(s->work->arena, s->result->paper,
                (ParameterValue){name, meaning, expr_ratio(s->work->algebra, parts, PARTS)});
}

static void add_paper_terms(const Surveyor *s, const Survey *survey)
{
    const uint64_t *total = survey->totals;
    const double alpha = (double)total[SURVEYED_NMC] / (double)total[SURVEYED_NC];
    const double unclustered = alpha * (double)total[SURVEYED_NGC];
    add_ratio(s, "alpha", "the share of cells that are marked", alpha);
    add_ratio(s, "beta", "the share of their pointers that are not nil",
              (double)total[SURVEYED_NAPC] / (double)total[SURVEYED_NPC]);
    add_ratio(s, "CLUSTERING", "the value that gives this NGB",
              fmax(0, 1 - (double)total[SURVEYED_NGB] / unclustered));
}

/* A compactor that needs a region for each size gets the parameters that are its alone from the
 * same cells in such regions. Those of the mixed heap would say that it has almost nothing to do.
 */
static void survey_by_size(const Surveyor *s, size_t compactor, Survey *survey)
{
    Arena *arena = arena_new();
    const Survey grouped =
        survey_heap(dump_heap(arena, s->result->dump, compactors[compactor].marking, true));
    arena_free(arena);
    for (size_t i = 0; i < SURVEYED_PARAMETERS; i++)
        if (is_only_user(s, compactor, surveyed_parameters[i].name))
            survey->totals[i] = grouped.totals[i];
}

static void note_refusal(const Surveyor *s, size_t compactor, Survey *survey)
{
    Arena *arena = s->work->arena;
    /* A refusal reads the words as they were before marking, so one heap serves for all. */
    Heap heap = *s->heap;
    heap.marking = compactors[compactor].marking;
    Compactor asked = compactors[compactor];
    if (!survey->totals[SURVEYED_NINNER]) /* which saves it a pass over the pointers */
        asked.targets = TO_ANY_WORD;
    const char *reason = compactor_refusal(arena, &asked, &heap);
    if (reason && compactors[compactor].placement == FILLS_REGIONS) {
        survey_by_size(s, compactor, survey);
        reason = arena_printf(arena, "%s; its time is for the same cells, grouped by size", reason);
    }
    if (reason)
        VECTOR_PUSH(arena, s->result->refusals, (Refusal){&compactors[compactor], reason});
    const char *unmarkable =
        !reason && survey->totals[SURVEYED_NINNER] ? collect_refusal(&heap, &asked) : NULL;
    if (unmarkable)
        VECTOR_PUSH(arena, s->result->collect_refusals,
                    (Refusal){&compactors[compactor], unmarkable});
}

static bool is_listed(ParameterValues list, const char *name)
{
    for (size_t i = 0; i < list.count; i++)
        if (strcmp(list.items[i].name, name) == 0)
            return true;
    return false;
}

static void measure_steps(Surveyor *s, size_t number)
{
    const Compactor *compactor = &compactors[number];
    Tally tally = {0};
    bool has_run = false;
    for (size_t i = 0; i < MEASURED_STEPS; i++) {
        const char *name = validate_step_name(s->work->arena, compactor, i);
        if (!uses(s, number, name) || is_listed(s->result->measured, name))
            continue;
        if (!has_run)
            tally = compactor_count(compactor, marked_heap(s, compactor->marking));
        has_run = true;
        VECTOR_PUSH(s->work->arena, s->result->measured,
                    (ParameterValue){name, measured_steps[i].meaning,
                                     expr_integer(s->work->algebra, (long)tally.steps[i])});
    }
}

static bool add_busiest_share(const Surveyor *s)
{
    const Validator *whole = validator_new(s->work, compactor_find("compressor-parallel"), NULL);
    const ThreadedValidator *span = whole ? threaded_validator_new(s->work, whole) : NULL;
    if (!span)
        return false;
    const ParameterValues share = threaded_busiest_share(s->work, span, s->heap);
    for (size_t i = 0; i < share.count; i++)
        VECTOR_PUSH(s->work->arena, s->result->surveyed, share.items[i]);
    return true;
}

const DumpSurvey *survey_dump(const Workspace *work, const Dump *dump, Word workers)
{
    Surveyor s = {.work = work, .result = ARENA_NEW(work->arena, DumpSurvey)};
    s.result->dump = dump;
    if (!derive_formulas(&s))
        return NULL;
    marked_heap(&s, MARK_IN_HEADER)->store.workers = workers;
    Survey survey = survey_heap(s.heap);
    draw_map(s.heap, &s.result->map);
    add_paper_terms(&s, &survey);
    for (size_t i = 0; i < COMPACTOR_COUNT; i++)
        note_refusal(&s, i, &survey);
    for (size_t i = 0; i < SURVEYED_PARAMETERS; i++)
        VECTOR_PUSH(work->arena, s.result->surveyed, validate_parameter(work->algebra, &survey, i));
    const bool has_share = add_busiest_share(&s);
    for (size_t i = 0; i < COMPACTOR_COUNT; i++)
        measure_steps(&s, i);
    arena_free(s.heap_arena);
    return has_share ? s.result : NULL;
}
