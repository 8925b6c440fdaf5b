/* timeformula infer: annotations for the open flows, fitted to runs at several sizes. */
#include "cli/inputs.h"
#include "cli/output.h"
#include "cli/results/infer_output.h"
#include "cli/running.h"
#include "symbolic/print.h"

#include <string.h>

enum { USUAL_RUNS = 64, LEAST_RUNS = 3, MOST_RUNS = 1000, MOST_AXES = 6 };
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

static bool read_whole(Context *context, const Expr *number, long *value)
{
    if (expr_get_long(number, value) && *value > -greatest_value && *value < greatest_value)
        return true;
    usage_error(context, "--vary needs whole numbers below 2^40 here, not %s",
                expr_text(context->algebra, number));
    return false;
}

static bool read_list(Context *context, const char *text, VariedName *axis)
{
    Series series;
    if (!read_series(context, text, &series))
        return false;
    long *values = ARENA_ARRAY(context->arena, long, series.values.count);
    *axis = (VariedName){.symbol = series.symbol, .values = values, .count = series.values.count};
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

static bool read_axis(Context *context, const char *text, VariedName *axis)
{
    if (strchr(text, '=') && strchr(text, ',') && !strchr(text, ':'))
        return read_list(context, text, axis);
    Range range;
    long low, high;
    if (!read_range(context, text, false, &range) || !read_whole(context, range.low, &low) ||
        !read_whole(context, range.high, &high))
        return false;
    *axis = (VariedName){.symbol = range.symbol, .low = low, .count = (size_t)(high - low + 1)};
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
        VariedName axis;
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

static Status run(Context *context)
{
    Bindings bindings;
    InferOptions options;
    if (!read_options(context, &options) || !read_bindings(context, &bindings))
        return STATUS_BAD_INPUT;
    const char *path = option_value(context, &option_copy);
    const Input *subject = input_load(context->work, context->operands.items[0]);
    if (!subject || (path && !output_is_safe(context, path)))
        return STATUS_BAD_INPUT;
    const Inference *inference = infer_flows(context->work, subject, &bindings, &options);
    if (!inference || !workspace_check(context->work, subject->name))
        return STATUS_BAD_INPUT;
    inferred_print(context, inference);
    return !path || inferred_write_copy(context, inference, path) ? STATUS_OK : STATUS_BAD_INPUT;
}

const Command infer_command = {
    .name = "infer",
    .summary = "Propose annotations from counted runs of a program",
    .usage = "FILE --vary NAME=LO:HI",
    .details = "This compiles FILE, with Free Pascal or $CC, and runs it, with your rights, once\n"
               "for each value. Each open flow is fitted exactly, and confirmed on runs that the\n"
               "fit did not need. The result is evidence, not proof.",
    .example = "infer sort.pas --vary N=2:14 -o annotated.pas",
    .formats = "text|json",
    .options = (const Option *const[]){&option_values_to_try, &option_runs, &option_copy,
                                       PROGRAM_OPTIONS, DEFINITION_OPTIONS, RUN_OPTIONS, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
