/* Times are shown in milliseconds; the table that is fitted is in nanoseconds. */
#include "cli/validate_time.h"

#include "cli/inputs.h"
#include "cli/results/fit_output.h"
#include "measure/fit/host.h"
#include "support/table.h"

#include <inttypes.h>
#include <string.h>

enum { DEFAULT_REPEATS = 7, MOST_REPEATS = 1000 };

static const double NS_PER_MS = 1e6;

const Option option_time = {.name = "--time",
                            .help = "Time the plain C on this computer, beside its prediction"};
const Option option_repeats = {
    .name = "--repeats", .value = "N", .help = "With --time: keep the least of N runs (7)"};
const Option option_time_machine = {.name = "--machine",
                                    .value = "NAME|FILE",
                                    .help = "With --time: predict by this table, and fit none"};
const Option option_time_chart = {
    .name = "--output", .letter = "-o", .value = "FILE", .help = "With --time: draw a chart"};
const Option option_save_table = {.name = "--save-table",
                                  .value = "TABLE.csv",
                                  .help = "With --time: write the table fitted to all of them"};

bool time_options_agree(Context *context, const Option *const *untimed)
{
    static const Option *const timed[] = {TIME_OPTIONS, NULL};
    const bool is_timed = option_given(context, &option_time);
    for (const Option *const *option = is_timed ? untimed : timed; *option; option++) {
        if (option_given(context, *option)) {
            usage_error(context, "%s %s --time", (*option)->name,
                        is_timed ? "cannot be used with" : "needs");
            return false;
        }
    }
    return true;
}

typedef struct {
    Context *context;
    const TimingOptions *options;
    const TimedCompactors *race;
} Report;

static const HeapSpec *heap_of(const Report *report, const TimedRun *timed)
{
    return &report->options->heaps.items[timed->heap];
}

static const char *premises(const Report *report)
{
    Arena *arena = report->context->arena;
    return arena_printf(arena, "%" PRIu64 " cells on %s, the least of %zu run%s",
                        report->options->heaps.items[0].cells, host_processor(arena),
                        report->options->repeats, report->options->repeats == 1 ? "" : "s");
}

static const char *method(const Report *report)
{
    const Machine *machine = report->options->machine;
    return machine ? arena_printf(report->context->arena, "Predicted by %s", machine->name)
                   : "Each compactor is predicted from the times of the others";
}

/* ---- Tables ---- */

static Table table_of_laps(const Report *report)
{
    static const char *const headings[] = {
        "compactor", "alpha", "beta", "predicted (ms)", "measured (ms)", "error (%)", "memmoves"};
    Table table = output_table(report->context->arena, "lrrrrrr", headings);
    for (size_t i = 0; i < report->race->runs.count; i++) {
        const TimedRun *timed = &report->race->runs.items[i];
        table_add(&table, timed->compactor->name);
        table_addf(&table, "%g", heap_of(report, timed)->alpha);
        table_addf(&table, "%g", heap_of(report, timed)->beta);
        table_addf(&table, "%#.4g", timed->predicted / NS_PER_MS);
        table_addf(&table, "%#.4g", timed->measured / NS_PER_MS);
        table_addf(&table, "%.1f", 100 * (timed->predicted / timed->measured - 1));
        table_addf(&table, "%.1f", timed->measured / timed->memmove);
    }
    return table;
}

static Table table_of_standings(const Report *report)
{
    static const char *const headings[] = {"place",    "on the PDP-10", "compactor", "mean (ms)",
                                           "memmoves", "median error",  "worst"};
    Table table = output_table(report->context->arena, "rrlrrrr", headings);
    for (size_t i = 0; i < report->race->standings.count; i++) {
        const Standing *standing = &report->race->standings.items[i];
        table_addf(&table, "%zu", i + 1);
        table_addf(&table, "%zu", standing->place_in_1983);
        table_add(&table, standing->compactor->name);
        table_addf(&table, "%#.4g", standing->measured / NS_PER_MS);
        table_addf(&table, "%.0f", standing->measured / standing->memmove);
        table_addf(&table, "%.1f%%", 100 * standing->accuracy.median);
        table_addf(&table, "%.1f%%", 100 * standing->accuracy.worst);
    }
    return table;
}

static void print_text(const Report *report)
{
    Text *out = &report->context->out;
    const TimedCompactors *race = report->race;
    const Table runs = table_of_laps(report), standings = table_of_standings(report);
    text_printf(out, "%s.\n%s.\n\n", premises(report), method(report));
    table_print(&runs, "  ", out);
    text_add_char(out, '\n');
    table_print(&standings, "  ", out);
    text_printf(out, "\nmemmoves: the time over that of one memmove of the live words\nError: %s\n",
                accuracy_text(report->context->arena, race->accuracy));
    if (race->pairs)
        text_printf(out, "The faster is named in %zu of the %zu pairs that differ by over 10%%\n",
                    race->pairs_right, race->pairs);
}

