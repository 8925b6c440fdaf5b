/* A fit as text or JSON, its table as CSV, and a chart of predicted against measured times. */
#include "cli/results/fit_output.h"

#include "support/files.h"
#include "support/table.h"
#include "symbolic/print.h"
#include "symbolic/substitute.h"

#include <math.h>
#include <string.h>

enum { MOST_SERIES = 10 };

const Option option_table = {
    .name = "--output", .letter = "-o", .value = "TABLE.csv", .help = "Where to write the table"};
const Option option_fit_chart = {
    .name = "--chart", .value = "FILE", .help = "Draw predicted against measured times"};

bool fitted_outputs_are_safe(Context *context)
{
    const char *table = option_value(context, &option_table);
    const char *chart = option_value(context, &option_fit_chart);
    if (chart && !chart_can_write(chart))
        usage_error(context, "--chart takes a file that ends in " CHART_EXTENSIONS);
    else if (chart && table && (strcmp(chart, table) == 0 || file_is_same(chart, table)))
        usage_error(context, "the table and the chart need a file each");
    return !context->is_misused && (!table || output_is_safe(context, table)) &&
           (!chart || output_is_safe(context, chart));
}

/* ---- Text ---- */

static void print_table(Context *context, const Machine *machine)
{
    ExprPrinter *printer =
        expr_printer_new(context->algebra, (PrintStyle){.numbers = NUMBERS_DECIMAL});
    Table table = table_new(context->arena, "lrl");
    table_add(&table, "time-variable");
    table_addf(&table, machine->unit ? "time (%s)" : "time%s", unit_name(machine->unit));
    table_add(&table, "note");
    for (size_t i = 0; i < machine->rows.count; i++) {
        const MachineRow *row = machine->rows.items[i];
        table_add(&table, row->name);
        table_add(&table, expr_print(printer, row->time));
        table_add(&table, row->note);
    }
    table_print(&table, "  ", &context->out);
}

static NameList not_apart(Arena *arena, const Fit *fit)
{
    NameList names = {0};
    for (size_t i = 0; i < fit->costs.count; i++)
        if (fit->costs.items[i].sum || fit->costs.items[i].carriers.count)
            VECTOR_PUSH(arena, names, fit->costs.items[i].name);
    return names;
}

static void print_not_apart(Context *context, const Fit *fit)
{
    const NameList names = not_apart(context->arena, fit);
    if (!names.count)
        return;
    text_add_char(&context->out, '\n');
    output_wrapped(&context->out, "The data cannot tell apart: ",
                   names_joined(context->arena, names, FIT_MOST_VARIABLES));
    text_add(&context->out,
             "Only the sums in the notes are known, so the table holds only for a like mix of "
             "operations.\nTime other programs too, or tie costs together, as in --set "
             "SUBTRACT=ADDITION.\n");
}

static void add_accuracy(Table *table, const char *indent, const char *name, Accuracy accuracy)
{
    table_addf(table, "%s%s", indent, name);
    table_addf(table, "%.1f%%", 100 * accuracy.median);
    table_addf(table, "%.1f%%", 100 * accuracy.worst);
}

static void print_errors(Context *context, const Fit *fit)
{
    Table table = table_new(context->arena, "lrrl");
    static const char *const headings[] = {"error", "median", "worst", ""};
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        table_add(&table, headings[i]);
    for (LeftOut left_out = 0; left_out < LEFT_OUT_KINDS && fit->predicted[left_out]; left_out++) {
        add_accuracy(&table, "", left_out_text(left_out), fit->accuracy[left_out]);
        table_add(&table, "");
    }
    for (size_t i = 0; i < fit->sources.count && fit->strictest == LEFT_OUT_SOURCE; i++) {
        const FittedSource *source = &fit->sources.items[i];
        add_accuracy(&table, "  ", source->name, source->accuracy);
        table_addf(&table, "%s%s", source->own.count ? "alone in using " : "",
                   names_joined(context->arena, source->own, FIT_MOST_VARIABLES));
    }
    text_add_char(&context->out, '\n');
    table_print(&table, "  ", &context->out);
    if (fit->strictest == LEFT_OUT_NOTHING)
        text_add(&context->out, "With one timing none can be left out, so the error is unknown.\n");
}

static void print_text(Context *context, const Fit *fit, const Machine *machine)
{
    text_printf(&context->out, "%s\n", machine->title);
    for (size_t i = 0; i < machine->facts.count; i++)
        if (strcmp(machine->facts.items[i].key, "error") != 0)
            text_printf(&context->out, "%s: %s\n", machine->facts.items[i].key,
                        machine->facts.items[i].value);
    text_add_char(&context->out, '\n');
    print_table(context, machine);
    print_not_apart(context, fit);
    print_errors(context, fit);
}

/* ---- JSON ---- */

static const char *const left_out_keys[LEFT_OUT_KINDS] = {"fitted", "row_left_out",
                                                          "source_left_out"};

json_t *accuracy_json(Accuracy accuracy)
{
    return json_pack("{soso}", "median", output_json_real(accuracy.median), "worst",
                     output_json_real(accuracy.worst));
}

