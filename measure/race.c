/* Each repeat goes once through all the heaps and compactors, so a spell of noise spoils only one
 * time of each, and the least is kept. Every run gets a newly made and marked heap, as a collector
 * would leave it, and the branch predictor cannot learn one heap by heart. */
#include "measure/race.h"

#include "measure/host.h"
#include "measure/usage.h"
#include "measure/validate.h"
#include "support/terminal.h"

#include <math.h>
#include <string.h>

static const double CLEAR_DIFFERENCE = 1.1;

typedef struct {
    const Workspace *work;
    const RaceOptions *options;
    VECTOR(Lap) laps; /* of all that run */
    Timings *timings; /* a row for each lap, if there is to be a fit */
    Race *race;
} Racer;

/* ---- Counts ---- */

/* Where all cells have one shape, for loops end predictably, and LOOPEXIT is nearly free. */
static Bindings bindings_of(const Racer *racer)
{
    static const bool wanted[SURCHARGE_KINDS] = {[SURCHARGE_MISPREDICT] = true,
                                                 [SURCHARGE_LOOPEXIT] = true,
                                                 [SURCHARGE_CHASE] = true,
                                                 [SURCHARGE_CACHEMISS] = true};
    const Machine *given = racer->options->machine;
    return given ? (Bindings){.machine = given, .unit = UNIT_NS}
                 : (Bindings){.machine = usage_machine(racer->work->arena, wanted)};
}

static Derivation *bind_heap(const Racer *racer, const Validator *validator,
                             const Validation *validation)
{
    const Workspace *work = racer->work;
    Bindings bindings = bindings_of(racer);
    for (size_t i = 0; i < validation->surveyed.count; i++)
        bindings_define(work->arena, &bindings, validation->surveyed.items[i].name,
                        validation->surveyed.items[i].value);
    for (size_t i = 0; i < validation->measured.count; i++)
        bindings_define(work->arena, &bindings, validation->measured.items[i].name,
                        expr_integer(work->algebra, (long)validation->measured.items[i].value));
    return derivation_rebind(work, validator->exact, &bindings);
}

static bool predict_by_table(const Workspace *work, const Derivation *derivation, Lap *lap)
{
    lap->predicted = expr_to_double(work->algebra, derivation->formula);
    NameList missing = {0};
    const ExprList symbols = expr_symbols(work->algebra, derivation->formula);
    for (size_t i = 0; i < symbols.count; i++)
        VECTOR_PUSH(work->arena, missing, expr_symbol_name(symbols.items[i]));
    if (missing.count)
        report_error(work->diagnostics, NOWHERE,
                     "the machine table %s has no time for %s, which %s needs; add a row for each",
                     derivation->bindings.machine->name,
                     names_joined(work->arena, missing, missing.count), lap->compactor->name);
    return !missing.count;
}

static bool add_lap(Racer *racer, const Validator *validator, size_t heap)
{
    const Workspace *work = racer->work;
    const Compactor *compactor = validator->compactor;
    Arena *arena = arena_new();
    const Validation *validation = validator_run(
        work, validator, compactor_heap(arena, compactor, &racer->options->heaps.items[heap]));
    arena_free(arena);
    if (!validation->passed) {
        report_error(work->diagnostics, NOWHERE, "%s fails its validation, so it is not timed",
                     compactor->name);
        return false;
    }
    Derivation *derivation = bind_heap(racer, validator, validation);
    Lap lap = {compactor, heap, 0, INFINITY, INFINITY, 1e9 * validation->counted_seconds};
    const Timing untimed = {.source = compactor->name, .time = 1};
    if (!derivation ||
        !(racer->options->machine ? predict_by_table(work, derivation, &lap)
                                  : usage_add(work, derivation, untimed, NOWHERE, racer->timings)))
        return false;
    VECTOR_PUSH(work->arena, racer->laps, lap);
    return true;
}

static bool add_laps(Racer *racer)
{
    const RaceOptions *options = racer->options;
    for (size_t i = 0; i < COMPACTOR_COUNT; i++) {
        if (options->machine && !options->is_shown[i])
            continue;
        progress_show("counting", i, COMPACTOR_COUNT);
        const Validator *validator = validator_new(racer->work, &compactors[i], NULL);
        for (size_t heap = 0; heap < options->heaps.count; heap++)
            if (!validator || !add_lap(racer, validator, heap))
                return false;
    }
    return true;
}

/* ---- Times ---- */

static void time_lap(const HeapSpec *spec, Lap *lap)
{
    /* Through a volatile pointer, so that the compiler must make the copy. */
    void *(*volatile move)(void *, const void *, size_t) = memmove;
    Arena *arena = arena_new();
    const Store *store = &compactor_heap(arena, lap->compactor, spec)->store;
    const double start = host_thread_nanoseconds();
    lap->compactor->plain(store);
    const double middle = host_thread_nanoseconds();
    move(store->m + store->start - 1, store->m + store->stop - store->live_words,
         store->live_words * sizeof(Word));
    lap->memmove = fmin(lap->memmove, fmax(1, host_thread_nanoseconds() - middle));
    lap->measured = fmin(lap->measured, fmax(1, middle - start));
    arena_free(arena);
}

