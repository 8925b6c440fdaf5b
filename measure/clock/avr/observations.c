#include "measure/clock/avr/observations.h"

#include "measure/clock/avr/counted_trace.h"
#include "measure/instrument/avr_build.h"
#include "measure/instrument/build_folder.h"
#include "support/terminal.h"

#include <string.h>

/* Beyond its share of these, a run's call is kept only if it goes a new way. */
enum { CALLS_KEPT = 800, TRIALS_KEPT = 1600, LEAST_SHARE = 8, MOST_WAYS = 4000 };

typedef struct {
    ClockedProgram *program;
    const Workspace *work;
    Arena *built; /* holds the folder */
    const char *folder;
    Simulator simulator;
    Samples points;
    Observations *result;
    IndirectArcs indirect;

    /* The latest build. */
    CounterOptions options;
    Counter *counter;
    Firmware plain, counted;
    KeyMap arcs_seen;
    bool has_lost_calls;
} Observer;

/* ---- Building ---- */

static Firmware build(const Observer *self, const Instrumentation *plan, bool is_counted,
                      Diagnostics *diagnostics)
{
    const AvrBuild files = {plan, self->simulator.target.chip, self->result->more_flag};
    Arena *arena = is_counted ? self->built : self->work->arena;
    const char *path = is_counted ? avr_build_counted(self->built, files, diagnostics)
                                  : avr_build_plain(self->built, files, diagnostics);
    const MachineCode *code =
        path ? machine_code_read(arena, plan->graph, path, diagnostics) : NULL;
    if (code && !is_counted && !code->entry) {
        report_error(diagnostics, plan->graph->entry->name_span,
                     "the compiled program has no function '%s': either nothing calls it, or it "
                     "must be inlined",
                     plan->graph->entry->name);
        code = NULL;
    }
    return (Firmware){path, code};
}

static bool build_for(Observer *self, const long *point)
{
    const Workspace *work = self->work;
    CounterOptions options;
    if (!clocked_program_options(self->program, point, &options))
        return false;
    if (self->counter && counter_has_same_changes(&options, &self->options))
        return true;
    self->options = options;
    self->arcs_seen = (KeyMap){0};
    self->counter = trace_counter_plan(self->built, work->algebra, self->program->graph,
                                       &self->options, work->diagnostics);
    if (!self->counter)
        return false;
    self->counter->plan.folder = self->folder;
    self->plain = build(self, &self->counter->plan, false, work->diagnostics);
    if (self->plain.code)
        self->counted = build(self, &self->counter->plan, true, work->diagnostics);
    return self->plain.code && self->counted.code;
}

/* ---- Keeping calls ---- */

static uint64_t arc_key(MachineArc arc)
{
    return hash_mix(key_of_pair(arc.site, arc.from)) + arc.to;
}

static uint64_t call_key(const MachineCall *call, const char *trace)
{
    uint64_t key = 0;
    for (size_t i = 0; i < call->arcs.count; i++)
        key +=
            hash_mix(hash_mix(arc_key(call->arcs.items[i])) + (uint64_t)call->arcs.items[i].times);
    for (; *trace; trace++)
        key = hash_mix(key + (unsigned char)*trace);
    return key;
}

static bool goes_a_new_way(Observer *self, const MachineCall *call)
{
    bool is_new = false;
    for (size_t i = 0; i < call->arcs.count; i++) {
        is_new |= !keymap_get(&self->arcs_seen, arc_key(call->arcs.items[i]));
        keymap_put(self->built, &self->arcs_seen, arc_key(call->arcs.items[i]), self);
    }
    return is_new;
}

static ObservedCall *keep(const Observer *self, ObservedCalls *calls, MachineCall machine,
                          const long *point)
{
    Arena *arena = self->work->arena;
    ObservedCall *call = ARENA_NEW(arena, ObservedCall);
    *call = (ObservedCall){point, .machine.cycles = machine.cycles};
    for (size_t i = 0; i < machine.arcs.count; i++)
        VECTOR_PUSH(arena, call->machine.arcs, machine.arcs.items[i]);
    VECTOR_PUSH(arena, *calls, call);
    return call;
}

static bool add_source_flows(const Observer *self, Arena *scratch, const char *text,
                             ObservedCall *call)
{
    const size_t blocks = self->program->graph->blocks.count;
    CountedTrace trace = {0};
    if (!counted_trace_read(self->counter, scratch, text, &trace, self->work->diagnostics))
        return false;
    call->blocks = ARENA_ARRAY(self->work->arena, long, blocks);
    for (size_t i = 0; i < blocks; i++)
        if (!expr_get_long(trace.call.counts.blocks[i], &call->blocks[i]))
            call->blocks[i] = COUNT_UNSEEN;
    if (self->result->paths && !path_flows_count(self->result->paths, trace.blocks, &call->paths))
        self->result->paths = NULL;
    call->values = clocked_program_values(self->program, call->point, &trace.call);
    return call->values != NULL;
}