static json_t *counts_json(const Timing *timing)
{
    json_t *counts = json_object();
    for (size_t i = 0; i < timing->uses.count; i++) {
        const CostCount use = timing->uses.items[i];
        const double earlier = json_number_value(json_object_get(counts, use.name));
        json_object_set_new(counts, use.name, output_json_real(earlier + use.count));
    }
    return counts;
}

static json_t *rows_json(const Context *context, const Fit *fit)
{
    json_t *rows = json_array();
    for (size_t i = 0; i < fit->timings->rows.count; i++) {
        const Timing *timing = &fit->timings->rows.items[i];
        json_t *row = json_pack("{sososo}", "source", output_json_text(context, timing->source),
                                "label", output_json_text(context, timing->label), "measured",
                                output_json_real(timing->time));
        for (LeftOut left_out = 0; left_out < LEFT_OUT_KINDS && fit->predicted[left_out];
             left_out++)
            json_object_set_new(row, left_out_keys[left_out],
                                output_json_real(fit->predicted[left_out][i]));
        json_object_set_new(row, "counts", counts_json(timing));
        json_array_append_new(rows, row);
    }
    return rows;
}

static void print_json(Context *context, const Fit *fit, const Machine *machine)
{
    json_t *costs = json_object(), *sums = json_object(), *errors = json_object();
    for (size_t i = 0; i < machine->rows.count; i++)
        json_object_set_new(
            costs, machine->rows.items[i]->name,
            output_json_real(expr_to_double(context->algebra, machine->rows.items[i]->time)));
    for (size_t i = 0; i < fit->costs.count; i++)
        if (fit->costs.items[i].sum)
            json_object_set_new(sums, fit->costs.items[i].sum,
                                output_json_real(fit->costs.items[i].time));
    for (LeftOut left_out = 0; left_out < LEFT_OUT_KINDS && fit->predicted[left_out]; left_out++)
        json_object_set_new(errors, left_out_keys[left_out],
                            accuracy_json(fit->accuracy[left_out]));
    json_t *document = output_json_new();
    json_object_set_new(document, "unit", output_json_text(context, unit_name(machine->unit)));
    json_object_set_new(document, "costs", costs);
    json_object_set_new(document, "not_apart",
                        output_json_names(context, not_apart(context->arena, fit)));
    json_object_set_new(document, "sums", sums);
    json_object_set_new(document, "errors", errors);
    json_object_set_new(document, "rows", rows_json(context, fit));
    output_json(context, document);
}

/* ---- Files ---- */

static bool draw(Context *context, const Fit *fit, const char *path)
{
    Chart *chart = chart_new(context->arena, CHART_CURVES, "Predicted against measured time");
    chart_add_note(chart,
                   arena_printf(context->arena, "Error, %s: %s", left_out_text(fit->strictest),
                                accuracy_text(context->arena, fit->accuracy[fit->strictest])));
    const char *unit = fit->timings->unit ? unit_name(fit->timings->unit) : NULL;
    chart->x = (Axis){.name = "measured", .unit = unit, .logarithmic = true};
    chart->y = (Axis){.name = "predicted", .unit = unit, .logarithmic = true};
    const bool is_split = fit->sources.count <= MOST_SERIES;
    for (size_t i = 0; i < (is_split ? fit->sources.count : 1); i++)
        chart_add_series(chart, SERIES_POINTS, is_split ? fit->sources.items[i].name : "timings");
    double least = INFINITY, most = 0;
    for (size_t i = 0; i < fit->timings->rows.count; i++) {
        const Timing *row = &fit->timings->rows.items[i];
        size_t source = 0;
        while (is_split && strcmp(fit->sources.items[source].name, row->source) != 0)
            source++;
        chart_add_point(chart, chart->series.items[source], row->time,
                        fit->predicted[fit->strictest][i]);
        least = fmin(least, row->time);
        most = fmax(most, row->time);
    }
    ChartSeries *diagonal = chart_add_series(chart, SERIES_LINE, "no error");
    chart_add_point(chart, diagonal, least, least);
    chart_add_point(chart, diagonal, most, most);
    return chart_write(chart, path, context->diagnostics);
}

bool machine_save(Context *context, const Machine *machine, const char *path)
{
    Text table = text_new(context->arena);
    machine_write(context->algebra, machine, &table);
    if (strcmp(path, "-") != 0)
        return file_write(path, table.chars, table.length, context->diagnostics);
    context->out = table;
    return true;
}

Status fitted_deliver(Context *context, const Fit *fit, const Machine *machine)
{
    const char *table = option_value(context, &option_table);
    const char *chart = option_value(context, &option_fit_chart);
    if (format_is(context, "csv"))
        machine_write(context->algebra, machine, &context->out);
    else if (format_is(context, "json"))
        print_json(context, fit, machine);
    else
        print_text(context, fit, machine);
    const bool is_saved = !table || machine_save(context, machine, table);
    return is_saved && (!chart || draw(context, fit, chart)) ? STATUS_OK : STATUS_BAD_INPUT;
}
