/* timeformula validate: runs the C compactors on generated heaps, and holds what they count against
 * the formulas of their Pascal. */
#include "cli/inputs.h"
#include "cli/results/validate_output.h"
#include "cli/thread_options.h"
#include "cli/validate_time.h"
#include "compactors/dump/dump.h"
#include "support/nearest.h"
#include "support/terminal.h"

#include <limits.h>
#include <string.h>

static const Option heap_dump = {
    .name = "--heap", .value = "DUMP", .help = "Take the heap from a dump, as `survey` reads them"};
static const Option cells = {.name = "--cells", .value = "N", .help = "Cells in a heap (100000)"};
static const Option alpha = {
    .name = "--alpha", .value = "A,...", .help = "Shares of cells that are live (0.5)"};
static const Option beta = {
    .name = "--beta", .value = "B,...", .help = "Shares of pointers that are not nil (0.9)"};
static const Option clustering = {.name = "--clustering",
                                  .value = "C",
                                  .help =
                                      "Chance that a cell shares the fate of the one before (0)"};
static const Option seed = {.name = "--seed", .value = "N", .help = "Chooses the heap (1)"};
static const Option sizes = {
    .name = "--sizes", .value = "LO:HI", .help = "Words in a cell, at least 3 (5)"};
static const Option pointers = {
    .name = "--pointers", .value = "LO:HI", .help = "Pointers in a cell, as far as they fit (2)"};
static const Option roots = {.name = "--roots", .value = "N", .help = "Initial pointers (1)"};
static const Option interior = {
    .name = "--interior", .value = "SHARE", .help = "Pointers into the middle of a cell (0)"};
static const Option interleave = {.name = "--interleave",
                                  .help = "Do not group cells by size for two-finger"};
static const Option entry = {.name = "--entry",
                             .value = "Compact|Collect",
                             .help = "Validate only that routine; Collect also marks",
                             .is_choice = true};
static const Option source = {
    .name = "--source", .value = "FILE", .help = "Predict from this file, for one compactor"};
static const Option tolerance = {
    .name = "--tolerance",
    .value = "SHARE",
    .help = "Of the time, by which a measured step's model may miss (0.05)"};
static const Option details = {.name = "--details",
                               .help = "Show every operation, where a line a run is shown"};

static const double DEFAULT_TOLERANCE = 0.05;

typedef VECTOR(double) Shares;

typedef struct {
    VECTOR(const Compactor *) compactors;
    HeapSpec spec;
    Shares alphas, betas;
    Word workers;
    const Dump *dump; /* if it is not NULL, the one heap */
} Request;

static bool read_compactor(Context *context, const char *name, Request *request)
{
    const Compactor *compactor = compactor_find(name);
    if (compactor) {
        VECTOR_PUSH(context->arena, request->compactors, compactor);
        return true;
    }
    Nearest nearest = nearest_to(name);
    for (size_t i = 0; i < COMPACTOR_COUNT; i++)
        nearest_offer(&nearest, compactors[i].name);
    report_error(context->diagnostics, NOWHERE, "no compactor is called '%s'%s", name,
                 nearest_hint(context->arena, &nearest));
    report_note(context->diagnostics, NOWHERE,
                "'timeformula list' names them, and 'timeformula check' runs your own program");
    return false;
}

static bool read_compactors(Context *context, Request *request)
{
    for (size_t i = 0; i < context->operands.count; i++)
        if (!read_compactor(context, context->operands.items[i], request))
            return false;
    for (size_t i = 0; i < COMPACTOR_COUNT && !context->operands.count; i++)
        VECTOR_PUSH(context->arena, request->compactors, &compactors[i]);
    if (!option_given(context, &source) || request->compactors.count == 1)
        return true;
    usage_error(context, "--source needs exactly one compactor to hold the file against");
    return false;
}

/* The number before the first of `ends` in *text. Leaves *text after that, or NULL at its end. */
static const Expr *read_part(Context *context, const Option *option, const char **text,
                             const char *ends)
{
    const char *part = *text;
    const size_t length = strcspn(part, ends);
    *text = part[length] ? part + length + 1 : NULL;
    return read_number(context, option, arena_strndup(context->arena, part, length));
}

static bool read_shares(Context *context, const Option *option, const char *fallback,
                        Shares *shares)
{
    const char *text = option_given(context, option) ? option_value(context, option) : fallback;
    while (text) {
        const Expr *number = read_part(context, option, &text, ",");
        if (!number)
            return false;
        const double share = expr_to_double(context->algebra, number);
        if (share < 0 || share > 1) {
            usage_error(context, "%s takes shares from 0 to 1, not %g", option->name, share);
            return false;
        }
        VECTOR_PUSH(context->arena, *shares, share);
    }
    return true;
}