static void time_laps(const Racer *racer)
{
    const size_t runs = racer->options->repeats * racer->laps.count;
    for (size_t run = 0; run < runs; run++) {
        Lap *lap = &racer->laps.items[run % racer->laps.count];
        progress_show("timing", run, runs);
        time_lap(&racer->options->heaps.items[lap->heap], lap);
    }
}

/* All compactors of one heap have the same words to move, and so one yardstick. */
static void share_memmoves(const Racer *racer)
{
    Lap *laps = racer->laps.items;
    for (size_t i = 0; i < racer->laps.count; i++)
        for (size_t j = laps[i].heap; j < racer->laps.count; j += racer->options->heaps.count)
            laps[i].memmove = fmin(laps[i].memmove, laps[j].memmove);
}

/* Ten programs cannot price nineteen operations that overlap, so all share one cost. */
static bool predict_by_fit(const Racer *racer)
{
    const Workspace *work = racer->work;
    for (size_t i = 0; i < racer->laps.count; i++)
        racer->timings->rows.items[i].time = racer->laps.items[i].measured;
    for (size_t i = 0; i < COUNTED_OPERATIONS; i++)
        timings_tie(work, racer->timings, operation_names[i], operation_names[COUNT_ADDITION]);
    const Fit *fit = fit_timings(work, racer->timings);
    if (!fit)
        return false;
    for (size_t i = 0; i < racer->laps.count; i++)
        racer->laps.items[i].predicted = fit->predicted[LEFT_OUT_SOURCE][i];
    Machine *machine = fit_machine(work, fit, "The C compactors on this computer");
    VECTOR_PUSH(work->arena, machine->facts,
                (MachineFact){"processor", host_processor(work->arena)});
    racer->race->fitted = machine;
    return true;
}

/* ---- Results ---- */

static Accuracy accuracy_of_laps(Arena *arena, const Lap *laps, size_t count)
{
    double *errors = ARENA_ARRAY(arena, double, count);
    for (size_t i = 0; i < count; i++)
        errors[i] = laps[i].predicted / laps[i].measured - 1;
    return accuracy_of(errors, count);
}

static Standing standing_of(Arena *arena, const Lap *laps, size_t count)
{
    Standing standing = {laps->compactor, .place_in_1983 = 1,
                         .accuracy = accuracy_of_laps(arena, laps, count)};
    for (size_t i = 0; i < count; i++) {
        standing.measured += laps[i].measured / (double)count;
        standing.memmove += laps[i].memmove / (double)count;
        standing.pdp10 += laps[i].pdp10 / (double)count;
    }
    return standing;
}

static int fastest_first(const void *left, const void *right)
{
    return ORDER_OF(((const Standing *)left)->measured, ((const Standing *)right)->measured);
}

static void rank(Arena *arena, size_t heaps, Race *race)
{
    for (size_t i = 0; i < race->laps.count; i += heaps)
        VECTOR_PUSH(arena, race->standings, standing_of(arena, race->laps.items + i, heaps));
    VECTOR_SORT(race->standings, fastest_first);
    Standing *standings = race->standings.items;
    for (size_t i = 0; i < race->standings.count; i++)
        for (size_t j = 0; j < race->standings.count; j++)
            standings[i].place_in_1983 += standings[j].pdp10 < standings[i].pdp10;
}

static void count_pairs(size_t heaps, Race *race)
{
    for (size_t i = 0; i < race->laps.count; i++) {
        for (size_t j = i % heaps; j < race->laps.count; j += heaps) {
            const Lap *faster = &race->laps.items[i], *slower = &race->laps.items[j];
            const bool is_clear = slower->measured > CLEAR_DIFFERENCE * faster->measured;
            race->pairs += is_clear;
            race->pairs_right += is_clear && faster->predicted < slower->predicted;
        }
    }
}

const Race *race_run(const Workspace *work, const RaceOptions *options)
{
    Race *race = ARENA_NEW(work->arena, Race);
    Racer racer = {work, options, .timings = ARENA_NEW(work->arena, Timings), .race = race};
    racer.timings->unit = UNIT_NS;
    const bool is_counted = add_laps(&racer);
    if (is_counted) {
        time_laps(&racer);
        share_memmoves(&racer);
    }
    progress_clear();
    if (!is_counted || (!options->machine && !predict_by_fit(&racer)))
        return NULL;
    for (size_t i = 0; i < racer.laps.count; i++)
        if (options->is_shown[racer.laps.items[i].compactor - compactors])
            VECTOR_PUSH(work->arena, race->laps, racer.laps.items[i]);
    race->accuracy = accuracy_of_laps(work->arena, race->laps.items, race->laps.count);
    rank(work->arena, options->heaps.count, race);
    count_pairs(options->heaps.count, race);
    return race;
}
