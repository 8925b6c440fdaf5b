/* Each repeat goes once through all the heaps and compactors, so a spell of noise spoils only one
 * time of each, and the least is kept. Every run gets a newly made and marked heap, as a collector
 * would leave it, and the branch predictor cannot learn one heap by heart. */
#include "measure/validate/timed_compactors.h"

#include "measure/fit/host.h"
#include "measure/fit/timing_row.h"
#include "measure/validate/validate.h"
#include "support/terminal.h"

#include <math.h>
#include <string.h>

static const double CLEAR_DIFFERENCE = 1.1;

typedef struct {
    const Workspace *work;
    const TimingOptions *options;
    VECTOR(TimedRun) runs; /* of all that run */
    Timings *timings;      /* a row for each run, if there is to be a fit */
    TimedCompactors *race;
} Timer;

/* ---- Counts ---- */

/* Where all cells have one shape, for loops end predictably, and LOOPEXIT is nearly free. */
static Bindings bindings_of(const Timer *timer)
{
    static const bool wanted[SURCHARGE_KINDS] = {[SURCHARGE_MISPREDICT] = true,
                                                 [SURCHARGE_LOOPEXIT] = true,
                                                 [SURCHARGE_CHASE] = true,
                                                 [SURCHARGE_CACHEMISS] = true};
    const Machine *given = timer->options->machine;
    return given ? (Bindings){.machine = given, .unit = UNIT_NS}
                 : (Bindings){.machine = timing_row_machine(timer->work->arena, wanted)};
}

static Derivation *bind_heap(const Timer *timer, const Validator *validator,
                             const Validation *validation)
{
    const Workspace *work = timer->work;
    Bindings bindings = bindings_of(timer);
    for (size_t i = 0; i < validation->surveyed.count; i++)
        bindings_define(work->arena, &bindings, validation->surveyed.items[i].name,
                        validation->surveyed.items[i].value);
    for (size_t i = 0; i < validation->measured.count; i++)
        bindings_define(work->arena, &bindings, validation->measured.items[i].name,
                        expr_integer(work->algebra, (long)validation->measured.items[i].value));
    return derivation_rebind(work, validator->exact, &bindings);
}

static bool predict_by_table(const Workspace *work, const Derivation *derivation, TimedRun *timed)
{
    timed->predicted = expr_to_double(work->algebra, derivation->formula);
    NameList missing = {0};
    const ExprList symbols = expr_symbols(work->algebra, derivation->formula);
    for (size_t i = 0; i < symbols.count; i++)
        VECTOR_PUSH(work->arena, missing, expr_symbol_name(symbols.items[i]));
    if (missing.count)
        report_error(work->diagnostics, NOWHERE,
                     "the machine table %s has no time for %s, which %s needs; add a row for each",
                     derivation->bindings.machine->name,
                     names_joined(work->arena, missing, missing.count), timed->compactor->name);
    return !missing.count;
}

static bool add_lap(Timer *timer, const Validator *validator, size_t heap)
{
    const Workspace *work = timer->work;
    const Compactor *compactor = validator->compactor;
    Arena *arena = arena_new();
    const Validation *validation = validator_run(
        work, validator, compactor_heap(arena, compactor, &timer->options->heaps.items[heap]));
    arena_free(arena);
    if (!validation->passed) {
        report_error(work->diagnostics, NOWHERE, "%s fails its validation, so it is not timed",
                     compactor->name);
        return false;
    }
    Derivation *derivation = bind_heap(timer, validator, validation);
    TimedRun timed = {compactor, heap, 0, INFINITY, INFINITY, 1e9 * validation->counted_seconds};
    const Timing untimed = {.source = compactor->name, .time = 1};
    if (!derivation || !(timer->options->machine
                             ? predict_by_table(work, derivation, &timed)
                             : timing_row_add(work, derivation, untimed, NOWHERE, timer->timings)))
        return false;
    VECTOR_PUSH(work->arena, timer->runs, timed);
    return true;
}

static bool add_laps(Timer *timer)
{
    const TimingOptions *options = timer->options;
    for (size_t i = 0; i < COMPACTOR_COUNT; i++) {
        if (options->machine && !options->is_shown[i])
            continue;
        progress_show("counting", i, COMPACTOR_COUNT);
        const Validator *validator = validator_new(timer->work, &compactors[i], NULL);
        for (size_t heap = 0; heap < options->heaps.count; heap++)
            if (!validator || !add_lap(timer, validator, heap))
                return false;
    }
    return true;
}

/* ---- Times ---- */

static void time_lap(const HeapSpec *spec, TimedRun *timed)
{
    /* Through a volatile pointer, so that the compiler must make the copy. */
    void *(*volatile move)(void *, const void *, size_t) = memmove;
    Arena *arena = arena_new();
    const Store *store = &compactor_heap(arena, timed->compactor, spec)->store;
    const double start = host_thread_nanoseconds();
    timed->compactor->plain(store);
    const double middle = host_thread_nanoseconds();
    move(store->m + store->start - 1, store->m + store->stop - store->live_words,
         store->live_words * sizeof(Word));
    timed->memmove = fmin(timed->memmove, fmax(1, host_thread_nanoseconds() - middle));
    timed->measured = fmin(timed->measured, fmax(1, middle - start));
    arena_free(arena);
}

