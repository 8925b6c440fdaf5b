#include "cli/results/clock_host_output.h"

#include "cli/results/clock_output.h"
#include "measure/fit/host.h"

#include <math.h>

enum { NAMES_SHOWN = 12 };
/* A median error above this is worth a warning. */
static const double POOR_ERROR = 0.1;

typedef struct {
    const char *name;
    double least, most;
} TestedRange;

typedef VECTOR(TestedRange) TestedRanges;

/* ---- Where it was tested ---- */

/* NaN if it is not known. */
static double value_in(const ClockedProgram *program, const Measurement *size, size_t call,
                       const Expr *symbol)
{
    const Expr *seen = substitution_get(size->values.items[call], symbol);
    for (size_t i = 0; !seen && i < program->variation.axes.count; i++)
        if (program->variation.axes.items[i].symbol == symbol)
            return (double)size->point[i];
    return seen ? expr_to_double(program->work->algebra, seen) : NAN;
}

static TestedRange range_of(const HostResult *result, const Expr *symbol)
{
    TestedRange range = {expr_symbol_name(symbol), INFINITY, -INFINITY};
    for (size_t i = 0; i < result->measurements->sizes.count; i++) {
        const Measurement *size = &result->measurements->sizes.items[i];
        for (size_t call = 0; call < size->values.count; call++) {
            range.least = fmin(range.least, value_in(result->program, size, call, symbol));
            range.most = fmax(range.most, value_in(result->program, size, call, symbol));
        }
    }
    return range;
}

static TestedRanges tested_ranges(const HostResult *result)
{
    const Workspace *work = result->program->work;
    const ClockPieces pieces = result->formula->time;
    const Expr *size = result->model->size;
    const ExprList symbols = expr_symbols(work->algebra, pieces.items[pieces.count - 1].formula);
    TestedRanges ranges = {0};
    if (size)
        VECTOR_PUSH(work->arena, ranges, range_of(result, size));
    for (size_t i = 0; i < symbols.count; i++) {
        const TestedRange range = range_of(result, symbols.items[i]);
        if (symbols.items[i] != size && range.least <= range.most)
            VECTOR_PUSH(work->arena, ranges, range);
    }
    return ranges;
}

static const char *ranges_text(Arena *arena, TestedRanges ranges)
{
    NameList phrases = {0};
    for (size_t i = 0; i < ranges.count; i++) {
        const TestedRange range = ranges.items[i];
        VECTOR_PUSH(arena, phrases,
                    range.least == range.most
                        ? arena_printf(arena, "%s = %.15g", range.name, range.least)
                        : arena_printf(arena, "%s from %.15g to %.15g", range.name, range.least,
                                       range.most));
    }
    return names_joined(arena, phrases, NAMES_SHOWN);
}

/* ---- Notes and warnings ---- */

static bool has_code_that_never_ran(const HostResult *result)
{
    const FlowGraph *graph = result->program->graph;
    for (size_t i = 0; i < graph->charges.count; i++) {
        bool has_run = false;
        for (size_t j = 0; j < result->measurements->sizes.count; j++)
            has_run |=
                result->measurements->sizes.items[j].counts[graph->charges.items[i].block->id] > 0;
        if (!has_run)
            return true;
    }
    return false;
}

static void add_notes(Arena *arena, const HostResult *result, TestedRanges ranges)
{
    const HostModel *model = result->model;
    NameList *notes = &result->formula->notes;
    Text flags = text_new(arena);
    for (size_t i = 0; i < result->flags.count; i++)
        text_printf(&flags, " %s", result->flags.items[i]);
    VECTOR_PUSH(arena, *notes,
                arena_printf(arena, "Timed on %s, compiled %s%s.", host_processor(arena),
                             flags.length ? "with" : "with no flags on the command line",
                             flags.chars));
    if (ranges.count)
        VECTOR_PUSH(arena, *notes,
                    arena_printf(arena, "Tested for %s.", ranges_text(arena, ranges)));
    VECTOR_PUSH(arena, *notes,
                arena_printf(arena,
                             "At each of %zu sizes, left out of the fit in turn, the error was "
                             "%.1f%% in the median and %.1f%% at worst.",
                             model->sizes.count, 100 * model->accuracy.median,
                             100 * model->accuracy.worst));
    VECTOR_PUSH(arena, *notes,
                arena_printf(arena,
                             "Each time is the least of %zu rounds. The machine's noise made the "
                             "median round %.1f%% slower.",
                             result->measurements->rounds, 100 * model->noise));
    bool is_repeated = true;
    for (size_t i = 0; i < model->sizes.count; i++)
        is_repeated &= model->sizes.items[i].measurement->is_repeated;
    if (!is_repeated)
        VECTOR_PUSH(arena, *notes,
                    "Some calls were not repeated on restored memory, so their times include cold "
                    "caches and the first use of pages.");
    if (has_code_that_never_ran(result))
        VECTOR_PUSH(
            arena, *notes,
            "Some code never ran, and is priced by its operations as the rest is on average.");
    if (clock_formula_has_cases(result->formula))
        VECTOR_PUSH(arena, *notes,
                    "The best and worst case use the costs of this data, so they are estimates and "
                    "not bounds.");
}

