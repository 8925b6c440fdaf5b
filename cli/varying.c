#include "cli/varying.h"

#include "cli/inputs.h"
#include "cli/running.h"
#include "symbolic/print.h"

#include <string.h>

enum { LEAST_RUNS = 3, MOST_RUNS = 1000, MOST_AXES = 6 };
static const long greatest_value = 1L << 40;

const Option option_values_to_try = {
    .name = "--vary",
    .value = "NAME=LO:HI",
    .help = "A constant, or a {NAME} in the input, and its values; or NAME=A,B,C",
    .repeats = true};
/* Each command has its own wording. */
static const Option option_runs = {.name = "--runs"};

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

static bool read_axes(Context *context, Variation *options)
{
    const NameList texts = option_values(context, &option_values_to_try);
    if (!texts.count || texts.count > MOST_AXES) {
        usage_error(context, "%s needs from 1 to %d of --vary NAME=LO:HI", context->command->name,
                    MOST_AXES);
        return false;
    }
    for (size_t i = 0; i < texts.count; i++) {
        VariedName axis;
        Span values;
        if (!read_axis(context, texts.items[i], &axis) ||
            !setting_split(context->work, option_values_to_try.name, texts.items[i], &axis.name,
                           &values))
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

bool read_variation(Context *context, long usual_runs, Variation *options)
{
    long runs = usual_runs;
    *options = (Variation){.derive = read_derive_options(context)};
    const bool is_read = read_axes(context, options) && read_run_options(context, &options->run) &&
                         read_integer(context, &option_runs, LEAST_RUNS, MOST_RUNS, &runs);
    options->most_runs = (size_t)runs;
    return is_read;
}
