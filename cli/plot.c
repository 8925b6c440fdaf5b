/* timeformula plot: a chart of times, of where the time goes, or of who is fastest. */
#include "cli/charting.h"
#include "cli/output.h"
#include "cli/presets.h"

#include "plots/chart/diagrams.h"
#include "plots/chart/measured.h"
#include "plots/chart/time_axis.h"

#include <string.h>

static const Option option_machines = {.name = "--machine",
                                       .value = "NAME|FILE",
                                       .help = "The table of times; give several to compare them",
                                       .repeats = true};
static const Option option_by = {.name = "--by",
                                 .value = "operation|routine|line",
                                 .help = "Stack the parts of the time; as bars without --vary",
                                 .is_choice = true};
static const Option option_chart_file = {.name = "--output",
                                         .letter = "-o",
                                         .value = "FILE",
                                         .help = "A file ending in " CHART_EXTENSIONS
                                                 "; else the terminal"};

static const char *misuse(const Context *context, const ChartRequest *request)
{
    const bool by = option_given(context, &option_by);
    if (request->range_count == 0 && !by)
        return "plot needs --vary NAME=LO:HI, as in --vary alpha=0:1, or --by operation for bars";
    if (by && request->range_count == 2)
        return "--by takes at most one --vary";
    if (request->point_files.count && (by || request->range_count == 2))
        return "--points go on a chart of times: one --vary, and no --by";
    if (request->range_count == 2 && context->operands.count == 1 && request->each.count == 0 &&
        option_values(context, &option_machines).count < 2)
        return "with two --vary, plot maps the fastest of several sources, but there is only one; "
               "--each draws a curve for each value of a second name";
    return NULL;
}

/* The first time-variable that --vary or --each names, or NULL. */
static const Expr *varied_cost(const Derivation *derivation, ExprList varied)
{
    for (size_t i = 0; i < varied.count; i++)
        if (derivation_is_time_variable(derivation, varied.items[i]))
            return varied.items[i];
    return NULL;
}

/* Times can be converted, but a cost that varies is in each table's own unit. */
static bool can_share_chart(Context *context, const Machine *first, const Machine *other,
                            const Expr *cost)
{
    if (other->unit == first->unit ||
        (!cost && unit_factor(context->algebra, other->unit, first->unit)))
        return true;
    report_error(context->diagnostics, NOWHERE,
                 "%s is in %s and %s in %s, so they cannot share %s%s", first->name,
                 unit_name(first->unit), other->name, unit_name(other->unit),
                 cost ? "values of " : "an axis", cost ? expr_symbol_name(cost) : "");
    return false;
}

static bool branch_on_machines(Context *context, Study *study, ExprList varied)
{
    const NameList names = option_values(context, &option_machines);
    if (names.count < 2)
        return true;
    const Expr *cost = NULL;
    for (size_t i = 0; !cost && i < study->cases.count; i++)
        cost = varied_cost(study->cases.items[i].derivation, varied);
    const Machine *first = study->cases.items[0].derivation->bindings.machine;
    Branch *branches = ARENA_ARRAY(context->arena, Branch, names.count);
    for (size_t i = 0; i < names.count; i++) {
        const Machine *machine = i == 0 ? first : machine_load(context->work, names.items[i]);
        if (!machine || !can_share_chart(context, first, machine, cost))
            return false;
        branches[i] = (Branch){.label = machine->name, .machine = machine};
    }
    return study_branch(context->work, study, branches, names.count);
}

static Chart *draw(Context *context, const Study *study, const ChartRequest *request)
{
    if (option_given(context, &option_by))
        return diagram_of_parts(context->work, study,
                                (BreakdownKind)option_choice(context, &option_by, BY_OPERATION));
    if (study->range_count == 2)
        return diagram_of_winners(context->work, study);
    Chart *chart = diagram_of_times(context->work, study);
    const Unit unit = study->cases.items[0].derivation->unit;
    return chart && chart_add_measured(context->work, chart, unit, request->point_files) ? chart
                                                                                         : NULL;
}

/* The file name whose extension tells chart_render the form; NULL for characters. */
static bool read_form(Context *context, const char **form)
{
    const char *path = option_value(context, &option_chart_file);
    const bool is_named = path && strcmp(path, "-") != 0;
    const char *extension = arena_printf(context->arena, ".%s", context->format);
    const bool has_format = option_given(context, &(Option){.name = "--format"});
    if (is_named && chart_can_write(path)) {
        *form = path;
        if (has_format && !ends_with(path, extension))
            usage_error(context, "--format %s does not suit the name '%s'", context->format, path);
    } else if (is_named && !has_format) {
        usage_error(context, "-o takes a name that ends in " CHART_EXTENSIONS ", not '%s'", path);
    } else if (!path && (format_is(context, "png") || format_is(context, "pdf"))) {
        usage_error(context, "--format %s needs -o FILE, or -o - for a pipe", context->format);
    } else {
        *form =
            format_is(context, "text") ? NULL : arena_printf(context->arena, "chart%s", extension);
    }
    return !context->is_misused;
}

static bool make_study(Context *context, const ChartRequest *request, Study *study)
{
    const ExprList varied = request_symbols(context->arena, request);
    DerivationList derivations;
    if (!derive_varying(context, varied, &derivations) ||
        !derivations_take_constants(context->work, derivations, varied))
        return false;
    *study = study_of(context->work, derivations);
    const char *constants = derivations_constants_note(context->arena, derivations);
    if (constants)
        VECTOR_PUSH(context->arena, study->notes, constants);
    if (request->range_count == 1 && !option_given(context, &option_by))
        study_bound_open_flows(context->work, study, varied);
    return branch_on_machines(context, study, varied) && study_apply(context->work, study, request);
}

static Status run(Context *context)
{
    const char *form = NULL;
    ChartRequest request;
    if (!read_form(context, &form) || !read_chart_request(context, &request))
        return STATUS_BAD_INPUT;
    if (misuse(context, &request))
        return usage_error(context, "%s", misuse(context, &request));
    Study study;
    Chart *chart = make_study(context, &request, &study) ? draw(context, &study, &request) : NULL;
    if (chart && !request.keeps_unit && !(form && ends_with(form, ".csv")))
        chart_suit_time_axis(chart, study.cases.items[0].derivation->unit);
    Text result = text_new(context->arena);
    if (!chart || !workspace_check(context->work, study.sources.items[0]) ||
        !chart_render(chart, form, &result, context->diagnostics))
        return STATUS_BAD_INPUT;
    context->out = result;
    return output_deliver(context);
}

const Command plot_command = {
    .name = "plot",
    .summary = "Chart times against a parameter, their breakdown, or who is fastest",
    .usage = "SOURCE... --vary NAME=LO:HI [-o FILE]",
    .details = "Every name but those of --vary and --each must have a value. A pole, or a region\n"
               "where a condition fails, is a gap. A .gp file is a gnuplot script that holds its\n"
               "own data; it and .csv need no gnuplot.",
    .example = "plot lisp2 jonkers --machine pdp10 --with paper --vary alpha=0:1 --each "
               "beta=0.3,0.9 -o times.svg",
    .formats = "text|svg|png|pdf|gp|csv",
    .options = (const Option *const[]){CHART_OPTIONS, &option_by, &option_chart_file,
                                       PROGRAM_OPTIONS, &option_machines, DEFINITION_OPTIONS,
                                       &option_unit, &option_case, NULL},
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run,
};
