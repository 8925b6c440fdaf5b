/* A processor does several operations at once, so times cannot give each its own cost. The simple
 * ones share the cost of ADDITION, and the others are fitted as that plus an excess. No operation
 * is then free, unless all are. */
#include "measure/fit/calibrate.h"

#include "formulas/input.h"
#include "formulas/machine/processor_costs.h"
#include "measure/fit/host.h"
#include "measure/instrument/counting.h"
#include "measure/instrument/pascal/fpc.h"
#include "prover/flows.h"
#include "support/embedded.h"
#include "support/terminal.h"
#include "symbolic/substitute.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { RUN_SECONDS = 120, ROUNDS_IN_BATCH = 3 };

/* The larger run of a kernel does at least four times the work of the smaller. */
static const double LEAST_GROWTH = 1.5;

static const char *const dearer[] = {"MULT",     "DIVIDE", "CASEOH", "CALLOH",     "REALADD",
                                     "REALMULT", "SETOP",  "SETIN",  "REALDIVIDE", "STRINGOP",
                                     "ITEMCOPY", "POPCNT", "SQRT"};
static const SurchargeKind modern[] = {SURCHARGE_TAKEN, SURCHARGE_MISPREDICT, SURCHARGE_LOOPEXIT,
                                       SURCHARGE_CHASE, SURCHARGE_CACHEMISS};

typedef struct {
    const char *name, *size, *checksum;
    double microseconds;
} Call;

typedef VECTOR(Call) CallList;

typedef struct {
    const Workspace *work;
    CalibrateOptions options;
    const Input *subject;
    const FlowGraph *graph;
    const Flows *flows;
    const CountedRun *counted;
    CallList calls; /* of one round, with the checksums of the counted copy and the least times */
    size_t rounds;
} Calibrator;

/* ---- Running the kernels ---- */

static CallList calls_in(Arena *arena, char *output)
{
    CallList calls = {0};
    char *rest = NULL;
    for (char *name = strtok_r(output, " \n", &rest); name; name = strtok_r(NULL, " \n", &rest)) {
        const char *size = strtok_r(NULL, " \n", &rest), *time = strtok_r(NULL, " \n", &rest);
        const char *checksum = strtok_r(NULL, " \n", &rest);
        if (checksum)
            VECTOR_PUSH(arena, calls, (Call){name, size, checksum, strtod(time, NULL)});
    }
    return calls;
}

static bool analyse(Calibrator *c)
{
    const Workspace *work = c->work;
    const EmbeddedFile *file = embedded_find("measure/fit/builtin/kernels.pas");
    const Source *source =
        source_from_bytes(work->arena, "kernels.pas", file->bytes, file->length, work->diagnostics);
    c->subject = source ? input_parse(work, source->name, source) : NULL;
    c->graph = c->subject ? input_graph(work, c->subject, "RunKernel", (GraphOptions){0}) : NULL;
    c->flows = c->graph ? flows_solve(work->arena, work->algebra, c->graph,
                                      (FlowOptions){.pin_constants = true, .tolerant = true},
                                      work->diagnostics)
                        : NULL;
    return c->flows != NULL;
}

static bool count_kernels(Calibrator *c)
{
    const Workspace *work = c->work;
    Arena *fpc = arena_new();
    Text output = text_new(work->arena);
    const RunOptions options = {"1\n", 2, .output = &output, .timeout = RUN_SECONDS};
    const Counter *counter =
        counter_build(fpc, work->algebra, c->graph, &(CounterOptions){0}, work->diagnostics);
    c->counted = counter ? counter_run(counter, work->arena, &options, work->diagnostics) : NULL;
    arena_free(fpc);
    if (!c->counted)
        return false;
    c->calls = calls_in(work->arena, output.chars);
    for (size_t i = 0; i < c->calls.count; i++)
        c->calls.items[i].microseconds = INFINITY;
    if (c->calls.count && c->calls.count == c->counted->calls.count)
        return true;
    report_error(work->diagnostics, NOWHERE, "the counted kernels did not all report");
    return false;
}

