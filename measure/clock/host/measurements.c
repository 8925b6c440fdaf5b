#include "measure/clock/host/measurements.h"

#include "measure/clock/host/sizes.h"
#include "measure/fit/median.h"
#include "measure/instrument/timing.h"
#include "support/process.h"
#include "support/random.h"
#include "support/terminal.h"

#include <inttypes.h>
#include <math.h>

enum { CALLS_LOOKED_AT = 8, LEAST_ROUNDS = 3, MOST_ROUNDS = 200 };
/* More calls than this are not repeated: their data varies, and their mean is steady enough. */
enum { MOST_REPEATED_CALLS = 16 };

typedef struct {
    ClockedProgram *program;
    const Workspace *work;
    Measurements *result;
    CounterOptions *options; /* by size, as the next two are */
    const char **executables;
    double **times;
    bool may_repeat;
} Measurer;

static bool failed_at(const Measurer *self, size_t size)
{
    progress_clear();
    variation_note_point(self->work, &self->program->variation,
                         self->result->sizes.items[size].point);
    return false;
}

static bool needs_new_build(const Measurer *self, size_t size)
{
    return size == 0 || !counter_has_same_changes(&self->options[size], &self->options[size - 1]);
}

/* ---- Counting ---- */

static bool keep_counts(const Measurer *self, const CountedRun *run, Measurement *size)
{
    const Workspace *work = self->work;
    const size_t blocks = self->program->graph->blocks.count;
    size->calls = run->call_count;
    size->counts = ARENA_ARRAY(work->arena, double, blocks);
    for (size_t i = 0; i < blocks; i++)
        if (expr_is_number(run->total.blocks[i]))
            size->counts[i] =
                expr_to_double(work->algebra, run->total.blocks[i]) / (double)size->calls;
    for (size_t i = 0; i < run->calls.count && i < CALLS_LOOKED_AT; i++) {
        Substitution *values =
            clocked_program_values(self->program, size->point, &run->calls.items[i]);
        if (!values)
            return false;
        VECTOR_PUSH(work->arena, size->values, values);
    }
    return true;
}

static bool count_size(const Measurer *self, const Counter *counter, Measurement *size)
{
    Arena *arena = arena_new();
    Text output = text_new(arena);
    RunOptions options = variation_run(arena, &self->program->variation, size->point);
    options.output = &output;
    const CountedRun *run = counter_run(counter, arena, &options, self->work->diagnostics);
    const bool is_counted = run && keep_counts(self, run, size);
    arena_free(arena);
    return is_counted;
}

static bool count_all(const Measurer *self)
{
    const Workspace *work = self->work;
    Arena *built = arena_new();
    const Counter *counter = NULL;
    size_t done = 0;
    for (; done < self->result->sizes.count; done++) {
        Measurement *size = &self->result->sizes.items[done];
        progress_show("counting", done + 1, self->result->sizes.count);
        if (!clocked_program_options(self->program, size->point, &self->options[done]))
            break;
        if (needs_new_build(self, done)) {
            arena_free(built);
            built = arena_new();
            counter = counter_build(built, work->algebra, self->program->graph,
                                    &self->options[done], work->diagnostics);
        }
        if (!counter || !count_size(self, counter, size))
            break;
    }
    arena_free(built);
    return done == self->result->sizes.count || failed_at(self, done);
}

/* ---- Timing ---- */

static bool build_all(const Measurer *self, Stopwatch *stopwatch)
{
    for (size_t i = 0; i < self->result->sizes.count; i++) {
        progress_show("compiling", i + 1, self->result->sizes.count);
        self->executables[i] = needs_new_build(self, i)
                                   ? stopwatch_build(stopwatch, &self->options[i])
                                   : self->executables[i - 1];
        if (!self->executables[i])
            return failed_at(self, i);
    }
    return true;
}