static bool keep_calls(Observer *self, Arena *scratch, const Simulation *plain,
                       const Simulation *counted, ObservedRun *run)
{
    KeyMap known = {0};
    for (size_t i = 0; i < plain->calls.count; i++) {
        const MachineCall *machine = &plain->calls.items[i];
        const uint64_t key = call_key(machine, counted->traces.items[i]);
        ObservedCall *call = keymap_get(&known, key);
        if (!call && (goes_a_new_way(self, machine) ||
                      run->calls.count < LEAST_SHARE + CALLS_KEPT / self->points.count)) {
            call = keep(self, &run->calls, *machine, run->point);
            keymap_put(scratch, &known, key, call);
            indirect_arcs_add(self->work->arena, &self->indirect, run->code, machine);
            if (!add_source_flows(self, scratch, counted->traces.items[i], call))
                return false;
        }
        if (call)
            call->times++;
    }
    const size_t share = LEAST_SHARE + TRIALS_KEPT / self->points.count;
    for (size_t i = 0; i < plain->trials.count && run->trials.count < share; i++) {
        const uint64_t key = call_key(&plain->trials.items[i], "trial");
        if (!keymap_get(&known, key))
            keymap_put(scratch, &known, key,
                       keep(self, &run->trials, plain->trials.items[i], run->point));
    }
    return true;
}

/* ---- Running ---- */

static bool have_same_calls(Observer *self, size_t timed, size_t counted)
{
    const RoutineGraph *entry = self->program->graph->entry;
    Diagnostics *diagnostics = self->work->diagnostics;
    self->has_lost_calls = timed < counted && !self->result->more_flag;
    if (timed == counted && !timed)
        report_error(diagnostics, entry->name_span, "the program never called '%s'", entry->name);
    if (timed != counted && !self->has_lost_calls) {
        report_error(diagnostics, entry->name_span,
                     "'%s' was called %zu times when counted, and %zu calls were timed",
                     entry->name, counted, timed);
        report_note(diagnostics, NOWHERE,
                    "each run must make the same calls; the compiler may drop those of a function "
                    "that is declared const or pure");
    }
    return timed == counted && timed;
}

static bool observe(Observer *self, const long *point)
{
    if (!build_for(self, point))
        return false;
    Diagnostics *diagnostics = self->work->diagnostics;
    Arena *scratch = arena_new();
    RunOptions options = variation_run(scratch, &self->program->variation, point);
    options.seed = (uint32_t)self->result->runs.count;
    const Simulation *plain =
        simulator_run(&self->simulator, scratch, self->plain, &options, diagnostics);
    const Simulation *counted =
        plain ? simulator_run(&self->simulator, scratch, self->counted, &options, diagnostics)
              : NULL;
    ObservedRun run = {point, .code = self->plain.code};
    const bool is_kept = counted &&
                         have_same_calls(self, plain->calls.count, counted->traces.count) &&
                         keep_calls(self, scratch, plain, counted, &run);
    self->result->was_stopped |= plain && plain->was_stopped;
    VECTOR_PUSH(self->work->arena, self->result->runs, run);
    arena_free(scratch);
    return is_kept;
}

/* A compiler drops or merges the calls of a function that it finds to have no effect. Then all is
 * done again, with that analysis turned off. */
static bool observe_all(Observer *self)
{
    for (size_t i = 0; i < self->points.count;) {
        progress_show("simulating", i + 1, self->points.count);
        if (observe(self, self->points.points[i])) {
            i++;
        } else if (self->has_lost_calls) {
            self->result->more_flag = "-fno-ipa-pure-const";
            self->result->runs.count = i = 0;
            self->counter = NULL;
            self->has_lost_calls = false;
        } else {
            progress_clear();
            variation_note_point(self->work, &self->program->variation, self->points.points[i]);
            return false;
        }
    }
    return true;
}

/* ---- The machine's flow graphs ---- */

static bool count_ways(const Observer *self, ObservedRun *run)
{
    Arena *arena = self->work->arena;
    const RoutineGraph *entry = self->program->graph->entry;
    if (run->graph->ways.count > MOST_WAYS) {
        report_error(self->work->diagnostics, entry->name_span,
                     "'%s' and its callees have over %d machine branches; clock a part of it",
                     entry->name, MOST_WAYS / 2);
        return false;
    }
    for (size_t i = 0; i < run->calls.count; i++) {
        ObservedCall *call = run->calls.items[i];
        call->graph = run->graph;
        call->ways = machine_graph_counts(arena, run->graph, &call->machine);
        if (!call->ways) {
            report_error(self->work->diagnostics, entry->name_span,
                         "a call of '%s' did not follow the flow graph of its machine code, as "
                         "happens with longjmp or a changed return address",
                         entry->name);
            return false;
        }
    }
    const size_t count = run->trials.count;
    run->trials.count = 0;
    for (size_t i = 0; i < count; i++) {
        ObservedCall *trial = run->trials.items[i];
        trial->graph = run->graph;
        trial->ways = machine_graph_counts(arena, run->graph, &trial->machine);
        if (trial->ways)
            run->trials.items[run->trials.count++] = trial;
    }
    return true;
}