static void time_laps(const Timer *timer)
{
    const size_t runs = timer->options->repeats * timer->runs.count;
    for (size_t run = 0; run < runs; run++) {
        TimedRun *timed = &timer->runs.items[run % timer->runs.count];
        progress_show("timing", run, runs);
        time_lap(&timer->options->heaps.items[timed->heap], timed);
    }
}

/* All compactors of one heap have the same words to move, and so one yardstick. */
static void share_memmoves(const Timer *timer)
{
    TimedRun *runs = timer->runs.items;
    for (size_t i = 0; i < timer->runs.count; i++)
        for (size_t j = runs[i].heap; j < timer->runs.count; j += timer->options->heaps.count)
            runs[i].memmove = fmin(runs[i].memmove, runs[j].memmove);
}

/* So few programs cannot price so many operations that overlap, so all share one cost. */
static bool predict_by_fit(const Timer *timer)
{
    const Workspace *work = timer->work;
    for (size_t i = 0; i < timer->runs.count; i++)
        timer->timings->rows.items[i].time = timer->runs.items[i].measured;
    for (size_t i = 0; i < COUNTED_OPERATIONS; i++)
        timings_tie(work, timer->timings, operation_names[i], operation_names[COUNT_ADDITION]);
    const Fit *fit = fit_timings(work, timer->timings);
    if (!fit)
        return false;
    for (size_t i = 0; i < timer->runs.count; i++)
        timer->runs.items[i].predicted = fit->predicted[LEFT_OUT_SOURCE][i];
    Machine *machine = fit_machine(work, fit, "The C compactors on this computer");
    VECTOR_PUSH(work->arena, machine->facts,
                (MachineFact){"processor", host_processor(work->arena)});
    timer->race->fitted = machine;
    return true;
}

/* ---- Results ---- */

static Accuracy accuracy_of_laps(Arena *arena, const TimedRun *runs, size_t count)
{
    double *errors = ARENA_ARRAY(arena, double, count);
    for (size_t i = 0; i < count; i++)
        errors[i] = runs[i].predicted / runs[i].measured - 1;
    return accuracy_of(errors, count);
}

static Standing standing_of(Arena *arena, const TimedRun *runs, size_t count)
{
    Standing standing = {runs->compactor, .place_in_1983 = 1,
                         .accuracy = accuracy_of_laps(arena, runs, count)};
    for (size_t i = 0; i < count; i++) {
        standing.measured += runs[i].measured / (double)count;
        standing.memmove += runs[i].memmove / (double)count;
        standing.pdp10 += runs[i].pdp10 / (double)count;
    }
    return standing;
}

static int fastest_first(const void *left, const void *right)
{
    return ORDER_OF(((const Standing *)left)->measured, ((const Standing *)right)->measured);
}

static void rank(Arena *arena, size_t heaps, TimedCompactors *race)
{
    for (size_t i = 0; i < race->runs.count; i += heaps)
        VECTOR_PUSH(arena, race->standings, standing_of(arena, race->runs.items + i, heaps));
    VECTOR_SORT(race->standings, fastest_first);
    Standing *standings = race->standings.items;
    for (size_t i = 0; i < race->standings.count; i++)
        for (size_t j = 0; j < race->standings.count; j++)
            standings[i].place_in_1983 += standings[j].pdp10 < standings[i].pdp10;
}

static void count_pairs(size_t heaps, TimedCompactors *race)
{
    for (size_t i = 0; i < race->runs.count; i++) {
        for (size_t j = i % heaps; j < race->runs.count; j += heaps) {
            const TimedRun *faster = &race->runs.items[i], *slower = &race->runs.items[j];
            const bool is_clear = slower->measured > CLEAR_DIFFERENCE * faster->measured;
            race->pairs += is_clear;
            race->pairs_right += is_clear && faster->predicted < slower->predicted;
        }
    }
}

const TimedCompactors *time_compactors(const Workspace *work, const TimingOptions *options)
{
    TimedCompactors *race = ARENA_NEW(work->arena, TimedCompactors);
    Timer timer = {work, options, .timings = ARENA_NEW(work->arena, Timings), .race = race};
    timer.timings->unit = UNIT_NS;
    const bool is_counted = add_laps(&timer);
    if (is_counted) {
        time_laps(&timer);
        share_memmoves(&timer);
    }
    progress_clear();
    if (!is_counted || (!options->machine && !predict_by_fit(&timer)))
        return NULL;
    for (size_t i = 0; i < timer.runs.count; i++)
        if (options->is_shown[timer.runs.items[i].compactor - compactors])
            VECTOR_PUSH(work->arena, race->runs, timer.runs.items[i]);
    race->accuracy = accuracy_of_laps(work->arena, race->runs.items, race->runs.count);
    rank(work->arena, options->heaps.count, race);
    count_pairs(options->heaps.count, race);
    return race;
}
