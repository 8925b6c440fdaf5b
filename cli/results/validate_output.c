/* One printer for each format. All three show the same runs. */
#include "cli/results/validate_output.h"

#include "cli/output.h"
#include "support/table.h"
#include "symbolic/print.h"

#include <inttypes.h>
#include <math.h>

size_t validated_failures(ValidatedRuns runs)
{
    size_t failures = 0;
    for (size_t i = 0; i < runs.count; i++)
        failures += !runs.items[i].validation->passed;
    return failures;
}

/* Not finite where only the truth is zero. */
static double relative_error(double model, double truth)
{
    return model == truth ? 0 : (model - truth) / truth;
}

static const char *error_text(Arena *arena, double model, double truth)
{
    const double error = relative_error(model, truth);
    return isfinite(error) ? arena_printf(arena, "%+.1f%%", 100 * error) : "-";
}

static void print_surveyed(Context *context, const Validation *validation)
{
    Text list = text_new(context->arena);
    for (size_t i = 0; i < validation->surveyed.count; i++) {
        const ParameterValue *parameter = &validation->surveyed.items[i];
        text_printf(&list, "%s%s=%s", i ? ", " : "", parameter->name,
                    expr_text(context->algebra, parameter->value));
    }
    output_wrapped(&context->out, "  Surveyed: ", list.chars);
}

static void print_operations(Context *context, const Validation *validation)
{
    static const char *const headings[] = {"operation", "predicted", "counted", "difference"};
    Table table = output_table(context->arena, "lrrr", headings);
    for (size_t i = 0; i < validation->operations.count; i++) {
        const OperationCheck *check = &validation->operations.items[i];
        table_add(&table, check->name);
        table_add(&table, expr_text(context->algebra, check->predicted));
        table_add(&table, expr_text(context->algebra, check->counted));
        table_add(&table, expr_text(context->algebra, check->difference));
    }
    text_add(&context->out, "\n");
    table_print(&table, "  ", &context->out);
}

static void print_measured(Context *context, const Validation *validation)
{
    static const char *const headings[] = {"measured", "in this run", "paper's model", "error", ""};
    Table table = output_table(context->arena, "lrrrl", headings);
    for (size_t i = 0; i < validation->measured.count; i++) {
        const MeasuredValue *step = &validation->measured.items[i];
        table_add(&table, step->name);
        table_addf(&table, "%" PRIu64, step->value);
        table_addf(&table, "%.0f", step->model);
        table_add(&table, error_text(context->arena, step->model, (double)step->value));
        table_add(&table, step->meaning);
    }
    text_add(&context->out, "\n");
    table_print(&table, "  ", &context->out);
}

static void print_verdicts(Context *context, const Validation *v)
{
    Text *out = &context->out;
    text_printf(out, "\n  PDP-10 time: %.4g s counted", v->counted_seconds);
    if (isfinite(v->model_seconds))
        text_printf(out, ", %.4g s by the paper's assumptions (%s)", v->model_seconds,
                    error_text(context->arena, v->model_seconds, v->counted_seconds));
    text_printf(out, "\n  Space: %s", v->compactor->space);
    if (v->fault)
        text_printf(out, "\n  Heap: WRONG: %s\n", v->fault);
    else
        text_add(out, "\n  Heap: compacted correctly\n");
    for (size_t i = 0; i < v->false_conditions.count; i++)
        text_printf(out, "  Condition %s FAILS\n", v->false_conditions.items[i]);
    text_printf(out, "  Counts: %s\n\n", v->counts_agree ? "all as predicted" : "MISMATCH");
}

static void print_in_full(Context *context, const ValidatedRun *run)
{
    const HeapSpec *spec = &run->spec;
    text_printf(&context->out, "%s: %" PRIu64 " cell%s, alpha %g, beta %g, seed %" PRIu64 "\n",
                run->validation->compactor->name, spec->cells, spec->cells == 1 ? "" : "s",
                spec->alpha, spec->beta, spec->seed);
    print_surveyed(context, run->validation);
    print_operations(context, run->validation);
    if (run->validation->measured.count)
        print_measured(context, run->validation);
    print_verdicts(context, run->validation);
}

static void add_summary(const Context *context, Table *table, const ValidatedRun *run)
{
    const Validation *v = run->validation;
    const Expr *predicted = expr_zero(), *counted = expr_zero();
    for (size_t i = 0; i < v->operations.count; i++) {
        predicted = expr_add(context->algebra, predicted, v->operations.items[i].predicted);
        counted = expr_add(context->algebra, counted, v->operations.items[i].counted);
    }
    table_add(table, v->compactor->name);
    table_addf(table, "%g", run->spec.alpha);
    table_addf(table, "%g", run->spec.beta);
    table_add(table, expr_text(context->algebra, predicted));
    table_add(table, expr_text(context->algebra, counted));
    table_addf(table, "%zu", v->measured.count);
    table_addf(table, "%.4g", v->counted_seconds);
    table_add(table, error_text(context->arena, v->model_seconds, v->counted_seconds));
    table_add(table, v->passed ? "exact" : "FAILED");
}

static void print_summary(Context *context, ValidatedRuns runs)
{
    static const char *const headings[] = {"compactor", "alpha",         "beta",
                                           "predicted", "counted",       "measured",
                                           "PDP-10 s",  "paper's error", "result"};
    Table table = output_table(context->arena, "lrrrrrrrl", headings);
    for (size_t i = 0; i < runs.count; i++)
        add_summary(context, &table, &runs.items[i]);
    table_print(&table, "", &context->out);
    text_add(&context->out, "\n");
}

