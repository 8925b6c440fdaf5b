/* timeformula infer: annotations for the open flows, fitted to runs at several sizes. */
#include "measure/infer.h"
#include "cli/inputs.h"
#include "cli/output.h"
#include "cli/running.h"
#include "support/files.h"
#include "support/table.h"
#include "symbolic/print.h"

#include <string.h>

enum { USUAL_RUNS = 64, LEAST_RUNS = 3, MOST_RUNS = 1000, MOST_AXES = 6, COUNTS_SHOWN = 8 };
static const long greatest_value = 1L << 40;

static const Option option_values_to_try = {
    .name = "--vary",
    .value = "NAME=LO:HI",
    .help = "A constant, or a {NAME} in the input, and its values; or NAME=A,B,C",
    .repeats = true};
static const Option option_runs = {
    .name = "--runs", .value = "N", .help = "Run at most this many combinations; 64 if not given"};
static const Option option_copy = {
    .name = "--output", .letter = "-o", .value = "FILE", .help = "Write an annotated copy"};

/* ---- Options ---- */

static bool read_whole(Context *context, const Expr *number, long *value)
{
    if (expr_get_long(number, value) && *value > -greatest_value && *value < greatest_value)
        return true;
    usage_error(context, "--vary needs whole numbers below 2^40 here, not %s",
                expr_text(context->algebra, number));
    return false;
}

static bool read_list(Context *context, const char *text, Axis *axis)
{
    Series series;
    if (!read_series(context, text, &series))
        return false;
    long *values = ARENA_ARRAY(context->arena, long, series.values.count);
    *axis = (Axis){.symbol = series.symbol, .values = values, .count = series.values.count};
    for (size_t i = 0; i < axis->count; i++) {
        if (!read_whole(context, series.values.items[i], &values[i]))
            return false;
        if (i > 0 && values[i] <= values[i - 1]) {
            usage_error(context, "the values in '%s' must ascend", text);
            return false;
        }
    }
    return true;
}

static bool read_axis(Context *context, const char *text, Axis *axis)
{
    if (strchr(text, '=') && strchr(text, ',') && !strchr(text, ':'))
        return read_list(context, text, axis);
    Range range;
    long low, high;
    if (!read_range(context, text, false, &range) || !read_whole(context, range.low, &low) ||
        !read_whole(context, range.high, &high))
        return false;
    *axis = (Axis){.symbol = range.symbol, .low = low, .count = (size_t)(high - low + 1)};
    return true;
}

static bool read_axes(Context *context, InferOptions *options)
{
    const NameList texts = option_values(context, &option_values_to_try);
    if (!texts.count || texts.count > MOST_AXES) {
        usage_error(context, "infer needs from 1 to %d of --vary NAME=LO:HI", MOST_AXES);
        return false;
    }
    for (size_t i = 0; i < texts.count; i++) {
        Axis axis;
        if (!read_axis(context, texts.items[i], &axis))
            return false;
        for (size_t j = 0; j < i; j++) {
            if (options->axes.items[j].symbol == axis.symbol) {
                usage_error(context, "'%s' is varied twice", expr_symbol_name(axis.symbol));
                return false;
            }
        }
        VECTOR_PUSH(context->arena, options->axes, axis);
    }
    return true;
}

static bool read_options(Context *context, InferOptions *options)
{
    long runs = USUAL_RUNS;
    *options = (InferOptions){.derive = read_derive_options(context)};
    const bool is_read = read_axes(context, options) && read_run_options(context, &options->run) &&
                         read_integer(context, &option_runs, LEAST_RUNS, MOST_RUNS, &runs);
    options->most_runs = (size_t)runs;
    return is_read;
}

static bool copy_is_safe(Context *context, const Subject *subject, const char *path)
{
    const char *input = option_value(context, &option_input);
    bool is_input = input && file_is_same(input, path);
    for (int i = 0; subject->program && i < subject->program->includes.count; i++)
        is_input =
            is_input || file_is_same(subject->program->includes.items[i]->source->path, path);
    if (is_input)
        usage_error(context, "%s is an input, and the output would replace it", path);
    return !is_input && output_is_safe(context, path);
}

/* ---- Results ---- */

static const char *counts_text(const Context *context, const Samples *samples,
                               const Proposal *proposal)
{
    NameList counts = {0};
    for (size_t i = 0; i < samples->count; i++)
        VECTOR_PUSH(context->arena, counts, expr_text(context->algebra, proposal->counts[i]));
    return names_joined(context->arena, counts, COUNTS_SHOWN);
}

static const char *outcome_text(const Context *context, const Samples *samples,
                                const Proposal *proposal)
{
    Arena *arena = context->arena;
    if (!proposal->counts)
        return "no counter can see this flow";
    if (proposal->later_formula)
        return arena_printf(arena, "nothing fits exactly; from %s = %ld on, %s does",
                            expr_symbol_name(samples->symbols.items[0]),
                            samples->points[proposal->skipped][0],
                            expr_text(context->algebra, proposal->later_formula));
    if (!proposal->fit.formula)
        return arena_printf(arena, "nothing fits exactly; counted %s",
                            counts_text(context, samples, proposal));
    const char *advice = proposal_annotation(context->work, proposal);
    if (!advice)
        advice = arena_printf(arena, "--set '%s=%s'", expr_symbol_name(proposal->flow.symbol),
                              expr_text(context->algebra, proposal->fit.formula));
    return arena_printf(arena, "%s  fitted on %zu, confirmed on %zu", advice, proposal->fit.fitted,
                        samples->count - proposal->fit.fitted);
}

