/* timeformula check: predicted beside counted, for one run of a program. */
#include "cli/inputs.h"
#include "cli/results/check_output.h"
#include "cli/running.h"

static Status run(Context *context)
{
    Bindings bindings;
    RunOptions options;
    if (!read_bindings(context, &bindings) || !read_run_options(context, &options))
        return STATUS_BAD_INPUT;
    const Input *subject = input_load(context->work, context->operands.items[0]);
    const Check *check = subject ? check_program(context->work, subject,
                                                 read_derive_options(context), &bindings, &options)
                                 : NULL;
    if (!check)
        return STATUS_BAD_INPUT;
    const bool holds = check_report(context->work, check);
    checked_print(context, check, holds);
    return holds ? STATUS_OK : STATUS_MISMATCH;
}

const Command check_command = {
    .name = "check",
    .summary = "Run a Pascal program, and hold its annotations against what it counted",
    .usage = "FILE",
    .details = "This compiles FILE with Free Pascal and runs it, with your rights. What the\n"
               "program writes goes to standard error. --set changes a constant in the copy that\n"
               "is run. Parameters that are not set are solved from the counts. A false count\n"
               "gives status 3.",
    .example = "check examples/insertion.pas --entry Sort --set N=100",
    .formats = "text|json",
    .options = (const Option *const[]){DERIVE_OPTIONS, RUN_OPTIONS, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
