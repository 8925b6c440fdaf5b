/* The results of `validate` for people. validate_data.c has the same as JSON and CSV. */
#include "cli/results/validate_output.h"

#include "cli/output.h"
#include "cli/results/threaded_output.h"
#include "support/table.h"
#include "support/terminal.h"
#include "symbolic/print.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

size_t validated_failures(const Validations *all)
{
    size_t failures = 0;
    for (size_t i = 0; i < all->runs.count; i++)
        failures += !all->runs.items[i].validation->passed;
    return failures;
}

size_t validated_misses(const Validations *all)
{
    size_t count = 0;
    for (size_t i = 0; i < all->runs.count; i++)
        count += validation_models_miss(all->runs.items[i].validation, all->tolerance);
    return count;
}

double model_error(double model, double truth)
{
    return model == truth ? 0 : (model - truth) / truth;
}

static const char *error_text(Arena *arena, double model, double truth)
{
    const double error = model_error(model, truth);
    return isfinite(error) ? arena_printf(arena, "%+.1f%%", 100 * error) : "-";
}

/* Rounded down, so that 100% means all of it. */
static const char *survey_share_text(Arena *arena, const Validation *v)
{
    return arena_printf(arena, "%.0f%%", floor(100 * fmin(1, v->survey_share)));
}

static const char *heap_text(Arena *arena, const Validations *all, const HeapSpec *spec)
{
    Text text = text_new(arena);
    if (all->dump) {
        terminal_add_printable(&text, all->dump, strlen(all->dump));
        text_add(&text, ", ");
    }
    text_printf(&text, "%" PRIu64 " cell%s, alpha %g, beta %g", spec->cells,
                spec->cells == 1 ? "" : "s", spec->alpha, spec->beta);
    if (spec->clustering > 0)
        text_printf(&text, ", clustering %g", spec->clustering);
    if (!all->dump)
        text_printf(&text, ", seed %" PRIu64, spec->seed);
    return text.chars;
}