static void warn_of_doubts(const Context *context, const HostModel *model)
{
    for (size_t i = 1; i < model->costs.count; i++) {
        const CostRange *below = &model->costs.items[i - 1], *above = &model->costs.items[i];
        const double *counts = model->data.runs[above->first].counts;
        const double ratio = cost_range_time(above, counts, model->data.term_count) /
                             cost_range_time(below, counts, model->data.term_count);
        report_warning(
            context->diagnostics, NOWHERE,
            "the cost per flow changes by %+.0f%% beyond %s = %.15g, as it does at the edge "
            "of a cache, so each range has its own piece; it may change again at larger sizes",
            100 * (ratio - 1), expr_symbol_name(model->size), below->greatest);
    }
    if (model->accuracy.median > POOR_ERROR)
        report_warning(
            context->diagnostics, NOWHERE,
            "the flows explain the times poorly; on a busy machine more --seconds may help");
}

/* ---- Text and JSON ---- */

static void show_sizes(Context *context, const HostResult *result, ClockedTimes times)
{
    const Variation *variation = &result->program->variation;
    Text alignments = text_new(context->arena);
    text_repeat(&alignments, 'r', variation->axes.count + 3);
    Table table = table_new(context->arena, alignments.chars);
    const SuitedUnit suited = clock_unit_for(times, UNIT_NS);
    const char *unit = unit_name(suited.unit);
    for (size_t j = 0; j < variation->axes.count; j++)
        table_add(&table, variation->axes.items[j].name);
    table_addf(&table, "measured (%s)", unit);
    table_addf(&table, "predicted (%s)", unit);
    table_add(&table, "error if left out");
    for (size_t i = 0; i < times.count; i++) {
        for (size_t j = 0; j < variation->axes.count; j++)
            table_addf(&table, "%ld", times.items[i].point[j]);
        table_addf(&table, "%.4g", times.items[i].measured * suited.factor);
        table_addf(&table, "%.4g", times.items[i].predicted * suited.factor);
        table_addf(&table, "%+.1f%%",
                   100 * (result->model->sizes.items[i].left_out / times.items[i].measured - 1));
    }
    text_add(&context->out, "\n");
    table_print(&table, "  ", &context->out);
}

/* What the program's names stood for in the first call. */
static json_t *counts_json(const Context *context, const ClockedProgram *program,
                           const Measurement *size)
{
    json_t *counts = json_object();
    for (size_t i = 0; i < program->names.count; i++) {
        const Expr *value = substitution_get(size->values.items[0], program->names.items[i]);
        if (value)
            json_object_set_new(counts, expr_symbol_name(program->names.items[i]),
                                output_json_expr(context, value));
    }
    return counts;
}

static void add_json(const Context *context, const HostResult *result, TestedRanges ranges,
                     json_t *document)
{
    const HostModel *model = result->model;
    json_t *tested = json_object();
    for (size_t i = 0; i < ranges.count; i++)
        json_object_set_new(
            tested, ranges.items[i].name,
            json_pack("{sfsf}", "least", ranges.items[i].least, "most", ranges.items[i].most));
    json_object_set_new(document, "tested", tested);
    json_object_set_new(document, "error",
                        json_pack("{soso}", "median", output_json_real(model->accuracy.median),
                                  "worst", output_json_real(model->accuracy.worst)));
    json_object_set_new(document, "noise", output_json_real(model->noise));
    json_object_set_new(document, "rounds", json_integer((json_int_t)result->measurements->rounds));
    for (size_t i = 0; i < model->sizes.count; i++) {
        json_t *run = json_array_get(json_object_get(document, "runs"), i);
        json_object_set_new(
            run, "counts",
            counts_json(context, result->program, model->sizes.items[i].measurement));
        json_object_set_new(run, "left_out", output_json_real(model->sizes.items[i].left_out));
        json_object_set_new(run, "repeated",
                            json_boolean(model->sizes.items[i].measurement->is_repeated));
    }
}

Status clock_host_deliver(Context *context, const HostResult *result)
{
    const TestedRanges ranges = tested_ranges(result);
    ClockedTimes times = {0};
    for (size_t i = 0; i < result->model->sizes.count; i++) {
        const PredictedSize *size = &result->model->sizes.items[i];
        VECTOR_PUSH(
            context->arena, times,
            (ClockedTime){size->measurement->point, size->measurement->least, size->predicted});
    }
    add_notes(context->arena, result, ranges);
    warn_of_doubts(context, result->model);
    if (format_is(context, "json")) {
        json_t *document = clock_as_json(context, result->program, result->formula, times);
        add_json(context, result, ranges, document);
        output_json(context, document);
    } else {
        clock_as_text(context, result->program, result->formula);
        show_sizes(context, result, times);
    }
    return clock_deliver(context, result->program, result->formula, times);
}