/* "LO:HI", or one number for both. */
static bool read_bounds(Context *context, const Option *option, long least, Word *low, Word *high)
{
    const char *text = option_value(context, option);
    if (!text)
        return true;
    const Expr *first = read_part(context, option, &text, ":");
    const Expr *second = first && text ? read_number(context, option, text) : first;
    long from = 0, to = 0;
    if (!second)
        return false;
    if (!expr_get_long(first, &from) || !expr_get_long(second, &to) || from < least || to < from ||
        to >= (long)WORD_LIMIT) {
        usage_error(context, "%s takes whole numbers LO:HI with %ld <= LO <= HI < %ld",
                    option->name, least, (long)WORD_LIMIT);
        return false;
    }
    *low = (Word)from;
    *high = (Word)to;
    return true;
}

static bool read_spec(Context *context, HeapSpec *spec)
{
    long count = (long)spec->cells, start = (long)spec->seed, initial = spec->roots;
    if (!read_integer(context, &cells, 1, WORD_LIMIT, &count) ||
        !read_integer(context, &seed, 0, LONG_MAX, &start) ||
        !read_integer(context, &roots, 0, WORD_LIMIT, &initial) ||
        !read_real(context, &clustering, 0, 1, &spec->clustering) ||
        !read_real(context, &interior, 0, 1, &spec->interior) ||
        !read_bounds(context, &sizes, HEADER_WORDS, &spec->min_size, &spec->max_size) ||
        !read_bounds(context, &pointers, 0, &spec->min_pointers, &spec->max_pointers))
        return false;
    spec->cells = (uint64_t)count;
    spec->seed = (uint64_t)start;
    spec->roots = (Word)initial;
    if (heap_spec_fits(spec))
        return true;
    usage_error(context, "a heap holds fewer than %ld words; ask for fewer or smaller cells",
                (long)WORD_LIMIT);
    return false;
}

static bool read_dump(Context *context, Request *request)
{
    const Option *const generating[] = {&cells, &alpha, &beta,     &clustering, &seed,
                                        &sizes, &roots, &pointers, &interior,   &interleave};
    if (!option_given(context, &heap_dump))
        return true;
    for (size_t i = 0; i < COUNT_OF(generating); i++) {
        if (option_given(context, generating[i])) {
            usage_error(context, "%s describes a generated heap, and cannot go with --heap",
                        generating[i]->name);
            return false;
        }
    }
    request->dump =
        dump_read(context->arena, option_value(context, &heap_dump), context->diagnostics);
    return request->dump;
}

static bool read_request(Context *context, Request *request)
{
    *request = (Request){.spec = heap_spec_of_paper(100000, 0.5, 0.9)};
    const bool is_timed = option_given(context, &option_time);
    const Option *const untimed[] = {&heap_dump,      &interior,  &interleave, &entry,
                                     &source,         &tolerance, &details,    &option_threads,
                                     &option_barrier, NULL};
    return time_options_agree(context, untimed) && read_compactors(context, request) &&
           read_spec(context, &request->spec) && read_workers(context, &request->workers) &&
           read_shares(context, &alpha, is_timed ? "0.1,0.3,0.5,0.7,0.9" : "0.5",
                       &request->alphas) &&
           read_shares(context, &beta, is_timed ? "0.3,0.9" : "0.9", &request->betas) &&
           read_dump(context, request);
}

/* What was asked for, even if the compactor must refuse it. */
static Heap *heap_for(Arena *arena, const Context *context, const Compactor *compactor,
                      HeapSpec spec)
{
    spec.targets = compactor->targets == TO_CELLS ? TO_ANY_WORD : compactor->targets;
    spec.by_size = compactor->placement == FILLS_REGIONS && !option_given(context, &interleave);
    Heap *heap = heap_generate(arena, &spec, compactor->marking);
    heap_mark(heap);
    return heap;
}

/* Runs on real threads too, if the compactor has them. Returns what the system refused, or NULL. */
static const char *run_threads(const Context *context, const ThreadedValidator *validator,
                               Heap *heap, ValidatedRun *run)
{
    if (!validator)
        return NULL;
    run->threaded = threaded_validator_run(context->work, validator, heap);
    Validation *both = arena_copy(context->arena, run->validation, sizeof *both);
    both->passed &= run->threaded->passed;
    run->validation = both;
    return run->threaded->error;
}

/* Adds one run, or returns why the compactor refuses the heap. */
static const char *run_one(Context *context, const Request *request, const Validator *validator,
                           const ThreadedValidator *threaded, HeapSpec spec, Validations *all)
{
    const Dump *dump = request->dump;
    const Compactor *compactor = validator->compactor;
    Arena *arena = arena_new();
    Heap *heap = dump ? dump_heap(arena, dump, compactor->marking, false)
                      : heap_for(arena, context, compactor, spec);
    heap->store.workers = request->workers;
    const char *refusal = compactor_refusal(context->arena, compactor, heap);
    if (!refusal && validator->entry == ENTRY_COLLECT)
        refusal = collect_refusal(heap, compactor);
    const Validation *result = refusal ? NULL : validator_run(context->work, validator, heap);
    if (result && dump)
        spec = (HeapSpec){.cells = dump->cells, .alpha = result->alpha, .beta = result->beta};
    ValidatedRun run = {.spec = spec, .validation = result};
    if (!refusal)
        refusal = run_threads(context, threaded, heap, &run);
    if (!refusal)
        VECTOR_PUSH(context->arena, all->runs, run);
    arena_free(arena);
    return refusal;
}

