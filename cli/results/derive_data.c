/* `derive` for scripts and spreadsheets: JSON and CSV, exact and never cut short. */
#include "cli/derive.h"

#include "cli/output.h"
#include "cli/results/case_output.h"
#include "cli/results/derive_definitions.h"
#include "cli/results/pieces_output.h"
#include "formulas/conditions.h"
#include "formulas/display.h"
#include "support/table.h"
#include "symbolic/print.h"

#include <math.h>

static const char *const kind_names[] = {
    [BY_OPERATION] = "operation", [BY_ROUTINE] = "routine", [BY_LINE] = "line"};

/* A share at an example is only a guide to the order. */
static double true_share(const Breakdown *breakdown, const BreakdownRow *row)
{
    return breakdown->example.count || breakdown->assumes_costs ? NAN : row->share;
}

/* ---- JSON ---- */

static void set_expr(const Context *context, json_t *object, const char *key, const Expr *expr)
{
    json_object_set_new(object, key, output_json_expr(context, expr));
}

static void set_place(const Context *context, const Derivation *derivation, json_t *object,
                      Span span)
{
    json_object_set_new(object, "line", json_integer(span_line(span)));
    if (span.source && span.source != derivation->subject->source)
        json_object_set_new(object, "file", output_json_text(context, span.source->name));
}

static void set_operations(const Context *context, const Derivation *derivation, json_t *document)
{
    json_t *counts = json_object(), *costs = json_object();
    json_t *missing = json_array(), *estimated = json_array();
    for (size_t i = 0; i < derivation->operations.count; i++) {
        const OperationTime *operation = &derivation->operations.items[i];
        set_expr(context, counts, operation->name, operation->count);
        if (operation->cost != operation->symbol)
            set_expr(context, costs, operation->name, operation->cost);
        if (operation->is_missing || operation->is_estimate)
            json_array_append_new(operation->is_missing ? missing : estimated,
                                  json_string(operation->name));
    }
    json_object_set_new(document, "operations", counts);
    set_expr(context, document, "other", derivation->other);
    json_object_set_new(document, "costs", costs);
    json_object_set_new(document, "missing", missing);
    json_object_set_new(document, "estimated", estimated);
}

static json_t *open_flow_json(const Context *context, const void *subject, size_t index)
{
    const Derivation *derivation = subject;
    const OpenFlow *flow = &derivation->open.items[index];
    json_t *object = json_object();
    json_object_set_new(object, "name", json_string(expr_symbol_name(flow->symbol)));
    set_place(context, derivation, object, flow->span);
    json_object_set_new(object, "counts",
                        open_flow_is_value(derivation, flow)
                            ? json_null()
                            : json_string(block_description(flow->block)));
    if (flow->reason)
        json_object_set_new(object, "reason", output_json_text(context, flow->reason));
    return object;
}

static json_t *constants_json(const Context *context, const Derivation *derivation)
{
    json_t *object = json_object();
    for (size_t i = 0; i < derivation->constants.count; i++)
        set_expr(context, object, expr_symbol_name(derivation->constants.items[i].symbol),
                 derivation->constants.items[i].definition);
    return object;
}

static json_t *breakdown_json(const Context *context, const Findings *findings)
{
    const Breakdown *breakdown = findings->breakdown;
    json_t *array = json_array();
    for (size_t i = 0; i < breakdown->rows.count; i++) {
        const BreakdownRow *row = &breakdown->rows.items[i];
        json_t *object = json_object();
        json_object_set_new(object, "name", output_json_text(context, row->name));
        if (row->span.source)
            set_place(context, findings->derivation, object, row->span);
        if (row->count)
            set_expr(context, object, "count", row->count);
        set_expr(context, object, "time", row->time);
        json_object_set_new(object, "share", output_json_real(true_share(breakdown, row)));
        json_array_append_new(array, object);
    }
    return array;
}

static json_t *sensitivities_json(const Context *context, const Sensitivities *sensitivities)
{
    json_t *array = json_array();
    for (size_t i = 0; i < sensitivities->rows.count; i++) {
        const Sensitivity *row = &sensitivities->rows.items[i];
        json_array_append_new(array, json_pack("{sssososo}", "name", row->name, "value",
                                               output_json_expr(context, row->value), "slope",
                                               output_json_expr(context, row->derivative),
                                               "elasticity", output_json_real(row->elasticity)));
    }
    return array;
}

