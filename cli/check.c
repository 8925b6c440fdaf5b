/* timeformula check: predicted beside counted, for the runs of a program. */
#include "cli/inputs.h"
#include "cli/results/check_output.h"
#include "cli/running.h"

enum { MOST_RUNS = 100000 };

static const Option option_runs = {
    .name = "--runs", .value = "K", .help = "Run with K seeds, and test each mean against them"};

static Status run(Context *context)
{
    Bindings bindings;
    RunOptions options;
    long runs = 0;
    if (!read_integer(context, &option_runs, 1, MOST_RUNS, &runs) ||
        !read_bindings(context, &bindings) || !read_run_options(context, &options))
        return STATUS_BAD_INPUT;
    DeriveOptions chosen = read_derive_options(context);
    const Input *subject = input_load(
        context->work, split_routine(context->arena, context->operands.items[0], &chosen));
    const Check *check =
        subject ? check_program(context->work, subject, chosen, &bindings, &options, (uint32_t)runs)
                : NULL;
    if (!check)
        return STATUS_BAD_INPUT;
    const bool holds = check_report(context->work, check);
    checked_print(context, check, holds);
    return holds ? STATUS_OK : STATUS_MISMATCH;
}

const Command check_command = {
    .name = "check",
    .summary = "Run a program, and hold its annotations against what it counted",
    .usage = "FILE",
    .details = "This compiles FILE, with Free Pascal or with $CC, and runs it, with your\n"
               "rights. What the program writes goes to standard error. --set changes a\n"
               "constant in the copy that is run. Parameters that are not set are solved from\n"
               "the counts. A false count gives status 3; a mean is tested only with --runs.",
    .example = "check examples/insertion.pas --entry Sort --set N=100",
    .formats = "text|json",
    .options = (const Option *const[]){BINDING_OPTIONS, RUN_OPTIONS, &option_runs, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
