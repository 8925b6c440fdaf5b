#include "cli/charting.h"

#include "cli/output.h"
#include "symbolic/substitute.h"

#include <math.h>
#include <string.h>

enum { MOST_CASES = 120 };

/* A range must be wider than this share of its ends, for samples in floating point to differ. */
static const double NARROWEST_RANGE = 1e-8;

const Option option_chart_vary = {.name = "--vary",
                                  .value = "NAME=LO:HI",
                                  .help = "The name to vary; give two for a map of the fastest",
                                  .repeats = true};
const Option option_chart_each = {.name = "--each",
                                  .value = "NAME=A,B,...",
                                  .help = "Draw a curve for each of these values",
                                  .repeats = true};
const Option option_log = {
    .name = "--log", .value = "x|y|xy", .help = "The axes that are logarithmic", .is_choice = true};
const Option option_points = {.name = "--points",
                              .value = "FILE",
                              .help = "Add measured times from a CSV or TSV file",
                              .repeats = true};
const Option option_title = {.name = "--title", .value = "TEXT", .help = "A title of your own"};

static bool refuse(Context *context, const char *why)
{
    usage_error(context, "%s", why);
    return false;
}

static bool is_drawable(Context *context, Range range, bool logarithmic)
{
    const Axis axis = {.logarithmic = logarithmic};
    const double low = expr_to_double(context->algebra, range.low);
    const double high = expr_to_double(context->algebra, range.high);
    const char *fault = logarithmic && low <= 0 ? "must be above 0 on a logarithmic axis"
                        : !axis_can_show(&axis, low) || !axis_can_show(&axis, high)
                            ? "is too large to draw"
                        : high - low <= NARROWEST_RANGE * fabs(high) ? "is too narrow to draw"
                                                                     : NULL;
    if (fault)
        usage_error(context, "the range of %s %s", expr_symbol_name(range.symbol), fault);
    return !fault;
}

static bool is_new_name(Context *context, const ChartRequest *request, const Expr *symbol)
{
    const bool is_new = !symbols_include(request_symbols(context->arena, request), symbol);
    if (!is_new)
        usage_error(context, "%s is given twice to --vary or --each", expr_symbol_name(symbol));
    return is_new;
}

static bool read_ranges(Context *context, ChartRequest *request)
{
    const NameList texts = option_values(context, &option_chart_vary);
    if (texts.count > COUNT_OF(request->ranges))
        return refuse(context, "a chart has two axes, so --vary can be given at most twice");
    for (size_t i = 0; i < texts.count; i++) {
        Range range;
        if (!read_range(context, texts.items[i], false, &range) ||
            !is_new_name(context, request, range.symbol) ||
            !is_drawable(context, range, i == 0 ? request->log_x : request->log_y))
            return false;
        request->ranges[request->range_count++] = range;
    }
    return true;
}

static bool read_alternatives(Context *context, ChartRequest *request)
{
    const NameList texts = option_values(context, &option_chart_each);
    size_t cases = context->operands.count;
    for (size_t i = 0; i < texts.count; i++) {
        Series series;
        if (!read_series(context, texts.items[i], &series) ||
            !is_new_name(context, request, series.symbol))
            return false;
        VECTOR_PUSH(context->arena, request->each, series);
        cases *= series.values.count;
        if (cases > MOST_CASES) {
            usage_error(context, "--each asks for more than the %d curves that a chart can hold",
                        MOST_CASES);
            return false;
        }
    }
    return true;
}

bool read_chart_request(Context *context, ChartRequest *request)
{
    const char *log = option_value(context, &option_log);
    *request = (ChartRequest){.log_x = log && strchr(log, 'x'),
                              .log_y = log && strchr(log, 'y'),
                              .title = option_value(context, &option_title),
                              .point_files = option_values(context, &option_points),
                              .keeps_unit = option_given(context, &option_unit)};
    if (!read_ranges(context, request) || !read_alternatives(context, request))
        return false;
    if (request->range_count == 0 && (request->log_x || request->point_files.count))
        return refuse(context, request->log_x ? "--log x needs --vary" : "--points needs --vary");
    const char *path = option_value(context, &option_output);
    return !path || output_is_safe(context, path);
}