static void warn_of_misses(Context *context, const Validations *all, const ValidatedRun *run)
{
    const Validation *v = run->validation;
    if (!validation_models_miss(v, all->tolerance))
        return;
    const MeasuredValue *worst = v->measured.items;
    for (size_t i = 1; i < v->measured.count; i++)
        if (fabs(v->measured.items[i].time_error) > fabs(worst->time_error))
            worst = &v->measured.items[i];
    const bool is_alone = validation_step_misses(worst, all->tolerance);
    report_warning(context->diagnostics, NOWHERE,
                   "%s at alpha %.4g, beta %.4g: %s is %" PRIu64
                   " where its model has %.0f; %s %.3g%% "
                   "of the time, and the tolerance is %g%%",
                   v->compactor->name, run->spec.alpha, run->spec.beta, worst->name, worst->value,
                   worst->model, is_alone ? "that is" : "with the other steps' errors that is",
                   100 * fabs(is_alone ? worst->time_error : v->time_error), 100 * all->tolerance);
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

static void print_measured(Context *context, const Validation *validation, double tolerance)
{
    static const char *const headings[] = {"measured", "in this run", "paper's model",
                                           "error",    "of the time", ""};
    Table table = output_table(context->arena, "lrrrrl", headings);
    for (size_t i = 0; i < validation->measured.count; i++) {
        const MeasuredValue *step = &validation->measured.items[i];
        table_add(&table, step->name);
        table_addf(&table, "%" PRIu64, step->value);
        table_addf(&table, "%.0f", step->model);
        table_add(&table, error_text(context->arena, step->model, (double)step->value));
        table_addf(&table, "%.1f%%", 100 * fabs(step->time_error));
        table_addf(&table, "%s%s", validation_step_misses(step, tolerance) ? "MISSED: " : "",
                   step->meaning);
    }
    text_add(&context->out, "\n");
    table_print(&table, "  ", &context->out);
}

static const char *counts_verdict(Arena *arena, const Validation *v, double tolerance)
{
    if (!v->counts_agree)
        return "MISMATCH";
    if (!v->measured.count)
        return "all as predicted";
    return arena_printf(
        arena,
        validation_models_miss(v, tolerance)
            ? "exact only given the measured steps, whose models MISS by over %g%% of the time"
            : "exact given the measured steps, whose models hold within %g%% of the time",
        100 * tolerance);
}

static const char *result_text(const Validation *v, double tolerance)
{
    if (!v->passed)
        return "FAILED";
    return validation_models_miss(v, tolerance) ? "model MISSED" : "exact";
}

static void print_verdicts(Context *context, const Validation *v, double tolerance)
{
    Text *out = &context->out;
    text_printf(out, "\n  PDP-10 time: %.4g s counted", v->counted_seconds);
    if (isfinite(v->model_seconds))
        text_printf(out, ", %.4g s by the paper's assumptions (%s)", v->model_seconds,
                    error_text(context->arena, v->model_seconds, v->counted_seconds));
    text_printf(out, "\n  Predicted from the survey alone: %s of that time",
                survey_share_text(context->arena, v));
    text_printf(out, "\n  Space: %s", v->compactor->space);
    if (v->fault)
        text_printf(out, "\n  Heap: WRONG: %s\n", v->fault);
    else
        text_add(out, "\n  Heap: compacted correctly\n");
    for (size_t i = 0; i < v->false_conditions.count; i++)
        text_printf(out, "  Condition %s FAILS\n", v->false_conditions.items[i]);
    text_printf(out, "  Counts: %s\n", counts_verdict(context->arena, v, tolerance));
    if (v->collect)
        text_printf(out, "  Collect, which marks first: %.4g s, %s\n", v->collect->counted_seconds,
                    result_text(v->collect, tolerance));
    if (v->collect_refusal)
        text_printf(out, "  Collect: not run, as it %s\n", v->collect_refusal);
    text_add(out, "\n");
}

static void print_threads(Context *context, const ThreadedValidation *threaded)
{
    threaded_print_heading(context, threaded);
    print_surveyed(context, threaded->part);
    print_operations(context, threaded->part);
    threaded_print_verdicts(context, threaded);
}

static void print_in_full(Context *context, const Validations *all, const ValidatedRun *run)
{
    text_printf(&context->out, "%s%s: %s\n", run->validation->compactor->name,
                run->validation->entry == ENTRY_COLLECT ? ", Collect" : "",
                heap_text(context->arena, all, &run->spec));
    print_surveyed(context, run->validation);
    print_operations(context, run->validation);
    if (run->validation->measured.count)
        print_measured(context, run->validation, all->tolerance);
    print_verdicts(context, run->validation, all->tolerance);
    if (run->threaded)
        print_threads(context, run->threaded);
    if (run->validation->collect && !run->validation->collect->passed)
        print_in_full(context, all,
                      &(ValidatedRun){.spec = run->spec, .validation = run->validation->collect});
}

static void add_summary(const Context *context, Table *table, const ValidatedRun *run,
                        double tolerance)
{
    const Validation *v = run->validation;
    const Expr *predicted = expr_zero(), *counted = expr_zero();
    for (size_t i = 0; i < v->operations.count; i++) {
        predicted = expr_add(context->algebra, predicted, v->operations.items[i].predicted);
        counted = expr_add(context->algebra, counted, v->operations.items[i].counted);
    }
    table_add(table, v->compactor->name);
    table_addf(table, "%.4g", run->spec.alpha);
    table_addf(table, "%.4g", run->spec.beta);
    table_add(table, expr_text(context->algebra, predicted));
    table_add(table, expr_text(context->algebra, counted));
    table_addf(table, "%.4g", v->counted_seconds);
    table_add(table, survey_share_text(context->arena, v));
    table_add(table, error_text(context->arena, v->model_seconds, v->counted_seconds));
    table_add(table,
              v->collect ? arena_printf(context->arena, "%.4g", v->collect->counted_seconds) : "-");
    table_add(table, result_text(v, tolerance));
}

static void print_summary(Context *context, const Validations *all)
{
    static const char *const headings[] = {"compactor", "alpha",    "beta",        "predicted",
                                           "counted",   "PDP-10 s", "from survey", "paper's error",
                                           "Collect s", "result"};
    Table table = output_table(context->arena, "lrrrrrrrrl", headings);
    for (size_t i = 0; i < all->runs.count; i++)
        add_summary(context, &table, &all->runs.items[i], all->tolerance);
    table_print(&table, "", &context->out);
    text_add(&context->out, "\n");
}

static void print_conclusion(Text *out, const Validations *all)
{
    const size_t runs = all->runs.count, failures = validated_failures(all);
    const size_t misses = validated_misses(all);
    size_t measuring = 0;
    for (size_t i = 0; i < runs; i++)
        measuring += all->runs.items[i].validation->measured.count > 0;
    const char *plural = runs == 1 ? "" : "s";
    if (failures)
        text_printf(out, "%zu of %zu run%s FAILED.\n", failures, runs, plural);
    else if (misses)
        text_printf(out, "The counts are exact in %zu run%s, given the steps measured in %zu.\n",
                    runs, plural, measuring);
    else if (measuring)
        text_printf(out,
                    "Predicted equals counted for every operation in %zu run%s, given the steps "
                    "measured in %zu.\n",
                    runs, plural, measuring);
    else
        text_printf(out, "Predicted equals counted for every operation in %zu run%s.\n", runs,
                    plural);
    if (misses)
        text_printf(out, "In %zu, the models of those steps MISSED by over %g%% of the time.\n",
                    misses, 100 * all->tolerance);
}

static void print_text(Context *context, const Validations *all, bool in_full)
{
    for (size_t i = 0; i < all->runs.count; i++)
        if (in_full || !all->runs.items[i].validation->passed)
            print_in_full(context, all, &all->runs.items[i]);
    if (!in_full)
        print_summary(context, all);
    print_conclusion(&context->out, all);
}

void validated_print(Context *context, const Validations *all, bool in_full)
{
    for (size_t i = 0; i < all->runs.count; i++)
        warn_of_misses(context, all, &all->runs.items[i]);
    if (format_is(context, "json"))
        validated_as_json(context, all);
    else if (format_is(context, "csv"))
        validated_as_csv(context, all);
    else
        print_text(context, all, in_full);
}
