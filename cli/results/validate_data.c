/* The results of `validate` as JSON and CSV. */
#include "cli/results/validate_output.h"

#include "cli/output.h"
#include "cli/results/threaded_output.h"
#include "symbolic/print.h"

#include <inttypes.h>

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

static json_t *measured_json(const Validation *validation, double tolerance)
{
    json_t *measured = json_object();
    for (size_t i = 0; i < validation->measured.count; i++) {
        const MeasuredValue *step = &validation->measured.items[i];
        const double error = model_error(step->model, (double)step->value);
        json_object_set_new(measured, step->name,
                            json_pack("{sIsosososb}", "value", (json_int_t)step->value, "model",
                                      output_json_real(step->model), "error",
                                      output_json_real(error), "time_error",
                                      output_json_real(step->time_error), "missed",
                                      validation_step_misses(step, tolerance)));
    }
    return measured;
}

static json_t *threads_json(const Context *context, const ThreadedValidation *threaded)
{
    json_t *object = threaded_json(context, threaded);
    json_object_set_new(object, "surveyed", surveyed_json(context, threaded->part));
    json_object_set_new(object, "operations", operations_json(context, threaded->part));
    return object;
}

static json_t *run_json(const Context *context, const Validations *all, const ValidatedRun *run)
{
    const Validation *v = run->validation;
    json_t *object =
        json_pack("{sssIsfsfsIsb}", "compactor", v->compactor->name, "cells",
                  (json_int_t)run->spec.cells, "alpha", run->spec.alpha, "beta", run->spec.beta,
                  "seed", (json_int_t)run->spec.seed, "passed", v->passed);
    if (all->dump)
        json_object_set_new(object, "seed", json_null());
    json_object_set_new(object, "clustering", json_real(run->spec.clustering));
    json_object_set_new(object, "survey_share", output_json_real(v->survey_share));
    json_object_set_new(object, "models_missed",
                        json_boolean(validation_models_miss(v, all->tolerance)));
    json_object_set_new(object, "heap_fault", output_json_text(context, v->fault));
    json_object_set_new(object, "false_conditions",
                        output_json_names(context, v->false_conditions));
    json_object_set_new(object, "surveyed", surveyed_json(context, v));
    json_object_set_new(object, "measured", measured_json(v, all->tolerance));
    json_object_set_new(object, "operations", operations_json(context, v));
    if (run->threaded)
        json_object_set_new(object, "threads", threads_json(context, run->threaded));
    json_object_set_new(object, "pdp10_seconds",
                        json_pack("{soso}", "counted", output_json_real(v->counted_seconds),
                                  "paper", output_json_real(v->model_seconds)));
    json_object_set_new(object, "entry", json_string(entry_names[v->entry]));
    const ValidatedRun collect = {.spec = run->spec, .validation = v->collect};
    if (v->entry == ENTRY_COMPACT)
        json_object_set_new(object, "collect",
                            v->collect ? run_json(context, all, &collect) : json_null());
    return object;
}

json_t *refusals_json(RefusalList refusals)
{
    json_t *reasons = json_object();
    for (size_t i = 0; i < refusals.count; i++)
        json_object_set_new(reasons, refusals.items[i].compactor->name,
                            json_string(refusals.items[i].reason));
    return reasons;
}

void validated_as_json(Context *context, const Validations *all)
{
    json_t *document = output_json_new(), *runs = json_array();
    for (size_t i = 0; i < all->runs.count; i++)
        json_array_append_new(runs, run_json(context, all, &all->runs.items[i]));
    json_object_set_new(document, "passed", json_boolean(validated_failures(all) == 0));
    json_object_set_new(document, "models_missed", json_boolean(validated_misses(all) > 0));
    json_object_set_new(document, "tolerance", json_real(all->tolerance));
    json_object_set_new(document, "heap", output_json_text(context, all->dump));
    json_object_set_new(document, "left_out", refusals_json(all->left_out));
    json_object_set_new(document, "runs", runs);
    output_json(context, document);
}

static void begin_row(Table *table, const Validations *all, const ValidatedRun *run,
                      const char *kind, const char *name)
{
    table_add(table, run->validation->compactor->name);
    table_addf(table, "%" PRIu64, run->spec.cells);
    table_addf(table, "%.15g", run->spec.alpha);
    table_addf(table, "%.15g", run->spec.beta);
    table_add(table, all->dump ? "" : arena_printf(table->arena, "%" PRIu64, run->spec.seed));
    table_add(table, run->validation->passed ? "true" : "false");
    table_add(table, kind);
    table_add(table, name);
}

static void add_operations(const Context *context, Table *table, const Validations *all,
                           const ValidatedRun *run, const char *kind, const Validation *v)
{
    for (size_t i = 0; i < v->operations.count; i++) {
        const OperationCheck *check = &v->operations.items[i];
        begin_row(table, all, run, kind, check->name);
        table_add(table, expr_text(context->algebra, check->predicted));
        table_add(table, expr_text(context->algebra, check->counted));
        table_add(table, expr_text(context->algebra, check->difference));
    }
}

static void add_thread_rows(const Context *context, Table *table, const Validations *all,
                            const ValidatedRun *run)
{
    const MutatorReport *mutator = &run->threaded->mutator;
    add_operations(context, table, all, run, run->threaded->entry, run->threaded->part);
    if (run->threaded->threading != CONCURRENT)
        return;
    begin_row(table, all, run, "traps", barrier_names[mutator->barrier]);
    table_addf(table, "%" PRIu64, mutator->predicted_traps);
    table_addf(table, "%" PRIu64, mutator->counted_traps);
    table_addf(table, "%" PRId64, (int64_t)(mutator->predicted_traps - mutator->counted_traps));
}

static void add_rows(const Context *context, Table *table, const Validations *all,
                     const ValidatedRun *run)
{
    const Validation *v = run->validation;
    add_operations(context, table, all, run, "operation", v);
    if (run->threaded)
        add_thread_rows(context, table, all, run);
    for (size_t i = 0; i < v->measured.count; i++) {
        const MeasuredValue *step = &v->measured.items[i];
        begin_row(table, all, run, "measured", step->name);
        table_addf(table, "%.1f", step->model);
        table_addf(table, "%" PRIu64, step->value);
        table_addf(table, "%.1f", step->model - (double)step->value);
    }
}

void validated_as_csv(Context *context, const Validations *all)
{
    static const char *const headings[] = {"compactor", "cells",   "alpha",     "beta",
                                           "seed",      "passed",  "kind",      "name",
                                           "predicted", "counted", "difference"};
    Table table = output_table(context->arena, "lllllllllll", headings);
    for (size_t i = 0; i < all->runs.count; i++)
        add_rows(context, &table, all, &all->runs.items[i]);
    table_print_csv(&table, &context->out);
}