/* A clock that was set back gives a time that is not positive. */
static bool keep_least(Calibrator *c, CallList timed)
{
    for (size_t i = 0; i < timed.count; i++) {
        Call *call = &c->calls.items[i % c->calls.count];
        if (strcmp(call->checksum, timed.items[i].checksum) != 0) {
            report_error(
                c->work->diagnostics, NOWHERE,
                "with these flags the kernel %s gives %s and not %s, so it does other work",
                call->name, timed.items[i].checksum, call->checksum);
            return false;
        }
        if (timed.items[i].microseconds > 0)
            call->microseconds = fmin(call->microseconds, timed.items[i].microseconds);
    }
    c->rounds += timed.count / c->calls.count;
    return true;
}

static bool time_batch(Calibrator *c, Arena *arena, const char *program)
{
    Text output = text_new(arena);
    const char *input = arena_printf(arena, "%d\n", ROUNDS_IN_BATCH);
    const ProcessResult result =
        build_folder_run(&(Process){.arguments = (const char *[]){program, NULL},
                                    .input = input,
                                    .input_length = strlen(input),
                                    .output = &output,
                                    .timeout = RUN_SECONDS});
    if (process_succeeded(result))
        return keep_least(c, calls_in(arena, output.chars));
    if (result.outcome != PROCESS_INTERRUPTED)
        report_error(c->work->diagnostics, NOWHERE, "the kernels %s",
                     process_describe(arena, result));
    return false;
}

/* Each batch is a new process, so one unlucky layout of memory does not decide. */
static bool time_kernels(Calibrator *c)
{
    Diagnostics *diagnostics = c->work->diagnostics;
    const Source *source = c->subject->source;
    const PascalFile file = {source->name, source->text, source->length, source};
    const PascalBuild build = {&file, 1, .options = c->options.flags};
    Arena *arena = arena_new();
    const char *folder = build_folder_open(arena, diagnostics);
    const char *program =
        folder ? fpc_compile(fpc_folder_in(arena, folder), &build, diagnostics) : NULL;
    bool is_timed = program != NULL;
    const double start = monotonic_seconds();
    while (is_timed && (!c->rounds || monotonic_seconds() - start < c->options.seconds)) {
        progress_show("timing the kernels, second", (size_t)(monotonic_seconds() - start),
                      (size_t)ceil(c->options.seconds));
        is_timed = time_batch(c, arena, program);
    }
    progress_clear();
    arena_free(arena);
    return is_timed;
}

static bool check_growth(const Calibrator *c)
{
    const size_t kernels = c->calls.count / 2;
    for (size_t i = 0; i < kernels; i++) {
        const Call *small = &c->calls.items[i], *large = &c->calls.items[kernels + i];
        if (isinf(small->microseconds) || isinf(large->microseconds)) {
            report_error(c->work->diagnostics, NOWHERE,
                         "the kernel %s took no time: the compiler has removed its work",
                         small->name);
            return false;
        }
        if (large->microseconds < LEAST_GROWTH * small->microseconds)
            report_warning(c->work->diagnostics, NOWHERE,
                           "the time of the kernel %s hardly grows with its work: the compiler has "
                           "removed some, or the computer is too busy",
                           small->name);
    }
    return true;
}

/* ---- The equations ---- */

static bool is_dearer(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(dearer); i++)
        if (strcmp(dearer[i], name) == 0)
            return true;
    return false;
}

static void add_operations(const Calibrator *c, const Counts *counts, Timing *row)
{
    const Workspace *work = c->work;
    for (size_t i = 0; i < c->graph->charges.count; i++) {
        const Charge *charge = &c->graph->charges.items[i];
        const double count = expr_to_double(work->algebra, counted_flow(counts, charge->block)) *
                             expr_to_double(work->algebra, flows_charge_weight(c->flows, charge));
        if (count == 0)
            continue;
        VECTOR_PUSH(work->arena, row->uses, (CostCount){charge->operation, count});
        if (is_dearer(charge->operation))
            VECTOR_PUSH(work->arena, row->uses,
                        (CostCount){operation_name(OPERATION_ADDITION), count});
    }
}

