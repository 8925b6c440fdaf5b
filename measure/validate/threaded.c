/* Every schedule gets the heap afresh, and must leave it right after the predicted work. */
#include "measure/validate/threaded.h"

#include "compactors/heap/survey_pages.h"
#include "compactors/threads/concurrent.h"
#include "compactors/threads/parallel.h"

#include <math.h>

static const char *entry_of(const Compactor *compactor)
{
    return compactor->threading == PARALLEL ? "Span" : "Pause";
}

static uint64_t nanoseconds(double seconds)
{
    return seconds > 0 ? (uint64_t)llround(1e9 * seconds) : 0;
}

ThreadedValidator *threaded_validator_new(const Workspace *work, const Validator *validator)
{
    ThreadedValidator *v = ARENA_NEW(work->arena, ThreadedValidator);
    *v = (ThreadedValidator){.work = validator, .part = *validator};
    const DeriveOptions options = {.entry = entry_of(validator->compactor)};
    v->part.exact = derive(work, validator->exact->subject, options, &(Bindings){0});
    if (!v->part.exact)
        return NULL;
    v->part.priced = derivation_rebind(work, v->part.exact, &validator->priced->bindings);
    for (size_t i = 0; i < COUNTED_OPERATIONS; i++) {
        Tally one = {0};
        one.operations[i] = 1;
        v->costs[i] = nanoseconds(validate_time_of(work, validator->priced, &one));
    }
    return v->part.priced ? v : NULL;
}

/* ---- What the survey predicts of the workers ---- */

/* Span is linear in a worker's share, so this is the time that the share adds. */
typedef struct {
    uint64_t of[SHARE_PARAMETERS];
} Prices;

static Prices prices_of(const Workspace *work, const ThreadedValidator *validator)
{
    Algebra *algebra = work->algebra;
    const Expr *span = validator->part.priced->formula;
    Prices prices;
    for (size_t i = 0; i < SHARE_PARAMETERS; i++) {
        const Expr *symbol = expr_symbol(algebra, share_parameters[i].name);
        const Expr *price = expr_sub(algebra, expr_substitute(algebra, span, symbol, expr_one()),
                                     expr_substitute(algebra, span, symbol, expr_zero()));
        prices.of[i] = nanoseconds(expr_to_double(algebra, price));
    }
    return prices;
}

static uint64_t time_of_share(const Prices *prices, PageShare share)
{
    uint64_t time = 0;
    for (size_t i = 0; i < SHARE_PARAMETERS; i++)
        time += prices->of[i] * share.of[i];
    return time;
}

static Word busiest_worker(const Prices *prices, const PageSurvey *pages, Word workers)
{
    Word busiest = 0;
    uint64_t longest = 0;
    for (Word worker = 0; worker < workers; worker++) {
        const uint64_t time = time_of_share(prices, page_survey_share(pages, worker, workers));
        if (time > longest) {
            longest = time;
            busiest = worker;
        }
    }
    return busiest;
}

/* Graham's bound: whoever ends last took its last page when nobody had done less, and so after at
 * most an equal share of the other pages. */
static uint64_t claiming_bound(const Prices *prices, const PageSurvey *pages, Word workers)
{
    uint64_t all = 0, longest = 0;
    for (size_t page = 0; page < pages->count; page++) {
        const uint64_t time = time_of_share(prices, pages->items[page]);
        all += time;
        longest = time > longest ? time : longest;
    }
    return (all - longest) / workers + longest;
}

static ParameterValues values_of(const Workspace *work, PageShare share)
{
    ParameterValues values = {0};
    for (size_t i = 0; i < SHARE_PARAMETERS; i++)
        VECTOR_PUSH(work->arena, values,
                    (ParameterValue){share_parameters[i].name, share_parameters[i].meaning,
                                     expr_integer(work->algebra, (long)share.of[i])});
    return values;
}

ParameterValues threaded_busiest_share(const Workspace *work, const ThreadedValidator *validator,
                                       const Heap *heap)
{
    Arena *scratch = arena_new();
    const PageSurvey pages = survey_pages(scratch, heap);
    const Prices prices = prices_of(work, validator);
    const Word workers = heap->store.workers;
    const PageShare share =
        page_survey_share(&pages, busiest_worker(&prices, &pages, workers), workers);
    arena_free(scratch);
    return values_of(work, share);
}

/* ---- Runs ---- */

typedef struct {
    const Workspace *work;
    const ThreadedValidator *validator;
    Arena *scratch;
    Heap *heap;
    Survey survey;
    ThreadedValidation *result;
} Trial;

static void add_fault(const Trial *t, const char *schedule, const char *fault)
{
    if (fault)
        VECTOR_PUSH(t->work->arena, t->result->faults,
                    arena_printf(t->work->arena, "%s: %s", schedule, fault));
}

/* False if the run could not be made. */
static bool check_run(const Trial *t, const char *schedule, const char *error, const Tally *work)
{
    if (error) {
        t->result->error = arena_strdup(t->work->arena, error);
        return false;
    }
    add_fault(t, schedule, verify_compaction(t->scratch, t->heap, SLIDES_ACROSS));
    if (!validate_tally(t->work, t->validator->work, &t->survey, (ParameterValues){0}, work)
             ->passed)
        add_fault(t, schedule, "the work is not as predicted");
    t->result->work_time = tally_cost(work, t->validator->costs);
    return true;
}