static void set_answers(const Context *context, const Findings *findings, json_t *document)
{
    if (findings->breakdown) {
        json_object_set_new(document, "by", json_string(kind_names[findings->breakdown->kind]));
        json_object_set_new(document, "breakdown", breakdown_json(context, findings));
    }
    if (findings->leading)
        json_object_set_new(
            document, "leading",
            json_pack("{sssoso}", "name", findings->growing, "term",
                      output_json_expr(context, findings->leading), "conditions",
                      output_json_names(
                          context, conditions_listed(context->work, findings->leading_piece))));
    if (findings->pieces)
        pieces_as_json(context, findings->pieces, document);
    if (findings->sensitivities)
        json_object_set_new(document, "sensitivity",
                            sensitivities_json(context, findings->sensitivities));
}

void findings_as_json(Context *context, const Findings *findings)
{
    const Derivation *derivation = findings->derivation;
    json_t *document = output_json_new();
    json_object_set_new(document, "source", output_json_text(context, derivation->subject->name));
    json_object_set_new(document, "entry", output_json_text(context, derivation->entry));
    output_json_premises(context, document, &derivation->bindings, derivation->unit);
    set_expr(context, document, "formula", derivation->formula);
    json_object_set_new(document, "value",
                        output_json_real(expr_to_double(context->algebra, derivation->formula)));
    json_object_set_new(document, "mean", json_boolean(derivation->is_mean));
    set_operations(context, derivation, document);
    json_object_set_new(document, "constants", constants_json(context, derivation));
    const JsonArray open = {"open", derivation->open.count, open_flow_json, derivation};
    json_t *after = json_object();
    json_object_set_new(after, "conditions",
                        output_json_names(context, conditions_listed(context->work, derivation)));
    json_object_set_new(after, "definitions",
                        output_json_names(context, findings_definitions(context, findings)));
    case_as_json(context, derivation, after);
    set_answers(context, findings, after);
    output_json_around(context, document, open, after);
}

/* ---- CSV ---- */

enum { DIGITS = 6 };

static Table breakdown_table(const Context *context, const Findings *findings)
{
    static const char *const headings[][6] = {
        [BY_OPERATION] = {"operation", "count", "cost", "time", "unit", "share"},
        [BY_ROUTINE] = {"routine", "line", "calls", "time", "unit", "share"},
        [BY_LINE] = {"routine", "line", "file", "time", "unit", "share"},
    };
    const Breakdown *breakdown = findings->breakdown;
    Table table = output_table(context->arena, "llllll", headings[breakdown->kind]);
    for (size_t i = 0; i < breakdown->rows.count; i++) {
        const BreakdownRow *row = &breakdown->rows.items[i];
        table_add(&table, row->name);
        if (breakdown->kind == BY_OPERATION) {
            table_add(&table, display_decimal(context->work, row->count));
            table_add(&table,
                      display_decimal(context->work, row->operation ? row->operation->cost : NULL));
        } else {
            table_addf(&table, "%u", span_line(row->span));
            if (breakdown->kind == BY_ROUTINE)
                table_add(&table, display_decimal(context->work, row->count));
            else
                table_add(&table, row->span.source->name);
        }
        table_add(&table, display_decimal(context->work, row->time));
        table_add(&table, unit_name(findings->derivation->unit));
        output_csv_real(&table, DIGITS, true_share(breakdown, row));
    }
    return table;
}

static Table sensitivity_table(const Context *context, const Sensitivities *sensitivities)
{
    static const char *const headings[] = {"name", "value", "slope", "elasticity"};
    Table table = output_table(context->arena, "llll", headings);
    for (size_t i = 0; i < sensitivities->rows.count; i++) {
        const Sensitivity *row = &sensitivities->rows.items[i];
        table_add(&table, row->name);
        table_add(&table, display_decimal(context->work, row->value));
        table_add(&table, display_decimal(context->work, row->derivative));
        output_csv_real(&table, DIGITS, row->elasticity);
    }
    return table;
}

void findings_as_csv(Context *context, const Findings *findings)
{
    const Table table = findings->sensitivities
                            ? sensitivity_table(context, findings->sensitivities)
                            : breakdown_table(context, findings);
    table_print_csv(&table, &context->out);
}