static void add_surcharges(const Workspace *work, SurchargeList surcharges, const Counts *counts,
                           Timing *row)
{
    for (size_t i = 0; i < surcharges.count; i++) {
        const Surcharge *surcharge = &surcharges.items[i];
        const Expr *count = surcharge_count(work->algebra, surcharge, counted_flow, counts);
        for (size_t k = 0; k < COUNT_OF(modern) && !expr_is_zero(count); k++)
            if (modern[k] == surcharge->kind)
                VECTOR_PUSH(
                    work->arena, row->uses,
                    (CostCount){surcharge_name(modern[k]), expr_to_double(work->algebra, count)});
    }
}

static void tie_simple_operations(const Calibrator *c, Timings *timings)
{
    Map seen = {0};
    for (size_t i = 0; i < c->graph->charges.count; i++) {
        const char *name = c->graph->charges.items[i].operation;
        if (!is_dearer(name) && !map_get(&seen, name))
            timings_tie(c->work, timings, name, operation_name(OPERATION_ADDITION));
        map_put(c->work->arena, &seen, name, name);
    }
}

static const Timings *timings_of(const Calibrator *c)
{
    const Workspace *work = c->work;
    const SurchargeList surcharges = surcharges_of(work->arena, c->graph);
    Timings *timings = ARENA_NEW(work->arena, Timings);
    timings->unit = UNIT_NS;
    for (size_t i = 0; i < c->counted->calls.count; i++) {
        const CountedCall *counted = &c->counted->calls.items[i];
        const Call *call = &c->calls.items[counted->first - 1];
        Timing row = {call->name, arena_printf(work->arena, "n = %s", call->size),
                      .time = 1000 * call->microseconds};
        add_operations(c, &counted->counts, &row);
        add_surcharges(work, surcharges, &counted->counts, &row);
        VECTOR_PUSH(work->arena, timings->rows, row);
    }
    tie_simple_operations(c, timings);
    return timings;
}

/* ---- The table ---- */

static Machine *table_of(const Workspace *work, const Fit *fit)
{
    Fit whole = *fit;
    whole.costs.items =
        arena_copy(work->arena, fit->costs.items, fit->costs.count * sizeof *fit->costs.items);
    double simple = 0;
    for (size_t i = 0; i < fit->costs.count; i++)
        if (strcmp(fit->costs.items[i].name, operation_name(OPERATION_ADDITION)) == 0)
            simple = fit->costs.items[i].time;
    for (size_t i = 0; i < fit->costs.count; i++)
        whole.costs.items[i].time += is_dearer(fit->costs.items[i].name) ? simple : 0;
    return fit_machine(work, &whole, "Free Pascal on this computer, by timeformula calibrate");
}

static void add_facts(const Calibrator *c, const Calibration *calibration)
{
    Arena *arena = c->work->arena;
    Text version = text_new(arena), flags = text_new(arena);
    process_run(&(Process){.arguments = (const char *[]){"fpc", "-iW", NULL},
                           .output = &version,
                           .timeout = RUN_SECONDS});
    for (const char *const *flag = c->options.flags; *flag; flag++)
        text_printf(&flags, "%s%s", flags.length ? " " : "", *flag);
    const MachineFact facts[] = {
        {"processor", host_processor(arena)},
        {"compiler",
         arena_printf(arena, "Free Pascal %.*s", (int)strcspn(version.chars, "\n"), version.chars)},
        {"flags", flags.length ? flags.chars : "none"},
        {"method", arena_printf(arena, "%zu kernels at two sizes, the least of %zu runs each",
                                calibration->fit->sources.count, c->rounds)}};
    for (size_t i = 0; i < COUNT_OF(facts); i++)
        VECTOR_PUSH(arena, calibration->machine->facts, facts[i]);
}

bool calibrate(const Workspace *work, CalibrateOptions options, Calibration *calibration)
{
    Calibrator c = {.work = work, .options = options};
    if (!fpc_is_installed(work->diagnostics) || !analyse(&c))
        return false;
    progress_show("counting the kernels, step", 1, 2);
    const bool is_counted = count_kernels(&c);
    progress_clear();
    if (!is_counted || !time_kernels(&c) || !check_growth(&c))
        return false;
    calibration->fit = fit_timings(work, timings_of(&c));
    if (!calibration->fit)
        return false;
    calibration->machine = table_of(work, calibration->fit);
    add_facts(&c, calibration);
    return true;
}