static bool has_all_calls(const Measurer *self, const Measurement *size, const TimedRun *run)
{
    const RoutineGraph *entry = self->program->graph->entry;
    if (run->calls == size->calls)
        return true;
    report_error(self->work->diagnostics, entry->name_span,
                 "'%s' was called %" PRIu64 " times when counted, and %" PRIu64 " calls were timed",
                 entry->name, size->calls, run->calls);
    report_note(
        self->work->diagnostics, NOWHERE,
        "each run must make the same calls, by name, from a routine that '%s' does not call "
        "itself and that in Pascal stands after it",
        entry->name);
    return false;
}

static bool time_size(const Measurer *self, const Stopwatch *stopwatch, size_t index)
{
    Measurement *size = &self->result->sizes.items[index];
    Arena *arena = arena_new();
    Text output = text_new(arena);
    RunOptions options = variation_run(arena, &self->program->variation, size->point);
    options.output = &output;
    TimedRun run;
    const bool is_timed =
        stopwatch_run(stopwatch, self->executables[index], &options, self->may_repeat, &run) &&
        has_all_calls(self, size, &run);
    arena_free(arena);
    if (!is_timed)
        return failed_at(self, index);
    /* Less than a nanosecond is below what the clock can tell. */
    self->times[index][self->result->rounds] = fmax(1, run.nanoseconds / (double)run.calls);
    size->is_repeated = run.repeated_calls == run.calls;
    return true;
}

static bool time_round(const Measurer *self, const Stopwatch *stopwatch, size_t *order,
                       Random *random)
{
    const size_t count = self->result->sizes.count;
    for (size_t i = 0; i < count; i++) {
        const size_t other = random_below(random, i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    for (size_t i = 0; i < count; i++)
        if (!time_size(self, stopwatch, order[i]))
            return false;
    self->result->rounds++;
    return true;
}

static bool time_rounds(const Measurer *self, const Stopwatch *stopwatch, double seconds)
{
    size_t *order = ARENA_ARRAY(self->work->arena, size_t, self->result->sizes.count);
    Random random = {0};
    const double start = monotonic_seconds();
    for (size_t expected = LEAST_ROUNDS; self->result->rounds < expected;) {
        progress_show("timing", self->result->rounds + 1, expected);
        if (!time_round(self, stopwatch, order, &random))
            return false;
        const double each = (monotonic_seconds() - start) / (double)self->result->rounds;
        expected = (size_t)fmax(LEAST_ROUNDS, fmin(MOST_ROUNDS, seconds / each));
    }
    return true;
}

static bool time_all(Measurer *self, MeasureOptions options)
{
    const Workspace *work = self->work;
    self->may_repeat = true;
    for (size_t i = 0; i < self->result->sizes.count; i++)
        if (self->result->sizes.items[i].calls > MOST_REPEATED_CALLS)
            self->may_repeat = false;
    Arena *arena = arena_new();
    Stopwatch *stopwatch = stopwatch_new(arena, work->algebra, self->program->graph,
                                         options.pascal_flags, work->diagnostics);
    const bool is_timed =
        stopwatch && build_all(self, stopwatch) && time_rounds(self, stopwatch, options.seconds);
    progress_clear();
    arena_free(arena);
    return is_timed;
}

const Measurements *measurements_take(ClockedProgram *program, MeasureOptions options)
{
    Arena *arena = program->work->arena;
    const Samples points = sizes_spread(arena, &program->variation);
    Measurer self = {program,
                     program->work,
                     ARENA_NEW(arena, Measurements),
                     ARENA_ARRAY(arena, CounterOptions, points.count),
                     ARENA_ARRAY(arena, const char *, points.count),
                     ARENA_ARRAY(arena, double *, points.count),
                     false};
    for (size_t i = 0; i < points.count; i++) {
        VECTOR_PUSH(arena, self.result->sizes, (Measurement){.point = points.points[i]});
        self.times[i] = ARENA_ARRAY(arena, double, MOST_ROUNDS);
    }
    if (!count_all(&self) || !time_all(&self, options))
        return NULL;
    for (size_t i = 0; i < points.count; i++) {
        self.result->sizes.items[i].median = median_of(self.times[i], self.result->rounds);
        self.result->sizes.items[i].least = self.times[i][0];
    }
    return self.result;
}
