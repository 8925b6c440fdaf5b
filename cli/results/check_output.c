/* A checked run as text or JSON. */
#include "cli/results/check_output.h"

#include "cli/inputs.h"
#include "cli/output.h"
#include "formulas/display.h"
#include "formulas/suited_unit.h"
#include "support/files.h"
#include "support/table.h"
#include "support/terminal.h"
#include "symbolic/print.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_FRACTION = 5, PERCENT = 100 };

static const char *const finding_names[] = {
    [FINDING_NOT_REACHED] = "not reached",
    [FINDING_SOLVES] = "solves",
    [FINDING_HOLDS] = "holds",
    [FINDING_FITS] = "fits",
    [FINDING_AVERAGE] = "average",
    [FINDING_UNCHECKED] = "unchecked",
    [FINDING_FALSE] = "false",
};

static const char *const relation_names[] = {
    [COUNT_EQUAL] = "equal", [COUNT_AT_LEAST] = "at least", [COUNT_AT_MOST] = "at most"};

static const char *const parameter_origins[] = {
    [PARAMETER_SEEN] = "seen in the run",
    [PARAMETER_SOLVED] = "solved",
    [PARAMETER_ESTIMATED] = "estimated",
    [PARAMETER_UNKNOWN] = "not determined",
};

/* Loop bounds are proved, and are listed only if something is amiss. */
static bool is_listed(const Finding *finding)
{
    return finding->equation.kind != EQUATION_BOUNDS || finding->kind >= FINDING_UNCHECKED;
}

static const Expr *deviation(const Context *context, const Finding *finding)
{
    return finding->predicted ? expr_sub(context->algebra, finding->counted, finding->predicted)
                              : NULL;
}

static bool is_sampled(const Finding *finding)
{
    return finding->equation.kind == EQUATION_AVERAGE &&
           (finding->kind == FINDING_FITS || finding->kind == FINDING_FALSE);
}

static const Expr *single_value(const Parameter *parameter)
{
    const bool is_single =
        parameter->kind != PARAMETER_UNKNOWN && expr_equal(parameter->least, parameter->greatest);
    return is_single ? parameter->least : NULL;
}

/* ---- Text ---- */

/* A mean such as 59042/3 is hard to hold against a count, so it is rounded and marked. */
static const char *count_text(const Context *context, const Expr *count)
{
    const char *text = count ? expr_text(context->algebra, count) : "-";
    if (!count || !expr_is_constant(count) || expr_is_integer(count) ||
        strlen(text) <= LONGEST_FRACTION || !strpbrk(text, "/("))
        return text;
    return arena_printf(context->arena, "~%.2f", expr_to_double(context->algebra, count));
}

static const char *printable(const Context *context, Span span)
{
    Text text = text_new(context->arena);
    terminal_add_printable(&text, span.source->text + span.start, span.end - span.start);
    for (char *at = text.chars; *at; at++)
        *at = (char)(*at == '\t' || *at == '\n' ? ' ' : *at);
    return text.chars;
}

static const char *line_text(const Context *context, const Check *check, Span span)
{
    if (span.source == check->graph->source)
        return arena_printf(context->arena, "%u", span_line(span));
    return arena_printf(context->arena, "%s:%u", path_base(span.source->name), span_line(span));
}

static Table table_with(const Context *context, const char *alignments, const char *first,
                        const char *last)
{
    Table table = table_new(context->arena, alignments);
    table_add(&table, first);
    table_add(&table, "predicted");
    table_add(&table, "counted");
    table_add(&table, last);
    return table;
}

static void add_row(const Context *context, Table *table, const char *first, Pair count,
                    const char *last)
{
    table_add(table, first);
    table_add(table, count_text(context, count.predicted));
    table_add(table, count_text(context, count.counted));
    table_add(table, last);
}

static void print_table(Context *context, const Table *table)
{
    if (table->cells.count <= strlen(table->alignments))
        return;
    text_add_char(&context->out, '\n');
    table_print(table, "  ", &context->out);
}

static void print_lines(Context *context, const Check *check)
{
    Table table = table_with(context, "rrrl", "line", "");
    Span last = NOWHERE;
    for (size_t i = 0; i < check->lines.count; i++) {
        const LineCount *row = &check->lines.items[i];
        const Span line = source_line(row->span.source, span_line(row->span));
        const int indent = (int)strspn(line.source->text + line.start, " \t") + 2;
        if (line.source == last.source && line.start == last.start)
            add_row(context, &table, "", row->count,
                    arena_printf(context->arena, "%*s(%s)", indent, "", row->place));
        else
            add_row(context, &table, line_text(context, check, line), row->count,
                    printable(context, line));
        last = line;
    }
    print_table(context, &table);
}