static void print_text(Context *context, ValidatedRuns runs, bool in_full)
{
    for (size_t i = 0; i < runs.count; i++)
        if (in_full || !runs.items[i].validation->passed)
            print_in_full(context, &runs.items[i]);
    if (!in_full)
        print_summary(context, runs);
    const size_t failures = validated_failures(runs);
    const char *plural = runs.count == 1 ? "" : "s";
    if (failures)
        text_printf(&context->out, "%zu of %zu run%s FAILED.\n", failures, runs.count, plural);
    else
        text_printf(&context->out, "Predicted equals counted for every operation in %zu run%s.\n",
                    runs.count, plural);
}

static json_t *operations_json(const Context *context, const Validation *validation)
{
    json_t *operations = json_object();
    for (size_t i = 0; i < validation->operations.count; i++) {
        const OperationCheck *check = &validation->operations.items[i];
        json_object_set_new(operations, check->name,
                            json_pack("{sososo}", "predicted",
                                      output_json_expr(context, check->predicted), "counted",
                                      output_json_expr(context, check->counted), "difference",
                                      output_json_expr(context, check->difference)));
    }
    return operations;
}

static json_t *surveyed_json(const Context *context, const Validation *validation)
{
    json_t *surveyed = json_object();
    for (size_t i = 0; i < validation->surveyed.count; i++)
        json_object_set_new(surveyed, validation->surveyed.items[i].name,
                            output_json_expr(context, validation->surveyed.items[i].value));
    return surveyed;
}

static json_t *measured_json(const Validation *validation)
{
    json_t *measured = json_object();
    for (size_t i = 0; i < validation->measured.count; i++) {
        const MeasuredValue *step = &validation->measured.items[i];
        const double error = relative_error(step->model, (double)step->value);
        json_object_set_new(measured, step->name,
                            json_pack("{sIsoso}", "value", (json_int_t)step->value, "model",
                                      output_json_real(step->model), "error",
                                      output_json_real(error)));
    }
    return measured;
}

static json_t *run_json(const Context *context, const ValidatedRun *run)
{
    const Validation *v = run->validation;
    json_t *object =
        json_pack("{sssIsfsfsIsb}", "compactor", v->compactor->name, "cells",
                  (json_int_t)run->spec.cells, "alpha", run->spec.alpha, "beta", run->spec.beta,
                  "seed", (json_int_t)run->spec.seed, "passed", v->passed);
    json_object_set_new(object, "heap_fault", output_json_text(context, v->fault));
    json_object_set_new(object, "false_conditions",
                        output_json_names(context, v->false_conditions));
    json_object_set_new(object, "surveyed", surveyed_json(context, v));
    json_object_set_new(object, "measured", measured_json(v));
    json_object_set_new(object, "operations", operations_json(context, v));
    json_object_set_new(object, "pdp10_seconds",
                        json_pack("{soso}", "counted", output_json_real(v->counted_seconds),
                                  "paper", output_json_real(v->model_seconds)));
    return object;
}

static void print_json(Context *context, ValidatedRuns runs)
{
    json_t *document = output_json_new(), *array = json_array();
    for (size_t i = 0; i < runs.count; i++)
        json_array_append_new(array, run_json(context, &runs.items[i]));
    json_object_set_new(document, "passed", json_boolean(validated_failures(runs) == 0));
    json_object_set_new(document, "runs", array);
    output_json(context, document);
}

static void begin_row(Table *table, const ValidatedRun *run, const char *kind, const char *name)
{
    table_add(table, run->validation->compactor->name);
    table_addf(table, "%" PRIu64, run->spec.cells);
    table_addf(table, "%.15g", run->spec.alpha);
    table_addf(table, "%.15g", run->spec.beta);
    table_addf(table, "%" PRIu64, run->spec.seed);
    table_add(table, run->validation->passed ? "true" : "false");
    table_add(table, kind);
    table_add(table, name);
}

static void add_rows(const Context *context, Table *table, const ValidatedRun *run)
{
    const Validation *v = run->validation;
    for (size_t i = 0; i < v->operations.count; i++) {
        const OperationCheck *check = &v->operations.items[i];
        begin_row(table, run, "operation", check->name);
        table_add(table, expr_text(context->algebra, check->predicted));
        table_add(table, expr_text(context->algebra, check->counted));
        table_add(table, expr_text(context->algebra, check->difference));
    }
    for (size_t i = 0; i < v->measured.count; i++) {
        const MeasuredValue *step = &v->measured.items[i];
        begin_row(table, run, "measured", step->name);
        table_addf(table, "%.1f", step->model);
        table_addf(table, "%" PRIu64, step->value);
        table_addf(table, "%.1f", step->model - (double)step->value);
    }
}

static void print_csv(Context *context, ValidatedRuns runs)
{
    static const char *const headings[] = {"compactor", "cells",   "alpha",     "beta",
                                           "seed",      "passed",  "kind",      "name",
                                           "predicted", "counted", "difference"};
    Table table = output_table(context->arena, "lllllllllll", headings);
    for (size_t i = 0; i < runs.count; i++)
        add_rows(context, &table, &runs.items[i]);
    table_print_csv(&table, &context->out);
}

void validated_print(Context *context, ValidatedRuns runs, bool in_full)
{
    if (format_is(context, "json"))
        print_json(context, runs);
    else if (format_is(context, "csv"))
        print_csv(context, runs);
    else
        print_text(context, runs, in_full);
}
