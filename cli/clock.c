/* timeformula clock: the time of a compiled routine, as a formula in its own flows. */
#include "cli/clock.h"

#include "cli/inputs.h"
#include "cli/results/clock_output.h"
#include "cli/running.h"
#include "cli/varying.h"
#include "plots/chart/chart.h"

enum { HOST_RUNS = 16, AVR_RUNS = 48 };

static const Option option_runs = {
    .name = "--runs",
    .value = "N",
    .help = "Run at most this many combinations; 16, or 48 with --target"};
static const Option option_formula_file = {
    .name = "--output", .letter = "-o", .value = "FILE.tf", .help = "Write the formula file"};

/* Before the runs, which take their time. */
static bool can_write_results(Context *context)
{
    const char *path = option_value(context, &option_formula_file);
    const char *picture = option_value(context, &option_clock_chart);
    if (picture && !chart_can_write(picture)) {
        usage_error(context, "--chart needs a name that ends in " CHART_EXTENSIONS);
        return false;
    }
    return (!path || output_is_safe(context, path)) &&
           (!picture || output_is_safe(context, picture));
}

static Status run(Context *context)
{
    Bindings bindings;
    Variation variation;
    if (!option_given(context, &option_values_to_try))
        return usage_error(context, "clock needs --vary NAME=LO:HI");
    const bool is_for_avr = option_given(context, &option_target);
    if (!read_as_for_target(context))
        return STATUS_BAD_USAGE;
    const Input *subject = read_bindings(context, &bindings)
                               ? input_load(context->work, context->operands.items[0])
                               : NULL;
    ClockedProgram *program = subject ? clocked_program_new(context->work, subject,
                                                            read_derive_options(context), &bindings)
                                      : NULL;
    if (!program || !read_variation(context, is_for_avr ? AVR_RUNS : HOST_RUNS, &variation) ||
        !can_write_results(context) || !clocked_program_vary(program, variation))
        return STATUS_BAD_INPUT;
    const Status status =
        is_for_avr ? clock_on_avr(context, program) : clock_on_host(context, program);
    return program->is_contradicted ? STATUS_MISMATCH : status;
}

const Command clock_command = {
    .name = "clock",
    .summary = "Give the time of a compiled routine as a formula",
    .usage = "FILE --entry ROUTINE --vary NAME=LO:HI",
    .details = "This compiles FILE with your flags and runs it, with your rights, at each size.\n"
               "The main program sets up the data and calls the routine. The formula is in the\n"
               "names that derive uses, and every command reads the file that -o writes.\n"
               "With --target it counts the cycles of a C function on an AVR, under simavr.",
    .example = "clock sort.c --entry sort --vary N=100:2000 --cflags=-O2 -o sort.tf",
    .formats = "text|json",
    .options = (const Option *const[]){&option_values_to_try, &option_runs, &option_formula_file,
                                       &option_clock_chart, &option_target, &option_hertz,
                                       &option_seconds, &option_pascal_flags, PROGRAM_OPTIONS,
                                       DEFINITION_OPTIONS, RUN_OPTIONS, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