static const char *time_text(const Context *context, const Expr *time, const Expr *factor)
{
    if (!time)
        return count_text(context, time);
    time = expr_mul(context->algebra, time, factor);
    const char *exact = display_decimal(context->work, time);
    return strpbrk(exact, "/(") ? count_text(context, time) : exact;
}

static void add_time(const Context *context, Table *table, const Check *check)
{
    const double counted = expr_to_double(context->algebra, check->time.counted);
    const Unit unit = option_given(context, &option_unit)
                          ? check->unit
                          : unit_suiting_time(check->unit, counted).unit;
    const Expr *factor = unit_factor(context->algebra, check->unit, unit);
    table_add(table, "time");
    table_add(table, time_text(context, check->time.predicted, factor));
    table_add(table, time_text(context, check->time.counted, factor));
    table_add(table, unit_name(unit));
}

static void print_operations(Context *context, const Check *check)
{
    Table table = table_with(context, "lrrl", "operation", "");
    for (size_t i = 0; i < check->operations.count; i++)
        add_row(context, &table, check->operations.items[i].name, check->operations.items[i].count,
                "");
    if (check->time.counted && expr_is_constant(check->time.counted))
        add_time(context, &table, check);
    print_table(context, &table);
}

static void print_band(Context *context, const Check *check)
{
    Table table = output_table(context->arena, "lrrr",
                               (const char *const[]){"operation", "best", "counted", "worst"});
    for (size_t i = 0; i < check->band.count; i++) {
        const BandRow *row = &check->band.items[i];
        table_add(&table, row->operation);
        table_add(&table, count_text(context, row->best));
        table_add(&table, count_text(context, row->counted));
        table_add(&table, count_text(context, row->worst));
    }
    print_table(context, &table);
}

static const char *finding_text(const Context *context, const Finding *finding)
{
    if (finding->kind == FINDING_SOLVES && finding->gives)
        return arena_printf(context->arena, "used up to find %s", expr_symbol_name(finding->gives));
    if (is_sampled(finding))
        return arena_printf(context->arena, "%s; deviation %+.2f a run, standard error %.2f",
                            finding->kind == FINDING_FITS ? "a mean that fits" : "a FALSE mean",
                            finding->deviations.mean,
                            deviations_standard_error(&finding->deviations));
    if (finding->kind != FINDING_AVERAGE || !finding->predicted)
        return finding->kind == FINDING_FALSE ? "FALSE" : finding_names[finding->kind];
    const double off = expr_to_double(context->algebra, deviation(context, finding));
    const double expected = expr_to_double(context->algebra, finding->predicted);
    const char *share =
        expected > 0 ? arena_printf(context->arena, " (%+.0f%%)", PERCENT * off / expected) : "";
    return arena_printf(context->arena, "an average; deviation %+.2f%s", off, share);
}

static void print_findings(Context *context, const Check *check)
{
    Table table = table_with(context, "rrrl", "line", "annotation");
    for (size_t i = 0; i < check->holding.findings.count; i++) {
        const Finding *finding = &check->holding.findings.items[i];
        if (!is_listed(finding))
            continue;
        const char *text = finding_text(context, finding);
        add_row(
            context, &table, line_text(context, check, finding->equation.span),
            (Pair){finding->predicted, finding->counted},
            finding->relation == COUNT_EQUAL
                ? text
                : arena_printf(context->arena, "%s: %s", relation_names[finding->relation], text));
    }
    print_table(context, &table);
}

static const char *parameter_text(const Context *context, const Check *check,
                                  const Parameter *parameter)
{
    const char *name = expr_symbol_name(parameter->symbol);
    if (parameter->kind == PARAMETER_UNKNOWN)
        return arena_printf(context->arena, "%s is not determined by the counts", name);
    const char *value = count_text(context, parameter->least);
    if (!single_value(parameter))
        value = arena_printf(context->arena, "%s to %s", value,
                             count_text(context, parameter->greatest));
    const char *source = parameter->source.source
                             ? arena_printf(context->arena, " from line %s",
                                            line_text(context, check, parameter->source))
                             : "";
    return arena_printf(context->arena, "%s = %s, %s%s", name, value,
                        parameter_origins[parameter->kind], source);
}

