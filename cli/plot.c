/* timeformula plot: a chart of times, of where the time goes, or of who is fastest. */
#include "cli/charting.h"
#include "cli/output.h"

#include "plots/diagrams.h"
#include "plots/measured.h"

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
static const Expr *varied_cost(const Derivation *derivation, const ChartRequest *request)
{
    for (size_t i = 0; i < request->range_count; i++)
        if (derivation_is_time_variable(derivation, request->ranges[i].symbol))
            return request->ranges[i].symbol;
    for (size_t i = 0; i < request->each.count; i++)
        if (derivation_is_time_variable(derivation, request->each.items[i].symbol))
            return request->each.items[i].symbol;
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

static bool branch_on_machines(Context *context, Study *study, const ChartRequest *request)
{
    const NameList names = option_values(context, &option_machines);
    if (names.count < 2)
        return true;
    const Expr *cost = NULL;
    for (size_t i = 0; !cost && i < study->cases.count; i++)
        cost = varied_cost(study->cases.items[i].derivation, request);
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

static Status run(Context *context)
{
    const char *path = option_value(context, &option_chart_file);
    path = path && strcmp(path, "-") == 0 ? NULL : path;
    if (path && !chart_can_write(path))
        return usage_error(context, "-o takes a name that ends in " CHART_EXTENSIONS ", not '%s'",
                           path);
    ChartRequest request;
    if (!read_chart_request(context, &request))
        return STATUS_BAD_INPUT;
    if (misuse(context, &request))
        return usage_error(context, "%s", misuse(context, &request));
    DerivationList derivations;
    if (!derive_for_chart(context, &request, &derivations))
        return STATUS_BAD_INPUT;
    Study study = study_of(context->work, derivations);
    if (!branch_on_machines(context, &study, &request) ||
        !study_apply(context->work, &study, &request))
        return STATUS_BAD_INPUT;
    const Chart *chart = draw(context, &study, &request);
    const bool is_written = chart && workspace_check(context->work, study.sources.items[0]) &&
                            chart_write(chart, path, context->diagnostics);
    return is_written ? STATUS_OK : STATUS_BAD_INPUT;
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
    .options =
        (const Option *const[]){CHART_OPTIONS, &option_by, &option_chart_file, PROGRAM_OPTIONS,
                                &option_machines, DEFINITION_OPTIONS, &option_unit, NULL},
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run,
};
