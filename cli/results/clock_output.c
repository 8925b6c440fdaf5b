#include "cli/results/clock_output.h"

#include "formulas/display.h"
#include "measure/clock/clock_file.h"
#include "plots/chart/chart.h"
#include "support/files.h"

#include <math.h>
#include <string.h>

const Option option_clock_chart = {.name = "--chart",
                                   .value = "FILE",
                                   .help = "Draw predicted against measured: " CHART_EXTENSIONS};

/* ---- Text ---- */

static void show_pieces(Context *context, const char *title, ClockPieces pieces, Unit unit)
{
    text_printf(&context->out, "\n%s (%s):\n", title, unit_name(unit));
    for (size_t i = 0; i < pieces.count; i++) {
        const ClockPiece *piece = &pieces.items[i];
        const char *condition = clock_piece_condition(context->work, piece);
        const bool is_headed = pieces.count > 1 || *condition;
        if (is_headed)
            output_wrapped(&context->out, "  ",
                           *condition ? arena_printf(context->arena, "For %s:", condition)
                                      : "Otherwise:");
        output_formula(&context->out, is_headed ? "    " : "  ",
                       display_time(context->work, piece->formula, unit));
    }
}

/* Only of the usual piece, which is enough to see the size of things. */
static void show_microseconds(Context *context, const ClockFormula *formula)
{
    const Expr *factor = clocked_unit_factor(context->algebra, formula->unit, UNIT_US);
    const Expr *time =
        expr_mul(context->algebra, formula->time.items[formula->time.count - 1].formula, factor);
    const char *rounded = display_rounded(context->work, time, UNIT_US);
    text_printf(&context->out, "At %.10g MHz (us)%s:\n", (double)formula->unit.hertz / 1e6,
                formula->time.count > 1 ? ", the last of these" : "");
    output_formula(&context->out, "  ",
                   rounded ? rounded : display_time(context->work, time, UNIT_US));
}

void clock_as_text(Context *context, const ClockedProgram *program, const ClockFormula *formula)
{
    Text *out = &context->out;
    const Unit unit = formula->unit.unit;
    text_printf(out, "Entry: %s in %s\n", program->graph->entry->name, program->subject->name);
    show_pieces(context, program->is_mean ? "Mean time" : "Time", formula->time, unit);
    if (formula->unit.hertz)
        show_microseconds(context, formula);
    if (clock_formula_has_cases(formula)) {
        show_pieces(context, "Best case", formula->best, unit);
        show_pieces(context, "Worst case", formula->worst, unit);
    }
    const NameList recurrences = clock_recurrences(context->work, formula);
    for (size_t i = 0; i < recurrences.count; i++)
        text_printf(out, "%s  %s\n", i ? "" : "\nDefinitions:\n", recurrences.items[i]);
    for (size_t i = 0; i < formula->open.count; i++) {
        const ClockOpenFlow *flow = &formula->open.items[i];
        text_add(out, i ? "" : "\nOpen flows, each a total for one call:\n");
        output_wrapped(out, arena_printf(context->arena, "  %s  ", expr_symbol_name(flow->symbol)),
                       clock_open_flow_text(program, flow));
    }
    text_add(out, "\n");
    for (size_t i = 0; i < formula->notes.count; i++)
        output_wrapped(out, "", formula->notes.items[i]);
}

/* ---- JSON ---- */

static json_t *pieces_json(const Context *context, ClockPieces pieces)
{
    json_t *array = json_array();
    for (size_t i = 0; i < pieces.count; i++) {
        NameList conditions = {0};
        for (size_t j = 0; j < pieces.items[i].boundaries.count; j++)
            VECTOR_PUSH(context->arena, conditions,
                        condition_text(context->arena, context->algebra,
                                       pieces.items[i].boundaries.items[j], RELATION_NOT_NEGATIVE));
        json_array_append_new(array, json_pack("{soso}", "conditions",
                                               output_json_names(context, conditions), "formula",
                                               output_json_expr(context, pieces.items[i].formula)));
    }
    return array;
}

static void set_case(const Context *context, json_t *document, const char *key,
                     const char *pieces_key, ClockPieces pieces)
{
    json_object_set_new(document, key,
                        output_json_expr(context, pieces.items[pieces.count - 1].formula));
    json_object_set_new(document, pieces_key, pieces_json(context, pieces));
}

static json_t *open_json(const Context *context, const ClockedProgram *program,
                         const ClockOpenFlow *flow)
{
    json_t *object = flow->span.source
                         ? output_json_place(context, program->subject->source, flow->span)
                         : json_object();
    json_object_set_new(object, "name", output_json_expr(context, flow->symbol));
    json_object_set_new(object, "meaning", output_json_text(context, flow->meaning));
    json_object_set_new(object, "least", output_json_expr(context, flow->least));
    json_object_set_new(object, "most", output_json_expr(context, flow->most));
    return object;
}