static bool add_graphs(const Observer *self)
{
    ObservedRun *runs = self->result->runs.items;
    for (size_t i = 0; i < self->result->runs.count; i++) {
        runs[i].graph = i && runs[i].code == runs[i - 1].code
                            ? runs[i - 1].graph
                            : machine_graph_of(self->work->arena, runs[i].code, self->indirect);
        if (!count_ways(self, &runs[i]))
            return false;
    }
    return true;
}

/* ---- Code that depends on a constant ---- */

static bool have_same_code(const ObservedRun *left, const ObservedRun *right, bool to_the_letter)
{
    return (!to_the_letter || left->code->fingerprint == right->code->fingerprint) &&
           (left->graph == right->graph || machine_graphs_match(left->graph, right->graph));
}

/* The axis after the last is none at all. */
static bool axis_decides_code(const Observer *self, size_t axis, bool to_the_letter)
{
    const ObservedRun *runs = self->result->runs.items;
    const bool is_none = axis == self->program->variation.axes.count;
    for (size_t i = 0; i < self->result->runs.count; i++)
        for (size_t j = 0; j < i; j++)
            if ((is_none || runs[i].point[axis] == runs[j].point[axis]) &&
                !have_same_code(&runs[i], &runs[j], to_the_letter))
                return false;
    return true;
}

/* An axis that only moves the data may still change the code at values that were not run. */
static const VariedName *find_code_axis(const Observer *self)
{
    const Variation *variation = &self->program->variation;
    const size_t none = variation->axes.count;
    for (int to_the_letter = 1; to_the_letter >= 0; to_the_letter--) {
        if (axis_decides_code(self, none, to_the_letter))
            return NULL;
        for (size_t i = 0; i < none; i++)
            if (axis_decides_code(self, i, to_the_letter))
                return &variation->axes.items[i];
    }
    return NULL;
}

static int ascending(const void *left, const void *right)
{
    return ORDER_OF(*(const long *)left, *(const long *)right);
}

/* These are only compiled, since the program may not be meant for them. The instructions that take
 * a constant change at 64 and at 256. */
static void build_larger(Observer *self, const VariedName *axis)
{
    const Workspace *work = self->work;
    const Variation *variation = &self->program->variation;
    const ObservedRun last = VECTOR_LAST(self->result->runs);
    long *point = arena_copy(work->arena, last.point, variation->axes.count * sizeof *point);
    long *value = &point[axis - variation->axes.items];
    long values[] = {*value + 1, 2 * *value, 3 * *value, 4 * *value, 63, 64, 127, 255, 256, 1000};
    sort_array(values, COUNT_OF(values), sizeof *values, ascending);
    Diagnostics quiet = diagnostics_silenced(work->diagnostics);
    Instrumentation plan = self->counter->plan;
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        if (values[i] <= *value)
            continue;
        progress_show("compiling larger sizes", i + 1, COUNT_OF(values));
        *value = values[i];
        const MachineCode *code = clocked_program_options(self->program, point, &self->options)
                                      ? build(self, &plan, false, &quiet).code
                                      : NULL;
        if (!code)
            return;
        const bool is_same =
            machine_graphs_match(last.graph, machine_graph_of(self->built, code, self->indirect));
        VECTOR_PUSH(work->arena, self->result->larger, (LargerBuild){*value, is_same});
        if (!is_same)
            return;
    }
}

const Observations *observations_take(ClockedProgram *program, AvrTarget target)
{
    const Workspace *work = program->work;
    Observer self = {program, work, arena_new(),
                     .points = variation_points(work->arena, &program->variation),
                     .result = ARENA_NEW(work->arena, Observations)};
    self.result->paths = path_flows_new(work->arena, program->graph);
    self.folder = build_folder_open(self.built, work->diagnostics);
    if (self.folder)
        self.simulator =
            simulator_build(self.built, self.folder, target, program->graph, work->diagnostics);
    const bool is_done = self.simulator.program && observe_all(&self) && add_graphs(&self);
    self.result->code_axis = is_done ? find_code_axis(&self) : NULL;
    if (self.result->code_axis)
        build_larger(&self, self.result->code_axis);
    progress_clear();
    arena_free(self.built);
    return is_done ? self.result : NULL;
}