/* Keeps the first that fails, or else the one to show. */
static void check_part(const Trial *t, ParameterValues values, const Tally *tally, bool is_shown)
{
    ThreadedValidation *result = t->result;
    const Validation *part =
        validate_tally(t->work, &t->validator->part, &t->survey, values, tally);
    if ((is_shown || !part->passed) && (!result->part || result->part->passed))
        result->part = part;
    if (is_shown)
        result->part_time = tally_cost(tally, t->validator->costs);
}

static bool run_workers(const Trial *t, Schedule schedule, const char *name, ParallelRun *run)
{
    heap_rewind(t->heap);
    const ParallelOptions options = {&parallel_steps_counting, schedule, t->validator->costs};
    *run = parallel_compact(t->scratch, &t->heap->store, options);
    Tally work = run->serial;
    for (Word worker = 0; worker < t->heap->store.workers; worker++)
        work = tally_sum(work, &run->workers[worker]);
    return check_run(t, name, run->error, &work);
}

static uint64_t span_of(const Trial *t, const ParallelRun *run)
{
    uint64_t longest = 0;
    for (Word worker = 0; worker < t->heap->store.workers; worker++) {
        const uint64_t time = tally_cost(&run->workers[worker], t->validator->costs);
        longest = time > longest ? time : longest;
    }
    return tally_cost(&run->serial, t->validator->costs) + longest;
}

/* The span of a worker with no page. */
static uint64_t predicted_serial_time(const Trial *t)
{
    const Validation *idle = validate_tally(t->work, &t->validator->part, &t->survey,
                                            values_of(t->work, (PageShare){0}), &(Tally){0});
    Algebra *algebra = t->work->algebra;
    Substitution *values = substitution_new(algebra);
    for (size_t i = 0; i < idle->surveyed.count; i++)
        substitution_set(values, expr_symbol(algebra, idle->surveyed.items[i].name),
                         idle->surveyed.items[i].value);
    return nanoseconds(
        expr_to_double(algebra, substitution_apply(values, t->validator->part.priced->formula)));
}

static void validate_parallel(const Trial *t)
{
    const PageSurvey pages = survey_pages(t->scratch, t->heap);
    const Prices prices = prices_of(t->work, t->validator);
    const Word workers = t->heap->store.workers;
    WorkersReport *report = &t->result->workers;
    *report = (WorkersReport){.count = workers,
                              .busiest = busiest_worker(&prices, &pages, workers),
                              .dynamic_bound = predicted_serial_time(t) +
                                               claiming_bound(&prices, &pages, workers)};

    ParallelRun run;
    if (!run_workers(t, STATIC_PARTITION, "static partition", &run))
        return;
    for (Word worker = 0; worker < workers; worker++) {
        const Tally span = tally_sum(run.serial, &run.workers[worker]);
        check_part(t, values_of(t->work, page_survey_share(&pages, worker, workers)), &span,
                   worker == report->busiest);
    }
    if (t->result->part_time != span_of(t, &run))
        add_fault(t, "static partition", "the busiest worker is not the one predicted");

    if (!run_workers(t, DYNAMIC_CLAIMING, "dynamic claiming", &run) ||
        !run_workers(t, CLAIMING_IN_COUNTED_TIME, "claiming in counted time", &run))
        return;
    report->dynamic_span = span_of(t, &run);
    if (report->dynamic_span > report->dynamic_bound)
        add_fault(t, "claiming in counted time", "the span is over its bound");
}

static bool run_mutator(const Trial *t, Script script, bool is_scripted, ConcurrentRun *run)
{
    const char *name = is_scripted ? "scripted schedule" : "free schedule";
    heap_rewind(t->heap);
    const ConcurrentOptions options = {&concurrent_steps_counting, t->validator->barrier, script,
                                       is_scripted};
    *run = concurrent_compact(t->scratch, &t->heap->store, options);
    add_fault(t, name, run->fault);
    check_part(t, (ParameterValues){0}, &run->pause, true);
    const Tally work = tally_sum(tally_sum(run->pause, &run->sweep), &run->trapped);
    return check_run(t, name, run->error, &work);
}

static void validate_concurrent(const Trial *t)
{
    const Script script = mutator_script(t->scratch, t->heap, 1);
    const uint64_t traps = script_traps(script, &t->heap->store);
    ConcurrentRun run;
    if (!run_mutator(t, script, false, &run) || !run_mutator(t, script, true, &run))
        return;
    t->result->mutator = (MutatorReport){run.barrier, script.count, traps, run.traps};
    if (run.traps != traps)
        add_fault(t, "scripted schedule", "the traps are not as predicted");
}

const ThreadedValidation *threaded_validator_run(const Workspace *work,
                                                 const ThreadedValidator *validator, Heap *heap)
{
    const Compactor *compactor = validator->work->compactor;
    ThreadedValidation *result = ARENA_NEW(work->arena, ThreadedValidation);
    const Trial trial = {work, validator, arena_new(), heap, survey_heap(heap), result};
    result->threading = compactor->threading;
    result->entry = entry_of(compactor);
    result->pages = trial.survey.totals[SURVEYED_NPAGE];
    if (compactor->threading == PARALLEL)
        validate_parallel(&trial);
    else
        validate_concurrent(&trial);
    arena_free(trial.scratch);
    result->passed = !result->error && !result->faults.count && result->part->passed;
    return result;
}
