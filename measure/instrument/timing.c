#include "measure/instrument/timing.h"

#include "measure/instrument/builtin/timer.h"
#include "measure/instrument/executable.h"
#include "measure/instrument/timed_build.h"
#include "support/embedded.h"
#include "support/files.h"

#include <errno.h>
#include <string.h>

struct Stopwatch {
    Arena *arena;
    Instrumentation plan;
    const char *const *pascal_flags;
    Diagnostics *diagnostics;
    unsigned builds;
};

static Text timer_text(const Stopwatch *stopwatch)
{
    Text text = text_new(stopwatch->arena);
    text_add(&text, embedded_find("measure/instrument/builtin/timer.h")->bytes);
    define_path(&text, "REPORT_PATH", stopwatch->plan.results);
    text_add(&text, embedded_find("measure/instrument/builtin/timer.c")->bytes);
    return text;
}

Stopwatch *stopwatch_new(Arena *arena, Algebra *algebra, const FlowGraph *graph,
                         const char *const *pascal_flags, Diagnostics *diagnostics)
{
    const char *folder = build_folder_open(arena, diagnostics);
    if (!folder)
        return NULL;
    Stopwatch *stopwatch = ARENA_NEW(arena, Stopwatch);
    *stopwatch = (Stopwatch){
        arena,
        {algebra, graph, .folder = folder, .results = arena_printf(arena, "%s/times", folder)},
        pascal_flags,
        diagnostics,
        0};
    return c_build_timer(arena, folder, timer_text(stopwatch), diagnostics) ? stopwatch : NULL;
}

const char *stopwatch_build(Stopwatch *stopwatch, const CounterOptions *options)
{
    Instrumentation plan = stopwatch->plan;
    plan.options = options;
    Arena *scratch = arena_new();
    const char *built =
        plan.graph->language == LANGUAGE_C
            ? c_build_timed(scratch, &plan, stopwatch->diagnostics)
            : pascal_build_timed(scratch, &plan, stopwatch->pascal_flags, stopwatch->diagnostics);
    const char *kept = arena_printf(stopwatch->arena, "%s/run%u", plan.folder, stopwatch->builds++);
    const bool is_kept = built && rename(built, kept) == 0;
    if (built && !is_kept)
        report_error(stopwatch->diagnostics, NOWHERE, "cannot keep %s: %s", built, strerror(errno));
    arena_free(scratch);
    return is_kept ? kept : NULL;
}

static void read_report(const Stopwatch *stopwatch, Arena *arena, TimedRun *run)
{
    TimerReport report = {0};
    Text bytes = text_new(arena);
    if (file_read(stopwatch->plan.results, sizeof report + 1, &bytes) &&
        bytes.length == sizeof report)
        memcpy(&report, bytes.chars, sizeof report);
    *run = (TimedRun){(uint64_t)report.calls, (uint64_t)report.repeated_calls, report.total_ns};
}

bool stopwatch_run(const Stopwatch *stopwatch, const char *executable, const RunOptions *options,
                   bool may_repeat, TimedRun *run)
{
    const TimerReport request = {.may_repeat = may_repeat};
    if (!file_write(stopwatch->plan.results, (const char *)&request, sizeof request,
                    stopwatch->diagnostics))
        return false;
    Arena *arena = arena_new();
    const ProcessResult result = run_executable(arena, executable, options);
    const char *failure = run_failure(arena, result, options->timeout);
    if (!failure)
        read_report(stopwatch, arena, run);
    else if (result.outcome != PROCESS_INTERRUPTED)
        report_error(stopwatch->diagnostics, NOWHERE, "%s %s, so there is no time",
                     stopwatch->plan.graph->source->name, failure);
    arena_free(arena);
    return !failure;
}