static void print_values(Context *context, const Check *check)
{
    Text *out = &context->out;
    text_add(out, check->holding.parameters.count + check->open.count ? "\n" : "");
    for (size_t i = 0; i < check->holding.parameters.count; i++)
        text_printf(out, "  %s\n",
                    parameter_text(context, check, check->holding.parameters.items[i]));
    for (size_t i = 0; i < check->open.count; i++)
        text_printf(out, "  %s = %s, an open flow, taken from the run\n",
                    expr_symbol_name(check->open.items[i].flow.symbol),
                    count_text(context, check->open.items[i].counted));
}

static void print_verdict(Context *context, const Check *check, bool holds)
{
    static const char *const phrases[] = {
        [FINDING_NOT_REACHED] = "not reached",   [FINDING_SOLVES] = "used up in solving",
        [FINDING_HOLDS] = "confirmed",           [FINDING_AVERAGE] = "only on average",
        [FINDING_UNCHECKED] = "not checked",     [FINDING_FALSE] = "false",
        [FINDING_FITS] = "confirmed on average",
    };
    size_t totals[COUNT_OF(phrases)] = {0};
    for (size_t i = 0; i < check->holding.findings.count; i++) {
        const Finding *finding = &check->holding.findings.items[i];
        const Finding *lower = finding->relation == COUNT_AT_MOST ? finding - 1 : finding;
        if (finding->equation.kind != EQUATION_BOUNDS && finding->relation != COUNT_AT_LEAST)
            totals[lower->kind > finding->kind ? lower->kind : finding->kind]++;
    }
    NameList parts = {0};
    for (size_t kind = COUNT_OF(phrases); kind-- > 0;)
        if (totals[kind])
            VECTOR_PUSH(context->arena, parts,
                        arena_printf(context->arena, "%zu %s", totals[kind], phrases[kind]));
    text_printf(&context->out, "\nThe %s %s prediction. Annotations: %s.\n",
                check->runs->ends.count > 1 ? "runs contradict" : "run contradicts",
                holds ? "no" : "a",
                parts.count ? names_joined(context->arena, parts, COUNT_OF(phrases)) : "none");
}

static void print_text(Context *context, const Check *check, bool holds)
{
    const CountedRun *run = check->run;
    const size_t runs = check->runs->ends.count;
    text_printf(&context->out, "%s, in %s: %" PRIu64 " call%s%s, counted at %zu probe%s\n",
                check->graph->entry->name, check->graph->source->name, run->call_count,
                run->call_count == 1 ? "" : "s",
                runs > 1 ? arena_printf(context->arena, " in %zu runs", runs) : "",
                run->probe_count, run->probe_count == 1 ? "" : "s");
    text_add(&context->out, check->has_averages ? "Predicted counts are means.\n" : "");
    print_lines(context, check);
    print_operations(context, check);
    print_band(context, check);
    print_findings(context, check);
    print_values(context, check);
    print_verdict(context, check, holds);
}

/* ---- JSON ---- */

static json_t *json_place(const Context *context, Span span, Pair count)
{
    return json_pack("{sosisisoso}", "file", output_json_text(context, span.source->name), "line",
                     (int)span_line(span), "column", (int)span_column(span), "predicted",
                     output_json_expr(context, count.predicted), "counted",
                     output_json_expr(context, count.counted));
}

static void add_json_operations(const Context *context, const Check *check, json_t *document)
{
    json_t *counted = json_object(), *predicted = json_object();
    for (size_t i = 0; i < check->operations.count; i++) {
        const char *name = check->operations.items[i].name;
        const Pair count = check->operations.items[i].count;
        if (!count.counted || !expr_is_zero(count.counted))
            json_object_set_new(counted, name, output_json_expr(context, count.counted));
        if (!count.predicted || !expr_is_zero(count.predicted))
            json_object_set_new(predicted, name, output_json_expr(context, count.predicted));
    }
    json_object_set_new(document, "operations", counted);
    json_object_set_new(document, "predicted", predicted);
    json_object_set_new(document, "time", output_json_expr(context, check->time.counted));
    json_object_set_new(document, "predicted_time",
                        output_json_expr(context, check->time.predicted));
    json_object_set_new(document, "unit", output_json_text(context, unit_name(check->unit)));
}