static void print_json(const Report *report)
{
    const TimedCompactors *race = report->race;
    json_t *runs = json_array();
    for (size_t i = 0; i < race->runs.count; i++) {
        const TimedRun *timed = &race->runs.items[i];
        json_array_append_new(
            runs, json_pack("{sssfsfsosfsfsf}", "compactor", timed->compactor->name, "alpha",
                            heap_of(report, timed)->alpha, "beta", heap_of(report, timed)->beta,
                            "predicted", output_json_real(timed->predicted / NS_PER_MS), "measured",
                            timed->measured / NS_PER_MS, "memmove", timed->memmove / NS_PER_MS,
                            "pdp10", timed->pdp10 / NS_PER_MS));
    }
    json_t *document = output_json_new();
    json_object_set_new(document, "unit", json_string("ms"));
    json_object_set_new(document, "error", accuracy_json(race->accuracy));
    json_object_set_new(document, "pairs", json_integer((json_int_t)race->pairs));
    json_object_set_new(document, "pairs_right", json_integer((json_int_t)race->pairs_right));
    json_object_set_new(document, "runs", runs);
    output_json(report->context, document);
}

/* ---- The chart ---- */

static void add_curves(const Report *report, Chart *chart, size_t panel, double beta)
{
    const size_t heaps = report->options->heaps.count;
    for (size_t first = 0; first < report->race->runs.count; first += heaps) {
        const TimedRun *runs = report->race->runs.items + first;
        ChartSeries *line = chart_add_series(chart, SERIES_LINE, runs->compactor->name);
        ChartSeries *points = chart_add_series(chart, SERIES_POINTS, runs->compactor->name);
        line->family = points->family = first / heaps;
        line->panel = points->panel = panel;
        for (const TimedRun *timed = runs; timed < runs + heaps; timed++) {
            if (heap_of(report, timed)->beta != beta)
                continue;
            chart_add_point(chart, line, heap_of(report, timed)->alpha,
                            timed->predicted / NS_PER_MS);
            chart_add_point(chart, points, heap_of(report, timed)->alpha,
                            timed->measured / NS_PER_MS);
        }
    }
}

/* The heaps go through every beta for each alpha. */
static bool draw(const Report *report, const char *path)
{
    Arena *arena = report->context->arena;
    const HeapSpecList heaps = report->options->heaps;
    Chart *chart = chart_new(arena, CHART_CURVES, "Predicted (lines) and measured (points) time");
    chart_add_note(chart, premises(report));
    chart_add_note(chart, method(report));
    chart->x = (Axis){.name = "alpha", .low = 0, .high = 1};
    chart->y = (Axis){.name = "time", .unit = "ms", .logarithmic = true};
    for (size_t i = 0; i < heaps.count && heaps.items[i].alpha == heaps.items[0].alpha; i++) {
        VECTOR_PUSH(arena, chart->panels, arena_printf(arena, "beta = %g", heaps.items[i].beta));
        add_curves(report, chart, i, heaps.items[i].beta);
    }
    return chart_write(chart, path, report->context->diagnostics);
}

/* ---- The command ---- */

static bool read_options(Context *context, TimingOptions *options)
{
    const char *chart = option_value(context, &option_time_chart);
    const char *table = option_value(context, &option_save_table);
    const char *machine = option_value(context, &option_time_machine);
    long repeats = DEFAULT_REPEATS;
    if (chart && !chart_can_write(chart))
        usage_error(context, "-o takes a file that ends in " CHART_EXTENSIONS);
    else if (table && machine)
        usage_error(context, "with --machine nothing is fitted, so there is no table to save");
    else if (table && chart && strcmp(table, chart) == 0)
        usage_error(context, "the table and the chart need a file each");
    if (context->is_misused || (chart && !output_is_safe(context, chart)) ||
        !read_integer(context, &option_repeats, 1, MOST_REPEATS, &repeats))
        return false;
    options->repeats = (size_t)repeats;
    options->machine = machine ? machine_load(context->work, machine) : NULL;
    return !machine || options->machine;
}

Status validate_time(Context *context, TimingOptions *options)
{
    const Report report = {context, options,
                           read_options(context, options) ? time_compactors(context->work, options)
                                                          : NULL};
    if (!report.race)
        return STATUS_BAD_INPUT;
    if (format_is(context, "json")) {
        print_json(&report);
    } else if (format_is(context, "csv")) {
        const Table runs = table_of_laps(&report);
        table_print_csv(&runs, &context->out);
    } else {
        print_text(&report);
    }
    const char *chart = option_value(context, &option_time_chart);
    const char *table = option_value(context, &option_save_table);
    const bool is_saved = !table || machine_save(context, report.race->fitted, table);
    return is_saved && (!chart || draw(&report, chart)) ? STATUS_OK : STATUS_BAD_INPUT;
}