static size_t count_fitted(const Inference *inference)
{
    size_t fitted = 0;
    for (size_t i = 0; i < inference->proposals.count; i++)
        fitted += inference->proposals.items[i].fit.formula != NULL;
    return fitted;
}

static void print_text(Context *context, const Inference *inference)
{
    const FlowGraph *graph = inference->graph;
    text_printf(&context->out, "%s, in %s: ", graph->entry->routine->name,
                graph->program->source->name);
    if (!inference->proposals.count) {
        text_add(&context->out, "no flow is open, so there is nothing to infer\n");
        return;
    }
    Table table = table_new(context->arena, "llll");
    for (size_t i = 0; i < inference->proposals.count; i++) {
        const Proposal *proposal = &inference->proposals.items[i];
        table_addf(&table, "line %u", span_line(block_span(proposal->flow.block)));
        table_add(&table, expr_symbol_name(proposal->flow.symbol));
        table_add(&table, block_description(proposal->flow.block));
        table_add(&table, outcome_text(context, &inference->samples, proposal));
    }
    text_printf(&context->out, "%zu runs\n\n", inference->samples.count);
    table_print(&table, "  ", &context->out);
    const size_t fitted = count_fitted(inference);
    text_printf(&context->out, "\nOpen flows with a formula: %zu of %zu.%s\n", fitted,
                inference->proposals.count,
                fitted ? " These are fitted, not proved: other sizes or data may differ." : "");
}

static json_t *json_proposal(const Context *context, const Samples *samples,
                             const Proposal *proposal)
{
    json_t *counts = json_array();
    for (size_t i = 0; proposal->counts && i < samples->count; i++)
        json_array_append_new(counts, output_json_expr(context, proposal->counts[i]));
    const Span span = block_span(proposal->flow.block);
    const size_t confirmed = proposal->fit.formula ? samples->count - proposal->fit.fitted : 0;
    return json_pack(
        "{sssosisisssososisiso}", "name", expr_symbol_name(proposal->flow.symbol), "file",
        output_json_text(context, span.source->name), "line", (int)span_line(span), "column",
        (int)span_column(span), "place", block_description(proposal->flow.block), "formula",
        output_json_expr(context, proposal->fit.formula), "annotation",
        output_json_text(context, proposal_annotation(context->work, proposal)), "fitted_on",
        (int)proposal->fit.fitted, "confirmed_on", (int)confirmed, "counts", counts);
}

static void print_json(Context *context, const Inference *inference)
{
    const Samples *samples = &inference->samples;
    json_t *runs = json_array(), *flows = json_array(), *document = output_json_new();
    for (size_t i = 0; inference->proposals.count && i < samples->count; i++) {
        json_t *point = json_object();
        for (size_t j = 0; j < samples->symbols.count; j++)
            json_object_set_new(point, expr_symbol_name(samples->symbols.items[j]),
                                json_integer(samples->points[i][j]));
        json_array_append_new(runs, point);
    }
    for (size_t i = 0; i < inference->proposals.count; i++)
        json_array_append_new(flows,
                              json_proposal(context, samples, &inference->proposals.items[i]));
    json_object_update_new(
        document, json_pack("{sosbsoso}", "entry",
                            output_json_text(context, inference->graph->entry->routine->name),
                            "proved", false, "runs", runs, "flows", flows));
    output_json(context, document);
}

static bool write_copy(Context *context, const Inference *inference, const char *path)
{
    for (size_t i = 0; i < inference->proposals.count; i++) {
        const Proposal *proposal = &inference->proposals.items[i];
        const Span span = block_span(proposal->flow.block);
        if (proposal->fit.formula && (span.source != inference->graph->program->source ||
                                      !proposal_annotation(context->work, proposal)))
            report_warning(context->diagnostics, span,
                           "the copy has no place for this count; give --set '%s=%s'",
                           expr_symbol_name(proposal->flow.symbol),
                           expr_text(context->algebra, proposal->fit.formula));
    }
    const Text copy = inference_annotated(context->work, inference);
    if (strcmp(path, "-") != 0)
        return file_write(path, copy.chars, copy.length, context->diagnostics);
    context->out = copy;
    return true;
}

static Status run(Context *context)
{
    Bindings bindings;
    InferOptions options;
    if (!read_options(context, &options) || !read_bindings(context, &bindings))
        return STATUS_BAD_INPUT;
    const char *path = option_value(context, &option_copy);
    const Subject *subject = subject_load(context->work, context->operands.items[0]);
    if (!subject || (path && !copy_is_safe(context, subject, path)))
        return STATUS_BAD_INPUT;
    const Inference *inference = infer_flows(context->work, subject, &bindings, &options);
    if (!inference || !workspace_check(context->work, subject->name))
        return STATUS_BAD_INPUT;
    if (format_is(context, "json"))
        print_json(context, inference);
    else
        print_text(context, inference);
    return !path || write_copy(context, inference, path) ? STATUS_OK : STATUS_BAD_INPUT;
}

const Command infer_command = {
    .name = "infer",
    .summary = "Propose annotations from counted runs of a Pascal program",
    .usage = "FILE --vary NAME=LO:HI",
    .details = "This compiles FILE with Free Pascal and runs it, with your rights, once for each\n"
               "value. Each open flow is fitted exactly, and confirmed on runs that the fit did\n"
               "not need. The result is evidence, not proof.",
    .example = "infer sort.pas --vary N=2:14 -o annotated.pas",
    .formats = "text|json",
    .options = (const Option *const[]){&option_values_to_try, &option_runs, &option_copy,
                                       PROGRAM_OPTIONS, DEFINITION_OPTIONS, RUN_OPTIONS, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
