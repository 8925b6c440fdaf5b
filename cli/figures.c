/* timeformula figures: the paper's comparison, drawn again. */
#include "cli/inputs.h"
#include "cli/output.h"

#include "compactors/registry.h"
#include "formulas/advice.h"
#include "measure/validate/validate.h"
#include "plots/chart/figures.h"
#include "support/files.h"
#include "support/terminal.h"

enum { PAPER_CELLS = 100000, FEWEST_CELLS = 1000, MOST_CELLS = 10000000 };

static const Option option_folder = {.name = "--output",
                                     .letter = "-o",
                                     .value = "DIR",
                                     .help = "The folder for the files; it is made if need be"};
static const Option option_table = {
    .name = "--machine", .value = "NAME|FILE", .help = "The table of times; else pdp10"};
static const Option option_seconds = {
    .name = "--unit", .value = "s|ms|us|ns", .help = "The unit of the times; else s"};
static const Option option_cells = {
    .name = "--cells", .value = "N", .help = "The cells in the heap; else the paper's 100000"};

static double counted_time(const Workspace *work, const Derivation *derivation, long cells,
                           double alpha, double beta)
{
    const HeapSpec spec = heap_spec_of_paper((uint64_t)cells, alpha, beta);
    const Tally tally = validate_count(compactor_find(derivation->subject->name), &spec);
    return validate_time_of(work, derivation, &tally);
}

static bool read_paper_bindings(Context *context, long cells, Bindings *bindings)
{
    if (!read_bindings(context, bindings) || !bindings_with(context->work, bindings, "paper"))
        return false;
    if (!bindings->machine)
        bindings->machine = machine_load(context->work, "pdp10");
    if (!bindings->unit && unit_factor(context->algebra, bindings->machine->unit, UNIT_S))
        bindings->unit = UNIT_S;
    return cells == PAPER_CELLS ||
           bindings_set(context->work, bindings, arena_printf(context->arena, "NC=%ld", cells));
}

static bool read_inputs(Context *context, FigureInputs *inputs)
{
    *inputs = (FigureInputs){
        .count = COMPACTOR_COUNT, .cells = PAPER_CELLS, .counted_time = counted_time};
    NameList names = {0};
    for (size_t i = 0; i < COMPACTOR_COUNT; i++)
        VECTOR_PUSH(context->arena, names, compactors[i].name);
    const Expr *symbols[] = {expr_symbol(context->algebra, "alpha"),
                             expr_symbol(context->algebra, "beta")};
    Bindings bindings;
    DerivationList derivations;
    if (!read_integer(context, &option_cells, FEWEST_CELLS, MOST_CELLS, &inputs->cells) ||
        !read_paper_bindings(context, inputs->cells, &bindings) ||
        !derive_sources(context, names, &bindings, &derivations) ||
        !require_only_symbols(context->work, derivations, (ExprList){symbols, COUNT_OF(symbols)}))
        return false;
    FigureCompactor *all = ARENA_ARRAY(context->arena, FigureCompactor, COMPACTOR_COUNT);
    for (size_t i = 0; i < COMPACTOR_COUNT; i++)
        all[i] = (FigureCompactor){derivations.items[i], compactors[i].theta};
    inputs->compactors = all;
    return true;
}

static const char *path_of(Context *context, size_t figure, const char *extension)
{
    const char *folder = option_value(context, &option_folder);
    return arena_printf(context->arena, "%s%s%s.%s", folder, ends_with(folder, "/") ? "" : "/",
                        figures[figure].name, extension);
}

static bool write_all(Context *context, Chart *const *charts, const char *extension)
{
    for (size_t i = 0; i < FIGURE_COUNT; i++) {
        const char *path = path_of(context, i, extension);
        if (!output_is_safe(context, path) || !chart_write(charts[i], path, context->diagnostics))
            return false;
    }
    return true;
}

static Status run(Context *context)
{
    const char *folder = option_value(context, &option_folder);
    if (!folder)
        return usage_error(context, "figures needs -o DIR, the folder to write to");
    FigureInputs inputs;
    if (!read_inputs(context, &inputs) || !folder_make(folder, context->diagnostics))
        return STATUS_BAD_INPUT;
    Chart *charts[FIGURE_COUNT];
    for (size_t i = 0; i < FIGURE_COUNT; i++) {
        progress_show(figures[i].name, i + 1, FIGURE_COUNT);
        charts[i] = figures[i].draw(context->work, &inputs);
        progress_clear();
        if (!charts[i] || !workspace_check(context->work, figures[i].name))
            return STATUS_BAD_INPUT;
    }
    /* Scripts and data come first, since they need no gnuplot. */
    if (!write_all(context, charts, "csv") || !write_all(context, charts, "gp") ||
        (!format_is(context, "gp") && !write_all(context, charts, context->format)))
        return STATUS_BAD_INPUT;
    for (size_t i = 0; i < FIGURE_COUNT; i++)
        output_wrapped(&context->out, "", path_of(context, i, context->format));
    return STATUS_OK;
}

const Command figures_command = {
    .name = "figures",
    .summary = "Draw the paper's Figures 8 to 12, and compare on equal terms and with space",
    .usage = "-o DIR",
    .details =
        "Each figure is drawn from derived formulas, and comes with its gnuplot script (.gp)\n"
        "and its data (.csv). --format gp writes only those, and needs no gnuplot.",
    .example = "figures -o figures",
    .formats = "svg|png|pdf|gp",
    .options = (const Option *const[]){&option_folder, &option_table, &option_seconds,
                                       &option_cells, NULL},
    .run = run,
};