static json_t *json_band(const Context *context, const Check *check)
{
    json_t *band = json_object();
    for (size_t i = 0; i < check->band.count; i++) {
        const BandRow *row = &check->band.items[i];
        json_object_set_new(band, row->operation,
                            json_pack("{sososb}", "best", output_json_expr(context, row->best),
                                      "worst", output_json_expr(context, row->worst), "holds",
                                      row->breach.extreme == EXTREME_NONE));
    }
    return band;
}

static void add_json_parameters(const Context *context, const Check *check, json_t *document)
{
    json_t *solved = json_object(), *parameters = json_array();
    for (size_t i = 0; i < check->holding.parameters.count; i++) {
        const Parameter *parameter = check->holding.parameters.items[i];
        const char *name = expr_symbol_name(parameter->symbol);
        const bool is_known = parameter->kind != PARAMETER_UNKNOWN;
        if (single_value(parameter))
            json_object_set_new(solved, name, output_json_expr(context, parameter->least));
        json_array_append_new(
            parameters,
            json_pack("{sssssoso}", "name", name, "origin", parameter_origins[parameter->kind],
                      "least", output_json_expr(context, is_known ? parameter->least : NULL),
                      "greatest",
                      output_json_expr(context, is_known ? parameter->greatest : NULL)));
    }
    json_object_set_new(document, "solved", solved);
    json_object_set_new(document, "parameters", parameters);
}

static json_t *json_findings(const Context *context, const Check *check)
{
    json_t *array = json_array();
    for (size_t i = 0; i < check->holding.findings.count; i++) {
        const Finding *finding = &check->holding.findings.items[i];
        if (!is_listed(finding))
            continue;
        json_t *item = json_place(context, finding->equation.span,
                                  (Pair){finding->predicted, finding->counted});
        json_object_set_new(item, "result", json_string(finding_names[finding->kind]));
        json_object_set_new(item, "deviation",
                            output_json_expr(context, deviation(context, finding)));
        json_object_set_new(item, "solves", output_json_expr(context, finding->gives));
        json_object_set_new(item, "relation", json_string(relation_names[finding->relation]));
        if (is_sampled(finding))
            json_object_set_new(item, "standard_error",
                                output_json_real(deviations_standard_error(&finding->deviations)));
        json_array_append_new(array, item);
    }
    return array;
}

static void add_json_places(const Context *context, const Check *check, json_t *document)
{
    json_t *lines = json_array(), *open = json_array();
    for (size_t i = 0; i < check->lines.count; i++) {
        json_t *item = json_place(context, check->lines.items[i].span, check->lines.items[i].count);
        json_object_set_new(item, "place", json_string(check->lines.items[i].place));
        json_array_append_new(lines, item);
    }
    for (size_t i = 0; i < check->open.count; i++) {
        const OpenCount *flow = &check->open.items[i];
        json_array_append_new(open,
                              json_pack("{sssiso}", "name", expr_symbol_name(flow->flow.symbol),
                                        "line", (int)span_line(flow->flow.span), "counted",
                                        output_json_expr(context, flow->counted)));
    }
    json_object_set_new(document, "annotations", json_findings(context, check));
    json_object_set_new(document, "open", open);
    json_object_set_new(document, "lines", lines);
}

static void print_json(Context *context, const Check *check, bool holds)
{
    const CountedRun *run = check->run;
    json_t *document = output_json_new();
    json_object_update_new(
        document,
        json_pack("{sosbsIsIsosi}", "entry", output_json_text(context, check->graph->entry->name),
                  "holds", holds, "calls", (json_int_t)run->call_count, "probes",
                  (json_int_t)run->probe_count, "halt_line",
                  run->halt ? json_integer(span_line(run->halt->span)) : json_null(), "exit_status",
                  run->exit_status));
    json_object_set_new(document, "runs", json_integer((json_int_t)check->runs->ends.count));
    json_object_set_new(document, "mean", json_boolean(check->has_averages));
    add_json_operations(context, check, document);
    json_object_set_new(document, "band", json_band(context, check));
    add_json_parameters(context, check, document);
    add_json_places(context, check, document);
    output_json(context, document);
}

void checked_print(Context *context, const Check *check, bool holds)
{
    if (format_is(context, "json"))
        print_json(context, check, holds);
    else
        print_text(context, check, holds);
}