static HeapSpec spec_at(const Request *request, size_t number)
{
    HeapSpec spec = request->spec;
    spec.alpha = request->alphas.items[number / request->betas.count];
    spec.beta = request->betas.items[number % request->betas.count];
    return spec;
}

/* Both entries, unless one is chosen. A user's own file need not have a Collect. */
static const Validator *validator_for(Context *context, const Compactor *compactor,
                                      double clustered)
{
    const CompactorEntry first = (CompactorEntry)option_choice(context, &entry, ENTRY_COMPACT);
    Validator *validator =
        validator_for_entry(context->work, compactor, option_value(context, &source), first);
    if (!validator)
        return NULL;
    validator->clustering = clustered;
    if (option_given(context, &entry) || option_given(context, &source))
        return validator;
    validator->collect = validator_for_entry(context->work, compactor, NULL, ENTRY_COLLECT);
    return validator->collect ? validator : NULL;
}

/* A refusal is an error only if the user named that compactor and chose the heap's shape. */
static bool run_grid(Context *context, const Request *request, size_t number, Validations *all)
{
    const Compactor *compactor = request->compactors.items[number];
    const Validator *validator = validator_for(context, compactor, request->spec.clustering);
    if (!validator)
        return false;
    ThreadedValidator *threaded = NULL;
    if (compactor->threading != SERIAL && validator->entry == ENTRY_COMPACT) {
        threaded = threaded_validator_new(context->work, validator);
        if (!threaded)
            return false;
        threaded->barrier = (BarrierKind)option_choice(context, &option_barrier, BARRIER_ANY);
    }
    const size_t heaps = request->alphas.count * request->betas.count;
    const char *refusal = NULL;
    for (size_t i = 0; i < heaps && !refusal; i++) {
        progress_show(compactor->name, number * heaps + i, request->compactors.count * heaps);
        refusal = run_one(context, request, validator, threaded, spec_at(request, i), all);
    }
    progress_clear();
    if (refusal)
        VECTOR_PUSH(context->arena, all->left_out, (Refusal){compactor, refusal});
    const bool is_error = refusal && context->operands.count && !request->dump;
    if (is_error)
        report_error(context->diagnostics, NOWHERE, "%s %s", compactor->name, refusal);
    else if (refusal)
        report_warning(context->diagnostics, NOWHERE, "%s is left out: it %s", compactor->name,
                       refusal);
    return !is_error;
}

static Status run_timed(Context *context, const Request *request)
{
    TimingOptions options = {0};
    for (size_t i = 0; i < request->compactors.count; i++)
        options.is_shown[request->compactors.items[i] - compactors] = true;
    for (size_t i = 0; i < request->alphas.count * request->betas.count; i++)
        VECTOR_PUSH(context->arena, options.heaps, spec_at(request, i));
    return validate_time(context, &options);
}

static Status run(Context *context)
{
    Request request;
    Validations all = {.tolerance = DEFAULT_TOLERANCE};
    if (!read_request(context, &request) ||
        !read_real(context, &tolerance, 0, 1000, &all.tolerance))
        return STATUS_BAD_INPUT;
    if (option_given(context, &option_time))
        return run_timed(context, &request);
    for (size_t i = 0; i < request.compactors.count; i++)
        if (!run_grid(context, &request, i, &all))
            return STATUS_BAD_INPUT;
    if (!all.runs.count) {
        report_error(context->diagnostics, NOWHERE, "no compactor is left to validate");
        return STATUS_BAD_INPUT;
    }
    all.dump = request.dump ? request.dump->name : NULL;
    const bool is_brief =
        request.alphas.count * request.betas.count > 1 || (request.dump && all.runs.count > 1);
    validated_print(context, &all, !is_brief || option_given(context, &details));
    return validated_failures(&all) ? STATUS_MISMATCH : STATUS_OK;
}

const Command validate_command = {
    .name = "validate",
    .summary = "Hold the compactors' formulas against counted runs of their C",
    .usage = "[COMPACTOR...]",
    .details = "Runs each compactor, or all of them, on a random heap for each alpha and beta. The "
               "status\n"
               "is 3 if a count differs from its prediction or a heap is compacted wrongly.\n"
               "With --time, alpha and beta default to 0.1,0.3,0.5,0.7,0.9 and 0.3,0.9.",
    .example = "validate lisp2 jonkers --alpha 0.1,0.5,0.9 --sizes 3:12",
    .formats = "text|json|csv",
    .options = (const Option *const[]){&heap_dump, &cells, &alpha, &beta, &clustering, &seed,
                                       &sizes, &pointers, &roots, &interior, &interleave, &entry,
                                       &source, &option_threads, &option_barrier, &tolerance,
                                       &details, TIME_OPTIONS, NULL},
    .most_operands = ANY_NUMBER,
    .run = run,
};