static json_t *time_json(const ClockedProgram *program, ClockedTime time)
{
    json_t *values = json_object();
    for (size_t i = 0; i < program->variation.axes.count; i++)
        json_object_set_new(values, program->variation.axes.items[i].name,
                            json_integer(time.point[i]));
    return json_pack("{sososo}", "values", values, "measured", output_json_real(time.measured),
                     "predicted", output_json_real(time.predicted));
}

json_t *clock_as_json(const Context *context, const ClockedProgram *program,
                      const ClockFormula *formula, ClockedTimes times)
{
    json_t *document = output_json_new(), *open = json_array(), *runs = json_array();
    json_object_set_new(document, "source", output_json_text(context, program->subject->name));
    json_object_set_new(document, "entry", output_json_text(context, program->graph->entry->name));
    json_object_set_new(document, "unit", json_string(unit_name(formula->unit.unit)));
    json_object_set_new(document, "hertz",
                        formula->unit.hertz ? json_integer(formula->unit.hertz) : json_null());
    json_object_set_new(document, "mean", json_boolean(program->is_mean));
    set_case(context, document, "formula", "pieces", formula->time);
    set_case(context, document, "best", "best_pieces", formula->best);
    set_case(context, document, "worst", "worst_pieces", formula->worst);
    json_object_set_new(document, "definitions",
                        output_json_names(context, clock_recurrences(context->work, formula)));
    for (size_t i = 0; i < formula->open.count; i++)
        json_array_append_new(open, open_json(context, program, &formula->open.items[i]));
    json_object_set_new(document, "open", open);
    json_object_set_new(document, "notes", output_json_names(context, formula->notes));
    for (size_t i = 0; i < times.count; i++)
        json_array_append_new(runs, time_json(program, times.items[i]));
    json_object_set_new(document, "runs", runs);
    return document;
}

/* ---- The chart and the file ---- */

/* Whether the first varied name tells the times apart. */
static bool has_one_time_a_size(ClockedTimes times)
{
    for (size_t i = 1; i < times.count; i++)
        if (times.items[i].point[0] <= times.items[i - 1].point[0])
            return false;
    return true;
}

SuitedUnit clock_unit_for(ClockedTimes times, Unit unit)
{
    double most = 0;
    for (size_t i = 0; i < times.count; i++)
        most = fmax(most, times.items[i].measured);
    return unit_suiting_time(unit, most);
}

static Chart *chart_of(Arena *arena, const ClockedProgram *program, ClockedTimes times, Unit own)
{
    const SuitedUnit suited = clock_unit_for(times, own);
    const char *unit = unit_name(suited.unit);
    const bool is_by_size = has_one_time_a_size(times);
    Chart *chart =
        chart_new(arena, CHART_CURVES,
                  arena_printf(arena, "%s: predicted and measured", program->graph->entry->name));
    chart->x = is_by_size ? (Axis){.name = program->variation.axes.items[0].name}
                          : (Axis){.name = "predicted", .unit = unit};
    chart->y = (Axis){.name = is_by_size ? "time" : "measured", .unit = unit};
    ChartSeries *line = chart_add_series(chart, SERIES_LINE, "predicted");
    ChartSeries *points = chart_add_series(chart, SERIES_POINTS, "measured");
    for (size_t i = 0; i < times.count; i++) {
        const ClockedTime time = times.items[i];
        const double x = is_by_size ? (double)time.point[0] : time.predicted * suited.factor;
        chart_add_point(chart, line, x, time.predicted * suited.factor);
        chart_add_point(chart, points, x, time.measured * suited.factor);
    }
    return chart;
}

Status clock_deliver(Context *context, const ClockedProgram *program, const ClockFormula *formula,
                     ClockedTimes times)
{
    const char *path = option_value(context, &option_output);
    const char *picture = option_value(context, &option_clock_chart);
    const Text file = clock_file_text(program, formula);
    if (!workspace_check(context->work, program->subject->name))
        return STATUS_BAD_INPUT;
    if (path && strcmp(path, "-") == 0)
        context->out = file;
    else if (path && !file_write(path, file.chars, file.length, context->diagnostics))
        return STATUS_BAD_INPUT;
    const Chart *chart = chart_of(context->arena, program, times, formula->unit.unit);
    if (picture)
        return chart_write(chart, picture, context->diagnostics) ? STATUS_OK : STATUS_BAD_INPUT;
    Diagnostics quiet = diagnostics_to(NULL);
    Text drawing = text_new(context->arena);
    if (format_is(context, "text") && context->out.chars != file.chars &&
        chart_render(chart, NULL, &drawing, &quiet))
        text_printf(&context->out, "\n%s", drawing.chars);
    return STATUS_OK;
}
