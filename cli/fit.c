/* timeformula fit: a machine table from a file of measured times. */
#include "cli/inputs.h"
#include "cli/results/fit_output.h"
#include "measure/fit/timings.h"

#include <string.h>
#include <strings.h>

static const Option optional = {.name = "--optional",
                                .value = "NAME,...",
                                .help = "Also fit these optional time-variables, or 'all'"};

static const Option column = {
    .name = "--column", .value = "HEADING", .help = "The column of times, by heading or number"};
static const Option arguments = {.name = "--arguments",
                                 .value = "NAME,...",
                                 .help = "The parameters that a benchmark's arguments stand for"};

static NameList names_in(Context *context, const Option *option)
{
    NameList names = {0};
    const char *value = option_value(context, option);
    char *rest = NULL, *list = arena_strdup(context->arena, value ? value : "");
    for (char *name = strtok_r(list, ", ", &rest); name; name = strtok_r(NULL, ", ", &rest))
        VECTOR_PUSH(context->arena, names, name);
    return names;
}

static bool want(Context *context, const char *name, bool wanted[SURCHARGE_KINDS])
{
    NameList names = {0};
    bool is_known = false;
    for (SurchargeKind kind = 0; kind < SURCHARGE_KINDS; kind++) {
        const bool is_meant = !strcasecmp(name, surcharge_name(kind)) || !strcasecmp(name, "all");
        wanted[kind] |= is_meant;
        is_known |= is_meant;
        VECTOR_PUSH(context->arena, names, surcharge_name(kind));
    }
    if (!is_known)
        usage_error(context, "--optional takes %s or all, not '%s'",
                    names_joined(context->arena, names, SURCHARGE_KINDS), name);
    return is_known;
}

static const Machine *read_optional(Context *context)
{
    bool wanted[SURCHARGE_KINDS] = {0};
    const NameList names = names_in(context, &optional);
    for (size_t i = 0; i < names.count; i++)
        if (!want(context, names.items[i], wanted))
            return NULL;
    return timing_row_machine(context->arena, wanted);
}

static Status run(Context *context)
{
    const char *path = context->operands.items[0];
    Bindings bindings;
    if (!fitted_outputs_are_safe(context) || !read_bindings(context, &bindings))
        return STATUS_BAD_INPUT;
    bindings.machine = read_optional(context);
    const Source *source =
        bindings.machine ? source_read(context->arena, path, context->diagnostics) : NULL;
    const TimingsOptions options = {read_derive_options(context),
                                    {context->operands.items + 1, context->operands.count - 1, 0},
                                    option_value(context, &column),
                                    names_in(context, &arguments)};
    const Timings *timings =
        source ? timings_read(context->work, source, options, &bindings) : NULL;
    const Fit *fit =
        timings && fitted_outputs_are_safe(context) ? fit_timings(context->work, timings) : NULL;
    if (!fit)
        return STATUS_BAD_INPUT;
    const size_t rows = timings->rows.count, sources = fit->sources.count;
    const char *title = arena_printf(context->arena, "Fitted to %zu timing%s of %zu source%s", rows,
                                     rows == 1 ? "" : "s", sources, sources == 1 ? "" : "s");
    return fitted_deliver(context, fit, fit_machine(context->work, fit, title));
}

const Command fit_command = {
    .name = "fit",
    .summary = "Make a machine table from measured times",
    .usage = "TIMINGS.csv [SOURCE...] -o TABLE.csv",
    .details = "The file has a column for each parameter and one like 'time (ms)', or is the JSON\n"
               "or CSV of hyperfine or Google Benchmark. The sources are in a column 'source', or\n"
               "follow the file; BENCHMARK=SOURCE gives the source of one benchmark.\n"
               "A time-variable that --set or --with defines is not fitted. The optional ones are\n"
               "TAKEN, MISPREDICT, LOOPEXIT, CHASE, CACHEMISS and VARSHIFT.",
    .example = "fit timings.csv --optional MISPREDICT --set SUBTRACT=ADDITION -o mine.csv",
    .formats = "text|json|csv",
    .options = (const Option *const[]){&option_table, &option_fit_chart, &column, &arguments,
                                       &optional, PROGRAM_OPTIONS, DEFINITION_OPTIONS, NULL},
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run,
};
